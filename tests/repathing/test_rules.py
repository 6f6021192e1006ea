"""Each rule of the model, on a case small enough to work out by hand."""

from dataclasses import replace
from threading import Event

import pytest

from solvers.fuzzy import Triangle
from solvers.railway import (
    Call,
    Case,
    Closure,
    CostRule,
    Pin,
    Scenario,
    Segment,
    Station,
    Train,
    TrainType,
)
from solvers.repathing import bottlenecks, check, explain, solve
from tests.repathing.tiny import CANCEL, RUN, closing, routes, segment, triangle

BACK = Train(id="U", type="t", origin="C", destination="A", count=3, route=("BC", "AB"))
CALLS_AT_B = [Call(train="T", station=name) for name in "ABC"]


def solved(case, scenario):
    plan = solve(case, scenario)
    assert check(case, scenario, plan) == []
    assert plan.status == "optimal"
    return plan


def reasons(case, scenario):
    return [told.reason for told in explain(case, scenario, solved(case, scenario)).explanations]


def rule(kind, per, mode, **more):
    return CostRule(id=f"{kind}-{per}", kind=kind, per=per, mode=mode, **more)


def test_a_row_of_trains_splits_and_the_last_is_cancelled():
    case = triangle(changes={"AD": {"capacity": 1}, "E": {"capacity": 1}})
    plan = solved(case, closing("BC"))
    assert (routes(plan), plan.cost) == ({"AD DC": 1, "AE EC": 1, "": 1}, 1080)
    assert reasons(case, closing("BC")) == [
        "B – C is closed.",
        "B – C is closed. The cheaper route, via D, is full at A – D.",
        "B – C is closed. The best detour, via D, is full at A – D. No route has room for it.",
    ]


def test_among_trains_that_cost_alike_the_emptiest_is_cancelled():
    case = triangle(changes={"AD": {"capacity": 1}, "E": {"capacity": 1}})
    alike = [
        case.trains[0].model_copy(update={"id": f"{n}", "count": 1, "passengers": n})
        for n in (50, 20, 900)
    ]
    plan = solved(replace(case, trains=alike), closing("BC"))
    assert [a.train for a in plan.assignments if a.outcome == "cancelled"] == ["20"]


def test_a_partial_closure_moves_only_the_excess():
    scenario = Scenario(closures=[Closure(station="B", capacity=2)])
    assert routes(solved(triangle(), scenario)) == {"AB BC": 2, "AD DC": 1}
    assert reasons(triangle(), scenario) == ["", "B takes only 2 of its 3 trains."]


@pytest.mark.parametrize(("single_track", "by_d"), [(False, 6), (True, 3)])
def test_single_track_shares_its_capacity_between_directions(single_track, by_d):
    changes = {"AD": {"capacity": 3, "single_track": single_track}}
    plan = solved(triangle(changes=changes, trains=[*triangle().trains, BACK]), closing("BC"))
    assert sum(a.count for a in plan.assignments if "AD" in a.segments) == by_d


def test_one_way():
    case = triangle(changes={"AD": {"one_way": True}}, trains=[*triangle().trains, BACK])
    assert routes(solved(case, closing("BC"))) == {"AD DC": 3, "EC AE": 3}


def test_parallel_segments_are_told_apart():
    case = Case(
        stations=[Station(id="A"), Station(id="B")],
        segments=[segment("AB1", 5), segment("AB2", 7, capacity=1), segment("BA3", 9)],
        train_types=[TrainType(id="t")],
        trains=[Train(id="T", type="t", origin="A", destination="B", count=2, route=("AB1",))],
        costs=[RUN],
    )
    assert routes(solved(case, closing("AB1"))) == {"AB2": 1, "BA3": 1}
    assert reasons(case, closing("AB1"))[0] == "A – B (AB1) is closed."


@pytest.mark.parametrize(
    ("kind", "limit", "words"),
    [
        ({"electric": True}, {"electrified": False}, "is not electrified"),
        ({"rail_types": ("main",)}, {"rail_type": "tram"}, "is tram line"),
        ({"tonnes": 2000}, {"max_tonnes": 1500}, "takes only 1,500 t"),
        ({"length_m": 700}, {"max_length_m": 600}, "takes trains of only 600 m"),
    ],
)
def test_limits_bar_a_route_and_are_named(kind, limit, words):
    case = triangle(kind=kind, changes={"DC": limit})
    assert routes(solved(case, closing("BC"))) == {"AE EC": 3}
    assert f"A cheaper route is barred: D – C {words}" in reasons(case, closing("BC"))[0]


