"""The trains that bring wagons to a marshalling yard, and those that take them away."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from solvers.railway.fields import Clock, Count, FreeColumns, Id, Record, RowError


class YardArrival(Record):
    """A train to be broken up, or wagons that are in the yard already."""

    id: Id
    """Unique among the arrivals."""
    arrives: Clock | None = None
    """Its planned arrival. Blank is wagons that are already sorted at the start."""
    wagons: Annotated[Mapping[Id, Count], FreeColumns()] = Field(default_factory=dict)
    """Each further column is a direction, and holds the wagons for it. Blank is none."""


class YardDeparture(Record):
    """A train to be assembled."""

    id: Id
    """Unique among the departures."""
    departs: Clock
    """Its planned departure."""
    directions: tuple[str, ...] = Field(min_length=1)
    """The directions whose wagons it takes."""
    size_min: Count
    """The fewest wagons that it can leave with."""
    size_low: Count
    """The fewest wagons that fully satisfy."""
    size_high: Count
    """The most wagons that fully satisfy."""
    size_max: Count
    """The most wagons that it can leave with."""

    @model_validator(mode="after")
    def _sizes_rise(self) -> Self:
        sizes = ("size_min", "size_low", "size_high", "size_max")
        for lesser, greater in pairwise(sizes):
            if (a := getattr(self, lesser)) > (b := getattr(self, greater)):
                cause = f"{lesser} ({a:,}) is above {greater} ({b:,})."
                raise RowError(lesser, cause, f"Change them so that {' ≤ '.join(sizes)}.")
        return self
