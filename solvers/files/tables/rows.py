"""The one reader of tables: from a sheet and its layout to rows of typed values."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, islice, repeat
from operator import not_
from typing import Any

from solvers.files.problem_log import ProblemLog
from solvers.files.schema.columns import free_column
from solvers.files.schema.sheet_records import CallRow
from solvers.files.sheets.sheet import Line
from solvers.files.tables.body import ShapeCheck, body_lines
from solvers.files.tables.cell_reader import CellReader
from solvers.files.tables.cells import CellError, is_no_time
from solvers.files.tables.layout import Layout
from solvers.railway import InputError, Problem

_BATCH_LINES = 500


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


def filled_columns(rows: Iterable[Row]) -> set[str]:
    """The columns in which some row has a value."""
    return set().union(*[row.values for row in rows])


def read_rows(layout: Layout, log: ProblemLog) -> Iterator[Row]:
    """Each row of data in turn, so that a long table need not be held whole."""
    reader, at_the_end = _RowReader(layout, log), ProblemLog()
    for batch in _batches(body_lines(layout, at_the_end)):
        yield from reader.all_at_once(batch) or reader.one_by_one(batch)
    log.notes.extend(at_the_end.notes)


def _batches(lines: Iterator[Line]) -> Iterator[list[Line]]:
    while True:
        batch: list[Line] = []
        try:
            batch.extend(islice(lines, _BATCH_LINES))
        except InputError:
            yield batch  # The faults of the rows before an unreadable one are told as well.
            raise
        if not batch:
            return
        yield batch


class _RowReader:
    """Makes rows of lines: column by column while all is in order, which is much quicker."""

    def __init__(self, layout: Layout, log: ProblemLog) -> None:
        self._layout, self._log = layout, log
        self._marks, self._shape = CellReader(layout), ShapeCheck(layout, log)
        self._columns = [
            (name, at, self._marks.column(at)) for name, at in layout.positions.items()
        ]
        self._free_headings = _free_headings(layout, log)

    def all_at_once(self, batch: Sequence[Line]) -> list[Row]:
        """The rows, or none if there is anything to say of one."""
        lines = [cells for _, cells in batch]
        if self._free_headings or not self._shape.are_regular(lines):
            return []
        table = list(zip(*lines, strict=True))
        filled = [(name, table[at], parsed) for name, at, parsed in self._columns if any(table[at])]
        names = [name for name, _, _ in filled]
        columns = [map(parsed.__getitem__, texts) for _, texts, parsed in filled]
        try:
            rows = list(map(dict, map(zip, repeat(names), zip(*columns, strict=True))))
        except CellError:
            return []
        for name, texts, _ in filled:
            for values in () if all(texts) else compress(rows, map(not_, texts)):
                del values[name]
        numbered = zip(batch, rows, strict=False)
        return [Row(self._layout, number, values) for (number, _), values in numbered if values]

    def one_by_one(self, batch: Sequence[Line]) -> Iterator[Row]:
        """The rows. A row's faults are reported just before it is given."""
        layout, log = self._layout, self._log
        may_be_marked = ("arrives", "departs", "km") if layout.record is CallRow else ()
        free = free_column(layout.record)
        for number, cells in batch:
            row, width = Row(layout, number, {}), len(cells)
            if self._shape.is_broken(number, cells):
                # Cells after the mistake are in the wrong columns. The first may still be an id.
                row.faulty = frozenset(name for name, at in layout.positions.items() if at)
                width = 1
            for name, at, parsed in self._columns:
                if at < width and cells[at]:
                    try:
                        row.values[name] = parsed[cells[at]]
                    except CellError as error:
                        if not (name in may_be_marked and is_no_time(cells[at])):
                            row.reject(name, error.cause, error.remedy, log)
            if free and (counts := self._free_cells(row, cells[:width])):
                row.values[free.name] = counts
            if row.values or row.faulty:
                yield row

    def _free_cells(self, row: Row, cells: Sequence[str]) -> dict[str, object]:
        values = {}
        for at, heading in self._free_headings.items():
            if at < len(cells) and cells[at]:
                try:
                    values[heading] = self._marks.parse(at, cells[at])
                except CellError as error:
                    remedy = f"{error.remedy} Delete the column if it holds something else."
                    row.reject(heading, error.cause, remedy, self._log)
        return values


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
