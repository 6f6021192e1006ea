"""Finding a station-by-station matrix in a sheet, and reading its numbers."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.files.problem_log import ProblemLog, quoted
from solvers.files.schema.columns import columns_of
from solvers.files.schema.headings import HeadingMeaning
from solvers.files.schema.vocabulary import key, table_named
from solvers.files.sheets.sheet import Line, Sheet, UnreadableSheet
from solvers.files.tables.cells import CellError, narrowed, parse_cell
from solvers.files.tables.non_data_rows import is_ornament
from solvers.files.tables.numbers import decimal_marks, judge_mark, parse_number
from solvers.railway import InputError, PassengerFlow, Problem
from solvers.railway.fields import LARGEST_COUNT
from solvers.words import listed

Trips = NDArray[np.float64]

_LABEL_COLUMNS = 4
_NOBODY = {"", "-", "–", "—", "."}
_TOTALS = {"total", "totals", "grandtotal", "sum", "all", "allstations", "exits", "entries"}
_MAY_NAME_A_MATRIX = (None, "journeys", "demand", "ridership")
# With fewer, a station's own trips could equal the others' sum by chance.
_LEAST_SUMMED = 3


class MatrixSheet(NamedTuple):
    """Where in a sheet the matrix is."""

    sheet: Sheet
    header_row: int
    label_column: int


@dataclass(frozen=True, eq=False)
class Matrix:
    """Trips as the sheet has them, without its totals. Which way they go is not known yet."""

    source: str
    rows: Sequence[str]
    columns: Sequence[str]
    trips: Trips
    notes: Sequence[Problem]

    @property
    def trips_by_code(self) -> dict[str, float]:
        """The trips that start at each code plus those that end there."""
        found = dict.fromkeys([*self.rows, *self.columns], 0.0)
        for codes, axis in ((self.rows, 1), (self.columns, 0)):
            for code, count in zip(codes, self.trips.sum(axis).tolist(), strict=True):
                found[code] += count
        return found


def code_key(code: str) -> str:
    """A code without what spreadsheets change: case, spacing, leading zeros and a final ".0"."""
    bare = " ".join(narrowed(code).casefold().split())
    digits = bare.removesuffix(".0")
    return (digits.lstrip("0") or "0") if digits.isdigit() else bare


def matrices_in(sheets: Sequence[Sheet | UnreadableSheet]) -> list[MatrixSheet]:
    """The sheets that have the same stations along a row and down a column, with numbers."""
    found: list[MatrixSheet] = []
    for sheet in sheets:
        if isinstance(sheet, Sheet) and table_named(sheet.name) in _MAY_NAME_A_MATRIX:
            with suppress(InputError):
                if places := list(_possible_corners(sheet)):
                    found.append(max(places, key=lambda place: place[0])[1])
    return found


def read_matrix(place: MatrixSheet) -> Matrix:
    """The matrix's numbers. Raises `InputError` with each cell that is not a count of trips."""
    sheet, at = place.sheet, place.label_column
    log = ProblemLog(notes=list(sheet.notes))
    header, lines = _body(place, log)
    width = max(len(cells) for cells in (header, *(cells for _, cells in lines)))
    header = [*header, *[""] * (width - len(header))]
    lines = [(number, [*cells, *[""] * (width - len(cells))]) for number, cells in lines]
    rows = [cells[at] for _, cells in lines]
    spelling = {code_key(code): code for code in rows}

    used = []
    for column in range(at + 1, width):
        texts = [cells[column] for _, cells in lines]
        if code_key(header[column]) in spelling.keys() - {""} or any(map(_is_number, texts)):
            used.append(column)
        elif any(texts):
            cause = f"Column {column + 1} has no numbers, and is ignored."
            log.notes.append(Problem(cause, "Fill it in if it is a station's.", sheet.source))
    columns = [spelling.get(code_key(header[column]), header[column]) for column in used]
    trips = _numbers(place, lines, dict(zip(used, columns, strict=True)), log)
    if log.errors:
        raise log.error()

    kept_rows = _without_totals(rows, trips, "row", sheet.source, log)
    kept_columns = _without_totals(columns, trips[kept_rows].T, "column", sheet.source, log)
    _check_codes([(lines[n][0], rows[n]) for n in kept_rows], "row", sheet.source, log)
    _check_codes(
        [(place.header_row, columns[n]) for n in kept_columns], "column", sheet.source, log
    )
    if log.errors:
        raise log.error()
    rows, columns = [rows[n] for n in kept_rows], [columns[n] for n in kept_columns]
    if lone := sorted(set(rows) ^ set(columns)):
        cause = f"These have a row or a column, but not both: {listed(lone)}."
        log.notes.append(Problem(cause, "Check that the matrix is whole.", sheet.source))
    return Matrix(sheet.source, rows, columns, trips[np.ix_(kept_rows, kept_columns)], log.notes)


