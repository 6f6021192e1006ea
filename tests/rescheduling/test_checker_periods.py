"""The checker looks only at the times that a plan touches, and misses nothing by that."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from solvers.insertion import Timing
from solvers.rescheduling import trials
from solvers.rescheduling.checker import check
from solvers.rescheduling.checker.periods import Periods
from solvers.response import respond
from tests.rescheduling.random_railways import random_incident, random_railway


@pytest.mark.parametrize(
    ("since", "until", "overlaps"),
    [(0, 8, False), (0, 9, True), (40, 45, True), (51, 52, True), (52, 68, False), (69, 52, True)],
)
def test_periods_may_be_nested_or_backwards(since, until, overlaps):
    assert Periods([(10, 50), (20, 30), (80, 70)], margin_min=1).overlap(since, until) == overlaps


def shifted(plan, rng):
    """The plan with each part of its changed trains moved in time, whatever is in the way."""

    def moved(part):
        by = rng.uniform(-10, 30)
        calls = tuple(Timing(c.station, c.arrives + by, c.departs + by) for c in part.calls)
        return replace(part, calls=calls)

    assignments = tuple(
        replace(a, parts=tuple(map(moved, a.parts))) if a in plan.changed else a
        for a in plan.assignments
    )
    return replace(plan, assignments=assignments)


def test_spoilt_plans_have_the_same_faults_when_all_times_are_looked_at(monkeypatch):
    monkeypatch.setattr(trials, "_USUAL_WORK", 100)
    seen = Counter()
    for seed in range(30):
        case = random_railway(seed)
        scenario = random_incident(case, seed)
        plan = shifted(respond(case, scenario).plan, Random(seed))
        faults = check(case, scenario, plan)
        with monkeypatch.context() as patch:
            patch.setattr(Periods, "overlap", lambda *_: True)
            assert sorted(check(case, scenario, plan)) == sorted(faults), seed
        seen.update(w for w in ("too close", "meets", "which takes") for f in faults if w in f)
    assert len(seen) == 3
