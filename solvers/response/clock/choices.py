"""What a train that meets a closure can do, and what each choice costs if nothing else is near."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import ceil, inf

import numpy as np

from solvers.insertion.line import Line
from solvers.railway import Closure, Pin, Scenario
from solvers.repathing.plan import Outcome
from solvers.repathing.tariff import tariff_of
from solvers.response.clock.impact import Hit, Impact
from solvers.response.clock.plan import Bias
from solvers.track.links import Links
from solvers.track.router import Charges, Router
from solvers.track.track import Arcs, Floats, Mask
from solvers.track.traffic import Journey

REVERSAL_MIN = 10.0
"""What a diverted train loses where it must change direction."""
MOST_WAITING_MIN = 6 * 60
"""How long after the last reopening, or its planned time, a train still looks for a slot."""


@dataclass(frozen=True)
class Choice:
    outcome: Outcome
    arcs: Arcs
    """The whole route, from the origin."""
    quantities: Floats
    """All that is charged but lateness."""
    missed: tuple[int, ...] = ()
    late_min: float = 0.0
    """With no other train in the way."""
    line: Line | None = None
    """The end of the route, for which it needs new times."""


class Choices:
    """Lists and prices the choices of an incident's trains."""

    def __init__(self, impact: Impact, scenario: Scenario, bias: Bias | None) -> None:
        self._impact, self._track, self._case = impact, impact.track, impact.case
        self.tariff = tariff = tariff_of(impact.case)
        self._modes = np.array([*(scenario.triangle(rule).mode for rule in tariff.rules), 0])
        self._journeys = {name: self._journey(hit, 0) for name, hit in impact.hits.items()}
        dearest = np.array([*(scenario.triangle(rule).high for rule in tariff.rules), 0])
        # Waiting has no bound in the routes' costs, so the last resort is put well above them.
        last_resort = 1000 * tariff.last_resort(((j, 1) for j in self._journeys.values()), dearest)
        self.prices = np.array([*map(scenario.price, tariff.rules), last_resort])
        self._bias, self._at_stake = bias, last_resort
        self._routers: dict[str, Router] = {}

    def cost(self, hit: Hit, choice: Choice) -> float:
        surcharge = self._bias(self._case.train[hit.run.train], choice.outcome) if self._bias else 0
        return float(self.quantities(hit, choice) @ self.prices + surcharge * self._at_stake)

    def quantities(self, hit: Hit, choice: Choice) -> Floats:
        return choice.quantities + choice.late_min * self.tariff.a_minute_late(hit.run.type)

    def all(self, hit: Hit, room: Floats | None) -> list[Choice]:
        """The cheapest first. With `room`, diversions keep to what is free."""
        cancelled = self.cancelled(hit) if hit.position == 0 else None
        found = [self.held(hit), *self._diversions(hit, room), self.turned(hit), cancelled]
        return sorted(filter(None, found), key=lambda choice: self.cost(hit, choice))

    def pinned(self, hit: Hit, pin: Pin) -> Choice | str:
        """What a user's pin asks for, or why that cannot be."""
        run = hit.run
        arcs = self._track.arcs(self._case.train[run.train].origin, pin.segments)
        if hit.position == len(run.arcs):
            return "it has ended its run by then"
        if pin.action == "hold" or arcs == run.arcs:
            return self.held(hit) or "the line does not reopen"
        if pin.action == "turn" and not hit.closures:
            return "no closure is in its way"
        if pin.action == "turn":
            return self.turned(hit) or "it has no station to turn at"
        if not arcs:
            return (
                self.cancelled(hit)
                if hit.position == 0
                else self.turned(hit, at=hit.position) or ""
            )
        if arcs[: hit.position] != run.arcs[: hit.position]:
            return "it is already under way on its planned route"
        for arc in set(arcs) - set(run.arcs):
            segment = self._case.segments[arc >> 1]
            if why := self._case.train_type[run.type].barred_from(segment):
                return f"{self._case.segment_label(segment.id)} {why}"
        return self._running("diverted", hit, arcs) or "its route does not reopen"

    def held(self, hit: Hit) -> Choice | None:
        if not hit.closures:
            return Choice("planned", hit.run.arcs, self.tariff.along(hit.run.type, hit.run.arcs))
        return self._running("held", hit, hit.run.arcs)

    def cancelled(self, hit: Hit) -> Choice:
        return Choice("cancelled", (), self.tariff.cancelling(self._journeys[hit.run.train]))

    def turned(self, hit: Hit, at: int | None = None) -> Choice | None:
        """It pays for its missed stops and the distance lost, and never less than running on."""
        run, tariff, stations = hit.run, self.tariff, self._track.stations(hit.run.arcs)
        reachable = range(max(1, hit.position), hit.last_clear + 1)
        if at is None:
            at = max(
                reachable, default=0, key=lambda i: (self._has_loop(stations[i]), i in run.stops, i)
            )
        if not at:
            return None
        missed = tuple(stations[i] for i in sorted(run.stops) if i > at)
        lost_km = float(self._track.km[list(run.arcs[at:])].sum())
        charged = len(missed) * tariff.a_stop_missed(run.type) + lost_km * tariff.a_km_lost(
            run.type
        )
        if charged @ self._modes <= tariff.along(run.type, run.arcs[at:]) @ self._modes:
            charged = tariff.cancelling(self._journeys[run.train])
        return Choice(
            "turned", run.arcs[:at], tariff.along(run.type, run.arcs[:at]) + charged, missed
        )

    def _diversions(self, hit: Hit, room: Floats | None) -> Iterator[Choice | None]:
        """The cheapest way around all closures, around those met, and around those with no end."""
        track, run, shut = self._track, hit.run, self._impact.shut
        usable = track.allowed(run.type).copy()
        if room is not None:
            has_room = room >= self._case.train[run.train].count
            has_room[track.slots(run.arcs)] = True
            usable &= track.passable(has_room)
        usable[list(run.arcs)] = True
        avoided = (
            frozenset(shut),
            frozenset(hit.closures),
            frozenset(c for c in shut if c.span[1] == inf),
        )
        routes = {
            self._route(hit, usable & self._open(closures)) for closures in set(avoided) if closures
        }
        for onward in sorted(routes - {(), run.arcs[hit.position :]}):
            # A round trip that only turns back sooner is turned short, and not diverted.
            if not set(onward) <= set(run.arcs):
                yield self._running("diverted", hit, run.arcs[: hit.position] + onward)

    def _open(self, closures: frozenset[Closure]) -> Mask:
        is_open = np.ones(self._track.slot_count, dtype=bool)
        for closure in closures:
            is_open[self._track.slots_of(closure)] = False
        return self._track.passable(is_open)

    def _route(self, hit: Hit, usable: Mask) -> Arcs:
        kind, tariff, prices = hit.run.type, self.tariff, self.prices
        if hit.run.train not in self._routers:
            self._routers[hit.run.train] = Router(self._links, self._journey(hit, hit.position))
        per_arc = tariff.arc_costs(kind, prices) + 1e-9 * self._track.km
        per_link = self._links.total(np.where(usable, per_arc, inf))
        charges = Charges(
            per_link, tariff.minute_price(kind, prices), tariff.stop_price(kind, prices)
        )
        found = self._routers[hit.run.train].best(charges)
        return found.arcs if found else ()

    @cached_property
    def _links(self) -> Links:
        hits = self._impact.hits.values()
        kept = {
            s
            for h in hits
            for i, s in enumerate(self._track.stations(h.run.arcs))
            if i in h.run.stops or i == h.position
        }
        return Links(self._track, kept)

    def _journey(self, hit: Hit, start: int) -> Journey:
        """The rest of a train's journey, from a position on."""
        run, stations = hit.run, self._track.stations(hit.run.arcs)
        stops = tuple(stations[i] for i in sorted(run.stops) if start < i < len(run.arcs))
        minutes = (run.arrives[1:] - run.departs[:-1]).tolist()
        timed = tuple(zip(run.arcs, minutes, strict=True))
        return Journey(
            run.type,
            stations[start],
            stations[-1],
            run.arcs[start:],
            stops,
            timed,
            sum(minutes[start:]),
        )

    def _running(self, outcome: Outcome, hit: Hit, arcs: Arcs) -> Choice | None:
        """A way to the destination. It is as planned up to the last loop before it must change."""
        run, stations = hit.run, self._track.stations(arcs)
        parts = next(
            (i for i, (a, b) in enumerate(zip(arcs, run.arcs, strict=False)) if a != b),
            min(len(arcs), len(run.arcs)),
        )
        must = min(parts, hit.last_clear, len(arcs) - 1)
        loops = [i for i in range(hit.position, must + 1) if not i or self._has_loop(stations[i])]
        start = max(loops, default=must)
        line = self._line(hit, arcs, start)
        if (arrives := self._alone(line)) == inf:
            return None
        missed = self._journeys[run.train].missed_stops(stations)
        quantities = self.tariff.along(run.type, arcs) + len(missed) * self.tariff.a_stop_missed(
            run.type
        )
        return Choice(outcome, arcs, quantities, missed, max(0.0, arrives - run.arrives[-1]), line)

    def _line(self, hit: Hit, arcs: Arcs, start: int) -> Line:
        """It keeps its dwell at the stops that it serves, and leaves none of them early."""
        run, planned = hit.run, self._track.stations(hit.run.arcs)
        stations = self._track.stations(arcs[start:])
        dwell_min, not_before = np.zeros((2, len(stations)))
        due = [i for i in sorted(run.stops) if start < i < len(run.arcs)]
        for index, station in enumerate(stations[1:-1], 1):
            if served := [i for i in due if planned[i] == station][:1]:
                dwell_min[index] = run.departs[served[0]] - run.arrives[served[0]]
                not_before[index] = run.departs[served[0]] * self._has_loop(station)
                due = [i for i in due if i > served[0]]
        turns = _reversals(arcs) - _reversals(run.arcs)
        leaves = float(run.departs[start])
        for index in range(len(stations) - 1):
            if arcs[start + index] in turns:
                dwell_min[index] = max(dwell_min[index], REVERSAL_MIN)
        leaves = max(leaves, run.arrives[start] + dwell_min[0])
        dwell_min[0] = 0
        run_min = self._journeys[run.train].minutes(self._track)[list(arcs[start:])]
        can_wait = np.array(list(map(self._has_loop, stations)))
        steps = ceil(max(0, self._impact.last_reopening - leaves) + MOST_WAITING_MIN)
        return Line(arcs[start:], run_min, dwell_min, can_wait, not_before, leaves, 1.0, steps)

    def _alone(self, line: Line) -> float:
        """When a train would arrive with only the closures in its way."""
        stations, time = self._track.stations(line.arcs), line.start
        for index, arc in enumerate(line.arcs):
            time = max(time + line.dwell_min[index], line.not_before[index])
            ends = {self._case.stations[stations[index + end]].id: end for end in (0, 1)}
            for closure in sorted(self._impact.shut, key=lambda closure: closure.span):
                (since, until), run_min = closure.span, line.run_min[index]
                if closure.segment == self._case.segments[arc >> 1].id:
                    time = until if since - run_min < time < until else time
                elif closure.station in ends:
                    lead = run_min * ends[closure.station]
                    time = until - lead if since <= time + lead < until else time
            time += line.run_min[index]
        return float(time)

    def _has_loop(self, station: int) -> bool:
        return self._case.stations[station].loop


def _reversals(arcs: Sequence[int]) -> set[int]:
    return {arc for before, arc in pairwise(arcs) if arc == before ^ 1}
