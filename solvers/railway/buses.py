"""Replacement buses: those that are at hand, and the runs that they are given."""

from typing import Annotated

from pydantic import Field

from solvers.fuzzy import Triangle
from solvers.railway.fields import Id, Record


class BusFleet(Record):
    """The buses that can be called. All are alike."""

    count: Annotated[int, Field(ge=0, le=200)] = 0
    seats: Annotated[int, Field(ge=1, le=300)] = 50
    speed_kmh: Annotated[float, Field(ge=1, le=150)] = 30.0
    """The road is taken to be as long as the line."""
    ready_min: Annotated[float, Field(ge=0, le=1440)] = 30.0
    """From when they are called until they can leave the first station."""
    per_hour: Triangle = Triangle(80, 120, 200)
    """What a bus costs, from when it is called until its last arrival. Round, made-up figures."""


class BusRun(Record):
    """One bus from one station to another, with no stop between."""

    bus: Annotated[int, Field(ge=1)]
    origin: Id
    destination: Id
    departs: float
    arrives: float
    called: float
    """When its bus was called."""
