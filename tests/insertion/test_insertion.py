"""Extra trains on the made-up corridor, on networks, and on real feeds."""

from dataclasses import replace
from datetime import date

import pytest

from solvers.files import load_case, load_gtfs
from solvers.insertion import check, network_routes, solve
from solvers.insertion.solver import overtaken
from solvers.railway import (
    Call,
    Case,
    Closure,
    ExtraTrain,
    InputError,
    InsertionChanges,
    Scenario,
    Segment,
    Station,
    Train,
    TrainType,
)
from solvers.track.timetable import planned_runs

CORRIDOR = load_case("corridor")
FREIGHT = ExtraTrain(origin="P", destination="U", type="freight", earliest=510)


def asking(**changes):
    return FREIGHT.model_copy(update=changes)


def line(*calls, loop=True):
    """A to C in two sections of 10 and 30 km, with one planned train."""
    return Case(
        stations=[Station(id="A"), Station(id="B", loop=loop), Station(id="C"), Station(id="far")],
        segments=[
            Segment(id="AB", start="A", end="B", length_km=10),
            Segment(id="BC", start="B", end="C", length_km=30, electrified=False),
        ],
        train_types=[TrainType(id="freight", speed_kmh=60), TrainType(id="emu", electric=True)],
        trains=[Train(id="1", type="freight", origin="A", destination="C")],
        timetable=[Call(train="1", station=at, departs=time) for at, time in calls],
    )


def test_passing_times_are_interpolated_even_with_no_route():
    assert planned_runs(line(("A", 600), ("C", 680)))["1"].departs.tolist() == [600, 620, 680]
    assert planned_runs(line(("B", 600)))["1"].departs.tolist() == [590, 600, 630]


def test_tomorrow_s_early_train_is_in_the_way_after_midnight():
    case, train = line(("A", 5), ("C", 45)), asking(origin="A", destination="C", earliest=1440)
    earliest = min(path.calls[0].departs for path in solve(case, None, train).paths)
    assert earliest >= 1455


def test_an_accepted_train_is_an_obstacle_until_a_closure_overtakes_it():
    first = solve(CORRIDOR, None, FREIGHT).paths[0]
    scenario = Scenario(insertion=InsertionChanges(accepted=[first.accepted(FREIGHT, "X1")]))
    assert "conflicts with X1" in check(CORRIDOR, scenario, FREIGHT, first)[0]
    for path in solve(CORRIDOR, scenario, FREIGHT).paths:
        assert check(CORRIDOR, scenario, FREIGHT, path) == []
    assert overtaken(CORRIDOR, scenario, {}) == []
    closed = scenario.model_copy(
        update={"closures": [Closure(segment="S-T", start=560, until=600)]}
    )
    assert overtaken(CORRIDOR, closed, {}) == ["X1"]
    assert "closed" in check(CORRIDOR, closed, FREIGHT, first)[0]


def test_alternatives_are_what_they_are_called():
    best, *others = solve(
        CORRIDOR, None, asking(type="passenger", earliest=495, accuracy="inaccurate")
    ).paths
    named = {path.name: path for path in others}
    assert all(path.cost.yager >= best.cost.yager for path in others)
    surest = named["Least risk of delay"]
    assert (surest.hindering + surest.stopping).yager < (best.hindering + best.stopping).yager


def test_an_arrival_window_is_kept():
    path = solve(CORRIDOR, None, asking(window="arrive", earliest=780, latest=900)).paths[0]
    assert path.calls[-1].arrives == pytest.approx(900)


@pytest.mark.parametrize(
    ("closure", "reached", "words"),
    [
        (Closure(segment="R-S"), "R", "as far as R, and cannot go on from"),
        (Closure(segment="R-S", start=400), "R", "R – S is closed from 06:40"),
        (Closure(station="T"), "S", "T is closed"),
        (Closure(station="P"), "P", "It cannot leave P"),
        (Closure(segment="Q-R", capacity=2), "Q", "Q – R is closed"),
    ],
)
def test_a_dead_end_says_how_far_and_why(closure, reached, words):
    plan = solve(CORRIDOR, Scenario(closures=[closure]), FREIGHT)
    assert (plan.paths, plan.dead_end.calls[-1].station) == ((), reached)
    assert words in plan.dead_end.reason
    assert ("taken by" in plan.dead_end.reason, plan.dead_end.remedy) == (False, "Reopen the line.")


