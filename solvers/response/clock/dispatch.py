"""Giving each train its outcome and its times, in order of priority."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from solvers.insertion import Timing
from solvers.insertion.line import Obstacles
from solvers.insertion.retiming import earliest_path
from solvers.insertion.solver import headway_of
from solvers.railway import Pin, Scenario
from solvers.repathing.plan import Outcome
from solvers.repathing.search import tolerance
from solvers.response.clock.choices import Choice, Choices
from solvers.response.clock.impact import Hit, Impact
from solvers.response.clock.plan import Bias, BreakEven, retimed
from solvers.track.timetable import Diagram, accepted_runs
from solvers.track.track import Floats, Ints


@dataclass(frozen=True)
class Slotted:
    """A choice with its real times, and the lateness that they bring."""

    choice: Choice
    calls: tuple[Timing, ...]
    retimed_from: int


@dataclass
class Decision:
    hit: Hit
    taken: Slotted
    least_cost: float
    """What the train would cost with the railway to itself."""
    is_pinned: bool = False
    no_slot: list[Outcome] = field(default_factory=list)
    full: int | None = None
    """The slot that has no room left for a cheaper diversion."""
    break_even: BreakEven | None = None

    @property
    def waits_at(self) -> int:
        """Where a train on its planned route stands longest beyond its planned stop."""
        planned_min = (self.hit.run.departs - self.hit.run.arrives).tolist()
        stands = zip(self.taken.calls, planned_min, strict=False)
        return int(
            np.argmax([call.departs - call.arrives - dwell for call, dwell in stands] or [0])
        )


class Dispatcher:
    """Books one train after another, each clear of the planned trains and of those before it."""

    def __init__(
        self, impact: Impact, scenario: Scenario, bias: Bias | None, *, pins_fit: bool
    ) -> None:
        """With `pins_fit`, pinned routes are taken to have room, whatever the window leaves."""
        self._impact, self._track = impact, impact.track
        self.choices = Choices(impact, scenario, bias)
        self.planned_load = impact.planned_load()
        self.diverted_load = np.zeros_like(self.planned_load)
        self._free = impact.room(self.planned_load)
        self.notes: list[str] = []
        self._pins_fit = pins_fit
        self._pins = {pin.train: pin for pin in scenario.pins}
        self._diagram = diagram = Diagram(impact.case)
        diagram.book(*accepted_runs(self._track, scenario.insertion.accepted))
        # Until its turn comes, a train keeps its planned path as far as the closure.
        diagram.book(*(hit.run.up_to(hit.last_clear) for hit in impact.hits.values()))
        self._obstacles = Obstacles(diagram, impact.shut, headway_of(impact.case, scenario))

    @property
    def _room(self) -> Floats:
        return np.subtract(self._free, self.diverted_load)

    def decide_all(self) -> list[Decision]:
        hits = sorted(
            self._impact.hits.values(), key=lambda h: self._impact.rank(h.run, h.last_clear)
        )
        # The user's diversions have the first claim on capacity, though not on the time slots.
        claims = {}
        for hit in (hit for hit in hits if hit.run.train in self._pins):
            choice = self.choices.pinned(hit, self._pins[hit.run.train])
            if not isinstance(choice, str) and not len(self._full_on(hit, choice)):
                claims[hit.run.train] = self._borrowed(hit, choice)
                self.diverted_load += claims[hit.run.train]
        decisions = []
        for hit in hits:
            self.diverted_load -= claims.get(hit.run.train, 0)
            decisions.append(self._decide(hit))
        return decisions

    def _decide(self, hit: Hit) -> Decision:
        self._diagram.lift(hit.run)
        pin = self._pins.get(hit.run.train)
        decision = (pin and self._as_pinned(hit, pin)) or self._cheapest(hit)
        choice = decision.taken.choice
        self._diagram.book(retimed(hit.run, choice.arcs, decision.taken.calls))
        self.diverted_load += self._borrowed(hit, choice)
        return decision

    def _as_pinned(self, hit: Hit, pin: Pin) -> Decision | None:
        choice = self.choices.pinned(hit, pin)
        if isinstance(choice, str):
            fault = choice
        elif len(full := self._full_on(hit, choice)) and not self._pins_fit:
            fault = f"{self._track.label(full[0])} has no room"
        elif slotted := self._slot(hit, choice):
            return Decision(hit, slotted, self._cost(hit, slotted), is_pinned=True)
        else:
            fault = "it finds no slot in the timetable"
        self.notes.append(f"The pin on {pin.train} is set aside: {fault}.")
        return None

    def _cheapest(self, hit: Hit) -> Decision:
        """Times the choices from the cheapest on, until none that is left could do better."""
        choices = self.choices
        ideal = choices.all(hit, None) if hit.closures else list(filter(None, [choices.held(hit)]))
        is_crowded = any(len(self._full_on(hit, choice)) for choice in ideal)
        known = choices.all(hit, self._room) if is_crowded else ideal
        slotted: list[Slotted] = []
        no_slot: list[Outcome] = []
        untried = []
        for choice in known:
            best = min((self._cost(hit, s) for s in slotted), default=np.inf)
            if len(self._full_on(hit, choice)) or (slotted and choice.is_makeshift):
                continue
            if choices.cost(hit, choice) >= best - tolerance(0):
                untried.append(choice)
            elif found := self._slot(hit, choice):
                slotted.append(found)
            else:
                no_slot.append(choice.outcome)
        taken = min(slotted, key=lambda s: self._cost(hit, s))
        cheaper = (c for c in ideal if choices.cost(hit, c) < self._cost(hit, taken))
        return Decision(
            hit,
            taken,
            choices.cost(hit, ideal[0]),
            no_slot=no_slot,
            full=next((int(slot) for c in cheaper for slot in self._full_on(hit, c)), None),
            break_even=self._break_even(hit, [*(s.choice for s in slotted), *untried]),
        )

    def _break_even(self, hit: Hit, choices: Iterable[Choice]) -> BreakEven | None:
        """Holding costs one minute's lateness more for each minute that the line stays closed."""
        ranked = sorted(choices, key=lambda choice: self.choices.cost(hit, choice))
        held = next((choice for choice in ranked if choice.outcome == "held"), None)
        other = next((c for c in ranked if c.outcome != "held" and not c.quantities[-1]), None)
        per_minute = self.choices.tariff.minute_price(hit.run.type, self.choices.prices)
        if not (held and other and per_minute) or held.waits_for:
            return None
        until, alone = hit.closures[0].span[1], self.choices.held(hit)
        saved_min = (self.choices.cost(hit, other) - self.choices.cost(hit, held)) / per_minute
        # A line that reopens before the train comes does not touch it.
        reopening = max(until + saved_min, hit.run.departs[hit.last_clear])
        is_rough = bool(held.late_min > (alone or held).late_min + 1)
        return BreakEven(other.outcome, float(reopening), is_rough)

    def _slot(self, hit: Hit, choice: Choice) -> Slotted | None:
        run, case = hit.run, self._impact.case
        start = len(choice.arcs) - len(choice.line.arcs if choice.line else ())
        kept = run.up_to(start)
        names = (case.stations[station].id for station in self._track.stations(choice.arcs))
        calls = tuple(map(Timing, names, kept.arrives.tolist(), kept.departs.tolist()))
        if not choice.line:
            return Slotted(choice, calls, start)
        if not (onward := earliest_path(choice.line, self._obstacles)):
            return None
        first = replace(onward[0], arrives=calls[-1].arrives)
        late_min = max(0.0, onward[-1].arrives - hit.due(choice.outcome, choice.arcs))
        return Slotted(replace(choice, late_min=late_min), (*calls[:-1], first, *onward[1:]), start)

    def _cost(self, hit: Hit, slotted: Slotted) -> float:
        return self.choices.cost(hit, slotted.choice)

    def _borrowed(self, hit: Hit, choice: Choice) -> Floats:
        """What a choice takes up beyond the train's own planned track."""
        borrowed = np.zeros(self._track.slot_count)
        count = self._impact.case.train[hit.run.train].count
        np.add.at(borrowed, self._track.slots(choice.arcs), count)
        borrowed[self._track.slots(hit.run.arcs)] = 0
        return borrowed

    def _full_on(self, hit: Hit, choice: Choice) -> Ints:
        """The slots of a choice that have no room for it."""
        borrowed = self._borrowed(hit, choice)
        return np.flatnonzero((borrowed > self._room) & (borrowed > 0))
