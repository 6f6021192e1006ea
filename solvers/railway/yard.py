"""The trains that bring wagons to a marshalling yard, and those that take them away."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from solvers.railway.fields import Amount, Clock, Count, FreeColumns, Id, Record, RowError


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


class YardChanges(Record):
    """What a user changed about the yard. A setting that is None is the case's own."""

    confidence: float | None = None
    lag_mean_min: float | None = None
    lag_sd_min: Amount | None = None
    hump_mean_min: Amount | None = None
    hump_sd_min: Amount | None = None
    assembly_mean_min: Amount | None = None
    assembly_sd_min: Amount | None = None
    assembly_engines: Annotated[int, Field(ge=1, le=20)] | None = None
    sizes: tuple[Count, Count, Count, Count] | None = None
    """One trapezoid for all departures: min, low, high and max."""
    delays_min: Mapping[str, Amount] = Field(default_factory=dict)
    """By the arrival's id."""
    cancelled: tuple[str, ...] = ()
    """Arrivals that do not come."""
    hump_closed: tuple[tuple[Clock, Clock], ...] = ()
    """From when until when."""
    satisfaction_worth_min: Amount | None = None
    """The wagon-minutes that one fully satisfying train is worth. None puts satisfaction first."""
