"""Each train's time on the diagram's lines. Its timetable often goes far beyond them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import networkx as nx

from solvers.files.diagrams.document import DiagramTrain, Timing, TrainDiagram
from solvers.railway import Problem
from solvers.railway.times import DAY_MIN, is_overnight

_YARD_MARK = "::"
"""Joins a station's name to that of one of its yards."""
_MOST_UNTIMED, _LONGEST_AWAY_MIN = 3, 360
"""A train that is timed elsewhere has left the line if it skips more stations, or takes longer."""
_PASSENGER_NUMBER = re.compile(r"(?:[GDCZTKSYL]\d{1,4}|[1-8]\d{3})(?!\d)")
_GOODS_TYPE = re.compile("非客|货|行包")
"""Not a passenger train, goods, or parcels."""


class DiagramRun(NamedTuple):
    """A train, for as long as it stays on the lines."""

    id: str
    train: DiagramTrain
    timings: Sequence[Timing]
    """At the lines' stations, by their names, with times that go on past 24:00."""

    @property
    def has_passengers(self) -> bool:
        if self.train.carries_people != 1:
            return bool(self.train.carries_people)
        return bool(_PASSENGER_NUMBER.match(self.id)) and not _GOODS_TYPE.search(self.train.type)


class RunReader:
    """Reads the runs, and keeps count of what it leaves out."""

    def __init__(self, diagram: TrainDiagram, source: str) -> None:
        self._source, self._graph = source, nx.Graph()
        for line in diagram.lines:
            nx.add_path(self._graph, [station.name for station in line.stations])
        self._uses: Counter[str] = Counter()
        self._elsewhere: list[str] = []
        self._off_the_line: list[str] = []
        self._backward: list[str] = []
        self._repeated: list[str] = []
        self.runs = [run for train in diagram.trains for run in self._runs(train)]

    def notes(self) -> Iterator[Problem]:
        for found, what, remedy in (
            (
                self._elsewhere,
                "Times at stations that are not on the line are left out",
                "Add those stations to the diagram's line if they matter.",
            ),
            (
                self._off_the_line,
                "Trains with times at fewer than two of the line's stations are left out",
                "Check the names of their stations if they do run here.",
            ),
            (self._backward, "Times that go backwards are left out", "Mend them in the diagram."),
            (
                self._repeated,
                "Trains that come back to the line, or repeat a number, get a further id",
                "Give them numbers of their own if they are other trains.",
            ),
        ):
            if found:
                cause = f"{what}: {len(found):,}. The first is {found[0]}."
                yield Problem(cause, remedy, self._source)

    def _runs(self, train: DiagramTrain) -> Iterator[DiagramRun]:
        number = next(filter(None, train.numbers), "Unnumbered")
        visits = [visit for visit in self._visits(number, train.timings) if len(visit) > 1]
        if not visits:
            self._off_the_line.append(number)
        for visit in visits:
            self._uses[number] += 1
            name = number if self._uses[number] == 1 else f"{number} ({self._uses[number]})"
            if name != number:
                self._repeated.append(name)
            yield DiagramRun(name, train, visit)

    def _visits(self, number: str, timings: Sequence[Timing]) -> Iterator[list[Timing]]:
        visit: list[Timing] = []
        was_away, latest = False, 0.0
        for timing in timings:
            times = _carried(latest if visit else 0, timing)
            if not (station := self._on_the_line(timing.station)):
                self._elsewhere.append(f"{number} at {timing.station}")
                was_away, latest = True, times[1] if times else latest
                continue
            if not times:
                self._backward.append(f"{number} at {station}")
                continue
            away_min = times[0] - visit[-1].departs if visit and was_away else 0
            if visit and not self._stays_on(visit[-1].station, station, away_min):
                yield visit
                visit, times = [], _carried(0, timing) or times
            if visit and visit[-1].station == station:
                times = visit.pop().arrives, times[1]
            changes = {"station": station, "arrives": times[0], "departs": times[1]}
            visit.append(timing.model_copy(update=changes))
            was_away, latest = False, times[1]
        yield visit

    def _on_the_line(self, name: str) -> str | None:
        """A yard stands for its station, and a station for its only yard on the line."""
        whole = name.partition(_YARD_MARK)[0]
        if name in self._graph or whole in self._graph:
            return name if name in self._graph else whole
        yards = [other for other in self._graph if other.startswith(name + _YARD_MARK)]
        return yards[0] if len(yards) == 1 else None

    def _stays_on(self, here: str, there: str, away_min: float) -> bool:
        """`away_min` is the time between the two, if the train was timed elsewhere meanwhile."""
        if away_min > _LONGEST_AWAY_MIN or (away_min and here == there):
            return False
        if self._graph.has_edge(here, there):
            return True
        reach = _MOST_UNTIMED + 1 if away_min else None
        return there in nx.single_source_shortest_path_length(self._graph, here, reach)


def _carried(after: float, timing: Timing) -> tuple[float, float] | None:
    """Its arrival and departure, on the day that they must be on. None if time would go back."""
    times = [after]
    for time in (timing.arrives, timing.departs):
        while is_overnight(times[-1], time):
            time += DAY_MIN
        times.append(time)
    return (times[1], times[2]) if times == sorted(times) else None
