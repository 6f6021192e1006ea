"""From stops and platforms to stations, and how far apart they are."""

import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from math import dist
from typing import Any

from solvers.files.earth import Point, in_space
from solvers.files.gtfs.tables import Tables
from solvers.files.tables.rows import Row

SAME_STATION_KM = 0.3


@dataclass(slots=True, eq=False)
class Place:
    """A station of the feed."""

    id: str
    name: str
    row: int
    """Its row in stops.txt."""
    position: tuple[float, float] | None = None
    """Latitude and longitude."""
    point: Point | None = None
    """The position in space, in km. A chord is within 0.1% of the great circle up to 1,000 km."""
    stops: tuple[str, ...] = ()
    """The ids of all the stops that it stands for."""
    time_zone: str = ""
    """That of its own clocks, if the feed gives one."""

    def km_to(self, other: "Place") -> float | None:
        """The straight distance, if both have a position."""
        return dist(self.point, other.point) if self.point and other.point else None


def read_places(tables: Tables) -> dict[str, Place]:
    """The station of each stop, by the stop's id."""
    rows: dict[str, Row] = {}
    repeats = []
    for row in tables.rows("stops"):
        if rows.setdefault(row.values["stop_id"], row) is not row:
            repeats.append(row.number)
    cause = "The stop_id is already used by an earlier row, which is the one that counts."
    tables.note_rows("stops", repeats, cause, "Give each stop an id of its own.")
    stops = {stop: row.values for stop, row in rows.items()}
    orphans = [rows[s].number for s in stops if stops[s].get("parent_station", s) not in stops]
    cause = "The parent_station is not in the file, so the stop is a station of its own."
    tables.note_rows("stops", orphans, cause, "Add the parent, or clear the cell.")
    families = defaultdict(list)
    for stop in sorted(stops):
        families[_ancestor(stop, stops)].append(stop)

    places: dict[str, Place] = {}
    joined = []
    namesakes: dict[str, list[Place]] = defaultdict(list)
    for head, family in sorted(families.items()):
        place = Place(head, stops[head].get("stop_name", ""), rows[head].number)
        zones = (stops[stop].get("stop_timezone") for stop in (head, *family))
        place.time_zone = next(filter(None, zones), "")
        if position := next(filter(None, (_position(stops[s]) for s in (head, *family))), None):
            place.position, place.point = position, in_space(*position)
        if place.name and place.point:
            alike = namesakes[place.name.casefold()]
            if twin := next((other for other in alike if _are_close(place, other)), None):
                joined.append(place.row)
                place = twin
            else:
                alike.append(place)
        place.stops += tuple(family)
        places.update(dict.fromkeys(family, place))
    cause = "The stop is joined to another of the same name within 300 m, and takes its position."
    tables.note_rows("stops", joined, cause, "Give them different names if they are two stations.")
    return places


def plain_name(name: str) -> str:
    """In lower case and without accents, for comparing."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return unicodedata.normalize("NFC", "".join(c for c in letters if not unicodedata.combining(c)))


def _ancestor(stop: str, stops: Mapping[str, Mapping[str, Any]]) -> str:
    # A boarding area lies in a platform, and that in a station. No more steps, in case of a circle.
    for _ in range(2):
        if (parent := stops[stop].get("parent_station", "")) in stops:
            stop = parent
    return stop


def _position(stop: Mapping[str, Any]) -> tuple[float, float] | None:
    lat, lon = stop.get("stop_lat"), stop.get("stop_lon")
    if lat is None or lon is None or abs(lat) > 90 or abs(lon) > 180 or lat == lon == 0:
        return None
    return lat, lon


def _are_close(a: Place, b: Place) -> bool:
    return (km := a.km_to(b)) is not None and km <= SAME_STATION_KM
