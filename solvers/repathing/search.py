"""The search for the cheapest plan over all routes, by column generation.

1. Route the trains one by one into the room that is left, for a first plan.
2. Solve the master in fractions of trains, charge its duals as tolls, and add each flow's cheapest
   route under those tolls. Repeat until none is new. Every round gives a Lagrangian bound.
3. Make the trains whole: by a dive, or else by an integer programme on the routes found.
4. If a gap remains, close it with the arc model, on the few moves that could still pay.
"""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from solvers.milp import Budget
from solvers.repathing.arc_model import ArcModel
from solvers.repathing.dive import dive
from solvers.repathing.model import Model
from solvers.repathing.pricing import SAVING_TOLERANCE, LagrangianBound, Pricing
from solvers.track.master import Choice, Master, Relaxation, RouteColumn
from solvers.track.track import Floats, room_for


def tolerance(cost: float) -> float:
    """The difference below which two plans of about this cost count as equal."""
    return 1e-4 + 1e-12 * abs(cost)


@dataclass(frozen=True)
class Solution:
    """What the movable trains do, what they cost, and the least that they could."""

    choice: Choice
    quantities: Floats
    cost: float
    bound: float

    @property
    def is_proven(self) -> bool:
        return self.cost - self.bound <= tolerance(self.cost)


class Search:
    """Solves a model, at one set of prices after another if need be, reusing the routes found."""

    def __init__(self, model: Model, spare: Floats | None = None) -> None:
        self.model = model
        self.spare = model.spare if spare is None else spare
        self.master = Master(
            [flow.count for flow in model.flows],
            self.spare,
            lambda index, arcs: model.route(model.flows[index].journey, arcs),
        )
        self._last: Choice | None = None
        for index, flow in enumerate(model.flows):
            self.master.add(index, flow.cancelled)
            if flow.planned and self.spare[flow.planned.slots].all():
                self.master.add(index, flow.planned)

    def run(self, prices: Floats, budget: Budget, start: Choice | None = None) -> Solution:
        """The best plan that the budget allows. There always is one, however little time."""
        if not self.model.flows:
            return Solution({}, np.zeros(len(prices)), 0.0, 0.0)
        pricing = self.pricing(prices)
        best = start or self._last or self._complete({}, pricing)
        relaxation, lagrangian = self.generate_routes(pricing, budget.share(0.8))
        bound = lagrangian.bound

        def cost(choice: Choice) -> float:
            return float(total_quantities(choice) @ prices)

        def is_open() -> bool:
            return cost(best) - bound > tolerance(bound)

        if relaxation and is_open():
            rounded = dive(self.master, pricing, relaxation, budget.share(0.5))
            best = min(best, self._complete(rounded, pricing), key=cost)
        if relaxation and is_open() and not budget.is_spent:
            whole = self.master.whole(prices, relaxation, cost(best), budget.share(0.7))
            best = min(best, whole or best, key=cost)
        if is_open() and not budget.is_spent:
            better, closed_bound = self._close_gap(pricing, lagrangian, cost(best), budget)
            best, bound = min(best, better or best, key=cost), max(bound, closed_bound)

        self._last = best = self._prefer_planned(best, prices)
        return Solution(best, total_quantities(best), cost(best), min(bound, cost(best)))

    def pricing(self, prices: Floats) -> Pricing:
        return Pricing(self.model, self.master, self.spare, prices)

    def generate_routes(
        self, pricing: Pricing, budget: Budget
    ) -> tuple[Relaxation | None, LagrangianBound]:
        """Step 2: the last relaxation that was solved, and the best bound."""
        master, best, relaxation = self.master, pricing.untolled, None
        while not budget.is_spent and (solved := master.relax(pricing.prices, budget)):
            relaxation, pool_size = solved, len(master.columns)
            if solved.cost - best.bound > tolerance(best.bound) / 2:
                best = max(
                    best,
                    pricing.lagrangian_bound(solved.tolls),
                    key=lambda lagrangian: lagrangian.bound,
                )
            if len(master.columns) == pool_size:
                break
        return relaxation, best

    def _complete(self, partial: Choice, pricing: Pricing) -> Choice:
        """Step 1: add the trains that a plan lacks, those dearest to cancel first."""
        flows = self.model.flows
        choice, room = Counter(partial), self._room(partial)
        left = [flow.count for flow in flows]
        for (index, _), count in partial.items():
            left[index] -= count

        waiting = [index for index, count in enumerate(left) if count]
        for index in sorted(waiting, key=lambda i: -flows[i].cancelled.cost(pricing.prices)):
            while left[index]:
                options = self._options(index, room, pricing)
                route, fit = next(
                    (r, n) for r in options if (n := room_for(r.slots, room, left[index]))
                )
                np.subtract.at(room, route.slots, fit)
                choice[index, route] += fit
                left[index] -= fit
        return dict(choice)

    def _options(self, index: int, room: Floats, pricing: Pricing) -> list[RouteColumn]:
        """A flow's planned route, its best within `room`, and cancelling: the cheapest first."""
        flow, prices = self.model.flows[index], pricing.prices
        full = np.where(room > 0, 0, np.inf)
        cheapest = pricing.cheapest(full, {index: flow.cancelled.cost(prices) + SAVING_TOLERANCE})
        detours = [self.master.route(index, found.arcs) for _, found in cheapest]
        options = flow.planned, *detours, flow.cancelled
        return sorted(filter(None, options), key=lambda route: route.cost(prices))

    def _close_gap(
        self, pricing: Pricing, lagrangian: LagrangianBound, cutoff: float, budget: Budget
    ) -> tuple[Choice | None, float]:
        """Step 4: a plan that costs less than `cutoff`, if one is found; and a bound."""
        model, prices, charges = self.model, pricing.prices, pricing.charges
        tolled, gap = pricing.tolled(lagrangian.tolls), cutoff - lagrangian.bound
        arc_model = ArcModel(model, self.spare, prices)
        for index, flow in enumerate(model.flows):
            journey = flow.journey
            through = model.routers[journey].least_through(tolled[journey.type])
            through += lagrangian.tolls[model.track.arc_count + journey.origin]
            moves = np.flatnonzero(through <= lagrangian.least[index] + gap + tolerance(cutoff))
            arc_model.add_flow(index, charges[journey.type], moves)
            if budget.is_spent or arc_model.is_too_large:
                return None, lagrangian.bound
        routes, bound = arc_model.solve(budget, cutoff)
        choice = Counter((index, self.master.route(index, arcs)) for index, arcs in routes)
        return dict(choice) or None, bound

    def _prefer_planned(self, choice: Choice, prices: Floats) -> Choice:
        """Leave trains on their planned route wherever moving them gains nothing."""
        result, room = Counter(choice), self._room(choice)
        for (index, route), count in choice.items():
            planned = self.model.flows[index].planned
            if planned is None or route.arcs == planned.arcs:
                continue
            if planned.cost(prices) - route.cost(prices) > SAVING_TOLERANCE:
                continue
            for _ in range(count):
                trial = room.copy()
                np.add.at(trial, route.slots, 1)
                if not room_for(planned.slots, trial, 1):
                    break
                np.subtract.at(room := trial, planned.slots, 1)
                result[index, route] -= 1
                result[index, planned] += 1
        return dict(+result)

    def _room(self, choice: Choice) -> Floats:
        room = self.spare.copy()
        for (_, route), count in choice.items():
            np.subtract.at(room, route.slots, count)
        return room


def total_quantities(choice: Choice) -> Floats:
    return np.asarray(sum(count * route.quantities for (_, route), count in choice.items()))
