"""Workbooks: xlsx, xlsb, xls and ods."""

import io
import re
import struct
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import partial
from pathlib import PurePosixPath
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum

from solvers.files.problem_log import refusal
from solvers.files.schema.vocabulary import table_named
from solvers.files.sheets import ods, xls, xlsx
from solvers.files.sheets.archive import is_zip, open_zip
from solvers.files.sheets.formulas import Failures
from solvers.files.sheets.sheet import Line, Sheet, tidy
from solvers.railway.times import format_clock

_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
# A time past 24:00 in a cell formatted as a time of day comes as a date just after this one.
_DAY_ZERO = datetime(1899, 12, 31)
# The same in a workbook that counts its dates from 1904, as Excel for the Mac did.
_MAC_DAY_ZERO = datetime(1904, 1, 1)
# An ods time of 24:00 or later comes as this text.
_DURATION = re.compile(r"PT(\d{1,4})H(\d\d?)M(\d\d?(?:\.\d+)?)S")


def is_workbook(file: str, data: bytes) -> bool:
    """Judged by content, since exports often have the wrong extension."""
    if not is_zip(data):
        return data.startswith(_XLS_SIGNATURE)
    with open_zip(file, data) as archive:
        return not _WORKBOOK_PARTS.isdisjoint(archive.namelist())


def read_workbook(file: str, data: bytes) -> list[Sheet]:
    """The sheets that have anything in them."""
    try:
        grids = {name: lines for name, lines in _grids(file, data) if lines}
    except BaseException as error:
        # A panic in calamine derives from BaseException, and its class cannot be imported.
        is_panic = type(error).__name__ == "PanicException"
        if not is_panic and not isinstance(
            error, CalamineError | ParseError | OverflowError | struct.error
        ):
            raise
        cause = "The workbook is damaged, or has a password."
        raise refusal(file, cause, "Open it, and save a copy as xlsx with no password.") from error
    if not grids:
        raise refusal(file, "The workbook is empty.", "Export it again, or remove it.")
    stem = PurePosixPath(file).stem
    return [
        Sheet(
            source=f"{file}, sheet {name}",
            name=stem if len(grids) == 1 and not table_named(name) else name,
            lines=partial(iter, lines),
        )
        for name, lines in grids.items()
    ]


def _grids(file: str, data: bytes) -> Iterator[tuple[str, list[Line]]]:
    failures: dict[str, Failures] = {}
    if is_zip(data):
        with open_zip(file, data) as archive:
            survey = ods.survey if "content.xml" in archive.namelist() else xlsx.survey
            failures = survey(file, archive)
    in_order = [] if is_zip(data) else xls.survey(file, data)
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        failures |= dict(zip(book.sheet_names, in_order, strict=False))
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                yield about.name, _lines(sheet, failures.get(about.name, {}))


def _lines(sheet: CalamineSheet, failures: Failures) -> list[Line]:
    rows = sheet.to_python(skip_empty_area=False)
    grid = [[] if row.count("") == len(row) else list(map(_text, row)) for row in rows]
    for (row, column), error in failures.items():
        grid.extend([] for _ in range(row + 1 - len(grid)))
        grid[row].extend([""] * (column + 1 - len(grid[row])))
        grid[row][column] = error
    # A cell merged downwards, as a train's id over its calls, belongs to each of those rows.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for above, below in zip(grid[top:bottom], grid[top + 1 : bottom + 1], strict=False):
            if left < min(len(above), len(below)) and any(below):
                below[left] = above[left]
    return [(number, cells) for number, cells in enumerate(grid, 1) if any(cells)]


def _text(cell: object) -> str:
    """A cell as it would be typed."""
    match cell:
        case str() if duration := _DURATION.fullmatch(cell):
            hours, minutes, seconds = map(float, duration.groups())
            return format_clock(hours * 60 + minutes + seconds / 60)
        case str():
            return tidy(cell).strip()
        case float():
            return str(int(cell)) if cell.is_integer() else repr(cell)
        case timedelta() if cell >= timedelta(0):
            return format_clock(cell / timedelta(minutes=1))
        case time():
            return _text(datetime.combine(_DAY_ZERO, cell))
        case datetime() if cell.year <= 1900:
            return _text(cell - _DAY_ZERO)
        case datetime() if cell.year == _MAC_DAY_ZERO.year:
            return _text(cell - _MAC_DAY_ZERO)
        case date() if cell.year <= 1900 or cell.year == _MAC_DAY_ZERO.year:
            return _text(datetime.combine(cell, time()))
        case _:
            return str(cell)
