"""The parallel routes of one flow: found as they are needed, and given their damping."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

import numpy as np

from solvers.parallel import principles
from solvers.parallel.overflow import DisplacedFlow, Overflow
from solvers.parallel.plan import Factors, Source
from solvers.railway.routes import trace
from solvers.track.link_graph import LinkGraph, shortest_routes
from solvers.track.router import Charges, Router
from solvers.track.track import Arcs, Floats, Ints, Mask, room_for
from solvers.track.traffic import Journey

# On track of no length, this makes the route with fewer segments win.
_TIE_BREAK_KM = 1e-9
_TWIN_SHARE, _TWIN_KM = 0.15, 15.0
_PENALTY = 1.3
_TRIES_PER_ROUTE = 4


@dataclass(frozen=True)
class RouteOverride:
    """A route's name and damping, as the routes table or the scenario sets them."""

    name: str | None = None
    damping: float | None = None
    source: Source = "derived"
    key: str | None = None
    """The entry of the scenario that the damping comes from."""


@dataclass(frozen=True, eq=False, slots=True, kw_only=True)
class CandidateRoute:
    arcs: Arcs
    slots: Ints
    length_km: float
    detour_rate: float
    added_min: float
    max_tonnes: float
    factors: Factors
    override: RouteOverride
    is_allowed: bool

    @property
    def damping(self) -> float:
        return self.override.damping or self.factors.damping

    @property
    def generalised_km(self) -> float:
        """Eq. 8."""
        return self.damping * self.length_km


class RoutePool:
    def __init__(
        self,
        overflow: Overflow,
        links: LinkGraph,
        flow: DisplacedFlow,
        overrides: Mapping[Arcs, RouteOverride],
    ) -> None:
        """`overrides` holds the user's names and damping for routes between the flow's ends."""
        self.flow, self._overflow, self._links, self.overrides = flow, overflow, links, overrides
        self._track, journey = overflow.track, flow.journey
        self._router = Router(links, journey)
        self._minutes = journey.minutes(overflow.track)
        self.allowed = overflow.track.allowed(journey.type, may_detach=True)
        self.need = flow.count if overflow.scenario.whole else 1
        """The least room that makes a route of any use."""
        self.candidates: dict[Arcs, CandidateRoute] = {}
        for arcs in overrides:
            self.candidate(arcs)

    def candidate(self, arcs: Arcs) -> CandidateRoute:
        """The flow's route along `arcs`, which joins the pool if it is new."""
        if arcs not in self.candidates:
            self.candidates[arcs] = self._describe(arcs)
        return self.candidates[arcs]

    def fits(self, candidate: CandidateRoute, room: Floats) -> bool:
        return candidate.is_allowed and room_for(candidate.slots, room, self.need) == self.need

    def best(self, room: Floats) -> CandidateRoute | None:
        """The route of least generalised length that has room, once full track is dropped.

        Within one tonnage rating, derived damping grows with length, so the shortest route wins.
        With a deadline the fastest is tried too.
        """
        measures = [self._track.km]
        if self.flow.max_delay_min is not None:
            measures.append(self._minutes)
        for usable in self.networks(room):
            for measure in measures:
                arcs = self.shortest(usable, measure)
                if arcs and self.candidate(arcs).override.damping:
                    # Its damping is the user's, so it says nothing of the routes behind it.
                    self.extend(usable, len(self.overrides) + 1, measure)
                    self.distinct(usable, len(self.overrides) + 1, measure)
        fitting = (c for c in self.candidates.values() if self.fits(c, room))
        return min(fitting, key=lambda candidate: candidate.generalised_km, default=None)

    def networks(self, room: Floats) -> Iterator[Mask]:
        """The arcs with room that need no detaching; then all with room, if that is more."""
        passable = self._track.passable(room >= self.need)
        direct = passable & self._track.allowed(self.flow.journey.type)
        yield direct
        if ((detaching := passable & self.allowed) != direct).any():
            yield detaching

    def shortest(self, usable: Mask, measure: Floats) -> Arcs:
        """The shortest route by some measure of arcs; empty if there is none."""
        per_link = self._links.total(np.where(usable, measure + _TIE_BREAK_KM, inf))
        found = self._router.best(Charges(per_link, per_minute=0, per_stop=0))
        return found.arcs if found else ()

    def extend(self, usable: Mask, count: int, measure: Floats) -> list[CandidateRoute]:
        """Add the `count` shortest routes by some measure."""
        journey, length = self.flow.journey, np.where(usable, measure, inf)
        found = shortest_routes(self._track, journey.origin, journey.destination, length, count)
        return list(map(self.candidate, found))

    def distinct(self, usable: Mask, count: int, measure: Floats) -> list[CandidateRoute]:
        """Add up to `count` short routes, no two of them twins.

        Each route found makes its track look longer, until the search turns elsewhere.
        """
        found: list[CandidateRoute] = []
        weights = measure.copy()
        for _ in range(_TRIES_PER_ROUTE * count):
            if len(found) == count or not (arcs := self.shortest(usable, weights)):
                break
            if not any(self.are_twins(arcs, other.arcs) for other in found):
                found.append(self.candidate(arcs))
            weights[list(arcs)] *= _PENALTY
        return found

    def are_twins(self, one: Arcs, other: Arcs) -> bool:
        """Whether two routes differ only as the tracks through a junction do."""
        km = self._track.km
        apart_km = max(km[list(set(a) - set(b))].sum() for a, b in ((one, other), (other, one)))
        return bool(apart_km <= min(_TWIN_SHARE * km[list(one)].sum(), _TWIN_KM))

    def _override_of(self, arcs: Arcs) -> RouteOverride:
        """A slider speaks for its route's twins too, or trains would only change tracks."""
        if arcs in self.overrides:
            return self.overrides[arcs]
        for other, override in self.overrides.items():
            if override.source == "scenario" and self.are_twins(other, arcs):
                return replace(override, name=None)
        return RouteOverride()

    @cached_property
    def usual(self) -> Arcs:
        """The planned route, or for trains with none the shortest when nothing is closed."""
        return self.flow.journey.planned or self._shortest_ever

    @cached_property
    def _shortest_ever(self) -> Arcs:
        return self.shortest(self.allowed, self._track.km)

    def _describe(self, arcs: Arcs) -> CandidateRoute:
        track, journey, along = self._track, self.flow.journey, list(arcs)
        length_km, max_tonnes = float(track.km[along].sum()), float(track.max_tonnes[along].min())
        shortest_km = float(track.km[list(self._shortest_ever)].sum())
        rate = principles.detour_rate(length_km, shortest_km)

        is_heavy = (track.case.train_type[journey.type].tonnes or 0) > max_tonnes
        setting = track.case.settings.detach_min
        detach_min = principles.DEFAULT_DETACH_MIN if setting is None else setting
        detach_min *= is_heavy and arcs != journey.planned
        usual_min = float(self._minutes[list(self.usual)].sum())
        added_min = float(self._minutes[along].sum()) + detach_min - usual_min
        return CandidateRoute(
            arcs=arcs,
            slots=track.slots(arcs),
            length_km=length_km,
            detour_rate=rate,
            added_min=added_min,
            max_tonnes=max_tonnes,
            factors=Factors(
                detour=principles.detour_factor(rate, shortest_km),
                deadline=principles.deadline_factor(added_min, self.flow.max_delay_min),
                tonnage=principles.tonnage_factor(detach_min, usual_min),
                priority=principles.priority_factor(self._overflow.rank(journey.type)),
            ),
            override=self._override_of(arcs),
            is_allowed=bool(self.allowed[along].all()),
        )