def test_a_cancelled_train_names_the_empty_line_that_it_may_not_use():
    changes = {"AD": {"capacity": 2}, "EC": {"max_tonnes": 900}}
    case = triangle(kind={"tonnes": 1000}, changes=changes)
    assert reasons(case, closing("BC"))[-1].endswith("room is barred: E – C takes only 900 t.")


@pytest.mark.parametrize("times", [{"start": 600}, {"until": 660}, {"until_latest": 660}])
def test_a_closure_with_times_is_noted_to_last_all_period(times):
    plan = solved(triangle(), Scenario(closures=[Closure(segment="BC", **times)]))
    assert "whole period" in plan.notes[0]


def test_a_transfer_is_charged_on_each_use():
    case = triangle(costs=[RUN, rule("transfer", "train", 8, segment=("AD", "DC"))])
    assert solved(case, closing("BC")).cost == 3 * (30 + 16)


def test_lateness_is_charged_but_an_early_arrival_earns_nothing():
    costs = [RUN, rule("social", "minute", 10)]
    assert solved(triangle(costs=costs), closing("BC")).cost == pytest.approx(3 * (30 + 60))
    fast = {name: {"speed_kmh": 500} for name in ("AE", "EC")}
    plan = solved(triangle(costs=costs, changes=fast), closing("BC"))
    assert (plan.cost, plan.assignments[0].added_min) == (150, -6)


def test_the_timetable_gives_the_planned_running_time():
    times = [Call(train="T", station="A", departs=0), Call(train="T", station="C", arrives=17)]
    case = triangle(costs=[RUN, rule("social", "minute", 10)], timetable=times)
    assert solved(case, closing("BC")).cost == pytest.approx(3 * (30 + 10))


@pytest.mark.parametrize(
    ("price", "route", "missed"), [(19, "AD DC", ("B",)), (21, "AB AB AD DC", ())]
)
def test_a_train_doubles_back_for_a_stop_only_if_it_is_worth_it(price, route, missed):
    case = triangle(costs=[RUN, rule("social", "stop", price)], timetable=CALLS_AT_B)
    plan = solved(case, closing("BC"))
    assert (routes(plan), plan.assignments[0].missed_stops) == ({route: 3}, missed)


def test_each_pass_of_a_station_uses_its_capacity():
    costs = [RUN, rule("social", "stop", 99)]
    case = triangle(costs=costs, timetable=CALLS_AT_B, changes={"A": {"capacity": 4}})
    assert routes(solved(case, closing("BC"))) == {"AB AB AD DC": 1, "AD DC": 2}


def test_a_round_trip_serves_a_stop_or_is_cancelled():
    ring = Train(id="T", type="t", origin="A", destination="A", route=("AB", "BC", "DC", "AD"))
    case = triangle(trains=[ring], timetable=[Call(train="T", station=name) for name in "ACA"])
    assert routes(solved(case, closing("BC"))) == {"AD DC DC AD": 1}
    assert routes(solved(case, closing("BC", "DC", "EC"))) == {"": 1}


def test_with_no_cancel_rule_a_train_runs_however_dear_it_is():
    case = triangle(costs=[rule("running", "km", 10**6)], changes={"AE": {"capacity": 2}})
    plan = solved(case, closing("BC", "DC"))
    assert (routes(plan), plan.unpriced_cancellations) == ({"AE EC": 2, "": 1}, 1)
    assert plan.penalty > plan.cost - plan.penalty == 10**8


def test_a_train_is_cancelled_when_that_is_cheaper():
    case = triangle(costs=[RUN, rule("cancel", "km", 1.25)])
    assert solved(case, closing("BC")).cost == 75
    assert "via D would cost more than cancelling" in reasons(case, closing("BC"))[0]


def test_the_default_costs_divert_rather_than_cancel():
    plan = solved(triangle(costs=()), closing("BC"))
    assert (routes(plan), plan.cost) == ({"AD DC": 3}, pytest.approx(3 * (300 + 6 * 25)))


