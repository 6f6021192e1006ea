"""The kinds of row that sheets hold: a case's own, and those that only help to read one."""

from collections.abc import Mapping
from typing import Annotated

from solvers.railway import Call, Segment, Station, Train, TrainType
from solvers.railway.fields import Amount, Id, Record, RefersTo
from solvers.railway.validation import TABLES


class Setting(Record):
    """A row of the settings table."""

    key: Id
    """Which setting it is."""
    value: str
    """Its value."""


class StationRow(Station):
    """A station, junction or other point where segments meet."""

    km: float | None = None
    """Where segments or their lengths are missing: its kilometre post."""
    line: str = ""
    """The line that the post is on. A junction then has a row for each of its lines."""


class CallRow(Call):
    """A train at a station. A train's rows are in running order, or numbered in `sequence`."""

    km: float | None = None
    """With no segments: how far the train has come, or the station's kilometre post."""
    day: str = ""
    """The day of the train's journey, as 1, 2, 3, or its date."""
    departure_day: str = ""
    """The same for the departure, where `day` is for the arrival."""
    days: str = ""
    """The days on which the train runs, such as Mon-Fri."""
    station_code: str = ""
    """With no stations: its id, where `station` is its name."""
    station_name: str = ""
    """With no stations: its name, where `station` is its id."""
    sequence: str = ""
    """The number of the call. It sorts a train's rows, unless their times speak against it."""


class CountRow(Record):
    """The passengers counted in one interval. [Passenger counts](#passenger-counts) has more."""

    time: str = ""
    """When the interval starts by the local clock, with the date unless other columns give it."""
    passengers: Amount | None = None
    """How many were counted. Blank is a gap."""
    origin: Annotated[Id | None, RefersTo("stations")] = None
    """Where they boarded, if the table has several series."""
    destination: Annotated[Id | None, RefersTo("stations")] = None
    """Where they left."""
    date: str = ""
    """The date, if it is apart from the time."""
    year: str = ""
    """The year, if the date has none."""
    month: str = ""
    """The month, by number or English name."""
    day: str = ""
    """The day of that month."""
    hour: str = ""
    """The time of day, or a range that starts with it."""
    minute: str = ""
    """The minutes past that hour."""


class DelayRow(Record):
    """A row of delay records, which are no part of a case."""

    delay_min: float | None = None
    scheduled: str = ""
    actual: str = ""
    scheduled_arrival: str = ""
    actual_arrival: str = ""
    scheduled_departure: str = ""
    actual_departure: str = ""
    status: str = ""
    cancelled: str = ""


RECORDS: Mapping[str, type[Record]] = {"settings": Setting, **TABLES}
SHEET_RECORDS: Mapping[str, type[Record]] = {
    **RECORDS,
    "stations": StationRow,
    "timetable": CallRow,
    "ridership": CountRow,
}
"""The columns that each table's sheets may have, where people have laid them out."""

DISPATCH_COLUMNS: Mapping[type[Record], frozenset[str]] = {
    StationRow: frozenset({"tracks", "can_turn", "depot", "crossover", "km", "line"}),
    Segment: frozenset({"tracks"}),
    TrainType: frozenset({"stock", "turn_min"}),
    Train: frozenset({"next"}),
    CallRow: frozenset(
        {"km", "day", "departure_day", "days", "station_code", "station_name", "sequence"}
    ),
}
"""Their headings often mean something else, so they do not help to tell what a sheet is."""
