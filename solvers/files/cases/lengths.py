"""Lengths for segments that have none, from where their stations are."""

from collections.abc import Sequence

from solvers.files.earth import great_circle_km
from solvers.files.problem_log import ProblemLog
from solvers.files.tables.layout import Layout
from solvers.files.tables.rows import Row, Tables
from solvers.railway import Problem, Settings
from solvers.railway.problems import suggestion

_ESTIMATE = "segments.length_km"


def can_estimate_lengths(segments: Layout, stations: Sequence[Row]) -> bool:
    """Whether stations have positions or posts, and no heading looks like a misspelt length."""
    is_misspelt = any(suggestion(h, ("length_km", "length")) for h in segments.spare.values())
    return not is_misspelt and any(row.values.keys() & {"lat", "km"} for row in stations)


def estimate_lengths(tables: Tables, settings: Settings, log: ProblemLog) -> Settings:
    """Measure the segments of sheets with no length column, and say so in the settings."""
    rows = [
        row
        for row in tables["segments"]
        if "length_km" not in {*row.layout.positions, *row.values, *row.faulty}
    ]
    if not rows:
        return settings
    stations = {row.values.get("id"): row for row in tables["stations"]}
    if not any("lat" in row.values for row in tables["stations"]):
        _measure_by_posts(rows, tables["stations"], log)
        return settings
    for row in rows:
        start, end = (stations.get(row.values.get(column, "")) for column in ("from", "to"))
        if start and end and (km := straight_km(start, end)) is not None:
            row.values["length_km"] = round(km, 3)
        elif start and end:
            cause = "The segment has no length, and one of its stations has no position."
            row.reject("length_km", cause, "Add this column, or the station's lat and lon.", log)
        else:
            # The unknown station is the fault to tell.
            row.faulty |= {"length_km"}
    cause = f"Lengths are estimated as straight lines between the stations: {len(rows):,}."
    remedy = "Add a length_km column for the real ones, which are longer."
    log.notes.append(Problem(cause, remedy, rows[0].layout.sheet.source))
    return marked_as_estimated(settings)


def _measure_by_posts(segments: Sequence[Row], stations: Sequence[Row], log: ProblemLog) -> None:
    known = {row.values.get("id") for row in stations}
    posts = {
        row.values.get("id"): (row.values.pop("line", ""), row.values.pop("km"))
        for row in stations
        if "km" in row.values
    }
    for row in segments:
        ends = row.values.get("from"), row.values.get("to")
        match [posts.get(end) for end in ends]:
            case [(line, km), (other_line, other_km)] if line == other_line:
                row.values["length_km"] = round(abs(km - other_km), 3)
            case _ if known.issuperset(ends):
                cause = "The segment has no length, and its stations have no posts on one line."
                row.reject("length_km", cause, "Add this column, or the stations' km.", log)
            case _:
                row.faulty |= {"length_km"}
    cause = f"Lengths are taken from the stations' kilometre posts: {len(segments):,}."
    remedy = "Add a length_km column if the posts are not all counted along one line."
    log.notes.append(Problem(cause, remedy, segments[0].layout.sheet.source))


def straight_km(start: Row, end: Row) -> float | None:
    """The distance between two stations, if both have a position."""
    if not all({"lat", "lon"} <= row.values.keys() for row in (start, end)):
        return None
    return great_circle_km(*((row.values["lat"], row.values["lon"]) for row in (start, end)))


def marked_as_estimated(settings: Settings) -> Settings:
    """The settings, saying that the segments' lengths are estimates."""
    estimated = tuple(dict.fromkeys((*settings.estimated, _ESTIMATE)))
    return settings.model_copy(update={"estimated": estimated})
