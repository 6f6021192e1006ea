"""Whose passengers a column counts, by its heading."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from solvers.files.counts.clocks import is_clock, start_min
from solvers.files.schema.vocabulary import key
from solvers.files.tables.rows import Tables

_WAY = re.compile(
    r"(?:(?P<station>.+?)[\s_.:(\[-]+)??"
    r"(?:(?P<entry>entry|entries|in|on|ons|boardings?)|exits?|out|off|offs|alightings?)[)\]]?",
    re.IGNORECASE,
)
_ARROW = re.compile(r"\s*(?:→|-+>|=>|>)\s*|[\s_]to[\s_]")
_DASH = re.compile(r"\s*[-–—]\s*")
_LEAST_HOURS = 6


@dataclass(frozen=True)
class SeriesHeading:
    """What a column's heading says of its counts. With no station, the row or the file names it."""

    origin: str | None = None
    destination: str | None = None
    is_exits: bool = False
    """Whether the station that the row or the file names is where they left."""
    after_min: float = 0
    """The time of day, where there is a column for each hour."""


class StationIndex:
    """The case's stations, by the spellings that a heading or a file's name may have."""

    def __init__(self, tables: Tables) -> None:
        rows = [row.values for row in tables["stations"]]
        ends = [row.values.get(end) for row in tables["segments"] for end in ("from", "to")]
        names = [
            (row.get(c), row.get("id", row.get("name"))) for c in ("name", "id") for row in rows
        ]
        pairs = [pair for pair in names or zip(ends, ends, strict=True) if all(pair)]
        self.ids = sorted({str(station) for _, station in pairs})
        meant = Counter(spelling for spelling, _ in {(key(str(n)), s) for n, s in pairs})
        self._ids = {key(str(n)): str(s) for n, s in pairs if meant[key(str(n))] == 1}
        self._ids |= {station: station for station in self.ids}

    def find(self, name: str) -> str | None:
        """The id of the station that a name such as "north_avenue" stands for."""
        return self._ids.get(name) or self._ids.get(key(name))


def series_of(
    headings: Mapping[int, str], stations: StationIndex, is_timed: bool
) -> dict[int, SeriesHeading]:
    """The series in each column of counts. `is_timed` is whether a column gives the hour."""
    texts = list(headings.values())
    is_hourly = len(texts) >= _LEAST_HOURS and all(map(is_clock, texts))
    if is_hourly and not is_timed and not all(map(stations.find, texts)):
        return {at: SeriesHeading(after_min=start_min(text)) for at, text in headings.items()}
    return {at: _series(text, texts, stations) for at, text in headings.items()}


def _series(heading: str, headings: Sequence[str], stations: StationIndex) -> SeriesHeading:
    def named(name: str | None) -> str | None:
        return name and (stations.find(name) or name)

    if station := stations.find(heading):
        return SeriesHeading(station)
    if way := _WAY.fullmatch(heading):
        station = named(way["station"])
        return (
            SeriesHeading(station) if way["entry"] else SeriesHeading(None, station, is_exits=True)
        )
    if pair := _pair(heading, headings, stations):
        return SeriesHeading(named(pair[0]), named(pair[1]))
    # A lone column of numbers is the passengers, whatever it is called.
    return SeriesHeading(heading if len(headings) > 1 else None)


def _pair(heading: str, headings: Sequence[str], stations: StationIndex) -> tuple[str, str] | None:
    arrows, dashes = list(_halves(heading, _ARROW)), list(_halves(heading, _DASH))
    if known := [pair for pair in arrows + dashes if all(map(stations.find, pair))]:
        return known[0]
    if len(arrows) == 1:
        return arrows[0]
    # "Times Sq-42 St" is one station, so a dash parts two only where the headings share their ends.
    split = [_DASH.split(text) for text in headings]
    ends = [end for parts in split for end in parts]
    are_pairs = all(len(parts) == 2 for parts in split) and len(set(ends)) < len(ends)
    return dashes[0] if are_pairs and dashes else None


def _halves(heading: str, mark: re.Pattern[str]) -> Iterator[tuple[str, str]]:
    halves = ((heading[: at.start()], heading[at.end() :]) for at in mark.finditer(heading))
    return filter(all, halves)
