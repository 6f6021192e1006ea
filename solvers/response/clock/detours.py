"""The ways around a closure, from where a train is."""

from collections.abc import Iterable
from functools import cached_property
from math import inf

import numpy as np

from solvers.railway import Closure
from solvers.repathing.tariff import tariff_of
from solvers.response.clock.impact import Hit, Impact
from solvers.track.links import Links
from solvers.track.router import Charges, Router
from solvers.track.track import Arcs, Floats, Mask

_TIE_BREAK_PER_KM = 1e-9


class Detours:
    def __init__(self, impact: Impact, prices: Floats) -> None:
        self._impact, self._track, self._prices = impact, impact.track, prices
        self._routers: dict[str, Router] = {}

    def of(self, hit: Hit, room: Floats | None) -> list[Arcs]:
        """The cheapest whole routes around all closures, those that it meets, and those that never
        end. With `room`, they keep to the capacity that is free."""
        track, run, shut = self._track, hit.run, self._impact.shut
        usable = track.allowed(run.type).copy()
        if room is not None:
            has_room = room >= track.case.train[run.train].count
            has_room[track.slots(run.arcs)] = True
            usable &= track.passable(has_room)
        usable[list(run.arcs)] = True
        endless = (closure for closure in shut if closure.span[1] == inf)
        avoided = {frozenset(closures) for closures in (shut, hit.closures, endless)}
        found = {self._cheapest(hit, usable & self._around(each)) for each in avoided if each}
        # A round trip that only turns back sooner is turned short, and not diverted.
        new = (onward for onward in sorted(found) if not set(onward) <= set(run.arcs))
        return [run.arcs[: hit.position] + onward for onward in new]

    def _around(self, closures: Iterable[Closure]) -> Mask:
        is_open = np.ones(self._track.slot_count, dtype=bool)
        for closure in closures:
            is_open[self._track.slots_of(closure)] = False
        return self._track.passable(is_open)

    def _cheapest(self, hit: Hit, usable: Mask) -> Arcs:
        track, name, kind, prices = self._track, hit.run.train, hit.run.type, self._prices
        if name not in self._routers:
            self._routers[name] = Router(self._links, hit.journey(track, hit.position))
        tariff = tariff_of(track.case)
        per_arc = tariff.arc_costs(kind, prices) + _TIE_BREAK_PER_KM * track.km
        charges = Charges(
            per_link=self._links.total(np.where(usable, per_arc, inf)),
            per_minute=tariff.minute_price(kind, prices),
            per_stop=tariff.stop_price(kind, prices),
        )
        found = self._routers[name].best(charges)
        return found.arcs if found else ()

    @cached_property
    def _links(self) -> Links:
        journeys = (hit.journey(self._track, hit.position) for hit in self._impact.hits.values())
        kept = {station for j in journeys for station in (j.origin, j.destination, *j.stops)}
        return Links(self._track, kept)
