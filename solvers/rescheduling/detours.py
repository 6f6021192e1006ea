"""The ways around a closure, from where a train is."""

from collections.abc import Sequence
from functools import cached_property
from math import inf

import numpy as np

from solvers.railway import Closure, Restriction
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.pieces import Pattern, Piece, Trip
from solvers.rescheduling.trip_costs import TripCosts
from solvers.track.graph import Graph
from solvers.track.link_graph import LinkGraph
from solvers.track.router import Charges, Router
from solvers.track.track import Arcs, Floats, Mask

_TIE_BREAK_PER_KM = 1e-9


class Detours:
    def __init__(self, incident: Incident, trip_costs: TripCosts) -> None:
        self._incident, self._track, self._trip_costs = incident, incident.track, trip_costs
        self._found: dict[object, Arcs] = {}

    def of(self, trip: Trip, room: Floats | None = None) -> list[Pattern]:
        """The cheapest routes around all closures, around those that a trip meets, and around those
        that never end. With `room`, they keep to the capacity that is free."""
        incident, track, run = self._incident, self._track, self._incident.run(trip)
        affected_train, network = incident.affected[trip], incident.network
        usable = track.allowed(run.type).copy()
        if room is not None:
            has_room = room >= incident.count(trip)
            has_room[track.slots(run.arcs)] = True
            usable &= track.passable(has_room)
        usable[list(run.arcs)] = True
        # To run over a segment twice in one direction would be a loop.
        usable[
            list(
                set(run.arcs[: affected_train.position]) - set(run.arcs[affected_train.position :])
            )
        ] = False
        avoided: tuple[Sequence[Closure | Restriction], ...] = (
            incident.barring(trip, network.closures),
            affected_train.closures,
            network.lasting,
        )
        found = {
            self._cheapest(trip, usable & network.arcs_clear_of(each)) for each in avoided if each
        }
        # A round trip that only turns back sooner is turned short, and not diverted.
        new = (onward for onward in sorted(found) if not set(onward) <= set(run.arcs))
        routes = (
            run.arcs[: affected_train.position] + onward
            for onward in new
            if len({*onward}) == len(onward)
        )
        return [(Piece(trip, 0, len(arcs), arcs),) for arcs in routes]

    def _cheapest(self, trip: Trip, usable: Mask) -> Arcs:
        journey = self._incident.journey(trip, self._incident.affected[trip].position)
        if (key := (journey, np.packbits(usable).tobytes())) not in self._found:
            tariff, prices = self._trip_costs.tariff, self._trip_costs.prices
            per_arc = tariff.arc_costs(journey.type, prices) + _TIE_BREAK_PER_KM * self._track.km
            charges = Charges(
                per_link=self._links.total(np.where(usable, per_arc, inf)),
                per_minute=tariff.minute_price(journey.type, prices),
                per_stop=tariff.stop_price(journey.type, prices),
            )
            is_joined = self._is_joined(journey.origin, journey.destination, usable)
            found = Router(self._links, journey).best(charges) if is_joined else None
            self._found[key] = found.arcs if found else ()
        return self._found[key]

    def _is_joined(self, origin: int, destination: int, usable: Mask) -> bool:
        """A quick look, which spares the full search on a line that has no way round."""
        length = np.where(usable, 1.0, inf)
        return bool(self._graph.distances_from(origin, length)[destination] < inf)

    @cached_property
    def _graph(self) -> Graph:
        return Graph(self._track.tail, self._track.head, len(self._incident.case.stations))

    @cached_property
    def _links(self) -> LinkGraph:
        journeys = (
            self._incident.journey(t, affected_train.position)
            for t, affected_train in self._incident.affected.items()
        )
        kept = {station for j in journeys for station in (j.origin, j.destination, *j.stops)}
        return LinkGraph(self._track, kept)
