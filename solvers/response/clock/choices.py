"""What a train that meets a closure can do, and what each choice costs if nothing else is near."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from solvers.insertion.line import Line
from solvers.railway import Closure, Pin, Scenario
from solvers.repathing.plan import Outcome
from solvers.repathing.tariff import tariff_of
from solvers.response.clock.detours import Detours
from solvers.response.clock.impact import Hit, Impact
from solvers.response.clock.lines import arrival_alone, line_for
from solvers.response.clock.plan import Bias
from solvers.track.track import Arcs, Floats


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
    waits_for: Closure | None = None
    """The closure that decides its wait, if that is not the first one that it meets."""
    is_makeshift: bool = False
    """Whether it is for when nothing else can be done, as is turning where there is no loop."""


class Choices:
    """Lists and prices the choices of an incident's trains."""

    def __init__(self, impact: Impact, scenario: Scenario, bias: Bias | None) -> None:
        self._impact, self._track, self._case = impact, impact.track, impact.case
        self.tariff = tariff = tariff_of(impact.case)
        self._modes = np.array([*(scenario.triangle(rule).mode for rule in tariff.rules), 0])
        self._journeys = {name: hit.journey(self._track, 0) for name, hit in impact.hits.items()}
        dearest = np.array([*(scenario.triangle(rule).high for rule in tariff.rules), 0])
        # Waiting has no bound in the routes' costs, so the last resort is put well above them.
        last_resort = 1000 * tariff.last_resort(((j, 1) for j in self._journeys.values()), dearest)
        self.prices = np.array([*map(scenario.price, tariff.rules), last_resort])
        self._bias, self._at_stake = bias, last_resort
        self._detours = Detours(impact, self.prices)

    def cost(self, hit: Hit, choice: Choice) -> float:
        surcharge = self._bias(self._case.train[hit.run.train], choice.outcome) if self._bias else 0
        return float(self.quantities(hit, choice) @ self.prices + surcharge * self._at_stake)

    def quantities(self, hit: Hit, choice: Choice) -> Floats:
        return choice.quantities + choice.late_min * self.tariff.a_minute_late(hit.run.type)

    def all(self, hit: Hit, room: Floats | None) -> list[Choice]:
        """The cheapest first. With `room`, diversions keep to what is free."""
        cancelled = self.cancelled(hit) if hit.position == 0 else None
        diversions = (self._running("diverted", hit, arcs) for arcs in self._detours.of(hit, room))
        return self._ranked(hit, [self.held(hit), *diversions, *self._turns(hit), cancelled])

    def _ranked(self, hit: Hit, choices: Iterable[Choice | None]) -> list[Choice]:
        return sorted(filter(None, choices), key=lambda c: (c.is_makeshift, self.cost(hit, c)))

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
            return self._ending(hit, hit.position) if hit.position else self.cancelled(hit)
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

    def turned(self, hit: Hit) -> Choice | None:
        """The cheapest way to turn it short."""
        return next(iter(self._ranked(hit, self._turns(hit))), None)

    def _turns(self, hit: Hit) -> Iterator[Choice | None]:
        """At the last suitable station before each closure, having waited for those before that."""
        run, stations = hit.run, self._track.stations(hit.run.arcs)

        def suitability(at: int) -> tuple[bool, bool, int]:
            return self._has_loop(stations[at]), at in run.stops, at

        first = max(1, hit.position)
        for last in self._impact.barriers(hit):
            if first <= last:
                ending = self._ending(hit, max(range(first, last + 1), key=suitability))
                yield ending if last == hit.last_clear else self._timed(hit, ending)
            first = max(first, last + 1)

    def _ending(self, hit: Hit, at: int) -> Choice:
        """It pays for its missed stops and the distance lost, and never less than running on."""
        run, tariff, stations = hit.run, self.tariff, self._track.stations(hit.run.arcs)
        missed = tuple(stations[i] for i in sorted(run.stops) if i > at)
        lost_km = float(self._track.km[list(run.arcs[at:])].sum())
        charged = len(missed) * tariff.a_stop_missed(run.type)
        charged += lost_km * tariff.a_km_lost(run.type)
        if charged @ self._modes <= tariff.along(run.type, run.arcs[at:]) @ self._modes:
            charged = tariff.cancelling(self._journeys[run.train])
        quantities = tariff.along(run.type, run.arcs[:at]) + charged
        is_makeshift = not self._has_loop(stations[at])
        return Choice("turned", run.arcs[:at], quantities, missed, is_makeshift=is_makeshift)

    def _running(self, outcome: Outcome, hit: Hit, arcs: Arcs) -> Choice | None:
        """A way to the destination."""
        missed = self._journeys[hit.run.train].missed_stops(self._track.stations(arcs))
        quantities = self.tariff.along(hit.run.type, arcs)
        quantities += len(missed) * self.tariff.a_stop_missed(hit.run.type)
        return self._timed(hit, Choice(outcome, arcs, quantities, missed))

    def _timed(self, hit: Hit, choice: Choice) -> Choice | None:
        """It is as planned up to the last loop before it must change. None if it never arrives."""
        arcs, planned, stations = choice.arcs, hit.run.arcs, self._track.stations(choice.arcs)
        parts = next(
            (i for i, (a, b) in enumerate(zip(arcs, planned, strict=False)) if a != b),
            min(len(arcs), len(planned)),
        )
        must = min(parts, hit.last_clear, len(arcs) - 1)
        loops = [i for i in range(hit.position, must + 1) if not i or self._has_loop(stations[i])]
        line = line_for(self._impact, hit, arcs, start=max(loops, default=must))
        arrives, last = arrival_alone(self._impact, line)
        if arrives == inf:
            return None
        late_min = max(0.0, arrives - hit.due(choice.outcome, arcs))
        is_other = last and all(last.span[1] != first.span[1] for first in hit.closures[:1])
        return replace(choice, late_min=late_min, line=line, waits_for=last if is_other else None)

    def _has_loop(self, station: int) -> bool:
        return self._case.stations[station].loop
