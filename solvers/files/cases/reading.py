"""From sheets to a case."""

from collections.abc import Mapping, Sequence

from solvers.files.cases.assembly import assemble
from solvers.files.cases.combining import add_limits, combine
from solvers.files.cases.dispatch_columns import leave_out
from solvers.files.cases.lengths import can_estimate_lengths
from solvers.files.cases.recognition import Recognised, may_lack, recognise
from solvers.files.counts.reading import read_counts
from solvers.files.report import Report, refusal
from solvers.files.schema.vocabulary import RECORDS
from solvers.files.sheets.sheet import Sheet, Unreadable
from solvers.files.tables.layout import Choice, Layout, find_layout, header_errors, header_notes
from solvers.files.tables.rows import Row, Tables, read_rows
from solvers.railway import Case, InputError, Problem, Ridership


class NoTablesError(InputError):
    """Input in which nothing is recognised as a table."""


def read_case(
    sheets: Sequence[Sheet | Unreadable],
    name: str,
    choices: Mapping[str, Choice] | None = None,
    *,
    year: int | None = None,
) -> Case:
    """The case in some sheets, called `name` unless its settings name it.

    `choices` overrides what would be recognised, by each sheet's `source`. `year` is that of the
    first passenger count, where the dates have none.
    """
    if {"stops", "trips", "stop_times"} <= {sheet.name for sheet in sheets}:
        raise refusal(name, "This is a GTFS feed, not a case.", "Make a case from it first.")
    report = Report()
    found = recognise(sheets, choices or {}, report)
    if not (found.tables or report.errors):
        raise _nothing_found(sheets, name, report)
    while True:
        attempt = Report(list(report.errors), list(report.notes), set(report.unread))
        try:
            return _read_tables(found, name, year, attempt)
        except InputError:
            notes = len(report.notes)
            for layouts in found.tables.values():
                layouts[:] = [leave_out(x, attempt.errors, report.notes) for x in layouts]
            if len(report.notes) == notes:
                raise


def _read_tables(found: Recognised, name: str, year: int | None, report: Report) -> Case:
    tables: Tables = {}
    for table in RECORDS:
        layouts = found.tables[table]
        if table == "ridership":
            if not any(layout.sheet.is_own for layout in layouts):
                tables[table] = read_counts(layouts, tables, year, report)
                continue
            layouts = [find_layout(layout.sheet, Ridership) for layout in layouts]
        parts = [_read(table, x, _optional(table, x, tables), report) for x in layouts]
        tables[table] = combine(table, parts, report)
    for layout in found.limits:
        add_limits(tables["segments"], _read("segments", layout, layout.absent, report), report)
    return assemble(tables, name, report)


def _optional(table: str, layout: Layout, earlier: Tables) -> tuple[str, ...]:
    can_measure = table == "segments" and can_estimate_lengths(layout, earlier["stations"])
    return (*may_lack(table, layout), *(["length_km"] if can_measure else []))


def _read(table: str, layout: Layout, optional: Sequence[str], report: Report) -> list[Row]:
    report.errors.extend(header_errors(layout, optional))
    report.notes.extend((*layout.sheet.notes, *header_notes(layout)))
    absent = frozenset(layout.absent).difference(optional)
    if not layout.positions or "id" in absent or {"from", "to"} & absent:
        report.unread.add(table)
    try:
        rows = list(read_rows(layout, report)) if layout.positions else []
    except InputError as error:
        report.give_up_on(table, error.problems)
        return []
    for row in rows if absent else ():
        row.faulty |= absent
    return rows


def _nothing_found(sheets: Sequence[Sheet | Unreadable], name: str, report: Report) -> InputError:
    match sheets:
        case [Unreadable() as only] if only.name:
            return NoTablesError(only.problems)
    remedy = f"Name each file or sheet after its table: {', '.join(RECORDS)}."
    return NoTablesError([Problem("It holds no tables of a case.", remedy, name), *report.notes])
