"""The damping coefficient adjustment method (the paper's Figure 1)."""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from solvers.milp import Budget
from solvers.parallel.candidates import CandidateRoute, RoutePool
from solvers.track.track import Floats, room_for


class FlowMove(NamedTuple):
    flow: int
    route: CandidateRoute
    trains: int


def fill_by_damping(pools: Sequence[RoutePool], spare: Floats, budget: Budget) -> list[FlowMove]:
    """Fill the route of least generalised length, drop what is full, and repeat.

    Room only shrinks, so a flow's best route stays its best for as long as it fits. Once time is up
    no more routes are sought, and those that were found are still filled.
    """
    room, waiting = spare.copy(), [pool.flow.count for pool in pools]
    queue: list[tuple[float, int, CandidateRoute]] = []

    def offer(flow: int) -> None:
        if waiting[flow] and not budget.is_spent and (route := pools[flow].best(room)):
            heappush(queue, (route.generalised_km, flow, route))

    for flow in range(len(pools)):
        offer(flow)
    moves = []
    while queue:
        _, flow, route = heappop(queue)
        if pools[flow].fits(route, room):
            trains = room_for(route.slots, room, waiting[flow])
            np.subtract.at(room, route.slots, trains)
            waiting[flow] -= trains
            moves.append(FlowMove(flow, route, trains))
        offer(flow)
    return moves


def score(moves: Sequence[FlowMove]) -> tuple[int, float]:
    """Trains placed, and their generalised km."""
    return sum(m.trains for m in moves), sum(m.trains * m.route.generalised_km for m in moves)
