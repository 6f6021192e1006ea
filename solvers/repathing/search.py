"""The search for the cheapest plan over all routes, by column generation.

1. Route the trains one by one into the room that is left, for a first plan.
2. Solve the master in fractions of trains, charge its duals as tolls, and add each flow's cheapest
   route under those tolls. Repeat until none is new. Every round gives a Lagrangian bound.
3. Make the trains whole: by rounding, or else by an integer programme on the routes found.
4. If a gap remains, close it with the arc model, on the few moves that could still pay.
"""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from solvers.milp import Budget
from solvers.repathing.arc_model import ArcModel
from solvers.repathing.model import Model
from solvers.track.master import Choice, Master, Relaxation
from solvers.track.router import Charges
from solvers.track.track import Floats, room_for

_SAVING_TOLERANCE = 1e-7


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


@dataclass(frozen=True)
class Proof:
    """A Lagrangian bound: any plan costs this, plus what its trains pay above `least`."""

    bound: float
    tolls: Floats
    least: Floats
    """For each flow, the least that one train can pay, tolls included."""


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
        best = start or self._last or self._complete({}, prices)
        relaxation, proof = self.generate_routes(prices, budget.share(0.8))
        bound = proof.bound

        def cost(choice: Choice) -> float:
            return float(total_quantities(choice) @ prices)

        def is_open() -> bool:
            return cost(best) - bound > tolerance(bound)

        if relaxation and is_open():
            floors = np.floor(relaxation.trains + 1e-6).astype(int).tolist()
            rounded = {key: n for key, n in zip(self.master.columns, floors, strict=False) if n}
            best = min(best, self._complete(rounded, prices), key=cost)
        if relaxation and is_open() and not budget.is_spent:
            gap = cost(best) - bound
            whole = self.master.whole(prices, relaxation, gap, cost(best), budget.share(0.7))
            best = min(best, whole or best, key=cost)
        if is_open() and not budget.is_spent:
            better, closed_bound = self._close_gap(prices, proof, cost(best), budget)
            best, bound = min(best, better or best, key=cost), max(bound, closed_bound)

        self._last = best = self._prefer_planned(best, prices)
        return Solution(best, total_quantities(best), cost(best), min(bound, cost(best)))

    def generate_routes(self, prices: Floats, budget: Budget) -> tuple[Relaxation | None, Proof]:
        """Step 2: the last relaxation that was solved, and the best bound."""
        model, master = self.model, self.master
        charges = self._charges(prices)
        ceiling = np.array([flow.cancelled.cost(prices) for flow in model.flows])
        no_tolls = np.zeros(len(self.spare))
        floor = np.zeros(len(model.flows))
        best = self._price(charges, prices, no_tolls, ceiling, floor)
        floor, relaxation = best.least, None

        while not budget.is_spent and (solved := master.relax(prices, budget)):
            relaxation, pool_size = solved, len(master.columns)
            proof = self._price(charges, prices, solved.tolls, solved.worth, floor)
            best = max(best, proof, key=lambda proof: proof.bound)
            if len(master.columns) == pool_size:
                break
        return relaxation, best

    def _price(
        self,
        charges: dict[str, Charges],
        prices: Floats,
        tolls: Floats,
        worth: Floats,
        floor: Floats,
    ) -> Proof:
        """Add each flow's cheapest route under the tolls, if it beats the flow's worth.

        `floor` is what each flow pays with no tolls; one that is there already needs no search.
        """
        model = self.model
        tolled, least = self._tolled(charges, tolls), worth.copy()
        for index in np.flatnonzero(worth > floor + _SAVING_TOLERANCE).tolist():
            flow = model.flows[index]
            journey = flow.journey
            # The layered graph lacks a planned route that breaks the train's limits.
            if flow.planned and self.spare[flow.planned.slots].all():
                as_planned = flow.planned.cost(prices) + tolls[flow.planned.slots].sum()
                least[index] = min(least[index], as_planned)
            at_origin = tolls[model.track.arc_count + journey.origin]
            limit = least[index] - at_origin - _SAVING_TOLERANCE
            if found := model.router(journey).best(tolled[journey.type], limit):
                least[index] = found.bound + at_origin
                self.master.route(index, found.arcs)
        charged = tolls > 0
        bound = least @ [flow.count for flow in model.flows] - tolls[charged] @ self.spare[charged]
        return Proof(float(bound), tolls, least)

    def _charges(self, prices: Floats) -> dict[str, Charges]:
        """What each type of train pays, on the arcs that are open to it."""
        model, passable = self.model, self.model.track.passable(self.spare > 0)
        return {
            kind: model.charges(kind, prices, passable & model.track.allowed(kind))
            for kind in {flow.journey.type for flow in model.flows}
        }

    def _tolled(self, charges: dict[str, Charges], tolls: Floats) -> dict[str, Charges]:
        per_link = self.model.links.total(self.model.track.arc_slots @ tolls)
        return {kind: plain.plus(per_link) for kind, plain in charges.items()}

    def _complete(self, partial: Choice, prices: Floats) -> Choice:
        """Step 1: add the trains that a plan lacks, those dearest to cancel first."""
        model, flows = self.model, self.model.flows
        choice, room = Counter(partial), self._room(partial)
        left = [flow.count for flow in flows]
        for (index, _), count in partial.items():
            left[index] -= count

        waiting = [index for index, count in enumerate(left) if count]
        for index in sorted(waiting, key=lambda i: -flows[i].cancelled.cost(prices)):
            flow, journey = flows[index], flows[index].journey
            while left[index]:
                options = [flow.planned, flow.cancelled] if flow.planned else [flow.cancelled]
                usable = model.track.passable(room > 0) & model.track.allowed(journey.type)
                if found := model.router(journey).best(model.charges(journey.type, prices, usable)):
                    options.insert(-1, self.master.route(index, found.arcs))
                options.sort(key=lambda route: route.cost(prices))
                route, fit = next(
                    (r, n) for r in options if (n := room_for(r.slots, room, left[index]))
                )
                np.subtract.at(room, route.slots, fit)
                choice[index, route] += fit
                left[index] -= fit
        return dict(choice)

    def _close_gap(
        self, prices: Floats, proof: Proof, cutoff: float, budget: Budget
    ) -> tuple[Choice | None, float]:
        """Step 4: a plan that costs less than `cutoff`, if one is found; and a bound."""
        model = self.model
        charges = self._charges(prices)
        tolled, gap = self._tolled(charges, proof.tolls), cutoff - proof.bound
        arc_model = ArcModel(model, self.spare, prices)
        for index, flow in enumerate(model.flows):
            journey = flow.journey
            through = model.router(journey).least_through(tolled[journey.type])
            through += proof.tolls[model.track.arc_count + journey.origin]
            moves = np.flatnonzero(through <= proof.least[index] + gap + tolerance(cutoff))
            arc_model.add_flow(index, charges[journey.type], moves)
            if budget.is_spent or arc_model.is_too_large:
                return None, proof.bound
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
            if planned.cost(prices) - route.cost(prices) > _SAVING_TOLERANCE:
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
