"""Sharing capacity among the routes found so far: the master problem of column generation."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from solvers.milp import Budget, LiveModel
from solvers.track.track import Arcs, Floats, Ints, Mask, count_matrix


@dataclass(frozen=True, eq=False, slots=True)
class RouteColumn:
    """One thing that a train can do. With no arcs, it is cancelled."""

    arcs: Arcs
    quantities: Floats
    slots: Ints

    def cost(self, prices: Floats) -> float:
        return float(self.quantities @ prices)


Choice = dict[tuple[int, RouteColumn], int]
"""How many trains take each route, keyed by the flow's index and the route."""

Ranges = dict[int, tuple[float, float]]
"""The fewest and the most trains on some routes, keyed by their place in the pool."""

WHOLE_TOLERANCE = 1e-6
_OVERLOAD_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Relaxation:
    """The best plan in fractions of trains, with its duals."""

    cost: float
    trains: Floats
    """The number on each of the master's routes."""
    worth: Floats
    """For each flow, what its last train costs, tolls included."""
    tolls: Floats
    """For each slot, the charge that keeps its load within its capacity."""

    @property
    def whole_trains(self) -> Ints:
        return np.floor(self.trains + WHOLE_TOLERANCE).astype(np.intp)


class Master:
    """A pool of routes, and the linear programme over them.

    Of the thousands of capacities few ever bind, so each becomes a row only once it is exceeded.
    """

    def __init__(
        self, demand: Sequence[int], spare: Floats, make: Callable[[int, Arcs], RouteColumn]
    ) -> None:
        """`demand` is each flow's number of trains, and `make` gives a flow's route along arcs."""
        self._spare, self._make = spare, make
        self.columns: list[tuple[int, RouteColumn]] = []
        self._known: dict[tuple[int, Arcs], RouteColumn] = {}
        self._demand = np.array(demand, dtype=float)
        self._flows: Ints = np.zeros(0, dtype=np.intp)
        self._quantities: Floats = np.zeros(0)
        self._use = _Use(np.isfinite(spare))
        self._limited: Ints = np.zeros(0, dtype=np.intp)
        self._prices: Floats | None = None
        self._lp = LiveModel(gains_columns=True)
        self._lp.add_rows(self._demand, self._demand, sparse.csr_array((len(self._demand), 0)))

    def route(self, flow: int, arcs: Arcs) -> RouteColumn:
        """A flow's route along `arcs`, which joins the pool if it is new."""
        if (flow, arcs) not in self._known:
            self.add(flow, self._make(flow, arcs))
        return self._known[flow, arcs]

    def add(self, flow: int, route: RouteColumn) -> None:
        if (flow, route.arcs) not in self._known:
            self._known[flow, route.arcs] = route
            self.columns.append((flow, route))

    def least(self, prices: Floats, tolls: Floats) -> Floats:
        """For each flow, what its cheapest route in the pool costs, tolls included."""
        self._sync(prices)
        least = np.full(len(self._demand), np.inf)
        np.minimum.at(least, self._flows, self._quantities @ prices + self._use.matrix @ tolls)
        return least

    def relax(self, prices: Floats, budget: Budget) -> Relaxation | None:
        """Solve in fractions of trains. Gives None if time runs out."""
        self._sync(prices)
        use, flow_count = self._use.matrix, len(self._demand)
        while solved := self._lp.solve_relaxed(budget):
            trains, duals = solved
            exceeded = self._use.by_slot @ trains > self._spare + _OVERLOAD_TOLERANCE
            exceeded[self._limited] = False
            if not exceeded.any():
                tolls = np.zeros(len(self._spare))
                tolls[self._limited] = np.maximum(0, -duals[flow_count:])
                cost = float(trains @ self._quantities @ prices)
                return Relaxation(cost, trains, duals[:flow_count], tolls)
            slots = tightest_slots(use, self._spare, exceeded)
            self._lp.add_rows(np.full(len(slots), -np.inf), self._spare[slots], use[:, slots].T)
            self._limited = np.append(self._limited, slots)
        return None

    def restrict(self, ranges: Ranges) -> None:
        """Hold the trains on some routes within ranges from now on, and free all others."""
        lower, upper = np.zeros(len(self._flows)), np.full(len(self._flows), np.inf)
        for column, (least, most) in ranges.items():
            lower[column], upper[column] = least, most
        self._lp.set_bounds(lower, upper)

    def whole(
        self, prices: Floats, relaxation: Relaxation, cutoff: float, budget: Budget
    ) -> Choice | None:
        """The best plan in whole trains on the pool's routes, if one costs less than `cutoff`.

        Such a plan has no route dearer than its flow's worth by more than `cutoff` leaves over.
        """
        self._sync(prices)
        costs, use, flows = self._quantities @ prices, self._use.matrix, self._flows
        gap = cutoff - relaxation.cost
        kept = np.flatnonzero(costs + use @ relaxation.tolls - relaxation.worth[flows] <= gap)
        use, flows = use[kept], flows[kept]
        slots = tightest_slots(use, self._spare, self._demand[flows] @ use > self._spare)

        integer = LiveModel()
        integer.add_columns(costs[kept], sparse.csc_array((0, len(kept))))
        membership = count_matrix(flows[:, None].tolist(), len(self._demand))
        integer.add_rows(self._demand, self._demand, membership.T)
        integer.add_rows(np.full(len(slots), -np.inf), self._spare[slots], use[:, slots].T)
        values = integer.solve_whole(budget, cutoff).values
        if values is None:
            return None
        return {self.columns[i]: round(n) for i, n in zip(kept, values, strict=True) if n > 0.5}

    def _sync(self, prices: Floats) -> None:
        """Bring the programme up to date with the pool and the prices."""
        if self._prices is not prices and len(self._quantities):
            self._lp.set_costs(self._quantities @ prices)
        self._prices = prices
        if not (new := self.columns[len(self._quantities) :]):
            return
        flows = np.array([flow for flow, _ in new])
        quantities = np.array([route.quantities for _, route in new])
        routes, slots = self._use.extend([route.slots for _, route in new])
        row_of_slot = np.zeros(len(self._spare), dtype=np.intp)
        row_of_slot[self._limited] = len(self._demand) + np.arange(len(self._limited))
        has_row = np.flatnonzero(row_of_slot[slots])
        rows = np.append(flows, row_of_slot[slots[has_row]])
        columns = np.append(np.arange(len(new)), routes[has_row])
        self._lp.add_columns(
            quantities @ prices, sparse.csc_array((np.ones(len(rows)), (rows, columns)))
        )
        self._flows = np.append(self._flows, flows)
        self._quantities = np.append(self._quantities, quantities).reshape(-1, quantities.shape[1])