def make_pools(overflow: Overflow) -> list[RoutePool]:
    journeys: list[Journey] = [flow.journey for flow in overflow.flows]
    links = LinkGraph(overflow.track, {end for j in journeys for end in (j.origin, j.destination)})
    overrides, track = _route_overrides(overflow), overflow.track

    def between(journey: Journey) -> dict[Arcs, RouteOverride]:
        ends = journey.origin, journey.destination
        return {
            a: override
            for a, override in overrides.items()
            if (track.tail[a[0]], track.head[a[-1]]) == ends
        }

    return [RoutePool(overflow, links, flow, between(flow.journey)) for flow in overflow.flows]


def _route_overrides(overflow: Overflow) -> dict[Arcs, RouteOverride]:
    """What is said of a route holds both ways, unless its reverse has a row of its own."""
    case, track = overflow.case, overflow.track

    def reverse(arcs: Arcs) -> Arcs:
        return tuple(arc ^ 1 for arc in reversed(arcs))

    named = {r.id: track.arcs(case.stations_on(r)[0], r.segments) for r in case.routes}
    overrides = {}
    for route in case.routes:
        overrides[named[route.id]] = RouteOverride(
            route.id, route.damping, "table" if route.damping else "derived"
        )
    overrides = {reverse(arcs): override for arcs, override in overrides.items()} | overrides

    for key, damping in overflow.scenario.damping.items():
        segments = key.split("|")
        arcs = named.get(key) or track.arcs(trace(segments, case.segment)[0], segments)
        name = overrides.get(arcs, RouteOverride()).name
        for way in (arcs, reverse(arcs)):
            if overrides.get(way, RouteOverride()).name == name:
                overrides[way] = RouteOverride(name, damping, "scenario", key)
    return overrides
