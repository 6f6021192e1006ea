"""From the rows of each table to a `Case`."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from typing import Any

from solvers.files.cases.call_times import mend_times
from solvers.files.cases.completion import (
    give_plain_type,
    imply_tables,
    imply_trains,
    make_segment_ids,
    make_station_ids,
)
from solvers.files.cases.directions import merge_directions
from solvers.files.cases.lengths import estimate_lengths
from solvers.files.cases.midnight import carry_closures, carry_journeys, carry_yard
from solvers.files.cases.names import NameIndex, resolve_names, unify_rail_types
from solvers.files.cases.routes import RouteReader
from solvers.files.cases.running_days import keep_one_day
from solvers.files.cases.settings import read_settings
from solvers.files.cases.track.implying import imply_segments, imply_stations, needs_track
from solvers.files.cases.track.posts import posted_lines
from solvers.files.cases.unlisted import (
    UnlistedStationsError,
    add_unlisted_stations,
    unlisted_stations,
)
from solvers.files.estimates.completing import with_estimates
from solvers.files.problem_log import ProblemLog
from solvers.files.schema.columns import columns_of
from solvers.files.schema.sheet_records import SHEET_RECORDS
from solvers.files.tables.cells import CellError
from solvers.files.tables.records import make_records
from solvers.files.tables.rows import Row, Tables, filled_columns
from solvers.railway import Case, InputError, Problem, Settings
from solvers.railway.fields import Record
from solvers.railway.validation import TABLES

# A fault found in one of these columns may only follow from the loss of another cell of the row.
_DEPENDS_ON = {
    "arrives": ("train",),
    "departs": ("train",),
    "destination": ("origin",),
    "next": ("type", "origin", "destination"),
    "loaded_cost": ("train_type", "from", "to", "empty_cost"),
}
_TRACK_AIDS = {"stations": ("km", "line"), "timetable": ("km", "station_code", "station_name")}


def assemble(
    tables: Tables,
    default_name: str,
    log: ProblemLog,
    *,
    day: date | None = None,
    add_stations: bool = False,
) -> Case:
    """The case, or an `InputError` with the report's errors and those between the tables."""
    settings = read_settings(tables["settings"], default_name, log)
    is_timetable_alone = all(row.layout.sheet.is_from_timetable for row in tables["segments"])
    is_trackless = needs_track(tables, log)
    make_station_ids(tables["stations"])
    lines = posted_lines(tables, log) if is_trackless else []
    if is_trackless:
        imply_stations(tables, log)
    if add_stations:
        add_unlisted_stations(tables, log)
    imply_tables(tables, log)
    directories = resolve_names(tables, log)
    keep_one_day(tables, day, log)
    mend_times(tables["timetable"], log)
    imply_trains(tables, directories["stations"].ids, log)
    give_plain_type(tables, log)
    if is_trackless:
        settings = imply_segments(tables, lines, settings, log)
    make_segment_ids(tables["segments"])
    settings = estimate_lengths(tables, settings, log)
    unify_rail_types(tables, log)
    merge_directions(tables, log)
    carry_closures([*tables["closures"], *tables["restrictions"]], log)
    carry_journeys(tables["journeys"])
    carry_yard(tables["yard_arrivals"], tables["yard_departures"], settings, log)
    for table in _TRACK_AIDS:
        filled = filled_columns(tables[table])
        if not is_trackless:
            _note_unused_aids(table, tables[table], filled, log)
        _drop_reading_aids(table, tables[table], filled)
    try:
        case = _checked_case(tables, settings, directories["stations"], log)
    except InputError as error:
        if unlisted := unlisted_stations(tables, log):
            raise UnlistedStationsError(error.problems, unlisted) from None
        raise
    return with_estimates(case) if is_timetable_alone else case


def _checked_case(tables: Tables, settings: Settings, stations: NameIndex, log: ProblemLog) -> Case:
    records: dict[str, Any] = {
        table: make_records(record, tables[table], log) for table, record in TABLES.items()
    }
    for table in ("closures", "restrictions"):
        for timed, row in zip(records[table], tables[table], strict=True):
            if not row.faulty and (fault := timed.fault):
                log.errors.append(row.problem(*fault))
    if log.unread.isdisjoint(("stations", "segments")):
        routes = RouteReader(stations, records["segments"], records["train_types"])
        for table, read in (("trains", routes.of_train), ("routes", routes.named)):
            pairs = zip(records[table], tables[table], strict=True)
            records[table] = [_routed(record, row, read, log) for record, row in pairs]
    try:
        case = Case(settings=settings, notes=log.notes, **records)
    except InputError as error:
        log.errors.extend(_located(error.problems, tables, log))
        raise log.error() from None
    if log.errors:
        raise log.error()
    return case


def _note_unused_aids(table: str, rows: list[Row], filled: set[str], log: ProblemLog) -> None:
    """Say so if columns that would help to make the track are not needed."""
    for column in _TRACK_AIDS[table]:
        if column in filled:
            layout = next(row.layout for row in rows if column in row.values)
            cause, remedy = "This column is ignored.", "It serves only where there are no segments."
            log.notes.append(layout.problem(cause, remedy, layout.heading(column)))


def _drop_reading_aids(table: str, rows: list[Row], filled: set[str]) -> None:
    """Take out the columns that only help to read the others, and are no part of a case."""
    aids = columns_of(SHEET_RECORDS[table]).keys() - columns_of(TABLES[table]).keys()
    for column in aids & filled:
        for row in rows:
            row.values.pop(column, None)


def _routed(record: Record, row: Row, read: Callable[[Any], Record], log: ProblemLog) -> Record:
    try:
        return read(record)
    except CellError as error:
        row.reject("route", error.cause, error.remedy, log)
        return record.model_copy(update={columns_of(type(record))["route"].attribute: ()})


def _located(problems: Iterable[Problem], tables: Tables, log: ProblemLog) -> Iterator[Problem]:
    """Problems by table and index as problems by file and row, less those that follow others."""
    for problem in problems:
        if problem.source not in TABLES or problem.row is None:
            yield problem
            continue
        row = tables[problem.source][problem.row - 1]
        column = columns_of(TABLES[problem.source]).get(problem.column)
        is_unjudgeable = column is not None and column.refers_to in log.unread
        causes = (problem.column, *_DEPENDS_ON.get(problem.column, ()))
        if not is_unjudgeable and row.faulty.isdisjoint(causes):
            yield row.problem(problem.column, problem.cause, problem.remedy)
