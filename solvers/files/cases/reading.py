"""From sheets to a case."""

from collections.abc import Mapping, Sequence
from datetime import date

from solvers.files.cases.assembly import assemble
from solvers.files.cases.combining import add_limits, combine
from solvers.files.cases.dispatch_columns import leave_out
from solvers.files.cases.lengths import can_estimate_lengths
from solvers.files.cases.recognition import RecognisedSheets, may_lack, recognise
from solvers.files.counts.reading import read_counts
from solvers.files.printed.reading import add_printed
from solvers.files.problem_log import ProblemLog, refusal
from solvers.files.schema.sheet_records import RECORDS
from solvers.files.sheets.sheet import Sheet, UnreadableSheet
from solvers.files.tables.layout import (
    Layout,
    SheetOverride,
    find_layout,
    header_errors,
    header_notes,
)
from solvers.files.tables.rows import Row, Tables, read_rows
from solvers.railway import Case, InputError, Problem, Ridership, without_cycle_collection


class NoTablesError(InputError):
    """Input in which nothing is recognised as a table."""


@without_cycle_collection()
def read_case(
    sheets: Sequence[Sheet | UnreadableSheet],
    name: str,
    choices: Mapping[str, SheetOverride] | None = None,
    *,
    year: int | None = None,
    time_zone: str = "",
    day: date | None = None,
    add_stations: bool = False,
) -> Case:
    """The case in some sheets, called `name` unless its settings name it.

    `choices` overrides what would be recognised, by each sheet's `source`. `year` is that of the
    first passenger count, where the dates have none, and `time_zone` is where they were counted.
    `day` and `add_stations` are as for `load_case`.
    """
    if {"stops", "trips", "stop_times"} <= {sheet.name for sheet in sheets}:
        raise refusal(name, "This is a GTFS feed, not a case.", "Make a case from it first.")
    log = ProblemLog()
    found = recognise(sheets, choices or {}, log)
    if not (found.tables or found.printed or log.errors):
        raise _nothing_found(sheets, name, log)
    while True:
        attempt = ProblemLog(list(log.errors), list(log.notes), set(log.unread))
        try:
            tables = _read_tables(found, year, time_zone, attempt)
            add_printed(found.printed, tables, day, attempt)
            return assemble(tables, name, attempt, day=day, add_stations=add_stations)
        except InputError:
            notes = len(log.notes)
            for layouts in found.tables.values():
                layouts[:] = [leave_out(x, attempt.errors, log.notes) for x in layouts]
            if len(log.notes) == notes:
                raise


def _read_tables(
    found: RecognisedSheets, year: int | None, time_zone: str, log: ProblemLog
) -> Tables:
    tables: Tables = {}
    for table in RECORDS:
        layouts = found.tables[table]
        if table == "ridership":
            if not any(layout.sheet.is_own for layout in layouts):
                tables[table] = read_counts(layouts, tables, year, time_zone, log)
                continue
            layouts = [find_layout(layout.sheet, Ridership) for layout in layouts]
        parts = [_read(table, x, _optional(table, x, tables), log) for x in layouts]
        tables[table] = combine(table, parts, log)
    for layout in found.limits:
        add_limits(tables["segments"], _read("segments", layout, layout.absent, log), log)
    return tables


def _optional(table: str, layout: Layout, earlier: Tables) -> tuple[str, ...]:
    can_measure = table == "segments" and can_estimate_lengths(layout, earlier["stations"])
    return (*may_lack(table, layout), *(["length_km"] if can_measure else []))


def _read(table: str, layout: Layout, optional: Sequence[str], log: ProblemLog) -> list[Row]:
    log.errors.extend(header_errors(layout, optional))
    log.notes.extend((*layout.sheet.notes, *header_notes(layout)))
    absent = frozenset(layout.absent).difference(optional)
    if not layout.positions or "id" in absent or {"from", "to"} & absent:
        log.unread.add(table)
    try:
        rows = list(read_rows(layout, log)) if layout.positions else []
    except InputError as error:
        log.give_up_on(table, error.problems)
        return []
    for row in rows if absent else ():
        row.faulty |= absent
    return rows


def _nothing_found(
    sheets: Sequence[Sheet | UnreadableSheet], name: str, log: ProblemLog
) -> InputError:
    match sheets:
        case [UnreadableSheet() as only] if only.name:
            return NoTablesError(only.problems)
    remedy = f"Name each file or sheet after its table: {', '.join(RECORDS)}."
    return NoTablesError([Problem("It holds no tables of a case.", remedy, name), *log.notes])
