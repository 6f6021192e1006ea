"""The one reader of tables: from a sheet and its layout to rows of typed values."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from itertools import chain, pairwise
from typing import Any

from solvers.files.problem_log import ProblemLog
from solvers.files.schema.columns import free_column
from solvers.files.schema.headings import HeadingMeaning
from solvers.files.schema.sheet_records import CallRow
from solvers.files.sheets.sheet import Line
from solvers.files.tables.cells import CellError, is_no_time, parse_cell
from solvers.files.tables.dates import day_orders
from solvers.files.tables.layout import Layout
from solvers.files.tables.non_data_rows import is_ornament, is_total, unmarked
from solvers.files.tables.numbers import decimal_marks, judge_mark
from solvers.railway import Problem

_CACHED_CELLS = 4096


@dataclass(slots=True)
class Row:
    """Values that are not yet checked, and where they come from."""

    layout: Layout
    number: int
    values: dict[str, Any]
    """By the column's name. Blank cells and faulty ones are left out."""
    faulty: frozenset[str] = frozenset()
    """The columns whose fault is reported already."""

    def problem(self, column: str, cause: str, remedy: str) -> Problem:
        """A problem at one of the row's cells."""
        heading = self.layout.heading(column)
        return Problem(cause, remedy, self.layout.sheet.source, self.number, heading)

    def reject(self, column: str, cause: str, remedy: str, log: ProblemLog) -> None:
        """Report a cell, unless it has been, and carry on without it."""
        if column not in self.faulty:
            log.errors.append(self.problem(column, cause, remedy))
        self.values.pop(column, None)
        self.faulty |= {column}


Tables = dict[str, list[Row]]


def read_rows(layout: Layout, log: ProblemLog) -> Iterator[Row]:
    """Each row of data in turn, so that a long table need not be held whole."""
    marks = CellReader(layout)
    parsers = [
        (name, at, lru_cache(_CACHED_CELLS, typed=True)(partial(marks.parse, at)))
        for name, at in layout.positions.items()
    ]
    shape = _Shape(layout, log)
    may_be_marked = ("arrives", "departs", "km") if layout.record is CallRow else ()
    free, free_headings = free_column(layout.record), _free_headings(layout, log)
    for number, cells in body_lines(layout, log):
        row, width = Row(layout, number, {}), len(cells)
        if shape.is_broken(number, cells):
            # Cells after the mistake are in the wrong columns. The first may still be an id.
            row.faulty = frozenset(name for name, at in layout.positions.items() if at)
            width = 1
        for name, at, parse in parsers:
            if at < width and cells[at]:
                try:
                    row.values[name] = parse(cells[at])
                except CellError as error:
                    if not (name in may_be_marked and is_no_time(cells[at])):
                        row.reject(name, error.cause, error.remedy, log)
        if free and (counts := _free_cells(row, cells[:width], free_headings, marks, log)):
            row.values[free.name] = counts
        if row.values or row.faulty:
            yield row


def whole_lines(layout: Layout, log: ProblemLog) -> Iterator[Line]:
    """The rows of data as text, none shorter than the header. Broken ones are reported instead."""
    shape, width = _Shape(layout, log), len(layout.headings)
    for number, cells in body_lines(layout, log):
        if not shape.is_broken(number, cells):
            yield number, cells if len(cells) >= width else [*cells, *[""] * (width - len(cells))]


def _free_headings(layout: Layout, log: ProblemLog) -> dict[int, str]:
    """The user's own columns, less those that hold only words, as remarks do."""
    headings = layout.free
    for at in list(headings):
        filled = [
            cells[at] for _, cells in body_lines(layout, ProblemLog()) if any(cells[at : at + 1])
        ]
        if filled and all(cell[0].isalpha() for cell in filled):
            cause, remedy = "This column has no numbers, and is ignored.", "Check that it is meant."
            log.notes.append(layout.problem(cause, remedy, headings.pop(at)))
    return headings


