"""Options: each is best at its aim, all are sound, and all are priced alike."""

from itertools import product
from random import Random
from threading import Event

import pytest

from solvers import repathing
from solvers.files import load_case
from solvers.railway import (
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
from solvers.response import check, propose, respond

CHINA = load_case("eastern-china")
TIMED = Scenario(closures=[Closure(segment="bengbu-south_chuzhou", start=540, until=780)])


def best_for(found, aim):
    return next(option for option in found.options if aim in option.aims)


def two_ways(seed):
    """Four trains from A to B, with too little room on their own line and on a longer one."""
    rng = Random(seed)
    return Case(
        stations=[Station(id=name) for name in "AB"],
        segments=[
            Segment(id="main", start="A", end="B", length_km=10, capacity=rng.randint(0, 3)),
            Segment(id="round", start="A", end="B", length_km=40, capacity=rng.randint(0, 3)),
        ],
        train_types=[TrainType(id=name) for name in "abcd"],
        trains=[
            Train(
                id=n,
                type=n,
                origin="A",
                destination="B",
                route=("main",),
                passengers=100 * rng.randint(0, 9),
            )
            for n in "abcd"
        ],
        costs=[
            CostRule(
                id=f"{kind}-{n}",
                kind=kind,
                per=per,
                train_type=(n,),
                mode=mode,
                high=mode * rng.uniform(1, 4),
            )
            for n in "abcd"
            for kind, per, mode in (
                ("running", "km", rng.randint(1, 9)),
                ("cancel", "train", rng.randint(100, 400)),
            )
        ],
    )


@pytest.mark.parametrize("seed", range(12))
def test_each_option_is_as_good_at_its_aim_as_any_plan(seed):
    case, scores = two_ways(seed), []
    for ways in product(("main", "round", None), repeat=4):
        if all(ways.count(s.id) <= s.capacity for s in case.segments):
            plan = list(zip(case.trains, ways, strict=True))
            rules = [
                (case.costs[2 * i + (not way)], case.segment[way].length_km if way else 1)
                for i, way in enumerate(ways)
            ]
            scores.append(
                (
                    sum(rule.mode * amount for rule, amount in rules),
                    sum(t.passengers * ((way != "main") + (way is None)) for t, way in plan),
                    sum(way != "main" for way in ways),
                    sum(rule.high * amount for rule, amount in rules),
                )
            )
    cost, passengers, changes, worst = map(min, zip(*scores, strict=True))
    found = propose(case)
    assert best_for(found, "cheapest").report.plan.cost == pytest.approx(cost)
    kindest = best_for(found, "passengers").figures
    assert kindest.passengers + kindest.stranded == passengers
    assert best_for(found, "changes").figures.rerouted == changes
    assert best_for(found, "safest").report.total.after.range.high == pytest.approx(
        worst, rel=0.003
    )


@pytest.mark.parametrize(("scenario", "count"), [(Scenario(), 3), (TIMED, 4)])
def test_options_are_sound_different_and_come_back_from_their_scenarios(scenario, count):
    found = propose(CHINA, scenario)
    assert len({round(option.figures.cost) for option in found.options}) == count
    assert ("coincides with" in " ".join(found.notes)) == (count < 4)
    assert best_for(found, "passengers").figures.stranded == 0 < found.options[0].figures.stranded
    for option in found.options:
        assert check(CHINA, option.scenario, option.report.plan) == []
        assert respond(CHINA, option.scenario).plan.cost == pytest.approx(option.report.plan.cost)
        assert not any("set aside" in note for note in option.report.plan.notes)
    assert all(len(orders) == count for _, orders in found.differences)


def test_an_adopted_option_is_recommended_beside_the_same_rivals():
    before = propose(CHINA)
    pins = [pin.model_copy(update={"adopted": True}) for pin in before.options[2].scenario.pins]
    after = propose(CHINA, Scenario(pins=pins))
    assert [(o.name, o.figures) for o in after.options] == [
        (o.name, o.figures) for o in before.options
    ]
    assert after.recommended.name == "Safest" != before.recommended.name


def test_on_the_clock_own_pins_hold_and_the_worst_case_keeps_each_decision():
    own = Pin(train="G104", action="hold")
    found = propose(CHINA, TIMED.model_copy(update={"pins": (own,)}), saved={"Other": Scenario()})
    *proposals, other = found.options
    assert all(own in option.scenario.pins for option in proposals)
    assert len({option.figures.worst_cost for option in proposals}) == len(proposals)
    assert all(option.spread.high == option.figures.worst_cost for option in proposals)
    assert "do not compare" in other.sentence


def test_regret_is_that_of_the_whole_weight_grid():
    cells = repathing.weight_grid(CHINA, Scenario()).cells
    for option in propose(CHINA).options:
        quantities = option.report.plan.quantities
        costs = [
            sum(quantities[r.id] * r.triangle.weighted(c.w_high, c.w_low) for r in CHINA.costs)
            for c in cells
        ]
        assert option.figures.regret == pytest.approx(
            max(cost - c.cost for cost, c in zip(costs, cells, strict=True))
        )


def test_a_saved_scenario_is_priced_on_the_costs_in_use():
    paper = load_case("beijing-shanghai")
    saved = {
        "Lean low": Scenario(w_high=0.5, w_low=1.5),
        "Drop one": Scenario(pins=[Pin(train="G301")]),
    }
    cheapest, lean, drop = propose(paper, saved=saved).options
    assert round(lean.report.plan.cost) == round(cheapest.report.plan.cost) == 1_270_698
    assert lean.sentence == "Against “Cheapest” it comes to the same."
    assert drop.figures.lost > 0
    assert drop.figures.regret > 0


def test_a_stopped_search_offers_the_cheapest_plan_and_says_so():
    stop = Event()
    stop.set()
    found = propose(CHINA, TIMED, stop=stop)
    (only,) = found.options
    assert only.report.plan.cost == pytest.approx(respond(CHINA, TIMED).plan.cost)
    assert (only.aims, found.notes[-1].startswith("The search was cut short")) == (
        ("cheapest",),
        True,
    )
