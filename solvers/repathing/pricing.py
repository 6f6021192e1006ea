"""What each flow's cheapest route is when capacity is charged for, and the bound that follows."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from solvers.repathing.model import Model
from solvers.track.master import Master
from solvers.track.router import Charges, FoundRoute
from solvers.track.track import Floats

SAVING_TOLERANCE = 1e-7


@dataclass(frozen=True)
class LagrangianBound:
    """A Lagrangian bound: any plan costs this, plus what its trains pay above `least`."""

    bound: float
    tolls: Floats
    least: Floats
    """For each flow, the least that one train can pay, tolls included."""


class Pricing:
    """Finds routes for a master's pool at one set of prices."""

    def __init__(self, model: Model, master: Master, spare: Floats, prices: Floats) -> None:
        self._model, self._master, self._spare, self.prices = model, master, spare, prices
        passable = model.track.passable(spare > 0)
        self.charges = {
            kind: model.charges(kind, prices, passable & model.track.allowed(kind))
            for kind in {flow.journey.type for flow in model.flows}
        }
        """What each type of train pays, on the arcs that are open to it."""
        self._demand = np.array([flow.count for flow in model.flows])
        self.untolled = self._lagrangian_bound(
            np.zeros(len(spare)), floor=np.zeros(len(model.flows))
        )

    def lagrangian_bound(self, tolls: Floats) -> LagrangianBound:
        """Add to the pool each flow's cheapest route under the tolls, and give their bound."""
        return self._lagrangian_bound(tolls, floor=self.untolled.least)

    def tolled(self, tolls: Floats) -> dict[str, Charges]:
        per_link = self._model.links.slots @ tolls
        return {kind: plain.plus(per_link) for kind, plain in self.charges.items()}

    def cheapest(
        self, tolls: Floats, limits: Mapping[int, float]
    ) -> Iterator[tuple[int, FoundRoute]]:
        """The cheapest route of each flow in `limits` that has one within its limit."""
        model, tolled, by_type = self._model, self.tolled(tolls), defaultdict(list)
        for index in limits:
            by_type[model.flows[index].journey.type].append(index)
        for kind, indices in by_type.items():
            journeys = [model.flows[index].journey for index in indices]
            at_origin = [tolls.item(model.track.arc_count + j.origin) for j in journeys]
            left = [limits[index] - toll for index, toll in zip(indices, at_origin, strict=True)]
            routes = model.routers.best(journeys, tolled[kind], left)
            for index, found, toll in zip(indices, routes, at_origin, strict=True):
                if found:
                    yield index, FoundRoute(found.arcs, found.bound + toll)

    def _lagrangian_bound(self, tolls: Floats, floor: Floats) -> LagrangianBound:
        """No train can pay less than its `floor`, so a flow that is there needs no search."""
        least = self._master.least(self.prices, tolls)
        hopeful = np.flatnonzero(least > floor + SAVING_TOLERANCE).tolist()
        limits = {index: least.item(index) - SAVING_TOLERANCE for index in hopeful}
        for index, found in self.cheapest(tolls, limits):
            least[index] = found.bound
            self._master.route(index, found.arcs)
        charged = tolls > 0
        bound = least @ self._demand - tolls[charged] @ self._spare[charged]
        return LagrangianBound(float(bound), tolls, least)
