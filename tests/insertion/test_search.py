"""The chain against exhaustive search, and against the checker."""

from functools import cache
from itertools import combinations_with_replacement
from math import ceil, exp, inf
from random import Random

import numpy as np
import pytest

from solvers.audit.times import Move, clashes, planned_moves
from solvers.insertion import check, solve
from solvers.railway import Closure, ExtraTrain, InsertionChanges, Scenario
from tests.insertion.lines import random_line

MEANS = {
    "very accurate": (0.5, 1, 2),
    "accurate": (1, 2, 4),
    "average": (2, 4, 7),
    "inaccurate": (4, 8, 14),
    "very inaccurate": (8, 15, 30),
}
STEP_MIN, START, LATEST = 17, 480, 515


def yager_chance(first, second, slack):
    def chance(x, y):
        a, b = 2 / x, 2 / y
        return exp(-a * slack) * b**2 / (a + b) ** 2 * (1 + a * slack + 2 * a / (a + b))

    def cut(term, level):
        low, mode, high = MEANS[term]
        return low + level * (mode - low), high - level * (high - mode)

    levels = np.linspace(0, 1, 6)
    middles = [
        (chance(x[0], y[1]) + chance(x[1], y[0])) / 2
        for a in levels
        for x, y in [(cut(first, a), cut(second, a))]
    ]
    return np.trapezoid(middles, levels)


def exhaustive(case, train):
    """The least cost over every choice of waits, in block sections, from the tables alone."""
    kind, planned = case.train_type[train.type], planned_moves(case, days=False)
    runs = [ceil(round(3600 * s.length_km / kind.speed_kmh, 6)) / 60 for s in case.segments]

    @cache
    def section(index, step):
        segment, enters = case.segments[index], START + sum(runs[:index]) + STEP_MIN * step
        own = Move("extra", segment.id, segment.start, enters, enters + runs[index])
        if any(clashes(case, [own], planned, None)):
            return inf
        others = [
            m
            for m in planned
            if m.segment == segment.id and (segment.single_track or m.entry == own.entry)
        ]
        cost = 0
        if ahead := [
            (max(0, enters - m.leaves), m.train) for m in others if m.leaves < enters + 1e-6
        ]:
            slack, name = min(ahead)
            cost += kind.stop_cost * yager_chance(
                case.train[name].accuracy or "average", train.accuracy, slack
            )
        if behind := [
            (max(0, m.enters - own.leaves), m.train) for m in others if m.enters > enters
        ]:
            slack, name = min(behind)
            other = case.train[name]
            cost += case.train_type[other.type].stop_cost * yager_chance(
                train.accuracy, other.accuracy or "average", slack
            )
        return cost

    def total(steps):
        waits = [index for index in range(1, len(steps)) if steps[index] > steps[index - 1]]
        if START + STEP_MIN * steps[0] > LATEST or not all(case.stations[i].loop for i in waits):
            return inf
        waiting = kind.wait_cost_per_min * STEP_MIN * steps[-1] + kind.stop_cost * len(waits)
        return waiting + sum(section(*entry) for entry in enumerate(steps))

    return min(map(total, combinations_with_replacement(range(20), len(runs))))


def test_the_chain_equals_exhaustive_search():
    waited = stuck = 0
    for seed in range(40):
        case, rng = random_line(seed, trains=14), Random(seed)
        train = ExtraTrain(
            origin="s0",
            destination="s3",
            type=rng.choice(["fast", "slow"]),
            earliest=START,
            latest=LATEST,
            accuracy=rng.choice(list(MEANS)),
        )
        plan = solve(case, Scenario(insertion=InsertionChanges(step_min=STEP_MIN)), train)
        found = plan.paths[0].cost.yager if plan.paths else inf
        assert found == pytest.approx(exhaustive(case, train), abs=1e-3), seed
        waited += any(call.reason for path in plan.paths[:1] for call in path.calls)
        stuck += not plan.paths
    assert waited > 3
    assert stuck > 0


def test_no_path_conflicts_under_any_settings():
    checked = 0
    for seed in range(50):
        rng = Random(seed)
        hours = rng.choice([(8, 12), (22, 26), (0, 3)])
        case = random_line(seed, stations=7, trains=25, hours=hours)
        start = rng.choice([hours[0] * 60 + 30, 1420])
        closures = [
            Closure(**place, start=start + rng.randint(0, 60), until=start + rng.randint(60, 150))
            for place in ({"segment": f"e{rng.randrange(6)}"}, {"station": f"s{rng.randrange(7)}"})
        ]
        changes = InsertionChanges(
            headway_min=rng.choice([None, 2, 5]),
            relative=rng.random() < 0.3,
            ranking="pairwise" if seed % 8 == 0 else "yager",
            step_min=rng.choice([1, 2.5]),
        )
        ends = rng.sample(["s0", "s6"], 2)
        train = ExtraTrain(
            origin=ends[0],
            destination=ends[1],
            vias=("s3",),
            dwell_min=rng.choice([0, 3]),
            type="slow",
            earliest=start + 60,
            latest=start + 240,
            window=rng.choice(["leave", "arrive"]),
        )
        scenario = Scenario(closures=closures, insertion=changes)
        plan = solve(case, scenario, train)
        assert plan.paths or plan.dead_end.reason
        for path in plan.paths:
            assert check(case, scenario, train, path) == [], seed
            assert path.cost.low <= path.cost.mode <= path.cost.high
            checked += 1
    assert checked > 80
