"""Why each train does what it does, in a dispatcher's words."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from solvers.railway import Train
from solvers.repathing.model import Model, Route
from solvers.repathing.plan import Assignment, Plan
from solvers.repathing.search import tolerance
from solvers.track.landmarks import via
from solvers.track.track import Arcs, Floats, Ints, Mask
from solvers.track.traffic import Journey


def final_load(model: Model, plan: Plan) -> Floats:
    """Each slot's load under a plan."""
    traffic, track = model.traffic, model.track
    as_planned, load = np.zeros(len(traffic.counts)), np.zeros(track.slot_count)
    for a in plan.assignments:
        train = model.case.train[a.train]
        if a.segments == train.route:
            as_planned[traffic.number[a.train]] += a.count
        else:
            np.add.at(load, track.slots(track.arcs(train.origin, a.segments)), a.count)
    return load + traffic.load(as_planned)


class Reasons:
    """Explains one plan: what hit each train, and what stands in the way of a better route."""

    def __init__(self, model: Model, plan: Plan) -> None:
        self._model, self._plan, self._track = model, plan, model.track
        self._prices = model.prices()
        self._open = self._track.passable(model.capacity > 0)
        self._explained: dict[tuple[Journey, Arcs], str] = {}

    @cached_property
    def load(self) -> Floats:
        return final_load(self._model, self._plan)

    def why(self, assignment: Assignment) -> str:
        """A sentence or two; nothing for a train that simply runs as planned."""
        if assignment.pinned:
            return "Pinned to this route by you." if assignment.segments else "Cancelled by you."
        if assignment.outcome == "planned":
            return ""
        train = self._model.case.train[assignment.train]
        journey = self._model.traffic.journey(self._model.traffic.number[train.id])
        key = journey, self._track.arcs(train.origin, assignment.segments)
        if key not in self._explained:
            route = self._model.route(*key)
            sentences = self._cause(journey, route), self._obstacle(journey, route)
            self._explained[key] = " ".join(dict.fromkeys(filter(None, sentences)))
        return " ".join([self._explained[key], *_warnings(train, assignment)])

    def _cause(self, journey: Journey, route: Route) -> str:
        model, track = self._model, self._track
        usual = journey.planned
        if not usual and (best := self._best(journey, track.allowed(journey.type))):
            usual = best.arcs
        slots, capacity, wanted = track.slots(usual), model.capacity, model.traffic.planned_load
        if len(closed := slots[capacity[slots] == 0]):
            return f"{track.label(closed[0])} is closed."
        if len(over := slots[wanted[slots] > capacity[slots]]):
            slot = over[np.argmin(capacity[over] - wanted[over])]
            return (
                f"{track.label(slot)} takes only {capacity[slot]:.0f} of its "
                f"{wanted[slot]:.0f} trains."
            )
        if len(full := self._full(slots, route)):
            return f"{track.label(full[0])} is full with other trains."
        return "Moving it lowers the total cost." if usual and route.arcs else ""

    def _obstacle(self, journey: Journey, route: Route) -> str:
        track, cost = self._track, self._cost(route)
        allowed = self._open & track.allowed(journey.type)
        best = self._best(journey, allowed)
        if best and self._cost(best) < cost - tolerance(cost):
            return self._lack_of_room(journey, route, best, allowed)

        ideal = best
        if (allowed != self._open & track.runnable).any():
            ideal = self._best(journey, self._open & track.runnable)
        if ideal and self._cost(ideal) < cost - tolerance(cost):
            arc = next((arc for arc in ideal.arcs if not allowed[arc]), None)
            if arc is not None:
                segment = track.case.segments[arc >> 1]
                why = track.case.train_type[journey.type].barred_from(segment)
                lead = "A cheaper route" if route.arcs else "The detour"
                return f"{lead} is barred: {track.case.segment_label(segment.id)} {why}."
        if route.arcs:
            return ""
        if best:
            return f"Running it {via(track, journey, best.arcs)} would cost more than cancelling."
        ends = (track.case.stations[s].label for s in (journey.origin, journey.destination))
        return "No open line that it may use leads from {} to {}.".format(*ends)

    def _lack_of_room(self, journey: Journey, route: Route, best: Route, allowed: Mask) -> str:
        track, sentences = self._track, []
        full = self._full(best.slots, route)
        if best.arcs != journey.planned and len(full):
            lead = "The cheaper route" if route.arcs else "The best detour"
            way = via(track, journey, best.arcs)
            sentences.append(f"{lead}, {way}, has no room: {track.label(full[0])} is full.")
        if not route.arcs:
            other = self._best(journey, allowed & track.passable(self.load < self._model.capacity))
            if other is None:
                sentences.append("Every other route is full too.")
            elif self._cost(other) >= self._cost(route):
                sentences.append("Routes with room cost more than cancelling.")
            elif self._plan.status != "optimal":
                sentences.append("The search ended before it was placed.")
        return " ".join(sentences)

    def _full(self, slots: Ints, instead_of: Route) -> Ints:
        """Those of `slots` with no room for a train that gives up its present route."""
        size = self._track.slot_count
        change = np.bincount(slots, minlength=size) - np.bincount(instead_of.slots, minlength=size)
        return slots[(self.load + change > self._model.capacity)[slots]]

    def _best(self, journey: Journey, usable: Mask) -> Route | None:
        return self._model.cheapest(journey, self._prices, usable)

    def _cost(self, route: Route) -> float:
        return route.cost(self._prices)


def _warnings(train: Train, assignment: Assignment) -> Iterator[str]:
    if train.max_delay_min is not None and assignment.added_min > train.max_delay_min:
        yield f"It is later than its limit of {train.max_delay_min:g} min."
