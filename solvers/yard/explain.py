"""A schedule as a work order: which wagons go where, when, and why a train is not formed."""

from collections.abc import Iterator

import numpy as np

from solvers.words import counted
from solvers.yard.allocation import Schedule
from solvers.yard.plan import Assembly, Cut, Humping, Unformed
from solvers.yard.stage import EPSILON_MIN, Stage

# A train assembled sooner than this before it must be would only block a track.
_MOST_SLACK_MIN = 120


class WorkOrder:
    def __init__(self, stage: Stage, schedule: Schedule) -> None:
        self._stage, self._schedule = stage, schedule
        self._ends = stage.hump_ends(schedule.hump)
        self._latest = stage.assembly_starts(schedule.assembly)
        stocks = len(stage.stock)
        self._rows = [*range(stocks), *(stocks + i for i in schedule.hump)]
        """The rows of `stage.wagons` in the order their wagons are sorted."""
        self._sorted_at = dict(
            zip(self._rows, [stage.rules.start] * stocks + self._ends, strict=True)
        )
        self._names = [train.id for train in (*stage.stock, *stage.arrivals)]
        self._left = stage.wagons.copy()

        self.departures = tuple(self._assemble())
        self.left = tuple(
            Cut(self._names[row], stage.directions[d], int(self._left[row, d]))
            for row in self._rows
            for d in np.flatnonzero(self._left[row]).tolist()
        )

    @property
    def hump(self) -> tuple[Humping, ...]:
        stage = self._stage
        return tuple(
            Humping(
                train=stage.arrivals[i].id,
                arrives=stage.due[i],
                ready=stage.ready[i],
                start=end - stage.rules.hump.allowed,
                end=end,
            )
            for i, end in zip(self._schedule.hump, self._ends, strict=True)
        )

    @property
    def unformed(self) -> tuple[Unformed, ...]:
        stage = self._stage
        return tuple(
            Unformed(
                train=train.id,
                departs=train.departs,
                deadline=stage.latest[j] + stage.rules.assembly.allowed,
                sizes=stage.sizes[j],
                reason=self._why_not(j),
            )
            for j, train in enumerate(stage.departures)
            if j not in self._latest
        )

    def _assemble(self) -> Iterator[Assembly]:
        """The longest-waiting wagons go first, and each train is assembled early.

        The search times trains as late as possible. Starting sooner turns that into slack.
        """
        stage, minutes = self._stage, self._stage.rules.assembly.allowed
        free = [stage.rules.start] * stage.rules.engines
        for turn, j in enumerate(sorted(self._latest, key=self._latest.__getitem__)):
            cuts, engine = [], turn % len(free)
            start = max(free[engine], self._latest[j] - _MOST_SLACK_MIN)
            for d in stage.takes[j]:
                wanted = int(self._schedule.taken[j, d])
                for row in self._rows:
                    if count := min(wanted, int(self._left[row, d])):
                        cuts.append(Cut(self._names[row], stage.directions[d], count))
                        self._left[row, d] -= count
                        wanted, start = wanted - count, max(start, self._sorted_at[row])
            free[engine] = start + minutes
            yield Assembly(
                train=stage.departures[j].id,
                departs=stage.departures[j].departs,
                deadline=stage.latest[j] + minutes,
                start=start,
                end=start + minutes,
                engine=engine + 1,
                wagons=tuple(cuts),
                sizes=stage.sizes[j],
            )

    def _why_not(self, j: int) -> str:
        stage, latest, takes = self._stage, self._stage.latest[j], self._stage.takes[j]
        if latest < stage.rules.start - EPSILON_MIN:
            return "It would have to be assembled before the stage starts."
        if not stage.sizes[j].most:
            return "Its greatest size is 0 wagons."

        def sorted_by(time: float) -> np.ndarray:
            rows = [row for row, at in self._sorted_at.items() if at <= time + EPSILON_MIN]
            return np.asarray(stage.wagons[rows][:, takes].sum(axis=0))

        def unclaimed_at(time: float) -> np.ndarray:
            others = [k for k, start in self._latest.items() if start <= time]
            return np.asarray(sorted_by(time) - self._schedule.taken[others][:, takes].sum(axis=0))

        later = [latest, *(start for start in self._latest.values() if start > latest)]
        spare = int(np.min([unclaimed_at(time) for time in later], axis=0).sum())
        if (short := stage.fewest(j) - spare) <= 0:
            return "Its wagons are there, but assembling it in time would not improve the plan."
        names = " or ".join(stage.directions[d] for d in takes)
        words = [f"{counted(short, 'wagon')} short for {names}."]
        if claimed := int(sorted_by(latest).sum()) - spare:
            words.append(f"Other trains take {claimed}.")
        arrived = [i for i, due in enumerate(stage.due) if due <= latest]
        in_yard = int(stage.opening[takes].sum() + stage.brought[arrived][:, takes].sum())
        if (unsorted := in_yard - int(sorted_by(latest).sum())) > 0:
            words.append(f"{unsorted} more have arrived, but are not humped in time.")
        return " ".join(words)
