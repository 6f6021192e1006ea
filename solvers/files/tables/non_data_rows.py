"""Rows that are not data: totals, rules of dashes, and repeats of the header.

A row of data that looks like one, such as a station called Total with nothing but a capacity, is
marked by an apostrophe before its first value.
"""

from collections.abc import Sequence

from solvers.files.schema.vocabulary import key

_TOTALS = {"total", "totals", "grandtotal", "sum"}

OPENINGS_TO_CHECK = frozenset(("", "-", "'"))
"""A row whose first cell opens in another way is neither a rule of dashes nor marked."""


def is_total(cells: Sequence[str]) -> bool:
    """Whether a row has only a word such as "Total", and numbers."""
    label, *rest = filter(None, cells)
    return key(label) in _TOTALS and all(key(cell).isdigit() for cell in rest)


def is_ornament(cells: Sequence[str], headings: Sequence[str]) -> bool:
    """Whether a row repeats the header, or has a dash in every column."""
    if cells and cells[0].startswith("-") and len(cells) > 1:
        return all(set(cell) == {"-"} for cell in cells)
    return cells == headings


def marked(rows: list[list[str]], headings: list[str]) -> list[list[str]]:
    """Rows of data, written so that they are read as data."""
    doubtful = {
        first
        for first in {cells[0] for cells in rows}
        if first[:1] in OPENINGS_TO_CHECK or first == headings[0] or key(first) in _TOTALS
    }
    return [_marked(cells, headings) if cells[0] in doubtful else cells for cells in rows]


def _marked(cells: list[str], headings: list[str]) -> list[str]:
    at = _mark_position(cells, headings)
    return cells if at is None else _with(cells, at, f"'{cells[at]}")


def unmarked(cells: Sequence[str], headings: Sequence[str]) -> list[str] | None:
    """The data in a row that is marked as such; None for any other row."""
    if not next(filter(None, cells)).startswith("'"):
        return None
    at = _mark_position(cells, headings)
    return None if at is None else _with(cells, at, cells[at][1:])


def _mark_position(cells: Sequence[str], headings: Sequence[str]) -> int | None:
    at = next((at for at, cell in enumerate(cells) if cell), 0)
    bare = _with(cells, at, cells[at].lstrip("'"))
    return at if bare[at] and (is_total(bare) or is_ornament(bare, headings)) else None


def _with(cells: Sequence[str], at: int, text: str) -> list[str]:
    return [*cells[:at], text, *cells[at + 1 :]]
