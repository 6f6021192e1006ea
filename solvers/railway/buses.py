"""Replacement buses: those that are at hand, and the runs that they are given."""

from typing import Annotated

from pydantic import AfterValidator, Field

from solvers.railway.costs import CostRule
from solvers.railway.fields import LEFT_OUT_IF_BLANK, Amount, Id, Record


def _rising(values: tuple[float, ...]) -> tuple[float, ...]:
    if list(values) != sorted(values):
        raise ValueError("give the low, the likeliest and the high value, in that order")
    return values


class BusFleet(Record):
    """The buses that can be called. All are alike."""

    count: Annotated[int, Field(ge=0, le=200)] = 0
    seats: Annotated[int, Field(ge=1, le=300)] = 50
    speed_kmh: Annotated[float, Field(ge=1, le=150)] = 30.0
    """The road is taken to be as long as the line."""
    ready_min: Annotated[float, Field(ge=0, le=1440)] = 30.0
    """From when they are called until they can leave the first station."""
    per_hour: Annotated[tuple[Amount, Amount, Amount], AfterValidator(_rising)] = (80, 120, 200)
    """Low, likeliest and high, from a bus's call until its last arrival. These are made up."""
    are_called: Annotated[bool, LEFT_OUT_IF_BLANK] = False
    """Whether somebody has decided to hire them all, so that they run whatever they cost."""

    @property
    def rule(self) -> CostRule:
        """The cost of an hour, as a rule that a scenario can weigh and widen like any other."""
        low, mode, high = self.per_hour
        return CostRule(id="bus hour", kind="running", per="train", low=low, mode=mode, high=high)


class BusRun(Record):
    """One bus from one station to another, with no stop between."""

    bus: Annotated[int, Field(ge=1)]
    origin: Id
    destination: Id
    departs: float
    arrives: float
    called: float
    """When its bus was called."""
