from dataclasses import replace
from itertools import combinations_with_replacement, product
from math import inf
from threading import Event

import networkx as nx
import pytest

from solvers import audit
from solvers.files import load_case
from solvers.parallel import check, compare, solve
from solvers.railway import (
    Closure,
    InputError,
    Route,
    Scenario,
    Segment,
    Settings,
    Train,
    TrainType,
)
from tests.repathing.tiny import closing, random_case, routes, triangle

PAPER = load_case("parallel-routes")
BY_D, BY_E = {"AD DC": 3}, {"AE EC": 3}


def solved(case, scenario, method="damping"):
    plan = solve(case, scenario, method=method)
    assert check(case, scenario, plan) == []
    return plan


def factors(plan):
    return {route.via: route.factors for route in plan.flows[0].routes}


@pytest.mark.parametrize("method", ["damping", "exact"])
def test_the_papers_case(method):
    plan = solved(PAPER, Scenario(), method)
    listed = [(r.name, r.generalised_km, r.trains) for r in plan.flows[0].routes]
    assert listed == [("1", 42_500, 24), ("2", 564, 2), ("3", 520, 4)]
    assert plan.generalised_km == 3208


def test_the_papers_rounds():
    rounds = solved(PAPER, Scenario()).rounds
    told = [(step.route.name, step.count, step.full_at, step.waiting) for step in rounds]
    assert told == [("3", 4, "A – H", 2), ("2", 2, "", 0)]


def test_the_principles_alone_give_the_papers_split():
    plan = solved(replace(PAPER, routes=()), Scenario())
    assert {r.via: r.trains for r in plan.flows[0].routes[1:]} == {"via G": 2, "via H, I": 4}
    assert factors(plan)["via G"].tonnage == pytest.approx(1 + 240 / 255)
    assert factors(plan)["via H, I"].detour == pytest.approx(1 + 95 / 425 * 300 / 525)


@pytest.mark.parametrize("key", ["2", "A-B|B-G|G-E|E-F", "E-F|G-E|B-G|A-B"])
def test_a_route_is_overridden_by_its_id_or_its_segments_either_way(key):
    plan = solved(PAPER, Scenario(damping={key: 0.5}))
    assert [route.trains for route in plan.flows[0].routes] == [24, 5, 1]


def test_a_heavily_damped_shortest_route_does_not_hide_the_next():
    case = triangle(routes=[Route(id="d", segments=("DC", "AD"), damping=50)])
    assert routes(solved(case, closing("BC"))) == BY_E


@pytest.mark.parametrize("method", ["damping", "exact"])
def test_a_whole_flow_needs_one_route_with_room(method):
    assert "room for all 6" in solved(PAPER, Scenario(whole=True), method).assignments[-1].reason
    five = Scenario(closures=[Closure(segment="C-D", capacity=25)], whole=True)
    assert [r.trains for r in solved(PAPER, five, method).flows[0].routes] == [25, 5, 0]


def test_the_greedy_order_loses():
    both = compare(load_case("greedy-order"))
    assert (both.damping.cancelled, both.exact.cancelled, both.trains_gained) == (4, 0, 4)
    assert "full: the shortest at West Bank – East Bank" in both.damping.assignments[0].reason


@pytest.mark.parametrize(("max_delay_min", "expected"), [(None, BY_D), (10, BY_E)])
def test_a_deadline_changes_the_outcome(max_delay_min, expected):
    trains = [triangle().trains[0].model_copy(update={"max_delay_min": max_delay_min})]
    speeds = {"AD": {"speed_kmh": 5}, "AE": {"speed_kmh": 200}, "EC": {"speed_kmh": 200}}
    assert routes(solved(triangle(trains=trains, changes=speeds), closing("BC"))) == expected


