"""Closures of segments and stations."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from solvers.railway.fields import Clock, Count, Id, Record, RefersTo, RowError


class Closure(Record):
    """A segment or a station that is closed, or has less capacity than usual."""

    segment: Annotated[Id | None, RefersTo("segments")] = None
    """The segment hit. Give a segment or a station."""
    station: Annotated[Id | None, RefersTo("stations")] = None
    """The station hit."""
    capacity: Count = 0
    """The trains that can still pass. A closure never raises the usual capacity."""
    start: Clock | None = Field(default=None, alias="from")
    """When it begins. Repathing takes every closure to last the whole period."""
    until: Clock | None = None
    """When it most likely ends."""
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
