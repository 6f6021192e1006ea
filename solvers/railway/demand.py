"""Passengers, counted and expected, and the cost of running trains for them."""

import datetime
from typing import Annotated, Literal, Self

from pydantic import Field, NaiveDatetime, model_validator

from solvers.railway.fields import Amount, Clock, Count, Id, Record, RefersTo, RowError
from solvers.railway.times import format_clock


class Ridership(Record):
    """The passengers counted in one interval."""

    time: NaiveDatetime
    """The start of the interval, by the local clock. An hour repeats when the clocks go back."""
    passengers: Amount
    """How many were counted."""
    origin: Annotated[Id | None, RefersTo("stations")] = None
    """Where they boarded, if the table has several series."""
    destination: Annotated[Id | None, RefersTo("stations")] = None
    """Where they left."""


class Holiday(Record):
    """A day on which people travel unusually."""

    date: datetime.date
    """The day."""
    name: str = ""
    """What it is called."""


class Demand(Record):
    """The passengers who want to go from one station to another."""

    origin: Annotated[Id, RefersTo("stations")]
    """Where they board."""
    destination: Annotated[Id, RefersTo("stations")]
    """Where they leave."""
    passengers: Amount
    """How many there are in the period."""
    min_trains: Count = 0
    """The fewest trains that must run with just this origin and destination."""
    max_trains: Count | None = None
    """The most that may. Blank is unlimited."""

    @model_validator(mode="after")
    def _can_be_served(self) -> Self:
        if self.origin == self.destination:
            cause = f'The journey starts and ends at "{self.origin}".'
            raise RowError("destination", cause, "Change one of them, or delete the row.")
        if self.max_trains is not None and self.min_trains > self.max_trains:
            cause = f"min_trains ({self.min_trains:,}) is above max_trains ({self.max_trains:,})."
            raise RowError("min_trains", cause, "Change them so that min_trains ≤ max_trains.")
        return self


class PassengerFlow(Record):
    """People who set out from one station for another, evenly over some time."""

    origin: Annotated[Id, RefersTo("stations")]
    """Where they board."""
    destination: Annotated[Id, RefersTo("stations")]
    """Where they leave."""
    start: Clock = Field(alias="from")
    """When the first of them set out."""
    until: Clock
    """When all have set out."""
    passengers: Amount
    """How many they are."""

    @model_validator(mode="after")
    def _goes_somewhere(self) -> Self:
        if self.origin == self.destination:
            cause = f'The journey starts and ends at "{self.origin}".'
            raise RowError("destination", cause, "Change one of them, or delete the row.")
        if self.until <= self.start:
            times = f"{format_clock(self.start)} until {format_clock(self.until)}"
            remedy = "Give a later end; write 00:30 of the next day as 24:30."
            raise RowError("until", f"Nobody can set out from {times}.", remedy)
        return self


class RunCost(Record):
    """What one train costs between two stations, in either direction."""

    train_type: Annotated[Id, RefersTo("train_types")]
    """The type of the train."""
    start: Annotated[Id, RefersTo("stations")] = Field(alias="from")
    """The station at one end."""
    end: Annotated[Id, RefersTo("stations")] = Field(alias="to")
    """The station at the other end."""
    loaded_cost: Amount
    """The cost of a run with passengers."""
    empty_cost: Amount | None = None
    """The cost of a run without them."""


class DemandChanges(Record):
    """What a user chose about the forecast and the holiday plan."""

    method: str | None = None
    """The forecast's method. None is the backtest's winner."""
    days: Annotated[int, Field(ge=1, le=28)] = 3
    """How far ahead to forecast."""
    sets: Annotated[int, Field(ge=2, le=40)] = 8
    """The number of fuzzy sets."""
    country: str = ""
    """A code such as CN or US-NY, whose public holidays are added to the case's."""
    source: Literal["table", "middle", "upper", "relief"] | None = None
    """Whose demand is planned for: the table's, the forecast's, or the incident's."""
    day: datetime.date | None = None
    """The day of the forecast to plan for. None is its busiest."""
    surge: Annotated[float, Field(ge=0, le=100)] = 1.0
    """The factor on all demand."""
    return_sets: bool = False
    """Whether as many trains of each type must enter each station as leave it."""
    through: bool = False
    """Whether trains carry passengers between their intermediate stops."""
    max_unserved: Amount | None = None
    """The passengers who may be left behind. None is as few as possible."""
