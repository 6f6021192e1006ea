"""The trips that run on rails, and when those with a frequency leave."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from solvers.files.gtfs.buses import is_named_as_bus, route_type
from solvers.files.gtfs.tables import Tables
from solvers.files.problem_log import quoted
from solvers.files.tables.rows import Row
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
    headsign: str = ""
    absorbed: tuple[tuple["Absorption", int], ...] = ()
    """In a day's copy of the trip: how other trips became part of its train, and their rows."""
    later_numbers: tuple[str, ...] = ()
    """Likewise: the other numbers under which its train goes on."""


Absorption = Literal["duplicate", "coupled", "continuation"]


class Trips(dict[str, Trip]):
    """The rail trips by id."""

    def __init__(self) -> None:
        super().__init__()
        self.left_out: set[str] = set()
        """The ids of the other rows of trips.txt. What other files say of them is not needed."""


def read_trips(tables: Tables) -> Trips:
    """The rail trips, each with its frequencies."""
    routes = {row.values["route_id"]: row.values for row in tables.first_rows("routes", "route_id")}
    trips, others = Trips(), []
    for row in tables.first_rows("trips", "trip_id"):
        values = row.values
        if (route := routes.get(values["route_id"])) is None:
            trips.left_out.add(values["trip_id"])
            tables.skip(row, "route_id", f"There is no route {quoted(values['route_id'])}.")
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
                headsign=values.get("trip_headsign", ""),
            )
        else:
            trips.left_out.add(values["trip_id"])
            others.append(row.number)
    count = counted(len(others), "trip")
    cause = f"Buses and other services that are not trains are left out: {count} in the whole feed."
    tables.note_rows("trips", others, cause, "To keep a route, give it a rail route_type.")
    buses = [trip.row for trip in trips.values() if trip.kind is _ROAD]
    cause = (
        f"The feed lists as rail {counted(len(buses), 'trip')} named as buses. "
        "They are kept, on roads that trains cannot use."
    )
    tables.note_rows("trips", buses, cause, "Give them route_type 3 to leave them out.")
    _add_frequencies(tables, trips)
    return trips


def rows_of_trips(tables: Tables, name: str, trips: Trips) -> Iterator[Row]:
    """A file's rows for rail trips. Those for a trip that the feed does not have are noted."""
    unknown: dict[int, str] = {}

    def is_wanted(row: Row) -> bool:
        if (trip := row.values.get("trip_id")) in trips or trip is None:
            return True
        if trip not in trips.left_out:
            unknown[row.number] = trip
        return False

    yield from tables.rows(name, is_wanted)
    if unknown:
        cause = (
            f"There is no trip {quoted(unknown[min(unknown)])}. Rows of unknown trips are skipped."
        )
        tables.note_rows(name, unknown, cause, "Add the trips to trips.txt, or correct trip_id.")


def _add_frequencies(tables: Tables, trips: Trips) -> None:
    starts: dict[Trip, set[int]] = defaultdict(set)
    overlapping = []
    for row in rows_of_trips(tables, "frequencies", trips):
        start, end, headway = (row.values[c] for c in ("start_time", "end_time", "headway_secs"))
        end += DAY_MIN if end < start else 0
        if headway < _SHORTEST_HEADWAY_S:
            tables.skip(row, "headway_secs", f"Trains cannot run every {headway} seconds.")
        elif end - start > _LONGEST_SPAN_MIN:
            tables.skip(row, "end_time", "It is more than two days after the start.")
        else:
            # A period that ends as it starts is how some feeds write a single train.
            seconds = range(round(start * 60), max(round(end * 60), round(start * 60) + 1), headway)
            if not (own := starts[trips[row.values["trip_id"]]]).isdisjoint(seconds):
                overlapping.append(row.number)
            own.update(seconds)
    for trip, own in starts.items():
        trip.starts = [second / 60 for second in sorted(own)]
    cause = "An earlier row gives the trip some of the same departures, which count once."
    tables.note_rows("frequencies", overlapping, cause, "Let a trip's periods follow each other.")
