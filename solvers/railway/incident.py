"""The facts of an incident: closures, restrictions and late trains."""

from itertools import pairwise
from math import inf
from statistics import fmean
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solvers.railway.fields import Clock, Count, Id, Positive, Record, RefersTo, RowError
from solvers.railway.network import Tracks
from solvers.railway.times import format_clock


class Closure(Record):
    """A segment or a station that is closed, or has less capacity than usual."""

    segment: Annotated[Id | None, RefersTo("segments")] = None
    """The segment hit. Give a segment or a station."""
    station: Annotated[Id | None, RefersTo("stations")] = None
    """The station hit."""
    capacity: Count = 0
    """The trains that can still pass. A closure never raises the usual capacity."""
    start: Clock | None = Field(default=None, alias="from")
    """When it begins. Blank is before the first train."""
    until: Clock | None = None
    """When it most likely ends. Blank is never, or midway between the next two."""
    until_earliest: Clock | None = None
    """The earliest that it could end."""
    until_latest: Clock | None = None
    """The latest that it could end."""
    cause: str | None = None
    """What happened, such as a signal failure."""

    @model_validator(mode="after")
    def _names_one_place(self) -> Self:
        _require_one_place("closure", self.segment, self.station)
        return self

    @property
    def fault(self) -> tuple[str, str, str] | None:
        """The column, cause and remedy if its times are out of order.

        Such a closure can be made, since stored cases may hold one, but no plan is made for it.
        """
        ends = [
            (n, t)
            for n in ("until_earliest", "until", "until_latest")
            if (t := getattr(self, n)) is not None
        ]
        place = self.segment or self.station
        for column, end in ends:
            if fault := _ends_too_soon(f'closure of "{place}"', self.start, end):
                return column, *fault
        for (lesser, a), (greater, b) in pairwise(ends):
            if a > b:
                times = f"{lesser} ({format_clock(a)}) is after {greater} ({format_clock(b)})"
                cause = f'For "{place}", {times}.'
                return lesser, cause, "Change them so that until_earliest ≤ until ≤ until_latest."
        return None

    @property
    def span(self) -> tuple[float, float]:
        """From when until when it most likely lasts. An end that is not given is infinite."""
        ends = [end for end in (self.until_earliest, self.until_latest) if end is not None]
        until = self.until if self.until is not None else fmean(ends or [inf])
        return -inf if self.start is None else self.start, until

    @property
    def is_timed(self) -> bool:
        return self.span != (-inf, inf)


class Restriction(Record):
    """A segment or a station that stays open, but with a speed limit or with fewer tracks."""

    segment: Annotated[Id | None, RefersTo("segments")] = None
    """The segment hit. Give a segment or a station."""
    station: Annotated[Id | None, RefersTo("stations")] = None
    """The station hit."""
    speed_kmh: Annotated[Positive, Field(ge=1, le=1000)] | None = None
    """The speed limit on the segment."""
    tracks: Tracks | None = None
    """The tracks that are left. On a segment that is 1, which both directions then share."""
    start: Clock | None = Field(default=None, alias="from")
    """When it begins. Blank is before the first train."""
    until: Clock | None = None
    """When it ends. Blank is never."""

    @model_validator(mode="after")
    def _restricts_one_place(self) -> Self:
        _require_one_place("restriction", self.segment, self.station)
        if self.speed_kmh is None and self.tracks is None:
            raise RowError("tracks", "Nothing is restricted.", "Give speed_kmh or tracks.")
        if self.station and self.speed_kmh:
            cause = "A station has no speed limit of its own."
            raise RowError("speed_kmh", cause, "Put the limit on its segments.")
        if self.segment and self.tracks not in (None, 1):
            raise RowError("tracks", "A segment can only be cut to one track.", "Give 1.")
        return self

    @property
    def fault(self) -> tuple[str, str, str] | None:
        """The column, cause and remedy if it would end before it starts."""
        what = f'restriction of "{self.segment or self.station}"'
        fault = _ends_too_soon(what, self.start, self.span[1])
        return ("until", *fault) if fault else None

    @property
    def span(self) -> tuple[float, float]:
        """From when until when it lasts. An end that is not given is infinite."""
        return -inf if self.start is None else self.start, inf if self.until is None else self.until

    def lasts_at(self, time: float) -> bool:
        """Whether it binds a train that enters then. Times are compared to well within a second."""
        since, until = self.span
        return since <= time + 1e-6 < until


class LateTrain(Record):
    """A train that is late, has failed, is trapped by a closure, or has been cancelled."""

    train: Annotated[Id, RefersTo("trains")]
    """The train hit."""
    station: Annotated[Id | None, RefersTo("stations")] = None
    """Where it is late, or the last station that it left. Blank is its origin."""
    delay_min: Annotated[float, Field(ge=0, le=1440)] = 0.0
    """How late it leaves there; or, if it has failed, for how long it stands."""
    state: Literal["late", "failed", "trapped", "cancelled"] = "late"
    """A failed train stands on the line beyond the station, a trapped one until that reopens."""
    day: Annotated[int, Field(ge=-1, le=1)] = 0
    """−1 for the run of the day before, and 1 for that of the next day."""
    live: bool = False
    """Whether it came from a live feed, whose next update replaces it."""

    @property
    def is_on_the_line(self) -> bool:
        """Whether it stands between two stations, and blocks its track."""
        return self.state in ("failed", "trapped")


def _require_one_place(row: str, segment: str | None, station: str | None) -> None:
    if segment is None and station is None:
        raise RowError("segment", f"The {row} names no place.", "Give a segment or a station.")
    if segment is not None and station is not None:
        cause = f"The {row} names both a segment and a station."
        raise RowError("station", cause, "Give each a row of its own.")


def _ends_too_soon(what: str, start: float | None, end: float) -> tuple[str, str] | None:
    if start is None or end >= start:
        return None
    times = f"at {format_clock(end)}, before it starts at {format_clock(start)}"
    return (
        f"The {what} would end {times}.",
        "Give a later end; write 00:30 of the next day as 24:30.",
    )
