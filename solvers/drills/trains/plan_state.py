"""A trainee's plan as it stands: each decision's result, and how full the line is."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solvers.drills.marking import UNWORKABLE, money
from solvers.drills.trains.rules import DecisionResult, DrillRules
from solvers.railway import Pin
from solvers.railway.fit import require_fit
from solvers.track.track import Floats, Ints
from solvers.words import counted, listed


class PlanState:
    def __init__(self, rules: DrillRules, pins: Sequence[Pin], timings: Sequence[Pin] = ()) -> None:
        self.rules = rules
        pins = [pin for pin in pins if pin.train in rules.asked]
        require_fit(rules.case, rules.scenario.model_copy(update={"pins": tuple(pins)}))
        self.evaluation = rules.evaluate(pins, timings)
        decision_results = self.evaluation.decision_results
        self.load: Floats = np.zeros(rules.track.slot_count)
        for result in decision_results:
            np.add.at(self.load, self.slots(result), result.count)
        self.overloaded: Ints = np.flatnonzero((self.load > rules.free) & (self.load > 0))
        self.decision_results = [
            replace(result, fault=result.fault or self._overload(result))
            for result in decision_results
        ]
        self.undecided = Counter(rules.asked)
        for result in decision_results:
            self.undecided -= Counter({result.pin.train: result.count})

    def slots(self, result: DecisionResult) -> Ints:
        """A train that is sent over track that it cannot use takes none."""
        train, arcs = result.pin.train, self.rules.arcs(result.pin.train, result.segments)
        is_barred = result.fault and not self.rules.usable(train)[list(arcs)].all()
        return self.rules.slots(train, () if is_barred else arcs)

    def _overload(self, result: DecisionResult) -> str:
        slots = self.slots(result)
        over = slots[np.isin(slots, self.overloaded)]
        return f"{self.rules.track.label(over[0])} is overloaded." if len(over) else ""

    def of(self, train: str) -> list[DecisionResult]:
        return [result for result in self.decision_results if result.pin.train == train]

    def on(self, slot: int) -> list[DecisionResult]:
        return [result for result in self.decision_results if slot in self.slots(result)]

    def room_for(self, train: str) -> Floats:
        """What each slot has left, if that train gives up its own place."""
        room = self.rules.free - self.load
        for result in () if self.undecided[train] else self.of(train):
            np.add.at(room, self.slots(result), result.count)
        return room

    @property
    def cost(self) -> float:
        return (
            sum(result.count * result.cost for result in self.decision_results)
            + self.evaluation.knock_on_cost
        )

    @property
    def added_cost(self) -> float:
        """The money that the whole plan costs beyond the timetable's."""
        own = sum(result.count * self.added(result) for result in self.decision_results)
        return own + self.evaluation.knock_on_cost

    @property
    def is_workable(self) -> bool:
        return not (self.undecided or any(result.fault for result in self.decision_results))

    @property
    def sound_trains(self) -> float:
        """Those without a fault. On overloaded track, only as many as are too many are at fault."""

        def share(result: DecisionResult) -> float:
            if not result.fault or result.fault != self._overload(result):
                return not result.fault
            over = np.intersect1d(self.slots(result), self.overloaded)
            return max(0.0, float(np.min(self.rules.free[over] / self.load[over])))

        return sum(result.count * share(result) for result in self.decision_results)

    def added(self, result: DecisionResult) -> float:
        """The money that one of its trains costs beyond the timetable's."""
        return result.cost - result.penalty - self.rules.planned_cost(result.pin.train)

    @property
    def result(self) -> str:
        if any(result.fault for result in self.decision_results):
            return UNWORKABLE
        unpriced = sum(result.count for result in self.decision_results if result.penalty)
        lost = f" and {counted(unpriced, 'train')} lost" if unpriced else ""
        return money(self.rules.case, self.added_cost, signed=True) + lost

    def words(self, result: DecisionResult) -> str:
        """Such as "diverted via Hefei, +48 min"."""
        train = result.pin.train
        late = f", +{result.late_min:.0f} min" if result.late_min >= 0.5 else ""
        if result.outcome == "diverted":
            return (
                f"diverted {self.rules.way(train, self.rules.arcs(train, result.segments))}{late}"
            )
        if result.way:
            return f"{result.outcome} {result.way}{late}"
        return {"planned": "kept on its route"}.get(result.outcome, result.outcome) + late

    @property
    def faults(self) -> list[str]:
        """Trains that share an overloaded stretch are named once, at its worst place."""
        found: dict[object, str] = {}
        spare = self.rules.free - self.load
        for slot in sorted(self.overloaded.tolist(), key=spare.__getitem__):
            names = tuple(dict.fromkeys(result.pin.train for result in self.on(slot)))
            free, load = self.rules.free[slot], self.load[slot]
            room = (
                f"room for {counted(free, 'more train')}, not {load:.0f}" if free > 0 else "no room"
            )
            found.setdefault(names, f"{self.rules.track.label(slot)} has {room}: {listed(names)}.")
        for result in self.decision_results:
            if result.fault and not self._overload(result):
                found[result] = f"{result.pin.train} cannot be {self.words(result)}. {result.fault}"
        return list(found.values())
