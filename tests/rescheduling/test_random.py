"""Seeded incidents of every kind give plans that the checker accepts, however short the search."""

from collections import Counter
from random import Random

import pytest

from solvers.files import load_case
from solvers.milp import Budget
from solvers.railway import Closure, Scenario
from solvers.rescheduling import trials
from solvers.rescheduling.first_plan import FirstPlanBuilder
from solvers.rescheduling.pathing import NoPathError
from solvers.rescheduling.replay import pins_of
from solvers.rescheduling.solver import reschedule
from solvers.response import check, respond
from tests.rescheduling.brute_force import cheapest, tiny_incident
from tests.rescheduling.random_railways import busy_incident, random_incident, random_railway
from tests.rescheduling.second_opinion import SecondOpinion


@pytest.fixture
def brief_search(monkeypatch):
    """Little work, which unlike little time gives the same plan on every machine."""
    monkeypatch.setattr(trials, "_USUAL_WORK", 1500)


@pytest.mark.parametrize("seed", range(60))
def test_tiny_incidents_equal_brute_force(seed):
    case, scenario = tiny_incident(seed)
    plan, least = respond(case, scenario).plan, cheapest(case, scenario)
    assert check(case, scenario, plan) == []
    assert plan.cost == pytest.approx(least)
    assert plan.bound <= least + 1e-6


@pytest.mark.usefixtures("brief_search")
def test_every_plan_on_random_railways_can_be_run():
    outcomes, actions = Counter(), Counter()
    for seed in range(150):
        case = random_railway(seed)
        scenario = random_incident(case, seed)
        report = respond(case, scenario)
        assert check(case, scenario, report.plan) == [], seed
        for told in report.explanations:
            if told.assignment.outcome != "planned":
                assert told.reason, seed
                assert told.assignment.orders, seed
        for order in report.plan.orders:
            if order.action == "end" and order.reason.until is not None:
                assert order.time < order.reason.until, "the line that it blames has reopened"
        outcomes.update(a.outcome for a in report.plan.changed)
        actions.update(order.action for order in report.plan.orders)
    assert min(outcomes[name] for name in ("held", "turned", "diverted", "cancelled")) > 20
    assert len(actions) == 7


@pytest.mark.usefixtures("brief_search")
@pytest.mark.parametrize("seed", range(25))
def test_a_plan_comes_back_exactly_from_its_pins(seed):
    case = random_railway(seed)
    scenario = random_incident(case, seed)
    plan = respond(case, scenario).plan
    pins = (*scenario.pins, *pins_of(case, plan, with_times=True))
    again = respond(case, scenario.model_copy(update={"pins": pins})).plan
    assert again.cost == pytest.approx(plan.cost)
    assert [(a.train, a.outcome) for a in again.changed] == [
        (a.train, a.outcome) for a in plan.changed
    ]


@pytest.mark.parametrize("seed", range(20))
def test_standing_still_is_a_way_out_of_any_closure_that_ends(seed, monkeypatch):
    build = FirstPlanBuilder.build

    def only_from_a_standstill(self, *arguments, from_a_standstill=False, **options):
        if not from_a_standstill:
            raise NoPathError(None, 0)
        build(self, *arguments, from_a_standstill=True, **options)

    monkeypatch.setattr(FirstPlanBuilder, "build", only_from_a_standstill)
    case = random_railway(seed)
    scenario = busy_incident(case, seed)
    assert check(case, scenario, reschedule(case, scenario, Budget(0)).plan) == []


@pytest.mark.usefixtures("brief_search")
@pytest.mark.parametrize("seed", range(6))
def test_incidents_on_eastern_china(seed):
    case, rng = load_case("eastern-china"), Random(seed)
    start, segment = rng.randint(0, 1440), case.segment[rng.choice(rng.choice(case.trains).route)]
    place = {"station": segment.end} if seed % 2 else {"segment": segment.id}
    timed = Closure(**place, start=start, until=start + rng.randint(30, 300))
    scenario = Scenario(closures=[timed, *case.closures[: seed % 3 == 0]])
    assert check(case, scenario, respond(case, scenario).plan) == []


@pytest.mark.usefixtures("brief_search")
@pytest.mark.parametrize(("name", "incidents"), [("caltrain", 12), ("bart", 2)])
def test_the_referee_accepts_plans_for_real_timetables(shared, name, incidents):
    case, referee = load_case(shared / "cases" / name), SecondOpinion(shared, name)
    for seed in range(incidents):
        scenario = busy_incident(case, seed)
        plan = respond(case, scenario).plan
        assert check(case, scenario, plan) == referee.faults(scenario, plan) == []
        assert plan.passenger_min == pytest.approx(referee.passenger_min(plan), rel=1e-4)
