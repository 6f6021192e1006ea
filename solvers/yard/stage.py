"""One stage of the yard as numbers, and the times that follow from the two orders."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solvers.fuzzy import Trapezoid
from solvers.railway import Case, Scenario
from solvers.railway.fit import require_fit
from solvers.yard.rules import rules_of

Order = tuple[int, ...]
Wagons = NDArray[np.int64]
Score = tuple[float, float]

EPSILON_MIN = 1e-6


class Stage:
    """Arrivals are numbered in the order they become ready, and departures by their deadlines."""

    def __init__(self, case: Case, scenario: Scenario) -> None:
        require_fit(case, scenario)
        self.rules = rules = rules_of(case, scenario)
        self.changes = changes = scenario.yard
        coming = [train for train in case.yard_arrivals if train.id not in changes.cancelled]
        due = {
            t.id: t.arrives + changes.delays_min.get(t.id, 0)
            for t in coming
            if t.arrives is not None
        }
        self.stock = [train for train in coming if train.arrives is None]
        self.arrivals = sorted((t for t in coming if t.id in due), key=lambda t: due[t.id])
        self.departures = sorted(case.yard_departures, key=lambda train: train.departs)
        named = [
            *(d for t in case.yard_arrivals for d in t.wagons),
            *(d for t in self.departures for d in t.directions),
        ]
        self.directions = list(dict.fromkeys(named))

        self.due = [due[train.id] for train in self.arrivals]
        lead = rules.lag.allowed + rules.arrival_inspection_min
        self.ready = [max(rules.start, time + lead) for time in self.due]
        self.wagons: Wagons = np.array(
            [[t.wagons.get(d, 0) for d in self.directions] for t in (*self.stock, *self.arrivals)],
            dtype=np.int64,
        ).reshape(len(coming), len(self.directions))
        """A row for each stock, then for each arrival."""
        self.opening: Wagons = self.wagons[: len(self.stock)].sum(axis=0)
        self.brought: Wagons = self.wagons[len(self.stock) :]

        lead = rules.departure_inspection_min + rules.convoy_min + rules.assembly.allowed
        self.latest = [train.departs - lead for train in self.departures]
        """The latest that each departure's assembly can start."""
        self.takes = [
            sorted({self.directions.index(d) for d in t.directions}) for t in self.departures
        ]
        self.sizes = [
            Trapezoid(*changes.sizes or (t.size_min, t.size_low, t.size_high, t.size_max))
            for t in self.departures
        ]
        self.saves = [rules.end - train.departs for train in self.departures]
        """The minutes of residence saved by each wagon that leaves on a departure."""
        since = [rules.start] * len(self.stock) + [train.arrives or 0.0 for train in self.arrivals]
        self.residence_if_none_leave = float(
            self.wagons.sum(axis=1) @ (rules.end - np.array(since))
        )

    def fewest(self, departure: int) -> int:
        """A train of no wagons is no train, whatever its trapezoid says."""
        return max(1, self.sizes[departure].least)

    def score(self, satisfaction: float, saved_min: float) -> Score:
        """Higher is better: satisfaction first, unless the user has given it a price."""
        if (worth := self.changes.satisfaction_worth_min) is None:
            return round(satisfaction, 7), round(saved_min, 4)
        return round(worth * satisfaction + saved_min, 4), 0.0

    def hump_start(self, earliest: float) -> float:
        """The first time from `earliest` at which a whole train can be humped."""
        for closes, reopens in self.rules.hump_closed:
            if earliest < reopens and earliest + self.rules.hump.allowed > closes + EPSILON_MIN:
                earliest = reopens
        return earliest

    def hump_ends(self, order: Order) -> list[float]:
        """When each train of `order` is over the hump, if each goes as early as it can."""
        ends, free, minutes = [], self.rules.start, self.rules.hump.allowed
        for arrival in order:
            free = self.hump_start(max(free, self.ready[arrival])) + minutes
            ends.append(free)
        return ends

    def assembly_starts(self, order: Sequence[int]) -> dict[int, float]:
        """The latest start of each departure of `order`, with the engines taking turns."""
        starts: dict[int, float] = {}
        busy_from = [float("inf")] * self.rules.engines
        for turn, departure in enumerate(reversed(order)):
            engine = turn % self.rules.engines
            start = min(self.latest[departure], busy_from[engine] - self.rules.assembly.allowed)
            starts[departure] = busy_from[engine] = start
        return starts
