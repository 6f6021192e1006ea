"""What each flow's cheapest route is when capacity is charged for, and the bound that follows."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from solvers.milp import Budget
from solvers.repathing.model import Model
from solvers.track.master import Master, RouteColumn
from solvers.track.router import Charges, FoundRoute
from solvers.track.track import Floats

SAVING_TOLERANCE = 1e-7
_QUICK_YIELD = 0.2
"""Quick searches go on while they find a new route for more than this share of the flows."""


@dataclass(frozen=True)
class LagrangianBound:
    """A Lagrangian bound: any plan costs this, plus what its trains pay above `least`."""

    bound: float
    tolls: Floats
    least: Floats
    """For each flow, the least that one train can pay, tolls included."""


class Pricing:
    """Finds routes for a master's pool at one set of prices."""

    def __init__(
        self, model: Model, master: Master, spare: Floats, prices: Floats, budget: Budget
    ) -> None:
        self._model, self._master, self._spare, self.prices = model, master, spare, prices
        passable = model.track.passable(spare > 0)
        alone = {
            kind: model.alone(kind, prices, passable & model.track.allowed(kind))
            for kind in {flow.journey.type for flow in model.flows}
        }
        self.charges = {kind: known.charges for kind, known in alone.items()}
        """What each type of train pays, on the arcs that are open to it."""
        self._demand = np.array([flow.count for flow in model.flows])
        self._is_quick = True
        self.favourites: dict[int, RouteColumn] = {}
        """The new route that each flow would take if there were room for all."""

        free = np.zeros(len(spare))
        least, self._floor = master.least(prices, free), np.zeros(len(model.flows))
        for index, found in self._improve(least, free, self._hopeful(least), budget, quick=True):
            if found.arcs:
                self.favourites[index] = master.route(index, found.arcs)
            if found.is_cheapest:
                journey = model.flows[index].journey
                alone[journey.type].cheapest[journey] = self.favourites[index]
        self.untolled, self._floor = self._bound(least, free), least

    def lagrangian_bound(self, tolls: Floats, budget: Budget) -> LagrangianBound:
        """Add to the pool each flow's cheapest route under the tolls, and give their bound.

        The slow searches begin once the quick ones find little that is new.
        """
        least, pool_size = self._master.least(self.prices, tolls), len(self._master.columns)
        in_pool, flows = least.copy(), self._hopeful(least)
        found = self._improve(least, tolls, flows, budget, quick=self._is_quick)
        new_routes = len(self._master.columns) - pool_size
        unsure = [index for index, route in found if not route.is_cheapest]
        if self._is_quick and unsure and not new_routes and not budget.is_spent:
            self._improve(in_pool, tolls, unsure, budget, quick=False)
            least[unsure] = np.maximum(least, in_pool)[unsure]
        self._is_quick &= new_routes > _QUICK_YIELD * len(flows)
        return self._bound(least, tolls)

    def tolled(self, tolls: Floats) -> dict[str, Charges]:
        per_link = self._model.links.slots @ tolls
        return {kind: plain.plus(per_link) for kind, plain in self.charges.items()}

    def cheapest(
        self, tolls: Floats, limits: Mapping[int, float], budget: Budget | None, *, quick: bool
    ) -> Iterator[tuple[int, FoundRoute]]:
        """The cheapest route of each flow in `limits` that may have one within its limit."""
        model, tolled, by_type = self._model, self.tolled(tolls), defaultdict(list)
        for index in limits:
            by_type[model.flows[index].journey.type].append(index)
        for kind, indices in by_type.items():
            journeys = [model.flows[index].journey for index in indices]
            at_origin = [tolls.item(model.track.arc_count + j.origin) for j in journeys]
            left = [limits[index] - toll for index, toll in zip(indices, at_origin, strict=True)]
            routes = model.routers.best(journeys, tolled[kind], left, budget, quick=quick)
            for index, found, toll in zip(indices, routes, at_origin, strict=True):
                if found:
                    yield index, FoundRoute(found.arcs, found.bound + toll, found.is_cheapest)

    def _hopeful(self, least: Floats) -> list[int]:
        """No train can pay less than with no tolls, so a flow that is there needs no search."""
        return list(np.flatnonzero(least > self._floor + SAVING_TOLERANCE).tolist())

    def _improve(
        self, least: Floats, tolls: Floats, flows: list[int], budget: Budget, *, quick: bool
    ) -> list[tuple[int, FoundRoute]]:
        """Add routes that cost some flows less than `least`, and lower that to their bounds."""
        limits = {index: least.item(index) - SAVING_TOLERANCE for index in flows}
        routes = list(self.cheapest(tolls, limits, budget, quick=quick))
        for index, found in routes:
            least[index] = min(least[index], max(self._floor[index], found.bound))
            if found.arcs:
                self._master.route(index, found.arcs)
        return routes

    def _bound(self, least: Floats, tolls: Floats) -> LagrangianBound:
        charged = tolls > 0
        bound = least @ self._demand - tolls[charged] @ self._spare[charged]
        return LagrangianBound(float(bound), tolls, least)