@pytest.mark.parametrize(
    ("tonnes", "detach_min", "expected"), [(900, 240, BY_D), (2000, 240, BY_E), (2000, 5, BY_D)]
)
def test_tonnage_and_detaching_time_change_the_outcome(tonnes, detach_min, expected):
    case = triangle(
        kind={"tonnes": tonnes},
        changes={"AD": {"max_tonnes": 1000}},
        settings=Settings(detach_min=detach_min),
    )
    assert routes(solved(case, closing("BC"))) == expected


@pytest.mark.parametrize("left", [0, 1], ids=["first choice of detour", "who stays"])
@pytest.mark.parametrize(("priorities", "winner"), [((1, 2), "X"), ((2, 1), "Y"), ((None, 9), "Y")])
def test_priority_changes_the_outcome(priorities, winner, left):
    planned = {"origin": "A", "destination": "C", "route": ("AB", "BC")}
    case = replace(
        triangle(changes={"AD": {"capacity": 1}}, trains=[]),
        train_types=[TrainType(id=n, priority=p) for n, p in zip("XY", priorities, strict=True)],
        trains=[Train(id=name, type=name, **planned) for name in "XY"],
    )
    plan = solved(case, Scenario(closures=[Closure(segment="BC", capacity=left)]))
    best = ("AB", "BC") if left else ("AD", "DC")
    assert [a.train for a in plan.assignments if a.segments == best] == [winner]


@pytest.mark.parametrize(
    ("changes", "closed", "words"),
    [
        ({}, ("DC", "EC"), "No parallel route is open to it."),
        ({"AD": {"capacity": 2}}, ("EC",), "Every route is full: the shortest at A – D."),
        ({"DC": {"electrified": False}}, ("EC",), "barred: D – C is not electrified."),
    ],
)
def test_a_cancelled_train_has_its_cause(changes, closed, words):
    plan = solved(triangle(kind={"electric": True}, changes=changes), closing("BC", *closed))
    assert plan.assignments[-1].reason.startswith("B – C is closed.")
    assert plan.assignments[-1].reason.endswith(words)


@pytest.mark.parametrize("damping", [0, -1, 100.5])
def test_a_damping_out_of_range_is_refused(damping):
    with pytest.raises(InputError, match="above 0 and at most 100"):
        solve(PAPER, Scenario(damping={"2": damping}))


def test_a_stopped_exact_search_keeps_the_damping_plan():
    stop = Event()
    stop.set()
    both = compare(load_case("eastern-china"), stop=stop)
    assert (both.exact.status, both.exact.assignments) == ("feasible", both.damping.assignments)


@pytest.mark.parametrize(
    ("change", "scenario", "complaint"),
    [
        ({"generalised_km": 3000}, Scenario(), "run 3208.0 generalised km"),
        ({"placed": 5}, Scenario(), "places 6 trains"),
        ({}, Scenario(closures=()), "though it still fits"),
        ({}, Scenario(whole=True), "split 2 ways"),
        ({}, Scenario(damping={"2": 3}), "damping of route 2 is 3"),
        ({}, Scenario(closures=[Closure(segment="C-D", capacity=20)]), "takes 20 trains, not 24"),
    ],
)
def test_the_checker_objects(change, scenario, complaint):
    assert complaint in " ".join(check(PAPER, scenario, replace(solve(PAPER), **change)))


@pytest.mark.parametrize("seed", range(60))
def test_damping_keeps_to_capacity_and_never_beats_the_exact_model(seed):
    case, scenario = random_case(seed, stations=10, segments=18, trains=14)
    whole = scenario.model_copy(update={"whole": True})
    split, together = compare(case, scenario), compare(case, whole)
    for both, asked in ((split, scenario), (together, whole)):
        assert check(case, asked, both.damping) == check(case, asked, both.exact) == []
        assert both.exact.status == "optimal"
        assert (both.trains_gained, round(both.km_saved, 6)) >= (0, 0)
    assert solve(case, scenario).assignments == split.damping.assignments


def simple_routes(case, train):
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(case.station)
    for s in case.segments:
        if audit.fits(case, train, s, may_detach=True):
            graph.add_edges_from(
                (a, s.exit_from(a), s.id) for a in (s.start, s.end) if s.exit_from(a)
            )
    paths = nx.all_simple_edge_paths(graph, train.origin, train.destination)
    return [tuple(name for _, _, name in path) for path in paths]