def test_unaffected_trains_stay_unless_any_may_move():
    slow = Train(id="T", type="t", origin="A", destination="C", route=("AE", "EC"))
    assert routes(solved(triangle(trains=[slow]), Scenario())) == {"AE EC": 1}
    assert routes(solved(triangle(trains=[slow]), Scenario(move_any=True))) == {"AB BC": 1}


def test_a_tie_leaves_trains_where_they_are():
    slow = Train(id="T", type="t", origin="A", destination="C", route=("AE", "EC"))
    assert routes(solved(triangle(trains=[slow], costs=[CANCEL]), Scenario(move_any=True))) == {
        "AE EC": 1
    }


def test_a_train_with_no_route_is_diverted_only_from_its_best_one():
    case = triangle(trains=[Train(id="T", type="t", origin="A", destination="C")])
    assert solved(case, Scenario()).assignments[0].outcome == "planned"
    [diverted] = solved(case, closing("BC")).assignments
    assert (diverted.outcome, diverted.added_km) == ("diverted", 10)


def test_a_pin_displaces_other_trains():
    local = Train(id="L", type="t", origin="A", destination="D", route=("AD",))
    case = triangle(trains=[*triangle(count=1).trains, local], changes={"AD": {"capacity": 1}})
    scenario = Scenario(pins=[Pin(train="T", segments=("AD", "DC"))])
    assert routes(solved(case, scenario)) == {"AD DC": 1, "AB BC DC": 1}
    assert reasons(case, scenario)[1] == "A – D is full with other trains."


def test_part_of_a_row_can_be_cancelled_by_hand():
    plan = solved(triangle(), Scenario(pins=[Pin(train="T", count=1)]))
    assert routes(plan) == {"AB BC": 2, "": 1}


def test_a_pin_over_a_closure_is_set_aside_with_a_note():
    plan = solved(triangle(), closing("BC", pins=[Pin(train="T", segments=("AB", "BC"))]))
    assert routes(plan) == {"AD DC": 3}
    assert plan.notes == ("The pin on T is set aside: B – C is closed.",)


def test_one_cost_can_be_changed_and_widened_alone():
    scenario = Scenario(costs={"run": Triangle(1, 2, 3)}, expand_by_cost={"run": 2}, w_high=1)
    assert solved(triangle(), scenario).cost == 60 * 4


def test_a_deadline_is_a_warning():
    urgent = triangle().trains[0].model_copy(update={"max_delay_min": 5})
    assert "limit of 5 min" in reasons(triangle(trains=[urgent]), closing("BC"))[0]


def test_a_ring_of_plain_stations():
    names = "ABCDEF"
    ring = [
        Segment(id=a + b, start=a, end=b, length_km=1) for a, b in zip(names, "BCDEFA", strict=True)
    ]
    trains = [Train(id="T", type="t", origin="B", destination="D", route=("BC", "CD"))]
    case = Case(
        stations=[Station(id=name) for name in names],
        segments=ring,
        train_types=[TrainType(id="t")],
        trains=trains,
    )
    assert routes(solved(case, closing("CD"))) == {"AB FA EF DE": 1}


def test_a_stopped_search_still_gives_a_valid_plan_and_owns_up_to_its_gap():
    stop = Event()
    stop.set()
    case = triangle(changes={"AD": {"capacity": 1}})
    plan = solve(case, closing("BC"), stop=stop)
    assert check(case, closing("BC"), plan) == []
    assert (plan.status, plan.cost, plan.bound) == ("feasible", 130, 90)


def test_full_segments_in_a_row_are_one_bottleneck():
    case = triangle(changes={"AD": {"capacity": 1}, "DC": {"capacity": 1}})
    [found] = bottlenecks(case, closing("BC"), solved(case, closing("BC")))
    assert (found.label, found.saving, found.is_exact) == ("A – D and D – C", 20, True)


def test_a_line_that_other_trains_fill_is_a_bottleneck_too():
    local = Train(id="L", type="t", origin="A", destination="D", route=("AD",))
    case = triangle(trains=[*triangle().trains, local], changes={"AD": {"capacity": 1}})
    [found] = bottlenecks(case, closing("BC"), solved(case, closing("BC")))
    assert (found.label, found.saving) == ("A – D", 20)
