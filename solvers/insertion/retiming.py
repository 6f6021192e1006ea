"""New times for a train that is late already, and wants nothing but to arrive."""

from dataclasses import replace

import numpy as np

from solvers.insertion import telling
from solvers.insertion.chain import Waiting, shortest_chain
from solvers.insertion.line import Line, Obstacles
from solvers.insertion.plan import Timing
from solvers.track.track import Floats

# Among paths that arrive together: the fewest extra stops, and then the one furthest ahead.
_WAITING = Waiting(per_min=0, per_stop=1)
_PER_STEP_BEHIND = 1e-6


def earliest_path(line: Line, obstacles: Obstacles) -> tuple[Timing, ...] | None:
    """The calls of the path that arrives first, or None if there is no slot."""
    behind = _PER_STEP_BEHIND * np.arange(line.steps)

    def running(index: int) -> Floats:
        is_free = obstacles.section(line, index).is_free(line.departures(index))
        return np.where(is_free, behind, np.inf)[:, None]

    chain = shortest_chain(line, obstacles, np.zeros((line.steps, 1)), running, _WAITING)
    if chain.reach < len(line.arcs):
        return None
    first = int(np.argmax(np.isfinite(chain.labels[:, 0])))
    start, *rest = telling.timings(line, obstacles, chain.steps(first))
    return replace(start, reason=telling.queue(line, obstacles, start.departs)), *rest