def _free_cells(
    row: Row,
    cells: Sequence[str],
    headings: Mapping[int, str],
    marks: "CellReader",
    log: ProblemLog,
) -> dict[str, object]:
    values = {}
    for at, heading in headings.items():
        if at < len(cells) and cells[at]:
            try:
                values[heading] = marks.parse(at, cells[at])
            except CellError as error:
                remedy = f"{error.remedy} Delete the column if it holds something else."
                row.reject(heading, error.cause, remedy, log)
    return values


class CellReader:
    """Reads a sheet's cells, settling 1,234 or 03/04/2024 by how its others are written."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._meanings = dict(layout.meanings)
        if free := free_column(layout.record):
            self._meanings |= dict.fromkeys(layout.free, HeadingMeaning(free))
        self._day_orders = cache(self._find_day_orders)

    def parse(self, at: int, text: str) -> object:
        """The value of some text in the column at that position."""
        is_decimal, orders = partial(self._is_decimal, at), partial(self._day_orders, at)
        return parse_cell(text, self._meanings[at], is_decimal, orders)

    def _find_day_orders(self, at: int) -> set[bool]:
        return day_orders(
            cells[at] for _, cells in body_lines(self._layout, ProblemLog()) if cells[at:]
        )

    def _is_decimal(self, at: int, text: str, mark: str) -> bool | None:
        column, _, factor, _ = self._meanings[at]
        if abs(int(text.replace(mark, ""))) * factor > column.most:
            return True
        return judge_mark(
            mark,
            proven=self._proven[at] or set().union(*self._proven.values()),
            separator=self._layout.sheet.separator,
            # A mean of passengers may have decimals, but nobody gives three.
            whole=column.kind == "whole number" or column.name == "passengers",
        )

    @cached_property
    def _proven(self) -> dict[int, set[str]]:
        meanings = self._meanings
        proven: dict[int, set[str]] = {
            at: set() for at in meanings if meanings[at].column.is_numeric
        }
        for _, cells in body_lines(self._layout, ProblemLog()):
            for at in proven:
                proven[at] |= decimal_marks(cells[at : at + 1])
        return proven


class _Shape:
    """Watches for cells that lie outside the header's columns."""

    def __init__(self, layout: Layout, log: ProblemLog) -> None:
        self._layout, self._log = layout, log
        self._width = len(layout.headings)
        self._named = max((at + 1 for at, text in enumerate(layout.headings) if text), default=0)
        self._unnamed = {at for at, text in enumerate(layout.headings) if not text}
        self._unnamed -= {*layout.meanings, *layout.left_out}

    def is_broken(self, number: int, cells: Sequence[str]) -> bool:
        """Whether a stray separator has pushed the row's cells along. Reports what it finds."""
        sheet = self._layout.sheet
        if len(cells) > self._width and sheet.separator:
            cause = f"The row has {len(cells)} cells, but the header has {self._width}."
            remedy = f"Put quotes around any cell that has {sheet.separator!r} in it."
            if any(cells[self._named :]):
                self._log.errors.append(Problem(cause, remedy, sheet.source, number))
                return True
            # Some exports end every row of data with a separator.
            if len(cells) > self._usual_width:
                self._log.notes.append(Problem(cause, remedy, sheet.source, number))
        for at in [at for at in self._unnamed if at < len(cells) and cells[at]]:
            self._unnamed.remove(at)
            cause = f"Column {at + 1} has no heading, and is ignored."
            self._log.notes.append(self._layout.problem(cause, "Name it if it should be read."))
        return False

    @cached_property
    def _usual_width(self) -> int:
        return min(len(cells) for _, cells in body_lines(self._layout, ProblemLog()))


def body_lines(layout: Layout, log: ProblemLog) -> Iterator[Line]:
    """The rows under the header, without repeats of it or a closing row of totals."""
    lines = (
        line
        for line in layout.sheet.lines()
        if line[0] >= layout.body_row and not is_ornament(line[1], layout.headings)
    )
    for line, following in pairwise(chain(lines, [None])):
        if line and (data := unmarked(line[1], layout.headings)):
            yield line[0], data
        elif line and not following and is_total(line[1]):
            cause, remedy = "This row of totals is ignored.", "Move it up if it is data."
            log.notes.append(Problem(cause, remedy, layout.sheet.source, line[0]))
        elif line:
            yield line
