"""What a trainee's decisions come to, over a whole period or on the clock.

Neither lets the solver decide for a train: one that has no sound decision takes no track.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solvers.drills.drill import refusal
from solvers.railway import Case, Pin, Scenario
from solvers.railway.clock import clock
from solvers.repathing import Assignment, Plan
from solvers.repathing.model import Model
from solvers.repathing.plan import Outcome
from solvers.repathing.tariff import tariff_of
from solvers.response import check, respond
from solvers.response.clock.choices import Choices
from solvers.response.clock.impact import Impact
from solvers.track.landmarks import via
from solvers.track.track import Arcs, Floats, Ints, Mask, track_of
from solvers.track.traffic import Journey, traffic_of

_MOST_NAMED = 6


@dataclass(frozen=True)
class Fate:
    """What one decision brings. Amounts are for each of its trains."""

    pin: Pin
    count: int
    outcome: Outcome
    segments: tuple[str, ...]
    cost: float = 0.0
    penalty: float = 0.0
    """The part of the cost that is no money: a cancellation that no rule prices."""
    late_min: float = 0.0
    fault: str = ""


class Rules(ABC):
    asked: dict[str, int]
    """The trains that need a decision, and how many each stands for."""
    free: Floats
    """What each slot has left for them."""
    prices: Floats
    can_split = False
    """Whether the trains of one row may be treated differently."""

    def __init__(self, case: Case, scenario: Scenario) -> None:
        self.case, self.scenario, self.track = case, scenario, track_of(case)
        self._traffic = traffic_of(case)

    def journey(self, train: str) -> Journey:
        return self._traffic.journey(self._traffic.number[train])

    def arcs(self, train: str, segments: Sequence[str]) -> Arcs:
        return self.track.arcs(self.case.train[train].origin, segments)

    def planned(self, train: str) -> Arcs:
        return self.journey(train).planned

    def planned_cost(self, train: str) -> float:
        along = tariff_of(self.case).along(self.case.train[train].type, self.planned(train))
        return float(along @ self.prices) if self.planned(train) else 0.0

    def behind(self, train: str) -> Arcs:
        """The part of its route that a train has run already."""
        return ()

    def slots(self, train: str, arcs: Arcs) -> Ints:
        """What a route takes of `free`."""
        return self.track.slots(arcs)

    def way(self, train: str, arcs: Arcs) -> str:
        """A short diversion is named by all its stations, which tells near ones apart."""
        planned = self.planned(train)
        first, last = _shared(arcs, planned), _shared(arcs[::-1], planned[::-1])
        passed = self.track.stations(arcs)[max(1, first) : len(arcs) + 1 - max(1, last)]
        if not 0 < len(passed) <= _MOST_NAMED:
            return via(self.track, planned, arcs)
        return f"via {', '.join(self.case.stations[station].label for station in passed)}"

    @abstractmethod
    def usable(self, train: str) -> Mask:
        """The open arcs that a train may be sent over."""

    @abstractmethod
    def actions(self, train: str) -> list[tuple[Pin, str, str]]:
        """What it can do other than take a new route, each with a name and a remark."""

    @abstractmethod
    def situation(self, train: str) -> str:
        """Where it is, if that matters."""

    @abstractmethod
    def fates(self, pins: Sequence[Pin]) -> list[Fate]: ...

    @abstractmethod
    def violations(self, fates: Sequence[Fate]) -> list[str]:
        """What the solver's own checker finds in a finished plan."""


def _shared(one: Arcs, other: Arcs) -> int:
    """How many arcs two routes begin with in common."""
    pairs = enumerate(zip(one, other, strict=False))
    return next((index for index, (a, b) in pairs if a != b), min(len(one), len(other)))


