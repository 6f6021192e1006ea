"""The fuzzy shortest chain over stations and times (the paper's section 3).

Every arc leads to a later station or a later step, so correcting the labels once, station by
station, leaves none to correct. A label is a row: one number under Yager's ranking, which is
additive, and the points of an `Outline` under eq. 17, which is not.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from solvers.fuzzy import YAGER_WEIGHTS, Outline
from solvers.insertion.line import TOUCH_MIN, Line, Obstacles
from solvers.milp import Budget
from solvers.track.track import Floats, Ints


@dataclass(frozen=True)
class WaitingCost:
    """What waiting costs: by the minute (eq. 10), and once for the stop that begins it (eq. 18)."""

    per_min: float
    per_stop: float


@dataclass(frozen=True)
class Chain:
    """The labels at the last station that can be reached, and the way back from each."""

    labels: Floats
    """By the step of arriving. A step that cannot be reached is infinite."""
    arrived: Sequence[Ints]
    """For each earlier station, by the step of leaving it: the step of arriving there."""

    @property
    def reach(self) -> int:
        """The position of that station."""
        return len(self.arrived)

    def steps(self, last: int) -> list[int]:
        """The step of leaving each station, for the train that reaches the last at this one."""
        steps = [last, last]
        for arrived in self.arrived[:0:-1]:
            steps.append(int(arrived[steps[-1]]))
        return steps[::-1][-self.reach - 1 :]


def shortest_chain(
    line: Line,
    obstacles: Obstacles,
    opening: Floats,
    running: Callable[[int], Floats],
    waiting: WaitingCost,
    budget: Budget,
) -> Chain:
    """`opening` labels each step of leaving the origin; `running` each step through a section.

    Once time is up, the slow pairwise ranking gives way to Yager's for the remaining stations.
    """
    stations = obstacles.diagram.track.stations(line.arcs)
    labels = opening
    way_back: list[Ints] = []
    for index, station in enumerate(stations):
        stretches = list(_open_stretches(line, obstacles, index, station))
        leaving, arrived = np.full_like(labels, np.inf), np.arange(line.steps)
        for part in stretches:
            leaving[part] = labels[part]
            if 0 < index < len(line.arcs) and line.can_wait[index]:
                # A train that calls here anyway loses nothing more by stopping.
                per_stop = 0 if line.dwell_min[index] else waiting.per_stop
                per_step = waiting.per_min * line.step_min
                leaving[part], source = _wait(labels[part], per_step, per_stop, budget)
                arrived[part] = part.start + source
        if index == len(line.arcs):
            return Chain(leaving, way_back)
        onward = leaving + running(index)
        # A station that is closed whenever the train could come is not reached.
        is_open = np.zeros(line.steps, dtype=bool)
        for part in _open_stretches(line, obstacles, index + 1, stations[index + 1]):
            is_open[part] = True
        if not np.isfinite(onward[is_open, 0]).any():
            break
        labels = onward
        way_back.append(arrived)
    return Chain(labels, way_back)


def least(labels: Floats) -> int | None:
    """The step with the least label, the earliest among equals; None if none can be reached."""
    reached = np.flatnonzero(np.isfinite(labels[:, 0]))
    if not len(reached):
        return None
    if labels.shape[1] == 1:
        return int(np.argmin(np.round(labels[:, 0], 9)))
    best = reached[0]
    for step in reached[1:]:
        best = step if _is_less(labels[step], labels[best]) else best
    return int(best)


def ranked(points: Floats, ranking: str) -> Floats:
    """Fuzzy costs as labels."""
    return points @ YAGER_WEIGHTS[:, None] if ranking == "yager" else points


def _open_stretches(line: Line, obstacles: Obstacles, index: int, station: int) -> Iterator[slice]:
    """The runs of steps in which the train can be at a station without meeting a closure."""
    leaves, first = line.departures(index), 0
    for since, until in sorted(closure.span for closure in obstacles.at_station(station)):
        yield slice(first, max(first, int(np.searchsorted(leaves, since - TOUCH_MIN))))
        comes = leaves - line.dwell_min[index]
        first = max(first, int(np.searchsorted(comes, until - TOUCH_MIN)))
    yield slice(first, line.steps)


def _wait(labels: Floats, per_step: float, per_stop: float, budget: Budget) -> tuple[Floats, Ints]:
    """For each step of leaving a station: the best label, and its step of arriving."""
    if labels.shape[1] == 1:
        return _wait_by_yager(labels, per_step, per_stop)
    if budget.is_spent:
        _, source = _wait_by_yager(_as_yager(labels), per_step, per_stop)
    else:
        source = _sources_pairwise(labels, per_step, per_stop)
    waited_steps = np.arange(len(labels)) - source
    waited = per_step * waited_steps + per_stop * (waited_steps > 0)
    return labels[source] + waited[:, None], source


def _as_yager(labels: Floats) -> Floats:
    is_reached = np.isfinite(labels[:, :1])
    return np.where(is_reached, ranked(np.where(is_reached, labels, 0), "yager"), np.inf)


def _wait_by_yager(labels: Floats, per_step: float, per_stop: float) -> tuple[Floats, Ints]:
    steps, passing = np.arange(len(labels)), labels[:, 0]
    # Less the price of time, the best earlier arrival is a running minimum.
    timeless = passing - per_step * steps
    lowest = np.minimum.accumulate(timeless)
    is_record = timeless < np.append(np.inf, lowest[:-1])
    source = np.maximum.accumulate(np.where(is_record, steps, 0))
    waited = lowest + per_step * steps + per_stop
    waits = waited < passing
    return np.where(waits, waited, passing)[:, None], np.where(waits, source, steps)


def _sources_pairwise(labels: Floats, per_step: float, per_stop: float) -> Ints:
    steps = np.arange(len(labels))
    timeless = labels - per_step * steps[:, None]
    is_reached = np.isfinite(labels[:, 0]).tolist()
    source, best = steps.copy(), None
    for step, passing in enumerate(timeless):
        if best is not None and (
            not is_reached[step] or _is_less(timeless[best] + per_stop, passing)
        ):
            source[step] = best
        elif is_reached[step] and (best is None or _is_less(passing, timeless[best])):
            best = step
    return source


def _is_less(a: Floats, b: Floats) -> bool:
    """Eq. 17, which need not be worked out where every cut of one lies below the other's."""
    lead = b - a
    if lead.max() <= 1e-9:
        return False
    return bool(lead.min() >= 0 or Outline(tuple(b)).exceeds(Outline(tuple(a))) > 0.5)
