"""Closures of segments and stations."""

from itertools import pairwise
from math import inf
from statistics import fmean
from typing import Annotated, Self

from pydantic import Field, model_validator

from solvers.railway.fields import Clock, Count, Id, Record, RefersTo, RowError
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

    @model_validator(mode="after")
    def _names_one_place(self) -> Self:
        if self.segment is None and self.station is None:
            raise RowError("segment", "The closure names no place.", "Give a segment or a station.")
        if self.segment is not None and self.station is not None:
            cause = "The closure names both a segment and a station."
            raise RowError("station", cause, "Give each a row of its own.")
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
            if self.start is not None and end < self.start:
                times = f"at {format_clock(end)}, before it starts at {format_clock(self.start)}"
                remedy = "Give a later end; write 00:30 of the next day as 24:30."
                return column, f'The closure of "{place}" would end {times}.', remedy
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
