"""From sheets of counts to the rows of the ridership table."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta

from solvers.files.cases.settings import read_settings
from solvers.files.counts.calendar import TimedRow, TimeReader
from solvers.files.counts.columns import CountColumns, count_columns, is_gap, missing_columns
from solvers.files.counts.series import SeriesHeading, StationIndex, series_of
from solvers.files.counts.zones import to_local_clock
from solvers.files.problem_log import ProblemLog, abridged
from solvers.files.schema.columns import columns_of
from solvers.files.schema.headings import HeadingMeaning
from solvers.files.schema.vocabulary import table_mentioned
from solvers.files.sheets.sheet import Line
from solvers.files.tables.body import whole_lines
from solvers.files.tables.cell_reader import CellReader
from solvers.files.tables.cells import CellError
from solvers.files.tables.layout import Layout, header_errors, header_notes
from solvers.files.tables.rows import Row, Tables
from solvers.files.time_zones import named_zone
from solvers.railway import InputError, Problem, Ridership
from solvers.railway.validation import unknown_id

_PASSENGERS = columns_of(Ridership)["passengers"]
_ENDS = ("origin", "destination")
# Wherever clocks go back, they do so before this hour or just before midnight.
_CLOCK_CHANGE_HOURS = {23, 0, 1, 2, 3}


def read_counts(
    layouts: Sequence[Layout], earlier: Tables, year: int | None, zone: str, log: ProblemLog
) -> list[Row]:
    """A row for each count. Of several sheets, one that names no station is a series itself.

    Times with an offset are put on the clock of `zone`, or else of the settings' time zone.
    """
    if not layouts:
        return []
    named_zone(zone, "")  # A mistyped zone is refused even where no time needs it.
    # The settings' faults are told where the case is assembled.
    zone = zone or read_settings(earlier["settings"], "", ProblemLog()).time_zone
    stations, rows = StationIndex(earlier), []
    for layout in layouts:
        name = layout.sheet.name
        own = (stations.find(name) or name) if len(layouts) > 1 else None
        try:
            rows.extend(_read_sheet(layout, stations, own, year, zone, log))
        except InputError as error:
            log.give_up_on("ridership", error.problems)
    _check_repeats(rows, log)
    return rows


def _read_sheet(
    layout: Layout,
    stations: StationIndex,
    own: str | None,
    year: int | None,
    zone: str,
    log: ProblemLog,
) -> list[Row]:
    columns = count_columns(layout)
    if missing := list(missing_columns(layout, columns)):
        raise InputError(missing)
    if not (series := _series(layout, columns, stations, log)):
        return []
    layout = replace(layout, left_out=layout.left_out.union(columns.counts, columns.date))
    # Of two columns for a date or a station the first will do, but not of two for the passengers.
    passengers = {at: m for at, m in layout.meanings.items() if m.column.name == "passengers"}
    if passengers:
        log.errors.extend(header_errors(replace(layout, meanings=passengers)))
    log.notes.extend((*layout.sheet.notes, *header_notes(layout)))
    lines = list(_data_lines(layout, columns, log))
    stamps = TimeReader(layout, columns, log).stamps(lines, year)
    to_local_clock(stamps, layout, columns, zone, log)
    counts = _Counts(replace(layout, meanings=dict.fromkeys(series, HeadingMeaning(_PASSENGERS))))
    origin_at, destination_at = map(layout.positions.get, _ENDS)
    rows = []
    for stamp in stamps:
        start = stamp.start
        origin = None if origin_at is None else stamp.cells[origin_at]
        destination = None if destination_at is None else stamp.cells[destination_at]
        station = origin or (None if destination else own)
        for at, of in series.items():
            if (count := counts.read(stamp, at)) is None:
                continue
            time = start + timedelta(minutes=of.after_min) if of.after_min else start
            values: dict[str, object] = {"time": time, "passengers": count}
            if boards := of.origin or (None if of.is_exits else station):
                values["origin"] = boards
            if leaves := of.destination or destination or (station if of.is_exits else None):
                values["destination"] = leaves
            rows.append(Row(layout, stamp.number, values))
    counts.write_to(log, read=len(rows))
    return rows


def _series(
    layout: Layout, columns: CountColumns, stations: StationIndex, log: ProblemLog
) -> dict[int, SeriesHeading]:
    if "passengers" in layout.positions:
        return {layout.positions["passengers"]: SeriesHeading()}
    series = series_of(columns.counts, stations, is_timed=columns.clock is not None)
    has_stations = not layout.positions.keys().isdisjoint(_ENDS)
    if len(series) > 1 and has_stations and any(of.origin for of in series.values()):
        cause = "The rows name stations, but no column is known to hold their passengers."
        raise InputError([layout.problem(cause, 'Head it "passengers".', "passengers")])
    if not has_stations and {SeriesHeading(), SeriesHeading(is_exits=True)} <= set(series.values()):
        # Entries and exits of a station that nothing names are told apart by the file's name.
        name = stations.find(layout.sheet.name) or layout.sheet.name
        named = {
            SeriesHeading(): SeriesHeading(name),
            SeriesHeading(is_exits=True): SeriesHeading(None, name, is_exits=True),
        }
        series = {at: named.get(of, of) for at, of in series.items()}
    return _of_known_stations(layout, series, stations.ids, log) if stations.ids else series


def _of_known_stations(
    layout: Layout, series: dict[int, SeriesHeading], known: Sequence[str], log: ProblemLog
) -> dict[int, SeriesHeading]:
    unknown = {
        at: name
        for at, of in series.items()
        for name in (of.origin, of.destination)
        if name and name not in known
    }
    # Any hourly figures that lie beside a case, such as the weather's, look like counts.
    if len(unknown) == len(series) and table_mentioned(layout.sheet.name) != "ridership":
        cause = "No heading names a station of the case, so the numbers are ignored."
        log.notes.append(layout.problem(cause, "Head each column with its station's name."))
        return {}
    for at, name in unknown.items():
        fault = unknown_id(name, "stations", known)
        log.errors.append(layout.problem(*fault, layout.headings[at]))
    return {at: of for at, of in series.items() if at not in unknown}


def _data_lines(layout: Layout, columns: CountColumns, log: ProblemLog) -> Iterator[Line]:
    """The rows, less units, each day's total, and remarks that stand alone on a row."""
    when = columns.when
    for number, cells in whole_lines(layout, log):
        is_total = "total" in "".join([cells[at] for at in when]).lower()
        is_remark = not any(cells[1:]) and 0 not in columns.counts and not cells[0][-1].isdigit()
        is_units = number == layout.body_row and not any(map(str.isdigit, "".join(cells)))
        if is_total or is_units or (is_remark and len(cells[0].split()) > 1):
            cause, remedy = "This row is not a count, and is ignored.", "Check that it is meant."
            log.notes.append(Problem(cause, remedy, layout.sheet.source, number))
        else:
            yield number, cells