def _possible_corners(sheet: Sheet) -> Iterator[tuple[int, MatrixSheet]]:
    """Each place where headings and labels mostly agree, with the number that do."""
    head = sheet.head()
    for at in range(_LABEL_COLUMNS):
        labelled = [
            (number, code_key(cells[at]))
            for number, cells in head
            if any(map(_is_number, cells[at + 1 :])) and cells[at]
        ]
        for number, cells in head:
            if any(map(_is_number, cells[: at + 1])):
                break  # The rows of some table have begun.
            headings = set(map(code_key, filter(None, cells[at + 1 :])))
            labels = [label for row, label in labelled if row > number]
            shared = len(headings.intersection(labels))
            if shared > 1 and 2 * shared >= len(set(labels)):
                yield shared, MatrixSheet(sheet, number, at)


def _is_number(text: str) -> bool:
    try:
        parse_number(text, lambda *_: True)
    except ValueError:
        return False
    return True


def _body(place: MatrixSheet, log: ProblemLog) -> tuple[Sequence[str], list[Line]]:
    """The header, and the rows below it that are not rules or footnotes."""
    at = place.label_column
    (_, header), *below = (line for line in place.sheet.lines() if line[0] >= place.header_row)
    codes = set(map(code_key, filter(None, header[at + 1 :])))
    lines = []
    for number, cells in below:
        if is_ornament(cells, header):
            continue
        if any(map(_is_number, cells[at + 1 :])) or code_key("".join(cells[at : at + 1])) in codes:
            lines.append((number, cells))
        else:
            cause = f"The row has no numbers, and is ignored: {quoted(' '.join(cells))}."
            remedy = "Fill it in if it is a station's."
            log.notes.append(Problem(cause, remedy, place.sheet.source, number))
    return header, lines


def _numbers(
    place: MatrixSheet, lines: Sequence[Line], columns: dict[int, str], log: ProblemLog
) -> Trips:
    sheet, meaning = place.sheet, HeadingMeaning(columns_of(PassengerFlow)["passengers"])
    proven = decimal_marks(cells[at] for _, cells in lines for at in columns)

    def is_decimal(_: str, mark: str) -> bool | None:
        whole = sheet.separator == ","
        return judge_mark(mark, proven=proven, separator=sheet.separator, whole=whole)

    def count(text: str) -> float:
        value = parse_cell(text, meaning, is_decimal)
        if not (isinstance(value, float) and 0 <= value <= LARGEST_COUNT):
            raise CellError(f"{quoted(text)} cannot be a number of trips.", "Correct it.")
        return value

    trips = np.zeros((len(lines), len(columns)))
    for row, (number, cells) in enumerate(lines):
        for column, (at, code) in enumerate(columns.items()):
            is_crossed_out = code == cells[place.label_column] and cells[at] in ("x", "X")
            if cells[at] not in _NOBODY and not is_crossed_out:
                try:
                    trips[row, column] = count(cells[at])
                except CellError as error:
                    log.errors.append(
                        Problem(error.cause, error.remedy, sheet.source, number, code)
                    )
    return trips


def _without_totals(
    labels: Sequence[str], trips: Trips, noun: str, source: str, log: ProblemLog
) -> list[int]:
    """The rows that are not totals, which are known by their label or by adding up."""
    kept = [at for at, label in enumerate(labels) if not _names_a_total(label)]
    totals = [at for at in range(len(labels)) if at not in kept]
    if not totals and len(kept) > _LEAST_SUMMED:
        sums = trips.sum(0) / 2
        ends = (at for at in (kept[-1], kept[0]) if np.count_nonzero(trips[at]) >= _LEAST_SUMMED)
        totals = [at for at in ends if np.allclose(trips[at], sums, rtol=0.002)][:1]
        kept = [at for at in kept if at not in totals]
    for at in totals:
        stated, found = trips[at].sum(), trips[kept].sum()
        if not _names_a_total(labels[at]):
            cause = f"The {noun} {quoted(labels[at])} is the sum of the others, so is no station."
            log.notes.append(Problem(cause, "Call it Total to be rid of this note.", source))
        elif not np.isclose(stated, found, rtol=0.002, atol=1):
            cause = f"The total {noun} {quoted(labels[at])} is not the sum of the others."
            log.notes.append(Problem(cause, "It is not used. Check that none is missing.", source))
    return kept


def _names_a_total(label: str) -> bool:
    return key(label) in _TOTALS or label.casefold().startswith("total ")


def _check_codes(codes: Sequence[tuple[int, str]], noun: str, source: str, log: ProblemLog) -> None:
    seen = set()
    for number, code in codes:
        if not code:
            cause = f"A {noun} has numbers but no station."
            log.errors.append(Problem(cause, "Give its code, or call it Total.", source, number))
        elif code_key(code) in seen:
            cause = f"There is a second {noun} for {quoted(code)}."
            remedy = "Add the two up, or give each matrix a sheet of its own."
            log.errors.append(Problem(cause, remedy, source, number))
        seen.add(code_key(code))