class _Use:
    """A growing routes-by-slots matrix, with an entry for each pass of a slot that has a limit."""

    def __init__(self, has_limit: Mask) -> None:
        self._has_limit = has_limit
        self.matrix = sparse.csr_array((0, len(has_limit)))
        self.by_slot = self.matrix.T

    def extend(self, new: Sequence[Ints]) -> tuple[Ints, Ints]:
        """Add some routes' slots. Gives each new entry's route, counted among these, and slot."""
        routes, slots = np.repeat(np.arange(len(new)), list(map(len, new))), np.concatenate(new)
        counts = self._has_limit[slots]
        routes, slots, old = routes[counts], slots[counts], self.matrix
        ends = old.nnz + np.searchsorted(routes, np.arange(len(new)), "right")
        starts, indices = np.append(old.indptr, ends), np.append(old.indices, slots)
        shape = len(starts) - 1, len(self._has_limit)
        self.matrix = sparse.csr_array((np.ones(len(indices)), indices, starts), shape=shape)
        self.by_slot = self.matrix.T
        return routes, slots


def tightest_slots(use: sparse.sparray, spare: Floats, among: Mask) -> Ints:
    """Of each set of slots that the same rows of `use` take up, the one with least spare."""
    # Equal columns have equal random projections, and unequal ones all but never do.
    signature = np.random.default_rng(0).random(use.shape[0]) @ use
    slots = np.flatnonzero(among)
    slots = slots[np.argsort(spare[slots], kind="stable")]
    return slots[np.unique(signature[slots], return_index=True)[1]]
