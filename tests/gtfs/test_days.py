"""The days before and after, time zones, and the days on which the clocks change."""

from dataclasses import replace
from datetime import date
from random import Random

import pytest

from solvers.railway import Closure, InputError, LateTrain, Scenario
from solvers.rescheduling import trials
from solvers.response import check, respond
from solvers.track import Diagram
from solvers.travel import impact
from tests.gtfs.feeds import WEEK, case, feed, notes
from tests.rescheduling.random_railways import random_incident, random_railway

SATURDAY, AUTUMN, SPRING = date(2026, 3, 14), date(2026, 10, 25), date(2026, 3, 29)
BERLIN = "agency_name,agency_timezone\nTiny,Europe/Berlin"
DATES = "service_id,date,exception_type\n"
CALENDAR = WEEK + "\n".join(
    f"{service},{days},20260101,20261231"
    for service, days in {
        "s": "1,1,1,1,1,1,1",
        "thu": "0,0,0,1,0,0,0",
        "fri": "0,0,0,0,1,0,0",
        "sat": "0,0,0,0,0,1,0",
        "sun": "0,0,0,0,0,0,1",
    }.items()
)
OUT, BACK = "A 23:30, B 24:40, C 25:50", "C 23:30, B 24:40, A 25:50"
MORNING = "A 8:00, B 8:10, C 8:20"


def weekly(*trains, **changes):
    """Each train is its service, its number and its calls."""
    rows = [f"r,{service},{k},{number}" for k, (service, number, _) in enumerate(trains, 1)]
    trips = "\n".join(["route_id,service_id,trip_id,trip_short_name", *rows])
    tables = {"trips": trips, "calendar": CALENDAR, "agency": BERLIN} | changes
    return feed(*(calls for _, _, calls in trains), **tables)


def days(made):
    return {train.id: train.day_offsets for train in made.trains}


def times(made, train):
    return [c.departs if c.departs is not None else c.arrives for c in made.calls[train]]


NIGHTS = weekly(("fri", "N1", OUT), ("s", "101", MORNING), ("sat", "N3", BACK)).to_case(SATURDAY)


@pytest.mark.parametrize(
    ("segment", "start", "hit"),
    [("B-C", 30, [("N1", -1)]), ("A-B", 30, []), ("B-C", 1470, []), ("A-B", 1470, [("N3", 0)])],
)
def test_a_closure_meets_only_the_night_train_that_runs(segment, start, hit):
    scenario = Scenario(closures=[Closure(segment=segment, start=start, until=start + 90)])
    plan = respond(NIGHTS, scenario).plan
    assert [(a.train, a.day, a.outcome) for a in plan.changed] == [(*t, "held") for t in hit]
    assert check(NIGHTS, scenario, plan) == []
    assert impact(NIGHTS, scenario, plan).minutes == pytest.approx(plan.passenger_min)
    assert (plan.passenger_min > 0) == bool(hit)


def test_the_diagram_has_each_night_train_on_its_own_night():
    diagram = Diagram(NIGHTS)
    nights = (diagram.passages(1, since, since + 120).run for since in (0, 1440))
    assert [[diagram.runs[k].train for k in runs] for runs in nights] == [["N1"], ["N3"]]


def test_a_late_train_of_the_night_before_needs_no_day():
    scenario = Scenario(late_trains=[LateTrain(train="N1", station="B", delay_min=20)])
    assert [(a.train, a.day) for a in respond(NIGHTS, scenario).plan.changed] == [("N1", -1)]
    with pytest.raises(InputError, match="on day -1, when it does not run"):
        respond(NIGHTS, Scenario(late_trains=[LateTrain(train="N3", delay_min=20, day=-1)]))


def test_the_checker_refuses_a_change_to_a_train_on_a_day_off():
    daily = replace(
        NIGHTS, trains=[t.model_copy(update={"day_offsets": ()}) for t in NIGHTS.trains]
    )
    scenario = Scenario(closures=[Closure(segment="A-B", start=30, until=120)])
    faults = check(NIGHTS, scenario, respond(daily, scenario).plan)
    assert faults == ["N3 is changed on day -1, when it does not run."]


@pytest.mark.parametrize("seed", range(25))
def test_plans_are_sound_whichever_days_the_trains_run(seed, monkeypatch):
    monkeypatch.setattr(trials, "_USUAL_WORK", 500)
    rng, daily = Random(seed), random_railway(seed)
    offsets = [(), (), (), (0,), (-1,)]
    trains = [t.model_copy(update={"day_offsets": rng.choice(offsets)}) for t in daily.trains]
    dated = replace(daily, trains=trains)
    scenario = random_incident(daily, seed).model_copy(update={"late_trains": ()})
    plan = respond(dated, scenario).plan
    assert check(dated, scenario, plan) == []
    assert plan.bound <= plan.cost + 1e-6


