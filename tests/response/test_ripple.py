"""From the line to the yard, the platforms and the extra train."""

from dataclasses import replace

import pytest

from solvers import holiday, insertion
from solvers.files import load_case
from solvers.insertion.solver import solve_among
from solvers.railway import Closure, ExtraTrain, Links, Pin, Scenario, YardChanges
from solvers.rescheduling.runs import changed_runs
from solvers.response import check, respond, ripple
from solvers.response.knock_on import effects_of, felt_in_yard, running

CHINA = load_case("eastern-china")


def test_stranded_passengers_get_relief_trains_around_the_closure():
    found = ripple(CHINA)
    cancelled = [a.train for a in found.report.plan.assignments if a.outcome == "cancelled"]
    on_board = sum(CHINA.train[name].passengers for name in cancelled)
    assert sum(row.passengers for row in found.effects.stranded) == on_board > 0
    assert found.relief.trains
    assert all("bengbu-south_chuzhou" not in train.segments for train in found.relief.trains)
    besides = running(CHINA, found.report.plan)
    assert (
        holiday.check(
            CHINA, Scenario(), found.relief, demand=found.effects.stranded, besides=besides
        )
        == []
    )
    assert ripple(CHINA, Scenario(links=Links(demand=False))).relief is None


def test_relief_on_a_line_with_no_detour_waits_for_it_to_reopen():
    case = load_case("corridor")
    kinds = [kind.model_copy(update={"seats": 400}) for kind in case.train_types[:1]]
    trains = [train.model_copy(update={"passengers": 300}) for train in case.trains]
    case = replace(case, trains=trains, train_types=[*kinds, case.train_types[1]])
    found = ripple(case, Scenario(closures=[Closure(segment="Q-R", start=570, until=780)]))
    assert found.effects.stranded
    assert found.relief.unserved == 0


def test_lost_freight_leaves_a_departure_short():
    lost = Scenario(closures=[], pins=[Pin(train=name) for name in ("31001", "21102")])
    found = ripple(CHINA, lost)
    assert (set(found.effects.lost_arrivals), found.effects.wagons) == ({"31001", "21102"}, 44 + 48)
    assert "31001" not in [job.train for job in found.yard.hump]
    assert any(setback.wagons < setback.wagons_before for setback in found.setbacks)
    assert ripple(CHINA, lost.model_copy(update={"links": Links(yard=False)})).yard is None


def test_a_held_freight_train_is_late_in_the_yard_on_top_of_the_user_s_delay():
    closure = Closure(segment=CHINA.train["31001"].route[-1], start=600, until=700)
    scenario = Scenario(
        closures=[closure],
        pins=[Pin(train="31001", action="hold")],
        yard=YardChanges(delays_min={"31001": 7}),
    )
    plan = respond(CHINA, scenario).plan
    (held,) = (a for a in plan.assignments if a.train == "31001")
    assert held.added_min > 20
    delays = felt_in_yard(scenario, effects_of(CHINA, plan)).yard.delays_min
    assert delays["31001"] == pytest.approx(held.added_min + 7, abs=0.5)


def test_an_extra_train_fits_around_a_held_one_which_then_keeps_its_times():
    case = load_case("corridor")
    scenario = Scenario(closures=[Closure(segment="Q-R", start=570, until=590)])
    train = ExtraTrain(origin="Q", destination="R", type="passenger", earliest=590, latest=600)
    plan = respond(case, scenario).plan
    assert insertion.solve(case, scenario, train).paths
    assert (
        "taken by 103"
        in solve_among(case, scenario, train, changed_runs(case, plan)).dead_end.reason
    )

    train = train.model_copy(update={"latest": None})
    path = solve_among(case, scenario, train, changed_runs(case, plan)).paths[0]
    accepted = scenario.insertion.model_copy(update={"accepted": (path.accepted(train, "X1"),)})
    scenario = scenario.model_copy(update={"insertion": accepted})
    assert respond(case, scenario).plan.assignments == plan.assignments
    assert check(case, scenario, plan) == []
