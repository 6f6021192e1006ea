"""The paths of one extra train along one route."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import ceil, inf

import numpy as np

from solvers.fuzzy import MEMBERSHIPS, Outline
from solvers.insertion import explain
from solvers.insertion.chain import Chain, WaitingCost, least, ranked, shortest_chain
from solvers.insertion.line import TOUCH_MIN, Line, Obstacles
from solvers.insertion.network import certainty
from solvers.insertion.plan import DeadEnd, Gaps, Hazard, Path, Side
from solvers.insertion.risk import Exposure, Risk
from solvers.milp import Budget
from solvers.railway import ExtraTrain, InsertionChanges
from solvers.track.track import Arcs, Floats

USUAL_WINDOW_MIN = 12 * 60
MOST_WAITING_MIN = 8 * 60
"""Beyond the window: how much longer than its running time the journey may take."""
_GAPS_AROUND_MIN = 180
_WELL_APART_MIN = 30


def window_of(train: ExtraTrain) -> tuple[float, float]:
    return (
        train.earliest,
        train.earliest + USUAL_WINDOW_MIN if train.latest is None else train.latest,
    )


class Search:
    """Prices every (section, step) once, and finds chains through them for several aims."""

    def __init__(
        self,
        obstacles: Obstacles,
        risk: Risk,
        train: ExtraTrain,
        changes: InsertionChanges,
        arcs: Arcs,
        budget: Budget | None = None,
    ) -> None:
        self._obstacles, self._risk, self._train, self._changes = obstacles, risk, train, changes
        self._track, self._budget = obstacles.diagram.track, budget or Budget(inf)
        self.line = self._lay_out(arcs)
        self.running_min = float(self.line.run_min.sum())
        self._sections = [obstacles.section(self.line, index) for index in range(len(arcs))]
        self._chains: dict[tuple[float, tuple[float, ...]], Chain] = {}

    def _lay_out(self, arcs: Arcs) -> Line:
        track, train, step_min = self._track, self._train, self._changes.step_min
        stations = [track.case.stations[s] for s in track.stations(arcs)]
        dwell_min, vias = np.zeros(len(stations)), list(train.vias)
        for index, station in enumerate(stations[:-1]):
            while vias and vias[0] == station.id:
                dwell_min[index] = train.dwell_min * (index > 0)
                del vias[0]
        # To the second, and never faster than the line allows.
        run_min = np.ceil(np.round(60 * track.minutes(train.type)[list(arcs)], 6)) / 60
        start, end = window_of(train)
        if train.window == "leave":
            steps = ceil((end + MOST_WAITING_MIN - start) / step_min) + 1
        else:
            last = end - run_min.sum() - dwell_min.sum()
            steps = int((end - start + MOST_WAITING_MIN) / step_min) + 1
            start = last - (steps - 1) * step_min
        can_wait = np.array([station.loop for station in stations])
        return Line(arcs, run_min, dwell_min, can_wait, start, step_min, steps)

    @cached_property
    def _off_window(self) -> Floats:
        """For each step: the minutes between the window's best end and the train's time.

        That end is its start for leaving, and its close for arriving. Outside, it is infinite.
        """
        is_leaving, (start, end) = self._train.window == "leave", window_of(self._train)
        times = self.line.departures(0 if is_leaving else -1)
        is_inside = (start - TOUCH_MIN <= times) & (times <= end + TOUCH_MIN)
        return np.where(is_inside, np.abs(times - (start if is_leaving else end)), np.inf)

    @cached_property
    def _running(self) -> list[Floats]:
        """The labels of the paper's vertical arcs."""
        ranking, labels = self._changes.ranking, []
        for index, section in enumerate(self._sections):
            times = self.line.departures(index)
            free = section.is_free(times)
            stopped, hinders = self._risk.exposures(section, self.line.run_min[index], times[free])
            losses = ranked(stopped.loss + hinders.loss, ranking)
            labels.append(np.full((len(times), losses.shape[1]), np.inf))
            labels[-1][free] = losses
        return labels

    def _outcomes(
        self, patience: float = 1, unlike: tuple[float, ...] = ()
    ) -> tuple[Chain, Floats]:
        """The chain if waiting costs `1 / patience` as much, and its labels at the end."""
        risk, is_leaving = self._risk, self._train.window == "leave"
        waiting = WaitingCost(risk.wait_cost_per_min / patience, risk.stop_cost)
        lost = np.full((self.line.steps, self._running[0].shape[1]), np.inf)
        is_inside = np.isfinite(self._off_window)
        lost[is_inside] = waiting.per_min * self._off_window[is_inside, None]
        if (patience, unlike) not in self._chains:
            opening = lost.copy() if is_leaving else np.zeros_like(lost)
            for departs in unlike:
                opening[np.abs(self.line.departures(0) - departs) < _WELL_APART_MIN] = np.inf
            self._chains[patience, unlike] = shortest_chain(
                self.line,
                self._obstacles,
                opening,
                self._running.__getitem__,
                waiting,
                self._budget,
            )
        chain = self._chains[patience, unlike]
        if chain.reach < len(self.line.arcs):
            return chain, np.full_like(lost, np.inf)
        return chain, chain.labels if is_leaving else chain.labels + lost

    def cheapest(
        self, name: str, *, patience: float = 1, unlike: Sequence[Path] = ()
    ) -> Path | None:
        """The least cost among paths that leave and arrive well apart from those in `unlike`."""
        chain, labels = self._outcomes(patience, tuple(path.calls[0].departs for path in unlike))
        labels, arrivals = labels.copy(), self.line.departures(-1)
        for path in unlike:
            labels[np.abs(arrivals - path.calls[-1].arrives) < _WELL_APART_MIN] = np.inf
        step = least(labels)
        return None if step is None else self._path(name, chain.steps(step))

    def earliest(self, name: str) -> Path | None:
        chain, labels = self._outcomes()
        reached = np.flatnonzero(np.isfinite(labels[:, 0]))
        return self._path(name, chain.steps(int(reached[0]))) if len(reached) else None

    def stuck_at(self) -> Arcs:
        """The one arc that the train cannot get through; none if it can reach the end."""
        reach = self._outcomes()[0].reach
        return self.line.arcs[reach : reach + 1]

    def dead_end(self) -> DeadEnd:
        chain, line = self._outcomes()[0], self.line
        reached = np.flatnonzero(np.isfinite(chain.labels[:, 0])).tolist() or [0]
        calls = explain.timings(line, self._obstacles, chain.steps(reached[0]))
        if chain.reach == len(line.arcs):
            wanted = np.flatnonzero(np.isfinite(self._off_window)).tolist()
            reason = explain.misses_window(line, self._obstacles, wanted)
            remedy = "Widen the window."
        else:
            reason, remedy = explain.why_stuck(line, self._obstacles, chain.reach, reached)
        segments = self._track.segment_ids(line.arcs)
        return DeadEnd(calls=calls, segments=segments, reason=reason, remedy=remedy)

    def _path(self, name: str, steps: Sequence[int]) -> Path:
        line, risk = self.line, self._risk
        hazards = tuple(self._hazards(line.times(steps)[1]))
        waits = np.diff(steps[:-1]) * line.step_min
        stops = np.count_nonzero(waits[line.dwell_min[1:-1] == 0])
        off_window = self._off_window[steps[0 if self._train.window == "leave" else -1]]
        nothing = Outline((0.0,) * len(MEMBERSHIPS))
        return Path(
            name=name,
            calls=explain.timings(line, self._obstacles, steps),
            segments=self._track.segment_ids(line.arcs),
            hindering=sum((h.loss for h in hazards if h.kind == "hindering"), nothing),
            stopping=sum((h.loss for h in hazards if h.kind == "stopping"), nothing),
            waiting=float(
                risk.wait_cost_per_min * (waits.sum() + off_window) + risk.stop_cost * stops
            ),
            hazards=hazards,
            gaps=self._gaps(*line.times(steps)[1][[0, -1]]),
            certainty=certainty(self._track, line.arcs, self._changes.logic),
        )

    def _gaps(self, since: float, until: float) -> Gaps:
        around = since - _GAPS_AROUND_MIN, until + _GAPS_AROUND_MIN
        return tuple(tuple(section.gaps(*around)) for section in self._sections)

    def _hazards(self, departs: Floats) -> Iterator[Hazard]:
        runs = self._obstacles.diagram.runs
        for index, section in enumerate(self._sections):
            stopped, hinders = self._risk.exposures(
                section, self.line.run_min[index], departs[[index]]
            )
            sides: dict[Side, Exposure] = {"stopping": stopped, "hindering": hinders}
            for kind, side in sides.items():
                if side.run[0] >= 0:
                    chance, loss = (
                        Outline(tuple(row[0].tolist())) for row in (side.chance, side.loss)
                    )
                    train, slack_min = runs[side.run[0]].train, float(side.slack_min[0])
                    yield Hazard(index, train, kind, slack_min, chance, loss)
