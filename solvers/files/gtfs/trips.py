"""The trips that run on rails, and when those with a frequency leave."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from solvers.files.gtfs.buses import is_named_as_bus, route_type
from solvers.files.gtfs.tables import Tables
from solvers.files.problem_log import quoted
from solvers.railway.times import DAY_MIN
from solvers.words import counted


class RouteKind(NamedTuple):
    """What a route type stands for."""

    mode: str
    """Trains of different modes never share track."""
    name: str


_KINDS: Mapping[int, RouteKind] = {
    **dict.fromkeys((2, *range(100, 200)), RouteKind("rail", "Train")),
    **dict.fromkeys((1, *range(400, 405), 500, 600), RouteKind("metro", "Metro")),
    **dict.fromkeys((0, 5, *range(900, 1000)), RouteKind("tram", "Tram")),
    **dict.fromkeys((12, 405), RouteKind("monorail", "Monorail")),
    **dict.fromkeys((109, 300), RouteKind("rail", "Suburban")),
    101: RouteKind("rail", "High-speed"),
    102: RouteKind("rail", "Long-distance"),
    103: RouteKind("rail", "Inter-regional"),
    105: RouteKind("rail", "Sleeper"),
    106: RouteKind("rail", "Regional"),
}
_ROAD = RouteKind("road", "Bus")
_SHORTEST_HEADWAY_S = 30
_LONGEST_SPAN_MIN = 2 * DAY_MIN


@dataclass(slots=True, eq=False)
class Trip:
    """A trip on rails."""

    id: str
    service: str
    short_name: str
    route_name: str
    kind: RouteKind
    block: str = ""
    """Trips of one block are run by one set."""
    shape: str = ""
    row: int = 0
    """Its row in trips.txt."""
    starts: list[float] = field(default_factory=list)
    """When its trains leave, if it has a frequency."""


def read_trips(tables: Tables) -> dict[str, Trip]:
    """The rail trips by id."""
    routes = {row.values["route_id"]: row.values for row in tables.rows("routes")}
    trips: dict[str, Trip] = {}
    others = 0
    for row in tables.rows("trips"):
        values = row.values
        if (route := routes.get(values["route_id"])) is None:
            tables.skip(row, "route_id", f"There is no route {quoted(values['route_id'])}.")
        elif values["trip_id"] in trips:
            tables.skip(row, "trip_id", "The id is already used by an earlier row.")
        elif kind := _KINDS.get(route_type(route, values)):
            line = route.get("route_short_name") or route.get("route_long_name", "")
            trips[values["trip_id"]] = Trip(
                id=values["trip_id"],
                service=values["service_id"],
                short_name=values.get("trip_short_name", ""),
                route_name=line,
                kind=_ROAD if is_named_as_bus(route, values) else kind,
                block=values.get("block_id", ""),
                shape=values.get("shape_id", ""),
                row=row.number,
            )
        else:
            others += 1
    if others:
        cause = (
            f"Buses and other services that are not trains are left out: {counted(others, 'trip')}"
        )
        tables.note(f"{cause} in the whole feed.", "To keep a route, give it a rail route_type.")
    if buses := sum(trip.kind is _ROAD for trip in trips.values()):
        cause = f"The feed lists as rail {counted(buses, 'trip')} named as buses."
        remedy = "Give them route_type 3 to leave them out."
        tables.note(f"{cause} They are kept, on roads that trains cannot use.", remedy)
    _add_frequencies(tables, trips)
    return trips


def _add_frequencies(tables: Tables, trips: Mapping[str, Trip]) -> None:
    for row in tables.rows("frequencies"):
        if (trip := trips.get(row.values["trip_id"])) is None:
            continue
        start, end, headway = (row.values[c] for c in ("start_time", "end_time", "headway_secs"))
        end += DAY_MIN if end < start else 0
        if headway < _SHORTEST_HEADWAY_S:
            tables.skip(row, "headway_secs", f"Trains cannot run every {headway} seconds.")
        elif end - start > _LONGEST_SPAN_MIN:
            tables.skip(row, "end_time", "It is more than two days after the start.")
        else:
            seconds = range(round(start * 60), round(end * 60), headway)
            trip.starts = sorted({*trip.starts, *(second / 60 for second in seconds)})
