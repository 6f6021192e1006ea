"""The segments of a diagram's lines. Some stations, such as yards, lie on one direction only."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from solvers.files.diagrams.document import DOWN, UP, Line, LineStation
from solvers.files.diagrams.runs import DiagramRun


class Link(NamedTuple):
    start: str
    end: str
    length_km: float
    is_one_way: bool
    is_single: bool


def links_of(lines: Sequence[Line], runs: Sequence[DiagramRun]) -> list[Link]:
    """Two lines that join a pair of stations by the same distance share one link."""
    links: dict[tuple[frozenset[str], int], Link] = {}
    for line in lines:
        for link in _links(line, runs):
            key = frozenset((link.start, link.end)), round(link.length_km)
            first = links.setdefault(key, link)
            if first.is_one_way and (not link.is_one_way or link.start != first.start):
                links[key] = first._replace(is_one_way=False)
    return list(links.values())


def _links(line: Line, runs: Sequence[DiagramRun]) -> Iterator[Link]:
    directions = _directions(line, runs)
    down, up = (
        list(pairwise(s for s in line.stations if directions[s.name] & way)) for way in (DOWN, UP)
    )
    for a, b in down:
        yield from _link(a, b, is_one_way=(a, b) not in up, is_single=b.is_single_before)
    for a, b in up:
        if (a, b) not in down:
            yield from _link(b, a, is_one_way=True, is_single=False)


def _link(a: LineStation, b: LineStation, *, is_one_way: bool, is_single: bool) -> Iterator[Link]:
    if a.name != b.name:
        yield Link(a.name, b.name, round(abs(b.km - a.km), 3), is_one_way, is_single)


def _directions(line: Line, runs: Sequence[DiagramRun]) -> dict[str, int]:
    """Those that each station is given, and any other in which trains are timed there."""
    place = {station.name: at for at, station in enumerate(line.stations)}
    directions: dict[str, int] = {station.name: station.directions for station in line.stations}
    for run in runs:
        for here, there in pairwise(timing.station for timing in run.timings):
            if here in place and there in place:
                way = DOWN if place[here] < place[there] else UP
                directions[here] |= way
                directions[there] |= way
    return directions
