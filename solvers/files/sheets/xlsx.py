"""What calamine does not tell about an xlsx workbook.

It gives a failed formula as a blank cell, which would pass for a default. And it sets memory aside
for a sheet's whole rectangle at once, which one stray cell can make larger than any machine has.
"""

import re
from collections.abc import Iterator
from functools import reduce
from xml.etree import ElementTree
from zipfile import ZipFile

from solvers.files.sheets.formulas import UNCALCULATED, Failures, FormulaFailure
from solvers.files.sheets.limits import check_area

_FILLED_CELL = re.compile(rb"<(?:\w+:)?c( [^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_ADDRESS = re.compile(rb' r="([A-Z]+)(\d+)"')
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")


def survey(file: str, archive: ZipFile) -> dict[str, Failures]:
    """The failed formulas of each sheet, by its name. Refuses a sheet that is too large."""
    return {
        name: _survey_sheet(f"{file}, sheet {name}", archive.read(part))
        for name, part in _parts(archive)
    }


def _parts(archive: ZipFile) -> Iterator[tuple[str, str]]:
    index, links = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
    present = set(archive.namelist())
    if not {index, links} <= present:
        return
    targets = {
        link.get("Id"): "xl/" + link.get("Target", "").lstrip("/").removeprefix("xl/")
        for link in ElementTree.fromstring(archive.read(links))
    }
    for sheet in ElementTree.fromstring(archive.read(index)).iterfind(".//{*}sheet"):
        for attribute, value in sheet.items():
            if attribute.endswith("}id") and targets.get(value) in present:
                yield sheet.get("name", ""), targets[value]


def _survey_sheet(source: str, xml: bytes) -> Failures:
    failures: Failures = {}
    height = width = filled = 0
    for cell in _FILLED_CELL.finditer(xml):
        attributes, content = cell.groups()
        if not (address := _ADDRESS.search(attributes)):
            continue
        row = int(address[2])
        column = reduce(lambda total, letter: total * 26 + letter - ord("A") + 1, address[1], 0)
        height, width = max(height, row), max(width, column)
        filled += 1
        if b't="e"' in attributes and (value := _VALUE.search(content)):
            failures[row - 1, column - 1] = FormulaFailure(value[1].decode())
        elif _FORMULA.search(content) and not (_VALUE.search(content) or b't="str"' in attributes):
            failures[row - 1, column - 1] = UNCALCULATED
    check_area(source, height, width, filled)
    return failures
