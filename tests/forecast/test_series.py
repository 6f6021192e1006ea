"""Counts as they really come."""

from datetime import date, datetime

import numpy as np
import pytest

from solvers.forecast import METHOD_NAMES, forecast, holidays_of, series_of
from solvers.railway import Case, Holiday, InputError, Ridership, Station
from tests.forecast.made_up import hourly, made_up, pattern, rows, series_from, wape

QUICK = [method for method in METHOD_NAMES if method != "arima"]


def test_series_are_named_and_the_busiest_is_first():
    ends = [{}, {"destination": "J"}, {"origin": "B"}, {"origin": "B", "destination": "J"}]
    case = Case(
        stations=[Station(id="B", name="Beijing"), Station(id="J", name="Jinan")],
        ridership=[row for days, end in enumerate(ends, 1) for row in rows(days, **end)],
    )
    labels = ["Beijing → Jinan", "Beijing, entries", "Jinan, exits", "All passengers"]
    assert [series.label for series in series_of(case)] == labels
    assert [series.is_pair for series in series_of(case)] == [True, False, False, False]
    round_trips = Case(stations=case.stations, ridership=rows(1, origin="B", destination="B"))
    assert not series_of(round_trips)[0].is_pair


def test_unsorted_rows_and_clock_changes():
    ridership = rows(3, count=lambda time: 10)
    again = Ridership(time=ridership[25].time, passengers=30)
    series = series_from([again, *ridership[:50], *ridership[51:]][::-1])
    assert len(series.times) == 72
    assert series.counts[25] == 20
    assert np.flatnonzero(np.isnan(series.counts)).tolist() == [50]


def test_rows_that_always_repeat_are_parts_of_one_count():
    gates = series_from([*rows(2), *rows(2, count=lambda time: 10)])
    assert gates.counts == pytest.approx(made_up(2).counts + 10)
    assert "added up" in gates.notes[0]


def test_an_export_pasted_twice_is_counted_once():
    twice = series_from(rows(3) * 2)
    assert twice.counts == pytest.approx(made_up(3).counts)
    assert (
        forecast(twice, 24).notes[0] == "Rows that are exact copies of others are counted once: 72."
    )


@pytest.mark.parametrize("year", [2004, 2042])
def test_a_mistyped_year_is_left_out_and_reported(year):
    stray = Ridership(time=datetime(year, 1, 9), passengers=5)
    ahead = forecast(series_from([*rows(21), stray]), 24)
    assert (ahead.times[0], wape(ahead) < 0.01) == (np.datetime64("2024-01-22T00:00"), True)
    assert f"1 count dated 9 January {year}" in ahead.notes[0]


@pytest.mark.parametrize("is_finer_later", [True, False])
def test_a_change_of_interval_is_added_up_to_the_coarser(is_finer_later):
    def is_fine(time):
        return (time.day > 18) == is_finer_later

    def count(time):
        return pattern(time.replace(minute=0)) / (2 if is_fine(time) else 1)

    series = made_up(28, step_min=30, count=count, runs=lambda t: is_fine(t) or not t.minute)
    assert series.counts == pytest.approx(made_up(28).counts)
    assert "interval changes" in series.notes[0]


@pytest.mark.parametrize(
    ("options", "in_a_week"),
    [
        ({}, 168),
        ({"step_min": 30, "runs": lambda time: 8 <= time.hour < 18}, 140),
        ({"step_min": 1440}, 7),
        ({"step_min": 7 * 1440}, 1),
        ({"runs": lambda time: time.weekday() < 5}, 120),
        ({"runs": lambda time: time.hour >= (9 if time.weekday() == 6 else 5)}, 129),
        ({"runs": lambda time: time.hour in (7, 17)}, 14),
        ({"runs": lambda time: time.weekday() >= 5}, 48),
        ({"runs": lambda time: time.weekday() == 6}, 24),
        ({"step_min": 1440, "runs": lambda time: time.weekday() in (0, 2, 4)}, 3),
        ({"step_min": 30, "runs": lambda time: not time.minute or time.hour in (7, 17)}, 182),
        ({"runs": lambda time: time.day != 10 and (time.day, time.hour) != (24, 8)}, 168),
    ],
)
@pytest.mark.parametrize("method", ["seasonal", "last-week"])
def test_only_operating_intervals_are_forecast(options, in_a_week, method):
    series = made_up(28, **options)
    ahead = forecast(series, series.intervals_in(7), method=method)
    assert len(ahead.times) == in_a_week
    assert ahead.method == method
    assert wape(ahead) < 0.01


