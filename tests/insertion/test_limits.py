"""Arrivals just after midnight, the reasons for no path, and absurd journeys. All are made up."""

import pytest

from dashboard.cli import main
from solvers.insertion import check, solve
from solvers.railway import (
    Call,
    Case,
    Closure,
    ExtraTrain,
    InputError,
    Scenario,
    Segment,
    Station,
    Train,
    TrainType,
)
from tests.insertion.lines import random_line

TYPE = TrainType(id="E", electric=True, tonnes=900)


def railway(*, trains=(), timetable=(), kind=TYPE, **lines):
    """Each line is named by its two stations, and is 10 minutes long unless it says otherwise."""
    usual = {"length_km": 10, "speed_kmh": 60}
    return Case(
        stations=[Station(id=name) for name in sorted(set("".join(lines)))],
        segments=[Segment(id=n, start=n[0], end=n[1], **usual | own) for n, own in lines.items()],
        train_types=[kind],
        trains=trains,
        timetable=timetable,
    )


def asking(**wishes):
    return ExtraTrain(**{"origin": "A", "destination": "B", "type": "E", "earliest": 480} | wishes)


def why_not(case, *closures, **wishes):
    try:
        return solve(case, Scenario(closures=closures), asking(**wishes)).dead_end.reason
    except InputError as error:
        return str(error)


@pytest.mark.parametrize(("km", "departs", "day"), [(10, -5, "the day"), (2000, -1995, "2 days")])
def test_to_arrive_just_after_midnight_it_leaves_on_an_earlier_day(km, departs, day):
    case, train = railway(AB={"length_km": km}), asking(earliest=0, latest=5, window="arrive")
    plan = solve(case, None, train)
    assert (plan.paths[0].calls[0].departs, plan.paths[0].calls[-1].arrives) == (departs, 5)
    assert f"it leaves {day} before" in " ".join(plan.notes)


@pytest.mark.parametrize("seed", range(6))
def test_the_day_before_is_as_busy_as_any_other(seed):
    case = random_line(seed, hours=(22.5, 24.5))
    scenario = Scenario(closures=[Closure(segment="e0", start=1415, until=1430)])
    wishes = {"origin": "s0", "destination": "s3", "type": "slow", "window": "arrive"}
    today, tomorrow = (asking(**wishes, earliest=at, latest=at + 20) for at in (0, 1440))
    paths, later = (solve(case, scenario, train).paths for train in (today, tomorrow))
    assert [path.cost.mode for path in paths] == pytest.approx([p.cost.mode for p in later])
    assert not [fault for path in paths for fault in check(case, scenario, today, path)]


WAYS = {
    "AC": {"electrified": False, "max_tonnes": 500},
    "CB": {"electrified": False},
    "DA": {"one_way": True},
    "DB": {},
    "AE": {"capacity": 0},
    "EB": {},
    "AF": {},
    "FB": {},
}
BARS = (
    *("A – C is not electrified", "A – C takes only 500 t", "C – B is not electrified"),
    *("A – D is one-way", "A – E has a capacity of 0", "F is closed"),
)


@pytest.mark.parametrize(
    ("direct", "closures", "words"),
    [
        ({}, [Closure(segment="AB")], "A – B is closed"),
        ({}, [Closure(segment="AB", start=400, until=600)], "A – B is closed from 06:40"),
        ({"max_tonnes": 800}, [], "A – B takes only 800 t"),
    ],
)
def test_every_bar_on_every_way_is_named_once(direct, closures, words):
    reason = why_not(railway(AB=direct, **WAYS), *closures, Closure(station="F"), latest=500)
    assert [reason.count(bar) for bar in (words, *BARS)] == [1] * (1 + len(BARS)), reason


def test_a_type_with_no_route_is_told_of_all_that_bars_it():
    reason = why_not(railway(AB={"max_tonnes": 800}, AC={"electrified": False}, CB={}))
    assert "A – B takes only 800 t and A – C is not electrified" in reason


def test_track_that_is_on_no_way_is_not_named():
    case = railway(AB={}, BC={"electrified": False}, BA={"one_way": True})
    assert why_not(case, Closure(segment="AB")).endswith(": A – B (AB) is closed.")


def test_each_route_that_was_tried_gives_its_reason():
    closures = [Closure(segment=name, start=400, until=600) for name in ("AB", "AC")]
    reason = why_not(railway(AB={}, AC={}, CB={}), *closures, latest=500)
    assert "A – B is closed" in reason
    assert "On another route, it cannot leave A from 08:00 to 08:20: A – C is closed" in reason


def test_a_slow_route_is_tried_when_the_train_is_stuck_on_the_others():
    closures = [Closure(segment="AB", start=400, until=600), Closure(segment="AC", start=900)]
    plan = solve(railway(AB={}, AC={}, CB={}), Scenario(closures=closures), asking(latest=500))
    assert plan.paths[0].segments == ("AC", "CB")


def test_a_missed_arrival_window_names_what_is_in_the_way():
    closure = Closure(segment="AB", start=400, until=600)
    reason = why_not(railway(AB={}), closure, latest=500, window="arrive")
    assert "within the window: A – B is closed from 06:40 until 10:00" in reason


@pytest.mark.parametrize("window", ["leave", "arrive"])
@pytest.mark.parametrize(
    ("line", "speed_kmh"), [({"length_km": 1e12}, None), ({"speed_kmh": 1e-9}, None), ({}, 1e-9)]
)
def test_a_journey_of_months_is_refused_by_its_slowest_segment(line, speed_kmh, window):
    case = railway(AC={"length_km": 1}, CB=line, kind=TrainType(id="E", speed_kmh=speed_kmh))
    assert 'over 30 days: segment "CB"' in why_not(case, window=window)


def test_an_absurd_detour_is_not_searched():
    train = Train(id="1", type="E", origin="A", destination="C", route=("AC",))
    calls = [Call(train="1", station="A", departs=480), Call(train="1", station="C", arrives=540)]
    case = railway(AB={}, AC={"length_km": 1e12}, CB={}, trains=[train], timetable=calls)
    assert {path.segments for path in solve(case, None, asking()).paths} == {("AB",)}


@pytest.mark.parametrize(
    "command",
    [
        "insert --from A --to B --type train --earliest 08:30",
        "repath --block AB --during 7:30-8:30",
    ],
)
def test_a_planned_train_that_never_arrives_is_refused(tmp_path, capsys, command):
    (tmp_path / "segments.csv").write_text("id,from,to,length_km\nAB,A,B,10\nBC,B,C,1e12\n")
    (tmp_path / "trains.csv").write_text("id,origin,destination,route\n1,A,C,AB|BC\n")
    (tmp_path / "timetable.csv").write_text("train,station,arrives,departs\n1,A,,08:00\n")
    assert main([*command.split(), str(tmp_path)])
    assert 'Train 1 would run for over 30 days: segment "BC"' in capsys.readouterr().err
