"""Which trains no longer fit, and what room there is for them."""

from collections import defaultdict
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from solvers.railway import Case, Scenario, Train
from solvers.railway.fit import require_fit
from solvers.track.state import NetworkState
from solvers.track.track import Floats, room_for
from solvers.track.traffic import Journey, traffic_of


@dataclass(frozen=True, eq=False)
class DisplacedFlow:
    """Trains of one flow that have to move."""

    journey: Journey
    max_delay_min: float | None
    rows: tuple[tuple[int, int], ...]
    """Rows of `case.trains`, each with a number of trains."""
    count: int
    staying: int
    """The flow's trains that keep the planned route."""


class Overflow:
    def __init__(self, case: Case, scenario: Scenario) -> None:
        require_fit(case, scenario)
        self.case, self.scenario = case, scenario
        self.traffic = traffic = traffic_of(case)
        self.track = traffic.track
        self.capacity = NetworkState(case, scenario).capacity()
        self._priorities = sorted({_priority(kind.priority) for kind in case.train_types})

        affected = traffic.affected(self.capacity)
        self.staying: Floats = traffic.counts * ~affected
        self.spare: Floats = self.capacity - traffic.load(self.staying)
        rows = np.flatnonzero(affected).tolist()
        burden = traffic.slot_use @ (traffic.planned_load > self.capacity).astype(float)
        for row in sorted(rows, key=lambda row: (self._claim(case.trains[row]), burden[row])):
            slots = self.track.slots(traffic.planned[row])
            self.staying[row] = (
                room_for(slots, self.spare, case.trains[row].count) if len(slots) else 0
            )
            np.subtract.at(self.spare, slots, self.staying[row])
        self.flows = self._gather(rows)

    def rank(self, train_type: str) -> int:
        """How many priorities are more important than a type's. A blank one comes last."""
        return self._priorities.index(_priority(self.case.train_type[train_type].priority))

    def _claim(self, train: Train) -> tuple[int, float]:
        """Who keeps a place on a cut line: the most important first, then the most pressed."""
        return self.rank(train.type), inf if train.max_delay_min is None else train.max_delay_min

    def _gather(self, rows: list[int]) -> list[DisplacedFlow]:
        alike = defaultdict(list)
        for row in rows:
            journey = replace(self.traffic.journey(row), stops=())
            apart = row if self.scenario.whole else None
            alike[journey, self.case.trains[row].max_delay_min, apart].append(row)
        leaving = (self.traffic.counts - self.staying).astype(int).tolist()
        return [
            DisplacedFlow(
                journey, deadline, moving, sum(n for _, n in moving), int(self.staying[own].sum())
            )
            for (journey, deadline, _), own in alike.items()
            if (moving := tuple((row, leaving[row]) for row in own if leaving[row]))
        ]


def _priority(priority: float | None) -> float:
    return inf if priority is None else priority