def test_with_no_loop_the_train_ahead_stops_it():
    train = asking(origin="A", destination="C", earliest=612, latest=615)
    assert (
        solve(line(("A", 600), ("C", 640)), None, train).paths[0].calls[1].reason == "Waits for 1"
    )
    reason = solve(line(("A", 600), ("C", 640), loop=False), None, train).dead_end.reason
    assert "B – C is taken by 1. B has no loop" in reason


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"destination": "A"}, "start and end at the same station"),
        ({"destination": "far"}, "A and far are not connected"),
        ({"latest": 500}, "The window is empty"),
        ({"type": "emu"}, "B – C is not electrified"),
        ({"type": "tram"}, 'no train type "tram"'),
        ({"vias": ("Z",)}, 'no station "Z"'),
    ],
)
def test_what_cannot_be_asked_for(changes, words):
    with pytest.raises(InputError, match=words):
        solve(line(), None, asking(**{"origin": "A", "destination": "C", **changes}))


def test_the_checker_catches_a_train_that_is_too_fast_or_waits_on_the_line():
    train = asking(origin="A", destination="C")
    path = solve(case := line(loop=False), None, train).paths[0]
    a, b, c = path.calls
    lingers = replace(path, calls=(a, replace(b, departs=b.departs + 5), c))
    assert check(case, Scenario(), train, lingers) == [
        "The extra train runs too fast on BC.",
        "It waits at B, which has no loop.",
    ]


def test_the_cheapest_and_the_two_most_certain_routes_differ():
    ways = {"short": (5, 0.5, 1), "even": (20, 0.8, 0.8), "uneven": (30, 0.7, 1)}
    case = Case(
        stations=[Station(id=name) for name in ("A", "C", *ways)],
        segments=[
            Segment(id=f"{way}-{end}", start=way, end=end, length_km=km, certainty=share)
            for way, (km, *shares) in ways.items()
            for end, share in zip("AC", shares, strict=True)
        ],
        train_types=[TrainType(id="freight")],
    )
    routes = network_routes(case, Scenario(), asking(origin="A", destination="C"))
    assert [(r.aim, r.segments[0], r.by_minimum, round(r.by_product, 2)) for r in routes] == [
        ("cheapest", "short-A", 0.5, 0.5),
        ("minimum", "even-A", 0.8, 0.64),
        ("product", "uneven-A", 0.7, 0.7),
    ]
    assert (routes[0].cost.low, routes[0].cost.high) == (80, 130)


@pytest.mark.parametrize(
    ("feed", "day"),
    [("gtfs-caltrain-2016", date(2016, 4, 13)), ("gtfs-romania", date(2026, 3, 11))],
)
def test_real_feeds(shared, feed, day):
    case = load_gtfs(shared / "real" / feed, day=day, start=420, end=720)
    like = sorted(case.trains, key=lambda train: len(train.route))[len(case.trains) * 3 // 4]
    train = ExtraTrain(
        origin=like.origin, destination=like.destination, type=like.type, earliest=450
    )
    assert check(case, Scenario(), train, solve(case, None, train).paths[0]) == []


@pytest.mark.parametrize(
    ("earliest", "since", "until", "reopens"), [(0, 1430, 1500, 60), (1430, 0, 60, 1500)]
)
def test_a_night_closure_holds_on_either_side_of_midnight(earliest, since, until, reopens):
    scenario = Scenario(closures=[Closure(segment="Q-R", start=since, until=until)])
    train = asking(earliest=earliest, latest=earliest + 10)
    path = solve(CORRIDOR, scenario, train).paths[0]
    assert (path.calls[1].departs >= reopens, check(CORRIDOR, scenario, train, path)) == (True, [])
    heedless = solve(CORRIDOR, None, train).paths[0]
    assert "enters Q-R while it is closed" in check(CORRIDOR, scenario, train, heedless)[0]
