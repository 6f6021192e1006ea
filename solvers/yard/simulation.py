"""Replaying a plan under random times.

The confidence bounds each step alone. Delays pile up along the hump and margins pile up too, so
only a replay tells a departure's real chance of leaving on time.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from threading import Event

import numpy as np

from solvers.railway import Case, Scenario
from solvers.yard.plan import Method, Plan
from solvers.yard.rules import Duration
from solvers.yard.solver import solve

CONFIDENCES = (0.5, 0.65, 0.8, 0.9, 0.95, 0.99)


@dataclass(frozen=True, slots=True, kw_only=True)
class TradeOff:
    """The plan for one confidence."""

    confidence: float
    satisfaction: float
    residence_min: float
    formed: int
    mean_chance: float
    least_chance: float
    """Of the formed departures' chances of leaving on time. Both are 1 if none is formed."""


def simulate(plan: Plan, *, runs: int = 5000, seed: int = 0) -> dict[str, float]:
    """Replay a plan with random times.

    The orders and the wagons stay as planned, and every step starts as soon as it can.

    Args:
        plan: A plan from `solve`.
        runs: How often to replay it.
        seed: For the random times.

    Returns:
        Each formed departure's chance of being assembled by its deadline, by its id.
    """
    rng, rules = np.random.default_rng(seed), plan.rules

    def draw(duration: Duration) -> np.ndarray:
        return rng.normal(duration.mean, duration.sd, runs)

    free, humped = np.full(runs, rules.start), {}
    for job in plan.hump:
        start = np.maximum(free, job.arrives + draw(rules.lag) + rules.arrival_inspection_min)
        for closes, reopens in rules.hump_closed:
            is_hit = (start < reopens) & (start + rules.hump.allowed > closes + 1e-6)
            start = np.where(is_hit, reopens, start)
        free = humped[job.train] = start + np.maximum(0, draw(rules.hump))

    engines, chances = np.full((rules.engines, runs), rules.start), {}
    for train in plan.departures:
        waits_for = [humped[cut.source] for cut in train.wagons if cut.source in humped]
        start = np.max([engines[train.engine - 1], *waits_for], axis=0)
        engines[train.engine - 1] = end = start + np.maximum(0, draw(rules.assembly))
        chances[train.train] = float(np.mean(end <= train.deadline + 1e-6))
    return chances


def trade_offs(
    case: Case,
    scenario: Scenario,
    confidences: Sequence[float] = CONFIDENCES,
    *,
    method: Method = "best",
    seed: int = 0,
    time_limit_s: float = 6.0,
    stop: Event | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> list[TradeOff]:
    """Plan and replay the yard at each of several confidences.

    Args:
        case: The yard's arrivals, departures and settings.
        scenario: Its `yard` holds the disruptions and changed settings.
        confidences: Chances, above 0 and below 1, that a step keeps to the time allowed.
        method: As for `solve`.
        seed: For the searches and the replays.
        time_limit_s: For all the confidences together.
        stop: Set it from another thread to end the search early.
        progress: Called with the share of confidences done.

    Returns:
        For each confidence, the plan's figures and its chances of being on time.

    Raises:
        InputError: The scenario does not fit the case.
        ValueError: There is no such method.
    """
    points: list[TradeOff] = []
    for confidence in confidences:
        yard = scenario.yard.model_copy(update={"confidence": confidence})
        changed, seconds = (
            scenario.model_copy(update={"yard": yard}),
            time_limit_s / len(confidences),
        )
        plan = solve(case, changed, method=method, seed=seed, time_limit_s=seconds, stop=stop)
        chances = list(simulate(plan, seed=seed).values()) or [1.0]
        point = TradeOff(
            confidence=confidence,
            satisfaction=plan.satisfaction,
            residence_min=plan.residence_min,
            formed=len(plan.departures),
            mean_chance=float(np.mean(chances)),
            least_chance=min(chances),
        )
        points.append(point)
        progress(len(points) / len(confidences))
    return points
