"""Decisions on the clock, where each train is given its times as the solver would give them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solvers.drills.trains.rules import Fate, Rules
from solvers.railway import Case, Pin, Scenario
from solvers.railway.clock import clock
from solvers.repathing import Plan
from solvers.repathing.plan import Outcome
from solvers.rescheduling.problem import Problem
from solvers.rescheduling.scoring import Aim
from solvers.response import check, respond
from solvers.track.track import Arcs, Ints, Mask


class OnTheClock(Rules):
    def __init__(self, case: Case, scenario: Scenario) -> None:
        super().__init__(case, scenario)
        problem = Problem(case, scenario, Aim())
        self._incident, self._choices = problem.incident, problem.choices
        self._trips = {t.train: t for t in problem.incident.hits if t.train in case.train}
        self.asked = {train: case.train[train].count for train in self._trips}
        self.free, self.prices = problem.choices.room.free, problem.pricing.prices
        is_open = np.ones(self.track.slot_count, dtype=bool)
        for closure in problem.incident.network.closures:
            is_open[problem.incident.network.slots_of(closure)] = False
        self._open = self.track.passable(is_open)

    def planned(self, train: str) -> Arcs:
        return self._incident.run(self._trips[train]).arcs

    def behind(self, train: str) -> Arcs:
        return self.planned(train)[: self._incident.hits[self._trips[train]].position]

    def slots(self, train: str, arcs: Arcs) -> Ints:
        slots = self.track.slots(arcs)
        return slots[~np.isin(slots, self.track.slots(self.planned(train)))]

    def usable(self, train: str) -> Mask:
        return self._open & self.track.allowed(self.case.train[train].type)

    def actions(self, train: str) -> list[tuple[Pin, str, str]]:
        hit, found = self._hits[train], []
        if held := self._choices.held(hit):
            remark = f"Wait for the line: at least {held.late_min:.0f} min late."
            found.append((Pin(train=train, action="hold"), "Hold", remark))
        if turned := self._choices.turned(hit):
            name = f"Turn at {self._station(train, len(turned.arcs))}"
            found.append((Pin(train=train, action="turn"), name, "It ends its journey there."))
        if not hit.position:
            found.append((Pin(train=train), "Cancel", "It does not run at all."))
        return found

    def situation(self, train: str) -> str:
        hit = self._hits[train]
        due = f"{self._station(train, hit.last_clear)} at {clock(hit.run.departs[hit.last_clear])}"
        under_way = f"Under way; it can change from {self._station(train, hit.position)} on. "
        return f"{under_way * bool(hit.position)}Due to leave {due}."

    def _station(self, train: str, position: int) -> str:
        return self.case.stations[self.track.stations(self.planned(train))[position]].label

    def _planned_with(self, pins: Sequence[Pin]) -> tuple[Scenario, Plan]:
        """Undecided trains are taken off the line, so that the solver has nothing to fill in."""
        every = {train: Pin(train=train) for train in self.asked} | {p.train: p for p in pins}
        scenario = self.scenario.model_copy(update={"pins": tuple(every.values())})
        return scenario, respond(self.case, scenario).plan

    def fates(self, pins: Sequence[Pin]) -> list[Fate]:
        sound = {pin.train: pin for pin in pins}
        found: dict[str, Fate] = {}
        while True:
            _, plan = self._planned_with(list(sound.values()))
            assigned = {a.train: a for a in plan.assignments if a.train in sound}
            if not (unfit := [train for train in sound if not assigned[train].pinned]):
                break
            # The solver's stand-in for the first may be all that is in the way of the others.
            train, why = next(
                (train, note.removeprefix(lead))
                for note in plan.notes
                for train in unfit
                if note.startswith(lead := f"The pin on {train} is set aside: ")
            )
            found[train] = replace(self._as_asked(sound.pop(train)), fault=why[0].upper() + why[1:])
        for train, a in assigned.items():
            penalty = float(self.prices[-1]) * (a.cost >= self.prices[-1])
            found[train] = Fate(
                sound[train], a.count, a.outcome, a.segments, a.cost, penalty, float(a.added_min)
            )
        return [found[pin.train] for pin in pins]

    def _as_asked(self, pin: Pin) -> Fate:
        outcome: Outcome = "diverted" if pin.segments else "cancelled"
        if pin.action:
            outcome = "held" if pin.action == "hold" else "turned"
        return Fate(pin, self.asked[pin.train], outcome, () if pin.action else pin.segments)

    def violations(self, fates: Sequence[Fate]) -> list[str]:
        return check(self.case, *self._planned_with([fate.pin for fate in fates]))
