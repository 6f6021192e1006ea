"""The arc-path model (eqs. 4 to 7): most trains placed first, then least generalised length.

The paper takes each flow's set of routes as given. Here it holds the damping method's routes, the
shortest few, and those that the linear programme's tolls call for. The shortest alone would not do:
on real track they are near-copies that share one bottleneck.
"""

from collections.abc import Sequence

import numpy as np
import pulp

from solvers.milp import Budget, solve_pulp
from solvers.parallel.candidates import CandidateRoute, RoutePool
from solvers.parallel.damping import FlowMove, score
from solvers.parallel.overflow import Overflow
from solvers.track.master import Master, RouteColumn, tightest_slots
from solvers.track.track import Arcs, Floats, count_matrix

_SHORTEST = 5
_TOLERANCE_KM = 1e-6


def solve_exactly(
    overflow: Overflow, pools: Sequence[RoutePool], start: list[FlowMove], budget: Budget
) -> tuple[list[FlowMove], bool]:
    """The best moves found, which are never worse than `start`; and whether that is proven."""
    listing = budget.share(0.5)
    for pool in pools:
        for usable in () if listing.is_spent else pool.networks(overflow.spare):
            pool.extend(usable, _SHORTEST, overflow.track.km)
    if not start:
        return start, True  # The damping method stops only when no train has any route.
    if budget.is_spent:
        return start, False
    is_proven = not listing.is_spent
    _generate_routes(overflow, pools, budget.share(0.5))

    model, best = _ArcPathModel(overflow.spare, pools), start
    if score(best)[0] < sum(pool.flow.count for pool in pools):
        moves, most = model.most_trains(budget.share(0.5))
        best = max(best, moves, key=lambda moves: score(moves)[0])
        is_proven &= score(best)[0] >= most
    placed, km = score(best)
    moves, least_km = model.least_length(placed, budget)
    if score(moves)[0] > placed or (moves and score(moves)[1] < km - _TOLERANCE_KM):
        best = moves
    return best, is_proven and score(best)[1] <= least_km * (1 + 1e-9) + _TOLERANCE_KM


def _generate_routes(overflow: Overflow, pools: Sequence[RoutePool], budget: Budget) -> None:
    """Add routes that avoid the tolls on scarce track, for as long as that pays."""
    track = overflow.track

    def option(flow: int, arcs: Arcs) -> RouteColumn:
        km = pools[flow].candidate(arcs).generalised_km if arcs else 0.0
        return RouteColumn(arcs, np.array([km, not arcs]), track.slots(arcs))

    master = Master([pool.flow.count for pool in pools], overflow.spare, option)
    for flow, pool in enumerate(pools):
        for arcs in (
            (),
            *(c.arcs for c in pool.candidates.values() if pool.fits(c, overflow.spare)),
        ):
            master.route(flow, arcs)
    # Cancelling must outweigh any reshuffle that makes room for one more train.
    longest = max(route.quantities[0] for _, route in master.columns)
    prices = np.array([1.0, 1000 * (longest + 1)])

    pool_size = 0
    while pool_size < len(master.columns) and (relaxed := master.relax(prices, budget)):
        pool_size, tolls = len(master.columns), track.arc_slots @ relaxed.tolls
        for flow, pool in enumerate(pools):
            for usable in () if budget.is_spent else pool.networks(overflow.spare):
                # Damping is no sum over segments, so a light and a heavy weight on km are tried.
                for weight in (1, 5):
                    if arcs := pool.shortest(usable, weight * track.km + tolls):
                        found = option(flow, arcs)
                        cost = found.cost(prices) + relaxed.tolls[found.slots].sum()
                        if cost < relaxed.worth[flow] - _TOLERANCE_KM:
                            master.add(flow, found)


class _ArcPathModel:
    def __init__(self, spare: Floats, pools: Sequence[RoutePool]) -> None:
        self._problem = pulp.LpProblem("arc_path")
        self._choices: list[tuple[int, CandidateRoute, int, pulp.LpVariable]] = []
        """A flow, a route, the trains in one unit of its variable, and that variable."""
        for flow, pool in enumerate(pools):
            self._choose_routes(flow, pool, spare)
        self._limit_capacity(spare, pools)
        self._placed = pulp.LpAffineExpression([(x, size) for _, _, size, x in self._choices])

    def _choose_routes(self, flow: int, pool: RoutePool, spare: Floats) -> None:
        """Eq. 5, with leave to cancel; and eq. 7 if the flow stays whole."""
        units, own = pool.flow.count // pool.need, []
        for route in pool.candidates.values():
            if pool.fits(route, spare):
                own.append(
                    self._problem.add_variable(f"x{len(self._choices)}", 0, units, "Integer")
                )
                self._choices.append((flow, route, pool.need, own[-1]))
        if own:
            self._problem += pulp.lpSum(own) <= units

    def _limit_capacity(self, spare: Floats, pools: Sequence[RoutePool]) -> None:
        """Eq. 6."""
        use = count_matrix([route.slots for _, route, _, _ in self._choices], len(spare)).tocsc()
        most = np.array([pools[flow].flow.count for flow, *_ in self._choices]) @ use
        for slot in tightest_slots(use, spare, most > spare):
            entries = slice(use.indptr[slot], use.indptr[slot + 1])
            users = zip(
                map(self._choices.__getitem__, use.indices[entries]), use.data[entries], strict=True
            )
            load = pulp.LpAffineExpression(
                [(x, size * passes) for (_, _, size, x), passes in users]
            )
            self._problem += load <= spare[slot]

    def most_trains(self, budget: Budget) -> tuple[list[FlowMove], float]:
        """The moves found, and the most trains that can be placed."""
        moves, bound = self._solve(-self._placed, budget)
        return moves, float(np.floor(1e-6 - bound))

    def least_length(self, placed: int, budget: Budget) -> tuple[list[FlowMove], float]:
        """Eq. 4, for that many trains: the moves found, and a bound on their generalised km."""
        self._problem += self._placed >= placed
        terms = [(x, size * route.generalised_km) for _, route, size, x in self._choices]
        return self._solve(pulp.LpAffineExpression(terms), budget)

    def _solve(
        self, objective: pulp.LpAffineExpression, budget: Budget
    ) -> tuple[list[FlowMove], float]:
        self._problem.setObjective(objective)
        outcome = solve_pulp(self._problem, budget)
        moves = [
            FlowMove(flow, route, size * round(x.varValue))
            for flow, route, size, x in self._choices
            if outcome.values is not None and x.varValue > 0.5
        ]
        return moves, outcome.bound
