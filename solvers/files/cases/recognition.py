"""Telling which table each sheet is: by its name, or failing that by its header."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from solvers.files.cases.journeys import journeys_layout
from solvers.files.cases.last_resort import adopt_track
from solvers.files.counts.columns import looks_like_counts
from solvers.files.printed.recognition import PRINTED_FORMS, PrintedSheet, as_printed, find_printed
from solvers.files.problem_log import ProblemLog
from solvers.files.schema.sheet_records import DISPATCH_COLUMNS, RECORDS, SHEET_RECORDS
from solvers.files.schema.vocabulary import READ_ME, key, table_mentioned, table_named
from solvers.files.sheets.sheet import Sheet, UnreadableSheet
from solvers.files.tables.layout import Layout, SheetOverride, find_layout
from solvers.railway import InputError, Problem
from solvers.railway.problems import suggestion

LIMITS = ("speed_kmh", "capacity", "max_tonnes", "max_length_m")
"""The columns of segments that may come in a sheet of their own."""

# Where the name says nothing, a header must have one of these beside the required columns.
_DISTINCTIVE = {
    "stations": {"lat", "x"},
    "train_types": {"electric", "rail_types", "seats", "tonnes"},
    "trains": {"type", "route", "count"},
    "timetable": {"arrives", "departs"},
    # Any list of stations or segments would pass for closures.
    "closures": {"until"},
    "routes": {"damping"},
}
# Any two columns of names and values would pass for settings, and any ids or dates for the others.
_KNOWN_ONLY_BY_NAME = ("restrictions", "late_trains", "settings", "yard_arrivals", "holidays")


@dataclass
class RecognisedSheets:
    """The sheets of a case, sorted by what they are."""

    tables: dict[str, list[Layout]] = field(default_factory=lambda: defaultdict(list))
    limits: list[Layout] = field(default_factory=list)
    """Sheets that give only limits, such as speeds, for pairs of stations."""
    printed: list[PrintedSheet] = field(default_factory=list)
    """Timetables with a column or a row for each train."""


def recognise(
    sheets: Sequence[Sheet | UnreadableSheet], choices: Mapping[str, SheetOverride], log: ProblemLog
) -> RecognisedSheets:
    """Sort sheets into tables. One that bears a table's own name shuts out those that do not."""
    found = RecognisedSheets()
    nameless = []
    for sheet in sheets:
        choice = choices.get(sheet.source)
        table = choice.table if choice else table_named(sheet.name)
        if not choice and (printed := _printed(sheet, table)):
            found.printed.append(printed)
        elif table in PRINTED_FORMS:
            try:
                found.printed.append(as_printed(_readable(sheet), table))
            except InputError as error:
                log.give_up_on("timetable", error.problems)
        elif table:
            try:
                found.tables[table].append(
                    find_layout(_readable(sheet), SHEET_RECORDS[table], choice)
                )
            except InputError as error:
                log.give_up_on(table, error.problems)
        elif not choice and key(sheet.name) != key(READ_ME):
            nameless.append(sheet)
    journeys = {sheet.source: journeys_layout(sheet) for sheet in nameless}
    for sheet in [sheet for sheet in nameless if key(sheet.name) == "journeys"]:
        if layout := journeys[sheet.source]:
            found.tables["journeys"].append(layout)
            nameless.remove(sheet)
    named = set(found.tables)
    for sheet in nameless:
        _place(sheet, named, found, log, is_journeys=bool(journeys[sheet.source]))
    placed = {x.sheet for layouts in (*found.tables.values(), found.limits) for x in layouts}
    ignored = [sheet for sheet in nameless if isinstance(sheet, Sheet) and sheet not in placed]
    adopt_track(ignored, found.tables, bool(found.tables.get("timetable") or found.printed), log)
    if found.tables.get("timetable"):
        for printed in [p for p in found.printed if p.grid.sheet.source not in choices]:
            found.printed.remove(printed)
            cause = "This is ignored. It looks like a printed timetable, but the case has another."
            log.notes.append(Problem(cause, "Remove one of them.", printed.grid.sheet.source))
    return found


def may_lack(table: str, layout: Layout) -> tuple[str, ...]:
    """The required columns that can be made from the others."""
    if table == "trains":
        return ("type",)
    can_be_made = table == "segments" or (table == "stations" and "name" in layout.positions)
    return ("id",) if can_be_made else ()


def _readable(sheet: Sheet | UnreadableSheet) -> Sheet:
    if isinstance(sheet, UnreadableSheet):
        raise InputError(sheet.problems)
    return sheet


