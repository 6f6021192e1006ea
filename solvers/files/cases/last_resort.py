"""Sheets that say too little to be recognised, but are all the track that a case has."""

from collections.abc import Sequence

from solvers.files.problem_log import ProblemLog
from solvers.files.schema.sheet_records import SHEET_RECORDS
from solvers.files.schema.vocabulary import key
from solvers.files.sheets.sheet import Sheet
from solvers.files.tables.layout import Layout, find_layout
from solvers.railway import InputError, Problem


def adopt_track(
    ignored: Sequence[Sheet], tables: dict[str, list[Layout]], has_timetable: bool, log: ProblemLog
) -> None:
    """With no segments, take an ignored sheet for them, or for stations with kilometre posts."""
    if tables.get("segments") or log.errors:
        return
    stations = tables.get("stations", ())
    table = "segments" if stations else "stations"
    can_measure = any("lat" in layout.positions for layout in stations)
    for sheet in ignored:
        try:
            layout = find_layout(sheet, SHEET_RECORDS[table])
        except InputError:
            continue
        are_links = "connection" in key(sheet.name) or (can_measure and not has_timetable)
        if (are_links and _gives_ends(layout)) if stations else _gives_posts(layout):
            tables[table] = [layout]
            log.notes[:] = [note for note in log.notes if note.source != sheet.source]
            cause = f"This is read as the {table} table."
            log.notes.append(Problem(cause, "Remove it if it is something else.", sheet.source))
            return


def _gives_ends(layout: Layout) -> bool:
    return {"from", "to"} <= layout.positions.keys()


def _gives_posts(layout: Layout) -> bool:
    return "km" in layout.positions and not {"id", "name"}.isdisjoint(layout.positions)