class _Counts:
    """Reads counts. A cell that holds none is a gap, since real counts always have some."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self._marks = layout, CellReader(layout)
        self._bad_cells: list[Problem] = []
        self._gaps = 0

    def read(self, stamp: TimedRow, at: int) -> object:
        text = stamp.cells[at]
        if text.isdecimal() and len(text) < 10:
            return float(text)
        if text in ("", "-") or is_gap(text):
            self._gaps += 1
            return None
        try:
            count = self._marks.parse(at, text)
            if isinstance(count, float) and 0 <= count <= _PASSENGERS.most:
                return count
            cause = f"{text} is not a possible count."
        except CellError as error:
            cause = error.cause
        remedy = "Enter the count; until then it is a gap."
        source, heading = self._layout.sheet.source, self._layout.headings[at]
        self._bad_cells.append(Problem(cause, remedy, source, stamp.number, heading))
        return None

    def write_to(self, log: ProblemLog, read: int) -> None:
        """Log the bad cells: as errors if they outnumber the counts, and otherwise as notes."""
        if len(self._bad_cells) > read:
            log.errors.extend(replace(p, remedy="Enter 0 or more.") for p in self._bad_cells)
        else:
            log.notes.extend(abridged(self._bad_cells))
        if self._gaps:
            cause = f"Cells with no count are gaps, not zeros: {self._gaps:,}."
            remedy = "Enter 0 where nobody travelled."
            log.notes.append(Problem(cause, remedy, self._layout.sheet.source))


def _check_repeats(rows: Sequence[Row], log: ProblemLog) -> None:
    """Refuse sheets that count the same intervals, and note repeats but for clock changes."""
    first: dict[object, Row] = {}
    twice: set[object] = set()
    repeats: dict[tuple[Layout, Layout], Row] = {}
    times: Counter[tuple[Layout, Layout]] = Counter()
    for row in rows:
        time, get = row.values["time"], row.values.get
        interval = time, get("origin"), get("destination")
        if (earlier := first.setdefault(interval, row)) is row:
            continue
        if time.hour in _CLOCK_CHANGE_HOURS and interval not in twice:
            twice.add(interval)
        else:
            repeats.setdefault((earlier.layout, row.layout), row)
            times[earlier.layout, row.layout] += 1
    for (one, other), row in repeats.items():
        where = "an earlier one" if one is other else f"one in {one.sheet.source}"
        cause = (
            f"Counts with the time and stations of {where}: {times[one, other]:,}, from here on."
        )
        remedy = "Keep one count for each interval, or name its series in a station column."
        if one is other:
            remedy += " A forecast says whether it has added them up or counted them once."
        problems = log.notes if one is other else log.errors
        problems.append(row.problem("", cause, remedy))
