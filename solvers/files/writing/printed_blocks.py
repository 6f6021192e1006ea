"""Arranging trains as a printed timetable does: a block for each line and direction."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from math import inf
from statistics import median

from solvers.railway import Case
from solvers.track.timetable import Run, planned_runs

_MOST_COLUMNS = 1000


@dataclass(frozen=True, slots=True)
class ColumnCall:
    """A train at one station of its way. It has both times, or neither."""

    station: str
    arrives: float | None
    departs: float | None
    stops: bool
    is_lost: bool = False
    """Whether the train no longer comes here."""


@dataclass(frozen=True, slots=True)
class TrainColumn:
    """A train, or a part of one, with every station that it passes."""

    train: str
    segments: tuple[str, ...]
    calls: tuple[ColumnCall, ...]
    next: str = ""
    change: str = ""
    """How it differs from the timetable, in words."""


@dataclass
class LineBlock:
    """The trains that run one way along one line."""

    stations: list[str]
    segments: list[str]
    columns: list[TrainColumn] = field(default_factory=list)

    def start_of(self, column: TrainColumn) -> int | None:
        """Where the column starts among the stations, if all of it is on this line."""
        first, size = column.calls[0].station, len(column.segments)
        starts = (at for at, station in enumerate(self.stations) if station == first)
        return next((s for s in starts if (*self.segments[s : s + size],) == column.segments), None)

    def extend_for(self, column: TrainColumn) -> bool:
        """Lengthen the line for a train that runs on beyond one of its ends, if this one does."""
        stations, segments = [call.station for call in column.calls], list(column.segments)
        own = set(self.stations)
        shared = sum(station in own for station in stations) - 1
        if shared < 1:
            return False
        if self.segments[-shared:] == segments[:shared] and stations[shared] == self.stations[-1]:
            self.stations += stations[shared + 1 :]
            self.segments += segments[shared:]
        elif (
            self.segments[:shared] == segments[-shared:]
            and stations[-shared - 1] == self.stations[0]
        ):
            self.stations[:0] = stations[: -shared - 1]
            self.segments[:0] = segments[:-shared]
        else:
            return False
        return True


def planned_columns(case: Case) -> list[TrainColumn]:
    """The trains that have times, as the timetable has them."""
    return [_planned_column(case, run) for run in planned_runs(case).values()]


def _planned_column(case: Case, run: Run) -> TrainColumn:
    train = case.train[run.train]
    segments = tuple(case.segments[arc >> 1].id for arc in run.arcs)
    stations = case.stations_along(train.origin, segments)
    calls, timed, at = case.calls[train.id], set(), 0
    for call in calls:
        is_end = call is calls[-1] and len(calls) > 1 and call.station == train.destination
        at = len(segments) if is_end else stations.index(call.station, at)
        if call.arrives is not None or call.departs is not None:
            timed.add(at)
    arrives, departs = run.arrives.tolist(), run.departs.tolist()
    listed = (
        ColumnCall(station, arrives[at], departs[at], at in run.stops)
        if at in timed
        else ColumnCall(station, None, None, at in run.stops)
        for at, station in enumerate(stations)
    )
    return TrainColumn(train.id, segments, tuple(listed), train.next or "")


def line_blocks(columns: Sequence[TrainColumn]) -> list[LineBlock]:
    """Each train in one block, whole. The longest ways make the lines; the busiest are first."""
    by_way = defaultdict(list)
    for column in columns:
        by_way[column.calls[0].station, column.segments].append(column)
    blocks: list[LineBlock] = []
    over: dict[str, dict[int, LineBlock]] = defaultdict(dict)
    for alike in sorted(by_way.values(), key=lambda alike: -len(alike[0].segments)):
        first = alike[0]
        near = list((over[first.segments[0]] | over[first.segments[-1]]).values())
        block = next((block for block in near if block.start_of(first) is not None), None)
        block = block or next((block for block in near if block.extend_for(first)), None)
        if not block:
            block = LineBlock([call.station for call in first.calls], list(first.segments))
            blocks.append(block)
        block.columns += alike
        for segment in first.segments:
            over[segment][id(block)] = block
    blocks.sort(key=lambda block: -len(block.columns))
    return [part for block in blocks for part in _in_order(block)]


def _in_order(block: LineBlock) -> Iterator[LineBlock]:
    """The trains by when they would have left the line's start, in as many blocks as they need."""
    starts = [block.start_of(column) or 0 for column in block.columns]
    minutes = defaultdict(list)
    timed = [
        [
            (at, call.departs)
            for at, call in enumerate(column.calls, start)
            if call.departs is not None
        ]
        for start, column in zip(starts, block.columns, strict=True)
    ]
    for (left, leaves), (reached, comes) in (hop for times in timed for hop in pairwise(times)):
        for at in range(left, reached):
            minutes[at].append((comes - leaves) / (reached - left))
    usual = [0, *accumulate(median(minutes[at] or [0]) for at in range(len(block.segments)))]
    leaving: dict[str, float] = {}
    for column, ((at, time), *_) in zip(block.columns, timed, strict=True):
        leaving[column.train] = min(time - usual[at], leaving.get(column.train, inf))
    # The parts of a train that is turned stand together, in the order of its way.
    columns = sorted(block.columns, key=lambda c: (leaving[c.train], c.train, block.start_of(c)))
    for at in range(0, len(columns), _MOST_COLUMNS):
        yield LineBlock(block.stations, block.segments, columns[at : at + _MOST_COLUMNS])
