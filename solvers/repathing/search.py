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
from solvers.repathing.layers import Layers
from solvers.repathing.model import Model
from solvers.repathing.pricing import SAVING_TOLERANCE, LagrangianBound, Pricing
from solvers.track.master import Choice, Master, Relaxation, RouteColumn
from solvers.track.size import for_each_train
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
    timed_out: bool = False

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
        if best := start or self._last or {}:
            pricing = self.pricing(prices, budget)
        else:
            left_s = budget.seconds_left
            first_plan = for_each_train(self.model.case, len(self.model.flows), budget)
            pricing = self.pricing(prices, first_plan)
            best = self._complete({}, pricing, first_plan)
            budget = budget.less_reporting(left_s)
        relaxation, lagrangian = self.generate_routes(pricing, routing := budget.share(0.8))
        bound, lacks_routes = lagrangian.bound, routing.is_spent

        def cost(choice: Choice) -> float:
            return float(total_quantities(choice) @ prices)

        def is_open() -> bool:
            return cost(best) - bound > tolerance(bound)

        if relaxation and is_open():
            rounded = dive(self.master, pricing, relaxation, budget.share(0.5))
            best = min(best, self._complete(rounded, pricing, budget), key=cost)
        if relaxation and is_open() and not budget.is_spent:
            whole = self.master.whole(prices, relaxation, cost(best), budget.share(0.7))
            best = min(best, whole or best, key=cost)
        if is_open() and not (lacks_routes or budget.is_spent):
            better, closed_bound = self._close_gap(pricing, lagrangian, cost(best), budget)
            best, bound = min(best, better or best, key=cost), max(bound, closed_bound)

        timed_out = is_open() and (lacks_routes or budget.is_spent)
        self._last = best = self._prefer_planned(best, prices)
        return Solution(best, total_quantities(best), cost(best), min(bound, cost(best)), timed_out)

    def pricing(self, prices: Floats, budget: Budget) -> Pricing:
        return Pricing(self.model, self.master, self.spare, prices, budget)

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
                    pricing.lagrangian_bound(solved.tolls, budget),
                    key=lambda lagrangian: lagrangian.bound,
                )
            if len(master.columns) == pool_size:
                break
        return relaxation, best

    def _complete(self, partial: Choice, pricing: Pricing, budget: Budget) -> Choice:
        """Step 1: add the trains that a plan lacks, those dearest to cancel first."""
        flows = self.model.flows
        choice, room = Counter(partial), self._room(partial)
        left = [flow.count for flow in flows]
        for (index, _), count in partial.items():
            left[index] -= count

        waiting = [index for index, count in enumerate(left) if count]
        for index in sorted(waiting, key=lambda i: -flows[i].cancelled.cost(pricing.prices)):
            while left[index]:
                route = self._best_within(room, index, pricing, budget)
                fit = room_for(route.slots, room, left[index])
                np.subtract.at(room, route.slots, fit)
                choice[index, route] += fit
                left[index] -= fit
        return dict(choice)

    def _best_within(
        self, room: Floats, index: int, pricing: Pricing, budget: Budget
    ) -> RouteColumn:
        """A flow's cheapest route with room. Out of time, a known one will do."""
        flow, favourite = self.model.flows[index], pricing.favourites.get(index)

        def cheapest(*routes: RouteColumn | None) -> RouteColumn:
            fitting = (route for route in routes if route and room_for(route.slots, room, 1))
            return min(fitting, key=lambda route: route.cost(pricing.prices))

        known = cheapest(flow.planned, favourite, flow.cancelled)
        cost = known.cost(pricing.prices)
        is_unbeaten = known is favourite or cost <= pricing.untolled.least[index]
        if is_unbeaten or (known.arcs and budget.is_spent):
            return known
        full = np.where(room > 0, 0, np.inf)
        found = pricing.cheapest(full, {index: cost + SAVING_TOLERANCE}, None, quick=True)
        detours = (self.master.route(index, route.arcs) for _, route in found)
        return cheapest(flow.planned, *detours, known)

    def _close_gap(
        self, pricing: Pricing, lagrangian: LagrangianBound, cutoff: float, budget: Budget
    ) -> tuple[Choice | None, float]:
        """Step 4: a plan that costs less than `cutoff`, if one is found; and a bound."""
        model, prices, charges = self.model, pricing.prices, pricing.charges
        tolled, gap = pricing.tolled(lagrangian.tolls), cutoff - lagrangian.bound
        arc_model = ArcModel(model, self.spare, prices)
        for index, flow in enumerate(model.flows):
            journey = flow.journey
            layers = Layers(model.routers.of(journey))
            through = layers.least_through(tolled[journey.type])
            through += lagrangian.tolls[model.track.arc_count + journey.origin]
            moves = np.flatnonzero(through <= lagrangian.least[index] + gap + tolerance(cutoff))
            arc_model.add_flow(index, layers, charges[journey.type], moves, budget)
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
