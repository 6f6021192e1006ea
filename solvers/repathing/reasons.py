"""Why each train does what it does, in a dispatcher's words."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from solvers.milp import Budget
from solvers.railway import Train
from solvers.repathing.model import Model
from solvers.repathing.plan import Assignment, Plan
from solvers.repathing.search import tolerance
from solvers.track.landmarks import via
from solvers.track.master import RouteColumn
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
    """Explains one plan: what affects each train, and what stands in the way of a better route."""

    def __init__(self, model: Model, plan: Plan, budget: Budget | None = None) -> None:
        self._budget, self.is_cut_short = budget, False
        self._model, self._plan, self._track = model, plan, model.track
        self._prices = model.prices()
        self._open = self._track.passable(model.capacity > 0)
        self._explained: dict[tuple[Journey, Arcs], tuple[str, str]] = {}

    @cached_property
    def load(self) -> Floats:
        return final_load(self._model, self._plan)

    @cached_property
    def _with_room(self) -> Mask:
        return self._open & self._track.passable(self.load < self._model.capacity)

    def why(self, assignment: Assignment) -> tuple[str, str]:
        """A sentence on the closure that stops a train, and the rest of its reason.

        Either may be empty, and both are for a train that simply runs as planned.
        """
        if assignment.pinned:
            return (
                "",
                "Pinned to this route by you." if assignment.segments else "Cancelled by you.",
            )
        if assignment.outcome == "planned":
            return "", ""
        train = self._model.case.train[assignment.train]
        journey = self._model.traffic.journey(self._model.traffic.number[train.id])
        key = journey, self._track.arcs(train.origin, assignment.segments)
        if key not in self._explained:
            route = self._model.route(*key)
            closed, sentences = "", []
            try:
                closed, cause = self._cause(journey, route)
                sentences.append(cause)
                sentences.extend(self._obstacles(journey, route))
            except TimeoutError:
                self.is_cut_short = True
            self._explained[key] = closed, " ".join(dict.fromkeys(filter(None, sentences)))
        closed, rest = self._explained[key]
        return closed, " ".join([rest, *lateness_warnings(train, assignment)]).strip()

    def _cause(self, journey: Journey, route: RouteColumn) -> tuple[str, str]:
        """What is closed on its usual route, or else what moves it."""
        model, track = self._model, self._track
        usual = journey.planned
        if not usual and (best := self._best(journey, track.allowed(journey.type))):
            usual = best.arcs
        slots = track.slots(usual)
        if shortage := model.traffic.shortage(slots, model.capacity):
            return ("", shortage) if model.capacity[slots].all() else (shortage, "")
        if len(full := self._full(slots, route)):
            return "", f"{track.label(full[0])} is full with other trains."
        return "", "Moving it lowers the total cost." if usual and route.arcs else ""

    def _obstacles(self, journey: Journey, route: RouteColumn) -> Iterator[str]:
        """What stops the routes that would cost less than `route`."""
        track, cost = self._track, self._cost(route)
        allowed = self._open & track.allowed(journey.type)

        def is_better(other: RouteColumn) -> bool:
            return self._cost(other) < cost - tolerance(cost)

        best = self._best(journey, allowed)
        is_crowded_out = best is not None and is_better(best)
        if best and is_crowded_out and best.arcs != journey.planned:
            lead = "The cheaper route" if route.arcs else "The best detour"
            for slot in self._full(best.slots, route)[:1]:
                way = via(track, journey.planned, best.arcs)
                yield f"{lead}, {way}, is full at {track.label(slot)}."
        if is_crowded_out and route.arcs:
            return

        within = (self._with_room if is_crowded_out else self._open) & track.runnable
        ideal = self._best(journey, within) if (within & ~allowed).any() else None
        barred = (
            [arc for arc in ideal.arcs if not allowed[arc]] if ideal and is_better(ideal) else []
        )
        if barred:
            segment = track.case.segments[barred[0] >> 1]
            why = track.case.train_type[journey.type].barred_from(segment)
            lead = "A cheaper route" if route.arcs else "A route with room"
            yield f"{lead} is barred: {track.case.segment_label(segment.id)} {why}."
        elif not route.arcs:
            yield self._why_not_run(journey, best, allowed & self._with_room, cost)

    def _why_not_run(
        self, journey: Journey, best: RouteColumn | None, room: Mask, cost: float
    ) -> str:
        track = self._track
        if best is None:
            ends = (track.case.stations[s].label for s in (journey.origin, journey.destination))
            return "No open line that it may use leads from {} to {}.".format(*ends)
        if self._cost(best) >= cost - tolerance(cost):
            way = via(track, journey.planned, best.arcs)
            return f"Running it {way} would cost more than cancelling."
        other = self._best(journey, room)
        if other and self._cost(other) >= cost - tolerance(cost):
            return "Routes with room cost more than cancelling."
        if other and self._plan.status != "optimal":
            return "The search ended before it was placed."
        return "No route has room for it."

    def _full(self, slots: Ints, instead_of: RouteColumn) -> Ints:
        """Those of `slots` with no room for a train that gives up its present route."""
        size = self._track.slot_count
        change = np.bincount(slots, minlength=size) - np.bincount(instead_of.slots, minlength=size)
        return slots[self.load[slots] + change[slots] > self._model.capacity[slots]]

    def _best(self, journey: Journey, usable: Mask) -> RouteColumn | None:
        return self._model.cheapest(journey, self._prices, usable, self._budget)

    def _cost(self, route: RouteColumn) -> float:
        return route.cost(self._prices)


def lateness_warnings(train: Train, assignment: Assignment) -> Iterator[str]:
    if train.max_delay_min is not None and assignment.added_min > train.max_delay_min:
        yield f"It is later than its limit of {train.max_delay_min:g} min."