@pytest.mark.parametrize(
    ("trains", "exceptions", "expected"),
    [
        ([("s", "N1", OUT)], "", {"N1": ()}),
        ([("s", "N1", OUT)], "s,20260313,2", {"N1": (0,)}),
        ([("sun", "N1", OUT)], "sun,20260313,1", {"N1": (-1,)}),
        ([("fri", "N1", OUT), ("sat", "N1", OUT)], "", {"N1": ()}),
        ([("fri", "N1", OUT), ("sat", "N1", BACK)], "", {"N1 Fri": (-1,), "N1": (0,)}),
        ([("thu", "N1", "A 23:00, C 49:00"), ("thu", "N3", OUT)], "", {"N1": (-2,)}),
        ([("fri", "N1", "A 23:00, B 23:50"), ("fri", "N1", "B 23:55, C 24:30")], "", {"N1": (-1,)}),
    ],
)
def test_earlier_days(trains, exceptions, expected):
    made = weekly(("s", "101", MORNING), *trains, calendar_dates=DATES + exceptions)
    assert days(made.to_case(SATURDAY)) == {"101": ()} | expected


def test_a_window_into_the_morning_has_the_next_days_trains():
    made = weekly(
        ("s", "1", MORNING),
        ("s", "3", "A 24:30, C 24:50"),
        ("s", "4", "A 5:00, C 5:20"),
        ("s", "5", "A 23:00, C 23:20"),
        ("sat", "6", "C 5:00, A 5:20"),
        ("sun", "7", "C 5:30, A 5:50"),
    ).to_case(SATURDAY, 22 * 60, 6 * 60)
    assert days(made) == {"5": (), "3": (), "4": (), "7": (0,)}
    assert times(made, "4") == [29 * 60, 29 * 60 + 20]


def test_a_window_after_midnight_has_last_nights_trains_with_a_frequency():
    often = "trip_id,start_time,end_time,headway_secs\n1,23:00,25:00,1800"
    made = weekly(("fri", "", MORNING), ("s", "101", MORNING), frequencies=often)
    assert days(made.to_case(SATURDAY, 0, 60)) == {"Local 24:00": (-1,), "Local 24:30": (-1,)}


def test_the_busy_day_does_not_follow_a_holiday():
    made = weekly(
        ("s", "1", MORNING),
        ("w", "2", OUT),
        calendar=None,
        calendar_dates=DATES
        + "\n".join(
            [
                *(f"s,202603{day:02},1" for day in range(2, 7)),
                *(f"w,202603{day:02},1" for day in range(3, 7)),
            ]
        ),
    )
    assert made.busy_day == date(2026, 3, 4)


@pytest.mark.parametrize(
    ("day", "calls", "expected", "offsets"),
    [
        (AUTUMN, "A 0:30, B 0:40", [90, 100], ()),
        (AUTUMN, "A 1:50, B 2:10", [170, 190], ()),
        (AUTUMN, "A 2:10, B 2:30", [130, 150], ()),
        (AUTUMN, "A 8:00, B 8:10", [480, 490], ()),
        (SPRING, "A 1:30, B 1:40", [30, 40], ()),
        (SPRING, "A 2:50, B 3:10", [110, 190], ()),
        (SPRING, "A 0:30, B 0:40", [1410, 1420], (-1,)),
        (date(2026, 3, 28), "A 26:30, B 26:40", [1650, 1660], (0,)),
    ],
)
def test_times_are_those_that_the_clocks_show(day, calls, expected, offsets):
    made = weekly(("sun" if day.weekday() == 6 else "sat", "1", calls)).to_case(day)
    assert (times(made, "1"), made.train["1"].day_offsets) == (expected, offsets)
    assert ("The clocks change" in notes(made)) == (calls[2:6] not in ("8:00", "2:10"))


def test_stations_in_another_zone_are_marked_and_noted():
    stops = (
        "stop_id,stop_name,stop_lat,stop_lon,stop_timezone\n"
        "A,A,1,1,Europe/Berlin\nB,B,1,1.1,\nC,C,1,1.2,Europe/London\nD,D,1,1.3,Nowhere"
    )
    made = case(f"{MORNING}, D 8:30", stops=stops, agency=BERLIN)
    assert [station.time_zone for station in made.stations] == ["", "", "Europe/London", ""]
    assert "times are in Europe/Berlin, but clocks show Europe/London at 1 station" in notes(made)
    assert 'stops.txt, row 5: There is no time zone "Nowhere"' in notes(made)
    assert times(made, "1") == [480, 490, 500, 510]
