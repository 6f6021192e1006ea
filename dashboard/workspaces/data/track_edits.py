"""Mending track that was inferred wrongly. The trains and the other tables follow."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from dashboard.workspaces.data.text_tables import Grids, redirect
from solvers.railway import Case, InputError, Problem, Segment
from solvers.track import planned_runs, track_of
from solvers.words import listed

_CODE_LISTS = "gtfs_stops", "matrix_codes"
_FACILITIES = "can_turn", "depot", "crossover"


def remove_link(grids: Grids, segment: str) -> set[str]:
    """Delete a segment. Gives the trains that were planned over it, which now have no route."""
    if (key := grids["segments"].key_of(segment)) is not None:
        del grids["segments"].rows[key]
    trains = grids["trains"].rows
    keys = [key for key, row in trains.items() if segment in row.get("route", "").split("|")]
    trains.update({key: {**trains[key], "route": ""} for key in keys})
    return {trains[key].get("id", "") for key in keys}


def with_new_routes(case: Case, base: Case, trains: Collection[str]) -> Case:
    """Send some trains the fastest way between their stops, and give that way the room for them.

    Raises `InputError` if one of them has no way left.
    """
    runs, track = planned_runs(case), track_of(case)
    moved = [t.id for t in case.trains if t.id in trains and t.id in case.calls and not t.route]
    if stranded := [name for name in moved if name not in runs]:
        cause = f"Without that link, these trains have no way to their stops: {listed(stranded)}."
        raise InputError([Problem(cause, "Undo its removal, or add the segment that they use.")])
    routes = {name: track.segment_ids(runs[name].arcs) for name in moved}
    added: Counter[str] = Counter()
    for name, route in routes.items():
        added.update(set(route).difference(base.train[name].route if name in base.train else ()))
    return replace(
        case,
        segments=[_with_room(segment, added[segment.id]) for segment in case.segments],
        trains=[t.model_copy(update={"route": routes.get(t.id, t.route)}) for t in case.trains],
    )


def _with_room(segment: Segment, trains: int) -> Segment:
    if not (trains and segment.capacity):
        return segment
    return segment.model_copy(update={"capacity": segment.capacity + trains})


def join_stations(grids: Grids, kept: str, gone: str) -> None:
    """Their links to one neighbour become one link, and any link between the two goes."""
    stations = grids["stations"]
    key, other = stations.key_of(kept), stations.key_of(gone)
    if key is None or other is None or key == other:
        return
    stations.rows[key] = _joined(stations.rows[key], stations.rows.pop(other))
    _join_links(grids, kept, gone)
    redirect(grids, "stations", gone, kept)
    for table in (grids["journeys"], grids["demand"]):
        for key, row in list(table.rows.items()):
            if row.get("origin") == row.get("destination") == kept:
                del table.rows[key]


def _joined(kept: dict[str, str], gone: dict[str, str]) -> dict[str, str]:
    both = kept, gone
    joined = kept | {c: "|".join(filter(None, (r.get(c) for r in both))) for c in _CODE_LISTS}
    joined |= {column: "yes" for column in _FACILITIES if gone.get(column) == "yes"}
    for column in ("tracks", "capacity"):
        joined[column] = _sum(kept.get(column, ""), gone.get(column, ""))
    return joined


def _join_links(grids: Grids, kept: str, gone: str) -> None:
    segments = grids["segments"].rows
    ends = {key: {row.get("from"), row.get("to")} for key, row in segments.items()}
    for key in [key for key in segments if gone in ends[key]]:
        alike = (k for k in segments if ends[k] == ends[key] - {gone} | {kept} and k != key)
        twin = next((k for k in alike if _is_alike(segments[k], segments[key])), None)
        if kept in ends[key]:
            redirect(grids, "segments", segments.pop(key).get("id", ""), "")
        elif twin:
            row, other = segments[twin], segments.pop(key)
            capacity = _sum(row.get("capacity", ""), other.get("capacity", ""))
            segments[twin] = {**row, "capacity": capacity}
            redirect(grids, "segments", other.get("id", ""), row.get("id", ""))


def _is_alike(one: dict[str, str], other: dict[str, str]) -> bool:
    is_two_way = "yes" not in (one.get("one_way"), other.get("one_way"))
    return is_two_way and one.get("rail_type") == other.get("rail_type")


def _sum(*cells: str) -> str:
    """A blank is no limit, and stays so."""
    return str(sum(map(int, cells))) if all(cell.isdecimal() for cell in cells) else ""
