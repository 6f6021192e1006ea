"""A trainee's plan as it stands: each decision's result, and how full the line is."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solvers.drills.marking import UNWORKABLE, money
from solvers.drills.trains.rules import Fate, Rules
from solvers.railway import Pin
from solvers.railway.scenario import require_fit
from solvers.track.track import Floats, Ints
from solvers.words import counted, listed


class Standing:
    def __init__(self, rules: Rules, pins: Sequence[Pin], timings: Sequence[Pin] = ()) -> None:
        self.rules = rules
        pins = [pin for pin in pins if pin.train in rules.asked]
        require_fit(rules.case, rules.scenario.model_copy(update={"pins": tuple(pins)}))
        self.evaluation = rules.evaluate(pins, timings)
        fates = self.evaluation.fates
        self.load: Floats = np.zeros(rules.track.slot_count)
        for fate in fates:
            np.add.at(self.load, self.slots(fate), fate.count)
        self.overloaded: Ints = np.flatnonzero((self.load > rules.free) & (self.load > 0))
        self.fates = [replace(fate, fault=fate.fault or self._overload(fate)) for fate in fates]
        self.undecided = Counter(rules.asked)
        for fate in fates:
            self.undecided -= Counter({fate.pin.train: fate.count})

    def slots(self, fate: Fate) -> Ints:
        """A train that is sent over track that it cannot use takes none."""
        train, arcs = fate.pin.train, self.rules.arcs(fate.pin.train, fate.segments)
        is_barred = fate.fault and not self.rules.usable(train)[list(arcs)].all()
        return self.rules.slots(train, () if is_barred else arcs)

    def _overload(self, fate: Fate) -> str:
        slots = self.slots(fate)
        over = slots[np.isin(slots, self.overloaded)]
        return f"{self.rules.track.label(over[0])} is overloaded." if len(over) else ""

    def of(self, train: str) -> list[Fate]:
        return [fate for fate in self.fates if fate.pin.train == train]

    def on(self, slot: int) -> list[Fate]:
        return [fate for fate in self.fates if slot in self.slots(fate)]

    def room_for(self, train: str) -> Floats:
        """What each slot has left, if that train gives up its own place."""
        room = self.rules.free - self.load
        for fate in () if self.undecided[train] else self.of(train):
            np.add.at(room, self.slots(fate), fate.count)
        return room

    @property
    def cost(self) -> float:
        return sum(fate.count * fate.cost for fate in self.fates) + self.evaluation.knock_on_cost

    @property
    def added_cost(self) -> float:
        """The money that the whole plan costs beyond the timetable's."""
        own = sum(fate.count * self.added(fate) for fate in self.fates)
        return own + self.evaluation.knock_on_cost

    @property
    def is_workable(self) -> bool:
        return not (self.undecided or any(fate.fault for fate in self.fates))

    @property
    def sound_trains(self) -> float:
        """Those without a fault. On overloaded track, only as many as are too many are at fault."""

        def share(fate: Fate) -> float:
            if not fate.fault or fate.fault != self._overload(fate):
                return not fate.fault
            over = np.intersect1d(self.slots(fate), self.overloaded)
            return max(0.0, float(np.min(self.rules.free[over] / self.load[over])))

        return sum(fate.count * share(fate) for fate in self.fates)

    def added(self, fate: Fate) -> float:
        """The money that one of its trains costs beyond the timetable's."""
        return fate.cost - fate.penalty - self.rules.planned_cost(fate.pin.train)

    @property
    def result(self) -> str:
        if any(fate.fault for fate in self.fates):
            return UNWORKABLE
        unpriced = sum(fate.count for fate in self.fates if fate.penalty)
        lost = f" and {counted(unpriced, 'train')} lost" if unpriced else ""
        return money(self.rules.case, self.added_cost, signed=True) + lost

    def words(self, fate: Fate) -> str:
        """Such as "diverted via Hefei, +48 min"."""
        train = fate.pin.train
        late = f", +{fate.late_min:.0f} min" if fate.late_min >= 0.5 else ""
        if fate.outcome == "diverted":
            return f"diverted {self.rules.way(train, self.rules.arcs(train, fate.segments))}{late}"
        if fate.way:
            return f"{fate.outcome} {fate.way}{late}"
        return {"planned": "kept on its route"}.get(fate.outcome, fate.outcome) + late

    @property
    def faults(self) -> list[str]:
        """Trains that share an overloaded stretch are named once, at its worst place."""
        found: dict[object, str] = {}
        spare = self.rules.free - self.load
        for slot in sorted(self.overloaded.tolist(), key=spare.__getitem__):
            names = tuple(dict.fromkeys(fate.pin.train for fate in self.on(slot)))
            free, load = self.rules.free[slot], self.load[slot]
            room = (
                f"room for {counted(free, 'more train')}, not {load:.0f}" if free > 0 else "no room"
            )
            found.setdefault(names, f"{self.rules.track.label(slot)} has {room}: {listed(names)}.")
        for fate in self.fates:
            if fate.fault and not self._overload(fate):
                found[fate] = f"{fate.pin.train} cannot be {self.words(fate)}. {fate.fault}"
        return list(found.values())
