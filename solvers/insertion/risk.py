"""What running through a section at some time is expected to lose (the paper's eq. 4)."""

from dataclasses import dataclass

import numpy as np

from solvers.insertion.delays import TERMS, fuzzy_chance, mean_points
from solvers.insertion.line import Section
from solvers.railway import Case, ExtraTrain, InsertionChanges
from solvers.track.timetable import Diagram
from solvers.track.track import Floats, Ints

USUAL_STOP_COST, USUAL_WAIT_COST_PER_MIN = 100.0, 5.0
_WIDEST_GAP_MIN = 120.0
_FAR_MIN = 1e6


def has_own_losses(case: Case) -> bool:
    return any(kind.stop_cost or kind.wait_cost_per_min for kind in case.train_types)


def losses(case: Case, train_type: str) -> tuple[float, float]:
    """What a type of train loses by one stop, and by a minute's waiting."""
    if not has_own_losses(case):
        return USUAL_STOP_COST, USUAL_WAIT_COST_PER_MIN
    kind = case.train_type[train_type]
    return kind.stop_cost, kind.wait_cost_per_min


@dataclass(frozen=True)
class Exposure:
    """One side of a gap, for some times. Chances and losses are rows of an `Outline`'s points."""

    run: Ints
    slack_min: Floats
    chance: Floats
    loss: Floats


class Risk:
    """Prices the risk from the trains ahead of and behind an extra train."""

    def __init__(self, diagram: Diagram, train: ExtraTrain, changes: InsertionChanges) -> None:
        case, means = diagram.track.case, mean_points(changes)
        self.stop_cost, self.wait_cost_per_min = losses(case, train.type)
        self._is_relative = changes.relative
        self._own_mean = means[TERMS.index(train.accuracy)]
        extras = {accepted.id for accepted in changes.accepted}
        terms = [
            (None if run.train in extras else changes.others) or run.accuracy or "average"
            for run in diagram.runs
        ]
        stop_costs = {name: losses(case, name)[0] for name in case.train_type}
        # The last entries stand for there being no train.
        self._mean = means[[*map(TERMS.index, terms), 0]]
        self._stop_cost = np.array([*(stop_costs[run.type] for run in diagram.runs), 0])

    def exposures(
        self, section: Section, run_min: float, times: Floats
    ) -> tuple[Exposure, Exposure]:
        """Being stopped by the train ahead (eq. 9), and hindering the train behind (eq. 8)."""
        (ahead, after), (behind, before) = section.ahead(times), section.behind(times)
        scale: Floats = np.ones(1)
        if self._is_relative:
            scale = np.clip(after + run_min + before, 1e-3, _WIDEST_GAP_MIN)[:, None]
        own = self._own_mean * scale
        stopped = fuzzy_chance(self._mean[ahead] * scale, own, np.minimum(after, _FAR_MIN))
        hinders = fuzzy_chance(own, self._mean[behind] * scale, np.minimum(before, _FAR_MIN))
        return (
            Exposure(ahead, after, stopped, stopped * self.stop_cost),
            Exposure(behind, before, hinders, hinders * self._stop_cost[behind][:, None]),
        )
