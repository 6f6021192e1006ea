"""Long breaks, working weekends and regions, on made-up counts."""

from datetime import date, datetime, timedelta

import holidays
import pytest

from solvers.forecast import forecast, holidays_of, series_of
from solvers.railway import Case, Holiday, InputError, Ridership

CHINESE_BREAKS = [
    *("2023-09-29 8", "2023-12-30 3", "2024-02-10 8", "2024-04-04 3", "2024-05-01 5"),
    *("2024-06-08 3", "2024-09-15 3", "2024-10-01 7", "2025-01-01 1", "2025-01-28 8"),
    *("2025-04-04 3", "2025-05-01 5", "2025-05-31 3", "2025-10-01 8"),
]
"""The first day and the length of each, as the State Council announced them."""


def span(first, length):
    return [date.fromisoformat(first) + timedelta(n) for n in range(int(length))]


BREAKS = [span(*text.split()) for text in CHINESE_BREAKS]


def daily(count, first, until):
    days = span(first, (date.fromisoformat(until) - date.fromisoformat(first)).days)
    return Case(
        ridership=[Ridership(time=datetime(*d.timetuple()[:3]), passengers=count(d)) for d in days]
    )


def assert_foreseen(count, first, until, country="CN", days=11, **options):
    case = daily(count, first, until)
    ahead = forecast(series_of(case)[0], days, holidays=holidays_of(case, country), **options)
    assert ahead.values.tolist() == pytest.approx(list(map(count, span(until, days))), rel=0.03)
    return ahead


def days_off(country, year):
    return holidays_of(daily(lambda _: 1, f"{year}-01-01", f"{year}-01-03"), country)


@pytest.mark.parametrize(
    ("country", "festivals", "offsets"),
    [
        ("CN", ("2024-02-10", "2025-01-29"), range(3)),  # The eve became a holiday.
        ("CN", ("2024-02-10", "2025-01-29"), range(-1, 5)),
        ("CN", ("2025-01-29", "2026-02-17"), range(3)),
        ("CN", ("2024-06-10", "2025-05-31"), range(1)),  # It ended one break, and began the next.
        ("KR", ("2024-02-10", "2025-01-29"), range(2)),
    ],
)
def test_a_rush_follows_the_festival_and_not_the_start_of_its_break(country, festivals, offsets):
    before, coming = map(date.fromisoformat, festivals)
    rush = {day + timedelta(n) for day in (before, coming) for n in offsets}
    first, until = str(before - timedelta(40)), str(coming - timedelta(3))
    assert_foreseen(lambda day: 10_320 if day in rush else 5160, first, until, country)


@pytest.mark.parametrize("until", ["2024-09-30", "2025-01-27", "2025-05-29", "2025-09-30"])
def test_a_break_is_one_occasion_with_a_rush_at_each_end(until):
    def count(day):
        for days in BREAKS:
            if day in days:
                return 30_800 if day in (days[0], days[-1]) else 22_400
        return 14_000

    assert_foreseen(count, "2023-09-01", until)


def test_a_break_that_is_busy_throughout_stays_so_when_it_starts_earlier():
    busy = {*span("2024-02-10", 8), *span("2025-01-28", 8)}
    assert_foreseen(lambda day: 3000 if day in busy else 1000, "2024-01-02", "2025-01-26")


@pytest.mark.parametrize(
    ("before", "coming"), [("2024-05-01 5", "2025-05-01 5"), ("2024-10-01 7", "2025-10-01 8")]
)
def test_a_break_with_a_level_of_its_own_keeps_it_on_other_days_of_the_week(before, coming):
    before, coming = span(*before.split()), span(*coming.split())
    official = holidays.country_holidays("CN", years=(2024, 2025))

    def count(day):
        return 3000 if day in before + coming else 1000 if official.is_working_day(day) else 500

    case = daily(count, str(before[0] - timedelta(60)), str(coming[0]))
    ahead = forecast(series_of(case)[0], len(coming), holidays=holidays_of(case, "CN"))
    assert ahead.values.tolist() == pytest.approx([3000] * len(coming), rel=0.1)


def test_chinas_breaks_hold_their_weekends():
    found = {*days_off("CN", 2023), *days_off("CN", 2025)}
    within = {day for day in found if date(2023, 9, 1) < day < date(2025, 12, 1)}
    assert within == {day for days in BREAKS for day in days}


@pytest.mark.parametrize(
    ("country", "day", "is_off"),
    [
        ("DE", date(2024, 3, 30), True),  # Between Good Friday and Easter Monday.
        ("RU", date(2024, 11, 3), True),
        ("RU", date(2024, 11, 2), False),  # It was worked.
        ("JP", date(2023, 5, 6), True),
        ("US", date(2024, 5, 25), False),  # Beside a lone holiday.
    ],
)
def test_which_weekends_belong_to_a_break(country, day, is_off):
    assert (day in days_off(country, day.year)) == is_off


def test_a_weekend_does_not_split_the_cases_own_break():
    case = Case(holidays=[Holiday(date=date(2024, 3, day)) for day in (1, 4, 6)])
    assert [day.day for day in holidays_of(case)] == [1, 2, 3, 4, 6]


@pytest.mark.parametrize(
    ("country", "worked"), [("CN", "2025-09-28"), ("CN", "2024-05-11"), ("HU", "2024-12-07")]
)
def test_a_working_weekend_is_a_workday(country, worked):
    official = holidays.country_holidays(country, years=(2024, 2025))
    day = date.fromisoformat(worked)
    first, until = str(day - timedelta(90)), str(day - timedelta(1))
    ahead = assert_foreseen(
        lambda day: 9000 if official.is_working_day(day) else 3000, first, until, country, days=3
    )
    assert ahead.values[1] == pytest.approx(9000, rel=0.03)
    assert "Working weekends" in " ".join(ahead.notes)


def test_every_region_is_known_in_any_letter_case():
    for country, regions in holidays.list_supported_countries(include_aliases=False).items():
        for region in regions:
            if not region.isalnum() or region != region.upper():
                assert holidays_of(Case(), f"{country}-{region}".swapcase()) == {}
    for code in ("DE-Augsburg", "de-augsburg", "DEU_AUGSBURG"):
        assert date(2024, 8, 8) in days_off(code, 2024)
    assert date(2024, 8, 8) not in days_off("de-bayern", 2024)
    with pytest.raises(InputError, match='Did you mean "DE-Augsburg"'):
        days_off("DE-Augsberg", 2024)
