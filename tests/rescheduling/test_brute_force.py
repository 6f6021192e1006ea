"""The exhaustive search agrees with sums done by hand, and the checker accepts what it finds."""

from dataclasses import replace

import pytest

from solvers.insertion import Timing
from solvers.railway import CostRule, Settings
from solvers.rescheduling.checker import check
from solvers.rescheduling.plan import Part
from tests.rescheduling.brute_force import (
    Event,
    best_plan,
    cheapest,
    end_of,
    fixed_cost,
    tiny_incident,
    whole,
)
from tests.rescheduling.hand_built import changed, closed, plan, railway


def as_part(case, best, stretch):
    train, calls = stretch.train, []
    for k in range(stretch.first, stretch.last + 1):
        events = Event(train, k, "arrives"), Event(train, k, "departs")
        times = [best.times[event] for event in events if event in best.times]
        calls.append(Timing(case.calls[train][k].station, times[0], times[-1]))
    return Part(
        segments=case.train[train].route[stretch.first : stretch.last],
        calls=tuple(calls),
        formed_by=best.feeders[stretch].train if stretch in best.feeders else None,
        forms=next((s.train for s, feeder in best.feeders.items() if feeder == stretch), None),
        late_min=best.times[end_of(stretch)] - case.calls[train][stretch.last].arrives,
    )


def as_plan(case, scenario, best):
    late_price = next(rule.mode for rule in case.costs if rule.per == "minute")
    changes = []
    for train in case.trains:
        own = tuple(stretch for stretch in best.stretches if stretch.train == train.id)
        parts = [as_part(case, best, stretch) for stretch in own]
        late_min = sum(part.late_min for part in parts)
        if own == (whole(train),):
            outcome = "held" if late_min else "planned"
        else:
            outcome = "turned" if own else "cancelled"
        cost = fixed_cost(case, scenario, train, own) + late_price * late_min
        changes.append(changed(train.id, outcome, *parts, cost=cost))
    return plan(case, *changes, cost=best.cost)


@pytest.mark.parametrize("seed", range(60))
def test_the_best_plan_is_sound(seed):
    case, scenario = tiny_incident(seed)
    assert check(case, scenario, as_plan(case, scenario, best_plan(case, scenario))) == []


@pytest.mark.parametrize(
    ("start", "until", "cancel", "cost"),
    [
        # Both wait 8 minutes.
        (105, 120, 5000, 60 + 2 * 8 * 10),
        # Each turns: 20 km run, 10 km lost, one stop missed and one reached by the second part.
        (105, 200, 5000, 2 * (20 + 10 * 2 + 1.5 * 100)),
        # Neither has left, and both are cancelled.
        (100, 200, 50, 2 * (50 + 30 * 2)),
    ],
)
def test_sums_done_by_hand(start, until, cancel, cost):
    case = railway(
        {"1": "A100 B110-112 C122-124 D134", "2": "D100 C110-112 B122-124 A134"},
        stations={name: {"depot": name in "AD", "can_turn": True} for name in "ABCD"},
        kind={"stock": "fleet", "turn_min": 5},
        settings=Settings(headway_min=3),
        costs=[
            CostRule(id="km", kind="running", per="km", mode=1),
            CostRule(id="late", kind="social", per="minute", mode=10),
            CostRule(id="stop", kind="social", per="stop", mode=100),
            CostRule(id="cancel", kind="cancel", per="train", mode=cancel),
            CostRule(id="cancel-km", kind="cancel", per="km", mode=2),
        ],
    )
    line = replace(case, stations=case.stations[:4], segments=case.segments[:3])
    assert cheapest(line, closed("BC", start, until)) == cost
