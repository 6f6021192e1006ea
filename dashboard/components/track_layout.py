"""A place's tracks, turning and depot, as the map's tooltips and menus show them."""

from dashboard.state import Json
from solvers.railway import Case, Segment, Station
from solvers.words import counted


class TrackLayout:
    """Gives each place its part of the map's data. Blanks and noes are left out."""

    def __init__(self, case: Case) -> None:
        self._estimated = case.settings.estimated
        self._is_turning_given = any(station.can_turn is not None for station in case.stations)

    def of_station(self, station: Station) -> Json:
        words = [counted(station.tracks, "track")] if station.tracks else []
        if station.depot:
            words.append("depot")
        elif self._is_turning_given:
            words.append("trains can turn" if station.can_turn else "trains cannot turn")
        values = {
            "tracks": station.tracks,
            "can_turn": station.can_turn if self._is_turning_given else station.loop,
            "depot": station.depot,
        }
        return self._described("stations", values, words)

    def of_segment(self, segment: Segment) -> Json:
        words = "single track" if segment.is_single else f"{segment.track_count} tracks"
        return self._described("segments", {"tracks": segment.track_count}, [words])

    def _described(self, table: str, values: Json, words: list[str]) -> Json:
        estimated = [
            column
            for column in values
            if table in self._estimated or f"{table}.{column}" in self._estimated
        ]
        data = {**values, "estimated": estimated, "layout": " · ".join(words)}
        return {name: value for name, value in data.items() if value}
