"""What the user has chosen to look at in the Repath tab."""

from typing import Annotated, Literal

from pydantic import Field

from dashboard.components.panels import UNTIL_CHANGE
from dashboard.state import Request

ViewName = Literal[
    "flows",
    "diagram",
    "tracks",
    "passengers",
    "buses",
    "reopening",
    "grid",
    "load",
    "costs",
    "bottlenecks",
    "routes",
    "scan",
]
GridMode = Literal["cost", "membership", "sweep", "widened"]
PassengerMode = Literal["delays", "advice", "trains"]
ListName = Literal["orders", "trains", "log"]


class Picked(Request):
    """One train, or the trains of a detour, a segment or a station."""

    train: str | None = None
    key: str | None = None
    """Which of the train's rows in the table."""
    via: str | None = None
    segment: str | None = None
    station: str | None = None


class SelectionRequest(Request):
    picked: Picked | None = None


class RecordRequest(Request):
    shown_list: ListName = Field(default="orders", alias="list")
    asks_late_end: Annotated[bool, UNTIL_CHANGE] = False


class RoutesRequest(SelectionRequest):
    required: int | None = Field(default=None, ge=1)
    """Routes are listed until their capacities add up to this."""


class ViewRequest(RoutesRequest):
    view: ViewName = "flows"
    grid_mode: GridMode = Field(default="cost", alias="grid-mode")
    passenger_mode: PassengerMode = Field(default="delays", alias="passenger-mode")
    least_membership: float = 0.8
    station: str | None = None
    """The one whose tracks were asked for."""
