"""A table on its way out."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain
from typing import Any

from solvers.files.sheets.sheet import Sheet, tidy

Cell = str | float | int | None


@dataclass(frozen=True)
class Table:
    """Headings, and rows of cells. None is a blank cell."""

    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def text_rows(table: Table) -> Iterable[Sequence[str]]:
    """The headings and then each row, as `cell_text` gives their cells."""
    rows: Sequence[Sequence[Any]] = (table.headings, *table.rows)
    if all(issubclass(kind, str) for kind in set(map(type, chain.from_iterable(rows)))):
        return rows
    return (list(map(cell_text, row)) for row in rows)


class Numeral(str):
    """The text of a number, which a workbook holds as a number. An id such as 7 is not one."""


def cell_text(cell: Cell) -> str:
    """A cell as a clean file has it. A number keeps every digit."""
    match cell:
        case str():
            return cell
        case bool():
            return "yes" if cell else "no"
        case None:
            return ""
        case _ if math.isfinite(cell):
            return Numeral(str(cell).removesuffix(".0"))
        case _:
            return "" if math.isnan(cell) else str(cell)


def sheet_of(name: str, table: Table) -> Sheet:
    """The table as the reader would find it in a file, with its header in row 1."""
    as_read = cache(lambda text: tidy(text).strip())
    rows = (list(map(as_read, cells)) for cells in text_rows(table))
    lines = [(number, cells) for number, cells in enumerate(rows, 1) if any(cells)]
    return Sheet(source=name, name=name, lines=partial(iter, lines), is_own=True)
