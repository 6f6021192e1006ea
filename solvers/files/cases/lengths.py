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
    """Whether stations have positions, and no heading looks like a misspelt length."""
    is_misspelt = any(suggestion(h, ("length_km", "length")) for h in segments.spare.values())
    return not is_misspelt and any("lat" in row.values for row in stations)


def estimate_lengths(tables: Tables, settings: Settings, log: ProblemLog) -> Settings:
    """Measure the segments of sheets with no length column, and say so in the settings."""
    rows = [
        row
        for row in tables["segments"]
        if "length_km" not in row.layout.positions and "length_km" not in row.faulty
    ]
    if not rows:
        return settings
    stations = {row.values.get("id"): row.values for row in tables["stations"]}
    for row in rows:
        ends = [stations.get(row.values.get(end, "")) for end in ("from", "to")]
        points = [(end["lat"], end["lon"]) for end in ends if end and {"lat", "lon"} <= end.keys()]
        if len(points) == len(ends):
            row.values["length_km"] = round(great_circle_km(*points), 3)
        elif all(ends):
            cause = "The segment has no length, and one of its stations has no position."
            row.reject("length_km", cause, "Add this column, or the station's lat and lon.", log)
        else:
            # The unknown station is the fault to tell.
            row.faulty |= {"length_km"}
    cause = f"Lengths are estimated as straight lines between the stations: {len(rows):,}."
    remedy = "Add a length_km column for the real ones, which are longer."
    log.notes.append(Problem(cause, remedy, rows[0].layout.sheet.source))
    estimated = tuple(dict.fromkeys((*settings.estimated, _ESTIMATE)))
    return settings.model_copy(update={"estimated": estimated})
