"""The failed formulas of an ods workbook, which calamine gives as blank cells or as text."""

import re
from collections.abc import Iterable, Iterator
from itertools import product
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from solvers.files.sheets.formulas import UNCALCULATED, Failures, FormulaFailure
from solvers.files.sheets.limits import check_area

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_LONG_REPEAT = re.compile(rb'-repeated="\d{3}')


def survey(file: str, archive: ZipFile) -> dict[str, Failures]:
    """The failed formulas of each sheet, by its name. Refuses a sheet that is too large."""
    xml = archive.read("content.xml")
    if b":formula=" not in xml and not _LONG_REPEAT.search(xml):
        return {}
    tables = ElementTree.fromstring(xml).iter(f"{_TABLE}table")
    return {table.get(f"{_TABLE}name", ""): _survey_sheet(file, table) for table in tables}


def _survey_sheet(file: str, table: Element) -> Failures:
    filled = [
        (rows, columns, cell)
        for rows, row in _spans(table.iter(f"{_TABLE}table-row"), "rows")
        for columns, cell in _spans(row, "columns")
        if len(cell) or not {_VALUE_TYPE, f"{_TABLE}formula"}.isdisjoint(cell.attrib)
    ]
    if filled:
        width = max(columns.stop for _, columns, _ in filled)
        count = sum(len(rows) * len(columns) for rows, columns, _ in filled)
        check_area(f"{file}, sheet {table.get(f'{_TABLE}name')}", filled[-1][0].stop, width, count)
    failures: Failures = {}
    for rows, columns, cell in filled:
        if failure := _failure(cell):
            failures |= dict.fromkeys(product(rows, columns), failure)
    return failures


def _spans(elements: Iterable[Element], of: str) -> Iterator[tuple[range, Element]]:
    """Each row or cell with the positions that it fills, since equal ones are stored once."""
    start = 0
    for element in elements:
        stop = start + int(element.get(f"{_TABLE}number-{of}-repeated", 1))
        yield range(start, stop), element
        start = stop


def _failure(cell: Element) -> FormulaFailure | None:
    if f"{_TABLE}formula" not in cell.attrib:
        return None
    shown = "".join(text for line in cell.iterfind("{*}p") for text in line.itertext())
    # Only LibreOffice marks an error as one. Other programs just show it.
    if cell.get(_CALC_TYPE) == "error" or shown.startswith(("#", "Err:")):
        return FormulaFailure(shown or "#N/A")
    return None if _VALUE_TYPE in cell.attrib or cell.find("{*}p") is not None else UNCALCULATED
