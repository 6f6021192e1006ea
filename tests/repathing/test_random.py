"""Seeded random cases, against brute force and against properties that must always hold."""

from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest

from solvers.milp import Budget
from solvers.railway import Closure, CostRule, Pin, Train
from solvers.repathing import bottlenecks, check, explain, solve, weight_grid
from solvers.repathing.dive import dive
from solvers.repathing.model import Model
from solvers.repathing.search import Search
from solvers.track import router
from solvers.track.master import Master
from tests.repathing.tiny import CANCEL, RUN, brute_force, closing, random_case, triangle


def optimum(case, scenario):
    return brute_force(case, scenario, last_resort=Model(case, scenario).prices()[-1])


def larger_case(seed):
    return random_case(seed, stations=12, segments=22, trains=16)


@pytest.mark.parametrize("seed", range(150))
def test_equals_brute_force(seed):
    case, scenario = random_case(seed, trains=4)
    plan = solve(case, scenario)
    assert check(case, scenario, plan) == []
    assert plan.status == "optimal"
    assert plan.cost == pytest.approx(optimum(case, scenario), abs=1e-3)


@pytest.mark.parametrize("seed", range(60))
def test_arc_model_alone_equals_brute_force(seed, monkeypatch):
    case, scenario = random_case(seed, trains=4)
    monkeypatch.setattr(Master, "relax", lambda *_: None)
    plan = solve(case, scenario)
    assert check(case, scenario, plan) == []
    assert (plan.status, plan.cost) == ("optimal", pytest.approx(optimum(case, scenario), abs=1e-3))


@pytest.mark.parametrize("seed", range(60))
def test_bound_holds_when_every_search_is_cut_short(seed, monkeypatch):
    case, scenario = random_case(seed, trains=4)
    monkeypatch.setattr(router, "_MOST_LABELS", 1)
    plan, best = solve(case, scenario, time_limit_s=0), optimum(case, scenario)
    assert check(case, scenario, plan) == []
    assert plan.bound - 1e-3 <= best <= plan.cost + 1e-3
    assert (plan.status == "optimal") == (plan.bound == plan.cost)


@pytest.mark.parametrize("seed", range(25))
def test_routes_and_arc_model_agree_on_larger_cases(seed, monkeypatch):
    case, scenario = larger_case(seed)
    plan = solve(case, scenario)
    assert check(case, scenario, plan) == []
    monkeypatch.setattr(Master, "relax", lambda *_: None)
    assert solve(case, scenario).cost == pytest.approx(plan.cost, abs=1e-3)


@pytest.mark.parametrize("seed", range(25))
def test_every_change_has_a_reason(seed):
    case, scenario = larger_case(seed)
    for told in explain(case, scenario, solve(case, scenario)).explanations:
        assert bool(told.reason) == (told.assignment.outcome != "planned")


@pytest.mark.parametrize("seed", range(25))
def test_pinning_a_train_to_its_own_route_costs_nothing(seed):
    case, scenario = larger_case(seed)
    plan = solve(case, scenario)
    chosen = max(plan.assignments, key=lambda a: (a.outcome == "diverted", len(a.segments)))
    pin = Pin(train=chosen.train, segments=chosen.segments, count=chosen.count)
    pinned = scenario.model_copy(update={"pins": (pin,)})
    again = solve(case, pinned)
    assert check(case, pinned, again) == []
    assert again.cost - again.penalty == pytest.approx(plan.cost - plan.penalty, abs=1e-3)


@pytest.mark.parametrize("seed", range(25))
def test_another_closure_never_helps_when_any_train_may_move(seed):
    case, scenario = larger_case(seed)
    free = scenario.model_copy(update={"move_any": True})
    more = Closure(segment=case.segments[seed % 22].id)
    worse = free.model_copy(update={"closures": (*free.closures, more)})
    assert solve(case, worse).cost >= solve(case, free).cost - 1e-3


@pytest.mark.parametrize("seed", range(8))
def test_grid_equals_solving_each_cell(seed):
    case, scenario = random_case(seed, stations=8, segments=14, trains=8)
    weights = (0, 0.3, 0.6, 0.9, 1.2, 1.5)
    grid = weight_grid(case, scenario, w_high=weights, w_low=weights)
    assert len(grid.cells) == 36
    for cell in grid.cells:
        plan = solve(case, scenario.model_copy(update={"w_high": cell.w_high, "w_low": cell.w_low}))
        assert cell.is_proven
        assert cell.cost == pytest.approx(plan.cost - plan.penalty, abs=1e-3)


@pytest.mark.parametrize(
    ("owner", "step"),
    [(router.Router, "_search_labels"), (Master, "whole"), (Search, "_close_gap")],
)
def test_the_random_cases_reach_the_hard_steps(owner, step):
    with patch.object(owner, step, autospec=True, side_effect=getattr(owner, step)) as spy:
        assert any(solve(*larger_case(seed)) and spy.called for seed in range(25))


def test_a_dive_makes_split_trains_whole_and_leaves_the_master_as_it_was():
    dives = 0
    for seed in range(12):
        model, budget = Model(*larger_case(seed)), Budget(10)
        search = Search(model)
        pricing = search.pricing(model.prices(), budget)
        relaxed, _ = search.generate_routes(pricing, budget)
        if relaxed.trains == pytest.approx(relaxed.whole_trains):
            continue
        dives += 1
        choice = dive(search.master, pricing, relaxed, budget)
        slots = np.concatenate([np.tile(route.slots, n) for (_, route), n in choice.items()])
        assert (np.bincount(slots, minlength=len(model.spare)) <= model.spare).all()
        assert sum(choice.values()) == sum(flow.count for flow in model.flows)
        assert search.master.relax(pricing.prices, budget).cost == pytest.approx(relaxed.cost)
    assert dives


def test_a_remembered_baseline_is_only_used_under_its_own_weights():
    toll = CostRule(id="toll", kind="social", per="km", segment=("AB",), low=0, mode=0, high=5)
    case = triangle(
        costs=[RUN, toll], trains=[Train(id="T", type="t", origin="A", destination="C")]
    )
    for w_high, cost in ((0, 20), (1, 30), (0, 20)):
        scenario = closing("AE", w_high=w_high)
        assert explain(case, scenario, solve(case, scenario)).total.before.value == cost


@pytest.mark.parametrize("seed", range(25))
def test_bottlenecks_equal_solving_again_with_one_more_path(seed):
    case, scenario = random_case(seed, stations=8, segments=14, trains=10)
    # Single track has one capacity, like a station, which a table can raise by one.
    single = [segment.model_copy(update={"single_track": True}) for segment in case.segments]
    case = replace(case, segments=single, costs=[*case.costs, CANCEL])
    closed = [closure for closure in scenario.closures if closure.capacity == 0]
    scenario = scenario.model_copy(update={"move_any": True, "closures": tuple(closed)})
    plan = solve(case, scenario)

    def saving(names):
        def raised(places):
            return [
                p.model_copy(update={"capacity": p.capacity + 1}) if p.id in names else p
                for p in places
            ]

        roomier = replace(case, stations=raised(case.stations), segments=raised(case.segments))
        return plan.cost - solve(roomier, scenario).cost

    found = {frozenset(p.id for p in b.places): b.saving for b in bottlenecks(case, scenario, plan)}
    assert {names: pytest.approx(saving(names), abs=1e-3) for names in found} == found
    for load in explain(case, scenario, plan).loads:
        if load.is_full and not any(load.id in names for names in found):
            assert saving({load.id}) == pytest.approx(0, abs=1e-3)