def _printed(sheet: Sheet | UnreadableSheet, named: str | None) -> PrintedSheet | None:
    """The sheet as a printed timetable, unless it has the name or the columns of a table."""
    if isinstance(sheet, UnreadableSheet) or sheet.is_own or key(sheet.name) == key(READ_ME):
        return None
    try:
        if named == "trains" and "origin" in find_layout(sheet, SHEET_RECORDS[named]).absent:
            return find_printed(sheet)
        if named not in (None, "timetable"):
            return None
        layout = find_layout(sheet, SHEET_RECORDS["timetable"])
        if not layout.absent and (named or _DISTINCTIVE["timetable"] & layout.positions.keys()):
            return None
        return find_printed(sheet, is_expected=bool(named))
    except InputError:
        return None  # Reading it as a table tells the cause.


def _place(
    sheet: Sheet | UnreadableSheet,
    named: set[str],
    found: RecognisedSheets,
    log: ProblemLog,
    *,
    is_journeys: bool,
) -> None:
    def ignore(why: str, remedy: str = "Remove it, or name it after its table.") -> None:
        log.notes.append(Problem(f"This is ignored. {why}", remedy, sheet.source))

    mentioned = table_mentioned(sheet.name)
    try:
        layouts = {
            name: find_layout(_readable(sheet), record) for name, record in SHEET_RECORDS.items()
        }
        distinctive = {
            name: layout.without(DISPATCH_COLUMNS.get(layout.record, ()))
            for name, layout in layouts.items()
            if name != "journeys"
        }
        table = "journeys" if is_journeys else _likeliest(distinctive, mentioned)
    except InputError as error:
        if mentioned and mentioned in RECORDS.keys() - named:
            log.give_up_on(mentioned, error.problems)
        else:
            ignore(error.problems[0].cause, error.problems[0].remedy)
        return
    if table is None and key(sheet.name) == "journeys":
        needed = "origin, destination, from, until and passengers, with times such as 08:00"
        ignore("Its header is not a table's.", f"For journeys, give {needed}.")
    elif table is None:
        near = suggestion(sheet.name, RECORDS)
        ignore("Neither its name nor its header is a table's.", f"{near}Rename it if it is one.")
    elif table in named:
        ignore(f"It looks like {table}, but another file or sheet has that name.")
    else:
        if only_limits := table == "segments" and _gives_only_limits(distinctive[table]):
            found.limits.append(distinctive[table])
        else:
            found.tables[table].append(layouts[table])
        cause = f"This is read as {'limits of ' if only_limits else ''}the {table} table."
        log.notes.append(Problem(cause, "Remove it if it is something else.", sheet.source))


def _likeliest(layouts: Mapping[str, Layout], mentioned: str | None) -> str | None:
    def is_complete(table: str) -> bool:
        if table == "ridership":
            return looks_like_counts(layouts[table])
        return set(layouts[table].absent) <= set(may_lack(table, layouts[table]))

    def is_distinctive(table: str) -> bool:
        if table == "past_incidents":
            return _are_past_incidents(layouts)
        return table not in _DISTINCTIVE or not _DISTINCTIVE[table].isdisjoint(
            layouts[table].positions
        )

    is_hinted = mentioned is not None and len(layouts[mentioned].positions) > 1
    if mentioned and is_hinted and is_complete(mentioned):
        return mentioned
    fits = [
        t for t in layouts if t not in _KNOWN_ONLY_BY_NAME and is_complete(t) and is_distinctive(t)
    ]
    if "past_incidents" in fits and "closures" in fits:
        fits.remove("closures")
    if fits:
        return max(fits, key=lambda table: len(layouts[table].positions))
    # Reading it as what its name says lets the user hear which column is missing.
    return mentioned if is_hinted else None


def _are_past_incidents(layouts: Mapping[str, Layout]) -> bool:
    """Causes and how long they lasted. With a place or a train, they may be today's trouble."""
    columns = layouts["past_incidents"].positions.keys()
    is_timed = "duration_min" in columns or {"start", "end"} <= columns
    subjects = {*layouts["closures"].positions, *layouts["late_trains"].positions}
    return "cause" in columns and is_timed and subjects.isdisjoint(("segment", "station", "train"))


def _gives_only_limits(layout: Layout) -> bool:
    others = layout.positions.keys() - {"from", "to"}
    return len(others) == len(layout.positions) - 2 and set() < others <= set(LIMITS)