class ForThePeriod(Rules):
    can_split = True

    def __init__(self, case: Case, scenario: Scenario) -> None:
        super().__init__(case, scenario)
        self._model = model = Model(case, scenario)
        rows = sorted(row for flow in model.flows for row in flow.rows)
        self.asked = {case.trains[row].id: count for row, count in rows}
        self.free, self.prices = model.spare, model.prices()
        self._open = self.track.passable(model.capacity > 0)

    def usable(self, train: str) -> Mask:
        return self._open & self.track.allowed(self.case.train[train].type)

    def actions(self, train: str) -> list[tuple[Pin, str, str]]:
        return [(Pin(train=train), "Cancel", "It does not run at all.")]

    def situation(self, train: str) -> str:
        return ""

    def fates(self, pins: Sequence[Pin]) -> list[Fate]:
        return list(map(self._fate, pins))

    def _fate(self, pin: Pin) -> Fate:
        journey, arcs = self.journey(pin.train), self.arcs(pin.train, pin.segments)
        route, count = self._model.route(journey, arcs), pin.count or self.asked[pin.train]
        cost, penalty = route.cost(self.prices), float(route.quantities[-1] * self.prices[-1])
        if not arcs:
            fault = "Trains are held or turned only on the clock." * bool(pin.action)
            return Fate(pin, count, "cancelled", (), cost, penalty, fault=fault)
        faults = [
            f"{self.track.label(s)} is closed." for s in route.slots if not self._model.capacity[s]
        ]
        kind = self.case.train_type[journey.type]
        faults += [
            f"{self.case.segment_label(name)} {why}."
            for name in pin.segments
            if arcs != journey.planned and (why := kind.barred_from(self.case.segment[name]))
        ]
        minutes = float(journey.minutes(self.track)[list(arcs)].sum())
        late_min = minutes - (journey.planned_min or minutes)
        outcome: Outcome = "planned" if arcs == journey.planned else "diverted"
        return Fate(pin, count, outcome, pin.segments, cost, 0, late_min, "".join(faults[:1]))

    def violations(self, fates: Sequence[Fate]) -> list[str]:
        costs = (self._model.tariff.planned @ self.prices).tolist()
        runs = [
            Assignment(train=t.id, count=t.count, outcome="planned", segments=t.route, cost=cost)
            for t, cost in zip(self.case.trains, costs, strict=True)
            if t.count and t.id not in self.asked
        ] + [
            Assignment(
                train=f.pin.train,
                count=f.count,
                outcome=f.outcome,
                segments=f.segments,
                cost=f.cost,
            )
            for f in fates
        ]
        plan = Plan(
            status="feasible",
            cost=sum(run.count * run.cost for run in runs),
            penalty=sum(fate.count * fate.penalty for fate in fates),
            bound=0,
            seconds=0,
            assignments=tuple(runs),
            quantities={},
        )
        return check(self.case, self.scenario, plan)


class OnTheClock(Rules):
    def __init__(self, case: Case, scenario: Scenario) -> None:
        super().__init__(case, scenario)
        impact = Impact(case, scenario)
        self._hits, self._choices = impact.hits, Choices(impact, scenario, None)
        due = sorted(impact.hits.values(), key=lambda hit: hit.run.departs[hit.last_clear])
        self.asked = {hit.run.train: case.train[hit.run.train].count for hit in due}
        self.free, self.prices = impact.room(impact.planned_load()), self._choices.prices
        is_open = np.ones(self.track.slot_count, dtype=bool)
        for closure in impact.shut:
            is_open[self.track.slots_of(closure)] = False
        self._open = self.track.passable(is_open)
        _, plan = self._planned_with([])
        if any(a.outcome != "planned" and a.train not in self.asked for a in plan.assignments):
            cause = "A closure with no times hits trains with no times, beside others on the clock."
            raise refusal(cause, "Give every closure times, or none.")

    def planned(self, train: str) -> Arcs:
        return self._hits[train].run.arcs

    def behind(self, train: str) -> Arcs:
        return self.planned(train)[: self._hits[train].position]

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