@pytest.mark.parametrize("is_whole", [False, True])
@pytest.mark.parametrize("seed", range(50))
def test_the_exact_model_equals_brute_force_over_all_routes(seed, is_whole):
    case, scenario = random_case(seed, stations=5, segments=8, trains=4, timetables=False)
    every = {route for train in case.trains for route in simple_routes(case, train)}
    typed = {min(r, r[::-1]): 1 + (seed * len(r) + int(min(r)[1:])) % 4 for r in every}
    damping = {"|".join(r): typed[min(r, r[::-1])] for r in every}
    scenario = scenario.model_copy(update={"damping": damping, "whole": is_whole})
    plan = solved(case, scenario, "exact")

    stays = [a for a in plan.assignments if a.segments and a.segments == case.train[a.train].route]
    fixed = [(case.train[a.train], a.segments, a.count) for a in stays]
    options = []
    for train in case.trains:
        count = train.count - sum(a.count for a in stays if a.train == train.id)
        ways = combinations_with_replacement([(), *simple_routes(case, train)], count)
        options.append(
            [[(train, r, 1) for r in way if r] for way in ways if not is_whole or len(set(way)) < 2]
        )

    best = (0, -inf)
    for choice in product(*options):
        moved = [run for runs in choice for run in runs]
        km = sum(damping["|".join(r)] * case.segment[s].length_km for _, r, _ in moved for s in r)
        if (len(moved), -km) > best and not audit.overloaded(case, scenario, fixed + moved):
            best = len(moved), -km
    assert (plan.placed, -plan.generalised_km) == pytest.approx(best)


@pytest.mark.parametrize("seed", range(30))
def test_each_round_fills_the_least_generalised_length_of_all_routes(seed):
    case, scenario = random_case(seed, stations=7, segments=12, trains=8)
    plan = solved(case, scenario)
    # Naming every route, with no damping of its own, leaves the search nothing to find.
    every = {(t.origin, r) for t in case.trains for r in simple_routes(case, t)}
    named = [
        Route(id=f"r{i}", origin=origin, segments=r) for i, (origin, r) in enumerate(sorted(every))
    ]
    informed = solved(replace(case, routes=named), scenario)
    lengths = [[round(s.route.generalised_km, 6) for s in p.rounds] for p in (plan, informed)]
    assert lengths[0] == lengths[1]


def test_belgium_places_as_many_trains_as_repathing(shared):
    case, scenario = load_case(shared / "cases/belgium"), closing("s532")
    both = compare(case, scenario)
    assert check(case, scenario, both.damping) == check(case, scenario, both.exact) == []
    assert both.exact.placed == 90 >= both.damping.placed


def test_a_slider_moves_trains_off_a_corridor_and_not_just_to_its_other_track():
    twin = Segment(id="DC2", start="D", end="C", length_km=1.1)
    case = triangle()
    near = [
        s.model_copy(update={"length_km": {"AD": 29, "DC": 1}.get(s.id, s.length_km)})
        for s in case.segments
    ]
    case = replace(case, segments=[*near, twin])
    assert [r.via for r in solved(case, closing("BC")).flows[0].routes] == [
        "via B",
        "via D",
        "via E",
    ]
    assert routes(solved(case, closing("BC", damping={"AD|DC": 100}))) == BY_E


def test_a_train_that_needs_two_scarce_places_gives_way_to_two_that_need_one():
    legs = {"AC": ("AB", "BC"), "AB": ("AB",), "BC": ("BC",)}
    trains = [
        Train(id=n, type="t", origin=n[0], destination=n[1], route=r) for n, r in legs.items()
    ]
    case = triangle(trains=trains, changes={"AB": {"capacity": 1}, "BC": {"capacity": 1}})
    assert [flow.trains for flow in solved(case, Scenario()).flows] == [("AC",)]
