"""Sharing capacity among the routes found so far: the master problem of column generation."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from solvers.milp import Budget, LiveModel
from solvers.track.track import Arcs, Floats, Ints, Mask, count_matrix


@dataclass(frozen=True, eq=False, slots=True)
class Option:
    """One thing that a train can do. With no arcs, it is cancelled."""

    arcs: Arcs
    quantities: Floats
    slots: Ints

    def cost(self, prices: Floats) -> float:
        return float(self.quantities @ prices)


Choice = dict[tuple[int, Option], int]
"""How many trains take each route, keyed by the flow's index and the route."""

_OVERLOAD_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Relaxation:
    """The best plan in fractions of trains, with its duals."""

    trains: Floats
    """The number on each of the master's routes."""
    worth: Floats
    """For each flow, what its last train costs, tolls included."""
    tolls: Floats
    """For each slot, the charge that keeps its load within its capacity."""


class Master:
    """A pool of routes, and the linear programme over them.

    Of the thousands of capacities few ever bind, so each becomes a row only once it is exceeded.
    """

    def __init__(
        self, demand: Sequence[int], spare: Floats, make: Callable[[int, Arcs], Option]
    ) -> None:
        """`demand` is each flow's number of trains, and `make` gives a flow's route along arcs."""
        self._spare, self._make = spare, make
        self.columns: list[tuple[int, Option]] = []
        self._known: dict[tuple[int, Arcs], Option] = {}
        self._demand = np.array(demand, dtype=float)
        self._use = sparse.csr_array((0, len(spare)))
        self._quantities: Floats = np.zeros(0)
        self._limited: Ints = np.zeros(0, dtype=np.intp)
        self._prices: Floats | None = None
        self._lp = LiveModel()
        self._lp.add_rows(self._demand, self._demand, sparse.csr_array((len(self._demand), 0)))

    def route(self, flow: int, arcs: Arcs) -> Option:
        """A flow's route along `arcs`, which joins the pool if it is new."""
        if (flow, arcs) not in self._known:
            self.add(flow, self._make(flow, arcs))
        return self._known[flow, arcs]

    def add(self, flow: int, route: Option) -> None:
        if (flow, route.arcs) not in self._known:
            self._known[flow, route.arcs] = route
            self.columns.append((flow, route))

    def relax(self, prices: Floats, budget: Budget) -> Relaxation | None:
        """Solve in fractions of trains. Gives None if time runs out."""
        self._sync(prices)
        while solved := self._lp.solve_relaxed(budget):
            trains, duals = solved
            exceeded = trains @ self._use > self._spare + _OVERLOAD_TOLERANCE
            exceeded[self._limited] = False
            if not exceeded.any():
                tolls = np.zeros(len(self._spare))
                tolls[self._limited] = np.maximum(0, -duals[len(self._demand) :])
                return Relaxation(trains, duals[: len(self._demand)], tolls)
            slots = tightest_slots(self._use, self._spare, exceeded)
            self._lp.add_rows(
                np.full(len(slots), -np.inf), self._spare[slots], self._use[:, slots].T
            )
            self._limited = np.append(self._limited, slots)
        return None

    def whole(
        self, prices: Floats, relaxation: Relaxation, gap: float, cutoff: float, budget: Budget
    ) -> Choice | None:
        """The best plan in whole trains on the pool's routes, if one costs less than `cutoff`.

        A route that is more than `gap` dearer than its flow's worth cannot be in such a plan.
        """
        self._sync(prices)
        flows = np.array([flow for flow, _ in self.columns])
        costs = self._quantities @ prices
        kept = np.flatnonzero(costs + self._use @ relaxation.tolls - relaxation.worth[flows] <= gap)
        use, flows = self._use[kept], flows[kept]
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
        quantities = np.array([route.quantities for _, route in new])
        use = count_matrix([route.slots for _, route in new], len(self._spare))
        row_of_slot = np.full(len(self._spare), -1)
        row_of_slot[self._limited] = len(self._demand) + np.arange(len(self._limited))
        rows = [np.append(row_of_slot[route.slots], flow) for flow, route in new]
        entries = count_matrix([r[r >= 0] for r in rows], len(self._demand) + len(self._limited))
        self._lp.add_columns(quantities @ prices, entries.T)
        self._use = sparse.vstack([self._use, use], format="csr")
        self._quantities = np.append(self._quantities, quantities).reshape(-1, quantities.shape[1])


def tightest_slots(use: sparse.sparray, spare: Floats, among: Mask) -> Ints:
    """Of each set of slots that the same rows of `use` take up, the one with least spare."""
    # Equal columns have equal random projections, and unequal ones all but never do.
    signature = np.random.default_rng(0).random(use.shape[0]) @ use
    slots = np.flatnonzero(among)
    slots = slots[np.argsort(spare[slots], kind="stable")]
    return slots[np.unique(signature[slots], return_index=True)[1]]
