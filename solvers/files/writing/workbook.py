"""Tables as the sheets of an xlsx workbook."""

import io
import re
from collections.abc import Collection, Mapping, Sequence
from itertools import chain, count, zip_longest
from typing import Any

from xlsxwriter import Workbook

from solvers.files.problem_log import refusal
from solvers.files.writing.table import Cell, Numeral, Table, cell_text
from solvers.railway import InputError, Problem

LAST_ROW = 1_048_576
_LAST_COLUMN = 16_384
_LONGEST_CELL = 32_767
_LONGEST_NAME = 31
_NOT_IN_NAME = re.compile(r"[\[\]:*?/\\']")
_NARROWEST, _WIDEST, _MEASURED_ROWS = 10, 60, 200
_USE_CSV = "Export it as CSV files or a zip, which have no such limit."


def workbook_bytes(tables: Mapping[str, Table]) -> bytes:
    """Write some tables as a workbook.

    Args:
        tables: Each table, by the name of its sheet.

    Returns:
        An xlsx file with a sheet for each table.

    Raises:
        InputError: A table does not fit in a sheet.
    """
    book = WorkbookWriter()
    for name, table in tables.items():
        book.add(name, table)
    return book.finish()


class WorkbookWriter:
    """A workbook in the making."""

    def __init__(self) -> None:
        self._file = io.BytesIO()
        self._book = Workbook(self._file, {"in_memory": True})
        self._heading = self._book.add_format({"bold": True, "bottom": 1, "num_format": "@"})
        self._text = self._book.add_format({"num_format": "@"})

    def add(self, name: str, table: Table, text_columns: Collection[int] = ()) -> Any:
        """Add a worksheet, and return it. What is later typed in `text_columns` stays text."""
        _require_fit(name, table)
        sheet = self.blank_sheet(name)
        sheet.freeze_panes(1, 0)
        for at, column in enumerate(zip_longest(table.headings, *table.rows[:_MEASURED_ROWS])):
            sheet.set_column(at, at, _width(column), self._text if at in text_columns else None)
        for at, heading in enumerate(table.headings):
            write_text(sheet, 0, at, heading, self._heading)
        for row, cells in enumerate(table.rows, 1):
            for at, text in enumerate(map(cell_text, cells)):
                if isinstance(text, Numeral):
                    sheet.write_number(row, at, _Exact(text))
                elif text:
                    write_text(sheet, row, at, text, self._text)
        return sheet

    def blank_sheet(self, name: str) -> Any:
        """Add an empty worksheet, with a name as near to that as a workbook allows."""
        return self._book.add_worksheet(self._free_name(name))

    def style(self, properties: Mapping[str, object]) -> Any:
        """A format for cells, from XlsxWriter's properties."""
        return self._book.add_format(dict(properties))

    def finish(self) -> bytes:
        """The xlsx file."""
        self._book.close()
        return self._file.getvalue()

    def _free_name(self, wanted: str) -> str:
        taken = {sheet.name.lower() for sheet in self._book.worksheets()}
        stem = _NOT_IN_NAME.sub(" ", wanted).strip() or "Sheet"
        endings = chain([""], (f" {number}" for number in count(2)))
        names = (stem[: _LONGEST_NAME - len(ending)] + ending for ending in endings)
        return next(name for name in names if name.lower() not in taken)


class _Exact(float):
    """A number that keeps its 17th digit, which XlsxWriter's own formatting drops."""

    def __format__(self, _: str) -> str:
        return repr(self).removesuffix(".0")


def write_text(sheet: Any, row: int, column: int, text: str, style: object) -> None:
    """Fill a cell with text, which stays text whatever it looks like."""
    # XlsxWriter takes text within these tags for markup of its own, unless it comes in pieces.
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, "<", "r", text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _width(cells: Sequence[Cell]) -> int:
    return min(max(_NARROWEST, *(len(cell_text(cell)) + 2 for cell in cells)), _WIDEST)


def _require_fit(name: str, table: Table) -> None:
    if len(table.rows) >= LAST_ROW or len(table.headings) > _LAST_COLUMN:
        cause = f"A sheet holds at most {LAST_ROW:,} rows and {_LAST_COLUMN:,} columns."
        raise refusal(name, cause, _USE_CSV)
    cause = f"The text is longer than the {_LONGEST_CELL:,} characters that a sheet's cell holds."
    if problems := [
        Problem(cause, _USE_CSV, name, row, heading)
        for row, cells in enumerate(table.rows, 2)
        for heading, cell in zip(table.headings, cells, strict=False)
        if isinstance(cell, str) and len(cell) > _LONGEST_CELL
    ]:
        raise InputError(problems)
