"""Timing an extra train along a given route: when it leaves, and where it waits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from solvers import insertion
from solvers.drills import marking
from solvers.drills.drill import Decisions, refusal
from solvers.drills.marking import Debrief, Lesson, money
from solvers.insertion import Hazard, Path, Timing
from solvers.insertion.line import TOUCH_MIN
from solvers.insertion.risk import Risk
from solvers.insertion.search import Search, window_of
from solvers.insertion.solver import obstacles_in
from solvers.railway import Case, Scenario
from solvers.railway.times import clock
from solvers.words import listed

_LEAST_NOTABLE_SHARE = 0.01


@dataclass(frozen=True)
class TraineeTimes:
    """The trainee's times."""

    waits_min: tuple[int, ...]
    calls: tuple[Timing, ...]
    faults: dict[int, str]
    """By the position of the station that the train cannot leave then."""
    path: Path | None
    """With its risks priced, if it can be run."""


class _ManualSearch(Search):
    """Prices a given chain of steps exactly as the search prices its own."""

    def priced(self, steps: Sequence[int]) -> Path:
        return self._path("Yours", steps)


class ExtraTask:
    def __init__(self, case: Case, scenario: Scenario) -> None:
        if not (train := scenario.insertion.train):
            raise refusal("The drill asks for no extra train.", "Set one in the Extra train tab.")
        plan = insertion.solve(case, scenario, train)
        if plan.dead_end:
            raise refusal(
                f"The extra train has no path. {plan.dead_end.reason}", "Ask for another."
            )
        self.case, self.scenario, self.train, self._best = case, scenario, train, plan.paths[0]
        self.segments = self._best.segments
        self.stations = case.stations_along(train.origin, self.segments)
        self.obstacles = obstacles_in(case, scenario, ())
        risk = Risk(self.obstacles.diagram, train, scenario.insertion)
        arcs = self.obstacles.diagram.track.arcs(train.origin, self.segments)
        self._search = _ManualSearch(self.obstacles, risk, train, scenario.insertion, arcs)
        self.line = self._search.line
        self._sections = [self.obstacles.section(self.line, index) for index in range(len(arcs))]

    def board(self, decisions: Decisions) -> TraineeTimes:
        waits = (decisions.waits_min + (0,) * len(self.segments))[: len(self.segments)]
        steps = list(accumulate((*waits, 0)))
        arrives, departs = (times.tolist() for times in self.line.times(steps))
        calls = tuple(map(Timing, self.stations, arrives, departs))
        faults = dict(self._faults(waits, calls))
        return TraineeTimes(waits, calls, faults, None if faults else self._search.priced(steps))

    def _faults(self, waits: Sequence[int], calls: Sequence[Timing]) -> Iterator[tuple[int, str]]:
        for index, (section, call) in enumerate(zip(self._sections, calls, strict=False)):
            meets = (section.since + TOUCH_MIN < call.departs) & (
                call.departs < section.until - TOUCH_MIN
            )
            if meets.any():
                names = [self.obstacles.diagram.runs[run].train for run in section.run[meets]]
                yield index, f"It conflicts with {listed(names)} on {self._label(index)}."
            elif not section.is_free(np.array([call.departs]))[0]:
                yield index, f"{self._label(index)} is closed then."
            if index and waits[index] and not self.line.can_wait[index]:
                yield index, f"{self._name(index)} has no loop to wait in."
        for index, call in enumerate(calls):
            number = self.obstacles.diagram.track.station_number[call.station]
            spans = (closure.span for closure in self.obstacles.at_station(number))
            if any(a <= call.departs and call.arrives < b - TOUCH_MIN for a, b in spans):
                yield index, f"{self._name(index)} is closed then."
        (start, end), is_leaving = window_of(self.train), self.train.window == "leave"
        time = calls[0].departs if is_leaving else calls[-1].arrives
        if not start - TOUCH_MIN <= time <= end + TOUCH_MIN:
            yield 0, f"It must {self.train.window} between {clock(start)} and {clock(end)}."
        elif sum(waits) >= self.line.steps:
            yield 0, "It waits too long on the way."

    def _name(self, index: int) -> str:
        return self.case.station[self.stations[index]].label

    def _label(self, index: int) -> str:
        return f"{self._name(index)} – {self._name(index + 1)}"

    def hint(self, decisions: Decisions) -> str:
        own = self.board(decisions)
        if own.path is None:
            first = min(own.faults)
            loop = max(i for i in range(first + 1) if not i or self.line.can_wait[i])
            return (
                f"{own.faults[first]} Change the wait at {self._name(loop)} until your line "
                "clears the other in the diagram. Waiting at the origin saves a stop."
            )
        worst = max(own.path.hazards, key=lambda hazard: hazard.loss.yager, default=None)
        if worst and worst.loss.yager > own.path.waiting / 4:
            return f"The greatest risk: {self.risk(worst)} Each minute more between them helps."
        return "Most of the loss is waiting. Is there an earlier gap, or a way with a stop fewer?"

    def risk(self, hazard: Hazard) -> str:
        side = "ahead of" if hazard.kind == "hindering" else "behind"
        spare = f"{hazard.slack_min:.0f} min to spare"
        return f"it runs {side} {hazard.train} on {self._label(hazard.section)} with {spare}."

    def debrief(self, decisions: Decisions) -> Debrief:
        own, best = self.board(decisions), self._best
        faults, lessons = list(own.faults.values()), []
        if own.path and not (
            faults := insertion.check(self.case, self.scenario, self.train, own.path)
        ):
            marks = marking.marks_for(own.path.cost.yager - best.cost.yager, best.cost.yager)
            if marks < marking.FULL_MARKS:
                lessons = sorted(self._lessons(own.path), key=lambda entry: -entry[0])
        else:
            marks = marking.marks_if_unworkable(1 - len(faults) / len(self.stations))
        steps = [round(c.departs - self.line.departures(i)[0]) for i, c in enumerate(best.calls)]
        return Debrief(
            marks=marks,
            faults=tuple(faults),
            own_result=self.result(None if faults else own.path),
            best_result=self.result(best),
            is_proven=True,
            lessons=tuple(lesson for _, lesson in lessons[: marking.MOST_LESSONS]),
            best=Decisions(waits_min=tuple(np.diff([0, *steps[:-1]]).tolist())),
        )

    def result(self, path: Path | None) -> str:
        return f"{money(self.case, path.cost.yager)} expected loss" if path else marking.UNWORKABLE

    def _lessons(self, own: Path) -> Iterator[tuple[float, Lesson]]:
        best, least = self._best, max(0.5, _LEAST_NOTABLE_SHARE * self._best.cost.yager)
        if (lost := own.waiting - best.waiting) >= least:
            words = f"Yours {self._story(own)}. The best path {self._story(best)}."
            yield lost, Lesson("Waiting", money(self.case, lost, signed=True), words)
        for index in range(len(self.segments)):
            mine, theirs = ([h for h in p.hazards if h.section == index] for p in (own, best))
            lost = sum(h.loss.yager for h in mine) - sum(h.loss.yager for h in theirs)
            if lost >= least:
                words = (
                    f"A small delay would force a stop: "
                    f"{self.risk(max(mine, key=lambda h: h.loss.yager))} You left "
                    f"{self._name(index)} at {clock(own.calls[index].departs)}, and the best path "
                    f"at {clock(best.calls[index].departs)}."
                )
                yield lost, Lesson(self._label(index), money(self.case, lost, signed=True), words)

    def _story(self, path: Path) -> str:
        waits = [
            f"{call.departs - call.arrives:.0f} min at {self._name(index)}"
            for index, call in enumerate(path.calls[1:-1], 1)
            if call.departs - call.arrives >= 0.5
        ]
        on_the_way = f"waits {listed(waits)}" if waits else "runs through"
        return f"leaves at {clock(path.calls[0].departs)} and {on_the_way}"
