"""Telling a table of journeys, which has times of day, from demand, counts or trains so named."""

import re
from contextlib import suppress

from solvers.files.counts.columns import looks_like_counts
from solvers.files.schema.sheet_records import CountRow
from solvers.files.schema.vocabulary import key, table_mentioned
from solvers.files.sheets.sheet import Sheet, UnreadableSheet
from solvers.files.tables.cells import CellError, parse_time
from solvers.files.tables.layout import Layout, find_layout
from solvers.railway import InputError, PassengerFlow

_NAME = re.compile(r"journey|passengerflow")
_TIMES = ("from", "until")


def journeys_layout(sheet: Sheet | UnreadableSheet) -> Layout | None:
    """The sheet as journeys, or None if it is something else.

    It needs times of day, and either the table's name or a pair of stations in several rows,
    which demand cannot have.
    """
    if isinstance(sheet, UnreadableSheet):
        return None
    with suppress(InputError):
        layout = find_layout(sheet, PassengerFlow)
        if _is_journeys(layout):
            return layout
    return None


def _is_journeys(layout: Layout) -> bool:
    name, absent = layout.sheet.name, set(layout.absent)
    is_named = bool(_NAME.search(key(name)))
    if not absent and is_named and (layout.sheet.is_own or not any(_cells(layout, "origin"))):
        return True
    if not any(_has_times(layout, column) for column in _TIMES) or _has_dates(layout):
        return False
    # Reading it as what its name says lets the user hear which column is missing.
    if absent == {"passengers"}:
        return is_named and not layout.spare
    if absent:
        return is_named and absent.issubset(_TIMES) and _repeats_a_pair(layout)
    return is_named or (table_mentioned(name) is None and _repeats_a_pair(layout))


def _cells(layout: Layout, column: str) -> list[str]:
    """A column's cells in the first rows."""
    at = layout.positions[column]
    lines = layout.sheet.head()
    return [cells[at] for number, cells in lines if number >= layout.body_row and cells[at:]]


def _has_times(layout: Layout, column: str) -> bool:
    for text in _cells(layout, column) if column in layout.positions else ():
        with suppress(CellError):
            parse_time(text, layout.meanings[layout.positions[column]].column)
            return True
    return False


def _has_dates(layout: Layout) -> bool:
    """Whether the rows are of particular days, as passenger counts are."""
    return looks_like_counts(find_layout(layout.sheet, CountRow))


def _repeats_a_pair(layout: Layout) -> bool:
    origin, destination = layout.positions["origin"], layout.positions["destination"]
    seen = set()
    for number, cells in layout.sheet.lines():
        if number >= layout.body_row and cells[max(origin, destination) :]:
            if (pair := (cells[origin], cells[destination])) in seen:
                return True
            seen.add(pair)
    return False
