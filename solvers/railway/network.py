"""Stations, and the segments of line between them."""

import re
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from solvers.railway.fields import (
    LEFT_OUT_IF_BLANK,
    Amount,
    Count,
    Id,
    Positive,
    Record,
    RefersTo,
    RowError,
    Share,
)

Tracks = Annotated[int, Field(ge=1, le=200)]

_POINT = r"-?\d{1,3}(?:\.\d+)? +-?\d{1,2}(?:\.\d+)?"
_LINE = re.compile(rf"LINESTRING ?\( ?({_POINT}(?:, ?{_POINT})*) ?\)", re.IGNORECASE)


def _as_a_line(shape: str) -> str:
    if shape and not _LINE.fullmatch(shape):
        raise ValueError("write it as LINESTRING (lon lat, lon lat)")
    return shape


class Station(Record):
    """A station, junction or other point where segments meet."""

    id: Id
    """Unique among the stations."""
    name: str = ""
    """Shown in place of the id. Of several names joined by a bar, the first is shown."""
    lat: Annotated[float, Field(ge=-90, le=90)] | None = None
    """Latitude in degrees."""
    lon: Annotated[float, Field(ge=-180, le=360)] | None = None
    """Longitude in degrees."""
    x: float | None = None
    """Position from the left on a schematic map. A station with no position is placed for you."""
    y: float | None = None
    """Position from the bottom on a schematic map."""
    capacity: Count | None = None
    """Trains that may start, end or pass here in the period. Blank is unlimited."""
    loop: bool = True
    """Whether a train can wait here."""
    certainty: Share = 1.0
    """How sure it is that the station can be used."""
    tracks: Tracks | None = None
    """Trains that can be in the station at once, standing or passing. Blank is not counted."""
    can_turn: bool | None = None
    """Whether a train can end here and go back as another. If all are blank, any loop will do."""
    depot: bool = False
    """Whether sets are put away and taken out here, off the running tracks."""
    crossover: bool | None = None
    """Whether trains can change tracks here. Blank is wherever they can turn, and at junctions."""
    gtfs_stops: tuple[str, ...] = ()
    """For live delays: each `stop_id` that it and its platforms have in the GTFS feed."""
    matrix_codes: Annotated[tuple[str, ...], LEFT_OUT_IF_BLANK] = ()
    """What matrices of journeys call it, where that is not its id or name."""
    time_zone: Annotated[str, LEFT_OUT_IF_BLANK] = ""
    """The zone of its own clock, such as Europe/Lisbon, where that is not the timetable's."""

    @model_validator(mode="after")
    def _positions_are_whole(self) -> Self:
        for given, missing in (("lat", "lon"), ("lon", "lat"), ("x", "y"), ("y", "x")):
            if getattr(self, given) is not None and getattr(self, missing) is None:
                cause = f"The station has {given} but no {missing}."
                raise RowError(missing, cause, "Fill in both, or leave both blank.")
        return self

    @property
    def label(self) -> str:
        """What people call the station."""
        return self.name.partition("|")[0].strip() or self.id


class Segment(Record):
    """A stretch of line between two stations."""

    id: Id
    """Unique among the segments."""
    start: Annotated[Id, RefersTo("stations")] = Field(alias="from")
    """The station at one end."""
    end: Annotated[Id, RefersTo("stations")] = Field(alias="to")
    """The station at the other end."""
    length_km: Amount
    """May be 0, as for a link between two stations of one city."""
    capacity: Count | None = None
    """Trains in the period: each way, or both ways together on single track. Blank is unlimited."""
    single_track: bool = False
    """Whether both directions share one track."""
    one_way: bool = False
    """Whether trains run only in the direction from `from` to `to`."""
    rail_type: str = ""
    """Any label, such as high-speed. Train types and cost rules can refer to it."""
    speed_kmh: Positive | None = None
    """The line speed."""
    electrified: bool = True
    """Whether electric trains can run here."""
    max_tonnes: Positive | None = None
    """The heaviest train allowed."""
    max_length_m: Positive | None = None
    """The longest train allowed."""
    certainty: Share = 1.0
    """How sure it is that the segment can be used."""
    tracks: Tracks | None = None
    """Its running tracks. Blank is 2, or 1 with `single_track`."""
    doubt: Annotated[str, LEFT_OUT_IF_BLANK] = ""
    """Why it may not exist, where it was inferred from weak evidence. Blank is trusted."""
    shape: Annotated[str, AfterValidator(_as_a_line), LEFT_OUT_IF_BLANK] = ""
    """Its bends between `from` and `to`, for the map: LINESTRING (lon lat, lon lat, ...)."""

    @model_validator(mode="after")
    def _tracks_agree(self) -> Self:
        if self.single_track and self.track_count > 1:
            cause = f"The segment is single track, but has {self.tracks} tracks."
            raise RowError("tracks", cause, "Clear single_track, or give 1 track.")
        return self

    @property
    def track_count(self) -> int:
        """Its running tracks, whichever column gives them."""
        return self.tracks or (1 if self.single_track else 2)

    @property
    def bends(self) -> list[tuple[float, float]]:
        """The latitude and longitude of each point of its shape."""
        line = _LINE.fullmatch(self.shape)
        points = (point.split() for point in line[1].split(",")) if line else ()
        return [(float(lat), float(lon)) for lon, lat in points]

    @property
    def is_single(self) -> bool:
        """Whether both directions share one track."""
        return self.track_count == 1

    def exit_from(self, station: str) -> str | None:
        """Where a train that enters at `station` comes out, or None if it cannot enter there."""
        if station == self.start:
            return self.end
        return self.start if station == self.end and not self.one_way else None