def test_longer_hours_are_taken_up_after_two_weeks():
    series = made_up(84, runs=lambda time: 8 <= time.hour < 18 or time >= datetime(2024, 3, 11))
    assert series.intervals_in(7) == 168


@pytest.mark.parametrize(("step_min", "days"), [(60, 38.4), (1440, 39), (60, 270)])
def test_counting_that_resumes_after_a_break_is_kept(step_min, days):
    ridership = rows(days, step_min=step_min)
    last = ridership[-1].time.date()
    series = series_from(
        [*rows(28, step_min=step_min), *(r for r in ridership if r.time.date() == last)]
    )
    assert (series.times[-1].item(), series.notes) == (ridership[-1].time, ())


@pytest.mark.parametrize(
    "is_thin",
    [
        lambda time: time.weekday() >= 5 or 12 <= time.day <= 15,
        lambda time: time.day == 29,
        lambda time: 8 <= time.day < 18,
    ],
)
def test_a_thinner_service_for_some_days_is_no_change_of_interval(is_thin):
    series = made_up(29, step_min=30, runs=lambda time: not (time.minute and is_thin(time)))
    assert (series.step_min, series.notes) == (30, ())


@pytest.mark.parametrize(("shares", "word"), [((0.6, 0.4), "added up"), ((0.9, 1.1), "their mean")])
def test_a_second_gate_is_added_and_a_second_reading_averaged(shares, word):
    later = [
        row
        for share in shares
        for row in rows(21, count=lambda time, share=share: share * pattern(time))[14 * 24 :]
    ]
    series = series_from([*rows(14), *later])
    assert series.counts == pytest.approx(made_up(21).counts)
    assert word in series.notes[0]


def test_a_step_that_does_not_divide_the_day_runs_on():
    series = made_up(4, step_min=50)
    times = np.append(series.times[-1], forecast(series, 40).times)
    assert set(np.diff(times).astype(int)) == {50}


def test_a_partial_last_day_is_finished_in_the_light_of_its_morning():
    def busy(time):
        return pattern(time) * (1.3 if time >= datetime(2024, 1, 22) else 1)

    series = made_up(21.5, count=busy)
    assert series.intervals_in(1) == 36
    ahead = forecast(series, 12, method="seasonal")
    assert ahead.times[0] == np.datetime64("2024-01-22T12:00")
    assert wape(ahead, busy) < 0.1


@pytest.mark.parametrize("method", QUICK)
@pytest.mark.parametrize(("count", "hours"), [(0, 240), (70, 240), (70, 11), (70, 1), (0, 1)])
def test_a_flat_series_stays_flat(count, hours, method):
    ahead = forecast(hourly([count] * hours), 30, method=method)
    assert ahead.values.tolist() == pytest.approx([count] * 30)


@pytest.mark.parametrize("seed", range(25))
def test_any_counts_give_an_ordered_band_that_is_never_negative(seed):
    random = np.random.default_rng(seed)
    ridership = rows(
        random.choice([0.3, 1, 2.5, 9, 16]),
        step_min=int(random.choice([45, 60, 420, 1440])),
        count=lambda time: random.choice([0, 0, 3, 10**6]),
        runs=lambda time: time.day == 1 or random.random() < 0.7,
    )
    holidays = {date(2024, 1, int(day)): "" for day in random.integers(1, 22, 4)}
    ahead = forecast(series_from(ridership), 60, holidays=holidays, method=QUICK[seed % 5])
    assert len(ahead.values) == 60
    assert (np.diff(ahead.times).astype(int) > 0).all()
    assert np.isfinite(ahead.high).all()
    assert ((ahead.low >= 0) & (ahead.low <= ahead.values) & (ahead.values <= ahead.high)).all()


def test_a_countrys_holidays_join_the_cases():
    case = Case(ridership=rows(1), holidays=[Holiday(date=date(2024, 3, 5), name="Fair")])
    found = holidays_of(case, "us-ny")
    assert found[date(2024, 3, 5)] == "Fair"
    assert "Lincoln" in found[date(2025, 2, 12)]
    assert list(holidays_of(case)) == [date(2024, 3, 5)]
    for code in ("XX", "US-XX", "utils"):
        with pytest.raises(InputError, match=code):
            holidays_of(case, code)
