"""Options: each is best at its aim, all are sound, and all are priced alike."""

from itertools import product
from random import Random
from threading import Event

import pytest

from solvers import repathing
from solvers.files import load_case
from solvers.railway import (
    Case,
    CostRule,
    Pin,
    Scenario,
    Segment,
    Station,
    Train,
    TrainType,
)
from solvers.response import check, decisions, propose, respond
from tests.response.midday import midday

CHINA = load_case("eastern-china")
LINE = midday()
NO_LIMIT_S = 3600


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


def test_options_are_sound_different_and_come_back_from_their_scenarios():
    found = propose(CHINA)
    assert len({round(option.figures.cost) for option in found.options}) == 2
    assert [o.name for o in found.options] == ["Divert 36 trains and cancel 4", "Divert 40 trains"]
    assert best_for(found, "safest").figures.worst_cost == min(
        option.figures.worst_cost for option in found.options
    )
    assert best_for(found, "passengers").figures.stranded == 0 < found.options[0].figures.stranded
    for option in found.options:
        assert check(CHINA, option.scenario, option.report.plan) == []
        assert respond(CHINA, option.scenario).plan.cost == pytest.approx(option.report.plan.cost)
        assert not any("set aside" in note for note in option.report.plan.notes)
    assert all(len(orders) == 2 for _, orders in found.differences)


def timetable(plan):
    return {
        (a.train, part.formed_by, call.station, round(call.arrives, 3), round(call.departs, 3))
        for a in plan.changed
        for part in a.parts
        for call in part.calls
    }


@pytest.fixture(scope="module")
def timed():
    in_use = respond(LINE)
    return in_use, propose(LINE, in_use=in_use, time_limit_s=NO_LIMIT_S)


def test_each_timed_option_is_sound_and_comes_back_with_its_very_times(timed):
    in_use, found = timed
    assert found.recommended.is_in_use
    assert found.recommended.report is in_use
    assert best_for(found, "changes").figures.rerouted == 0 < found.recommended.figures.rerouted
    assert found.options[0].figures.cost == min(o.figures.cost for o in found.options)
    for option in found.options:
        again = respond(LINE, option.scenario).plan
        assert check(LINE, option.scenario, again) == []
        assert timetable(again) == timetable(option.report.plan)
        assert again.passenger_min == pytest.approx(option.figures.passenger_min)
        assert not any(a.pinned for a in again.assignments)
        assert "strands" not in option.sentence


def test_a_plan_in_use_that_others_beat_is_still_shown_and_briefed():
    held = respond(LINE, time_limit_s=0)
    found = propose(LINE, in_use=held, time_limit_s=NO_LIMIT_S)
    [used] = (option for option in found.options if option.is_in_use)
    assert used.report is held
    assert found.recommended is used is not found.options[0]
    assert f"cheaper plan: “{found.options[0].name}”" in found.why


def test_a_timed_option_that_was_taken_is_in_use_beside_the_cheapest(timed):
    taken = best_for(timed[1], "changes")
    found = propose(LINE, taken.scenario, time_limit_s=NO_LIMIT_S)
    assert timetable(found.recommended.report.plan) == timetable(taken.report.plan)
    assert found.options[0].figures.cost < found.recommended.figures.cost


def test_an_adopted_option_is_recommended_beside_the_same_rivals():
    before = propose(CHINA)
    taken = decisions(CHINA, Scenario(), before.options[0].report.plan)
    pins = [pin.model_copy(update={"adopted": True}) for pin in taken]
    after = propose(CHINA, Scenario(pins=pins))
    assert [(o.name, o.figures) for o in after.options] == [
        (o.name, o.figures) for o in before.options
    ]
    assert after.recommended.name == before.options[0].name != before.recommended.name


def test_on_the_clock_own_pins_hold_and_stay_the_users():
    own = Pin(train="L145", action="hold")
    found = propose(
        LINE, Scenario(pins=(own,)), saved={"Other": Scenario(closures=())}, time_limit_s=1
    )
    *proposals, other = found.options
    for option in proposals:
        assert [pin for pin in option.scenario.pins if not pin.adopted] == [own]
        assert [(a.train, a.outcome) for a in option.report.plan.changed if a.pinned] == [
            ("L145", "held")
        ]
        assert option.spread.high == option.figures.worst_cost > option.figures.cost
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
    assert lean.sentence == f"Against “{cheapest.name}” it comes to the same."
    assert drop.figures.lost > 0
    assert drop.figures.regret > 0


def test_a_stopped_search_offers_the_plan_in_use_and_says_so():
    stop = Event()
    stop.set()
    in_use = respond(LINE, time_limit_s=0)
    found = propose(LINE, in_use=in_use, stop=stop)
    (only,) = found.options
    assert only.report is in_use
    assert (only.aims, found.notes[-1].startswith("The search was cut short")) == (
        ("cheapest",),
        True,
    )
