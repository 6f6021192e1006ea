"""The files and columns of a feed that are read."""

from collections.abc import Mapping
from typing import Annotated

from pydantic import Field

from solvers.railway.fields import Clock, Record


class Agency(Record):
    agency_name: str = ""
    agency_timezone: str = ""


class Stop(Record):
    stop_id: str
    stop_name: str = ""
    stop_lat: Annotated[float, Field(le=90)] | None = None
    stop_lon: Annotated[float, Field(le=180)] | None = None
    parent_station: str = ""
    stop_timezone: str = ""


class Route(Record):
    route_id: str
    route_type: int
    route_short_name: str = ""
    route_long_name: str = ""
    route_desc: str = ""


class Trip(Record):
    trip_id: str
    route_id: str
    service_id: str
    trip_short_name: str = ""
    block_id: str = ""
    shape_id: str = ""
    trip_long_name: str = ""
    trip_route_type: str = ""
    route_type: str = ""
    trip_headsign: str = ""


class StopTime(Record):
    trip_id: str
    stop_id: str
    stop_sequence: int
    arrival_time: Clock | None = None
    departure_time: Clock | None = None
    pickup_type: int = 0
    drop_off_type: int = 0
    shape_dist_traveled: float | None = None


class Week(Record):
    service_id: str
    start_date: str
    end_date: str
    monday: bool = False
    tuesday: bool = False
    wednesday: bool = False
    thursday: bool = False
    friday: bool = False
    saturday: bool = False
    sunday: bool = False


class CalendarDate(Record):
    service_id: str
    date: str
    exception_type: int


class Frequency(Record):
    trip_id: str
    start_time: Clock
    end_time: Clock
    headway_secs: int


class Transfer(Record):
    from_trip_id: str = ""
    to_trip_id: str = ""
    transfer_type: int = 0


class ShapePoint(Record):
    shape_id: str
    shape_pt_lat: float
    shape_pt_lon: float
    shape_pt_sequence: int


FILES: Mapping[str, type[Record]] = {
    "agency": Agency,
    "stops": Stop,
    "routes": Route,
    "trips": Trip,
    "stop_times": StopTime,
    "calendar": Week,
    "calendar_dates": CalendarDate,
    "frequencies": Frequency,
    "transfers": Transfer,
    "shapes": ShapePoint,
}
