"""Reading a cell in the light of the others in its sheet."""

from collections.abc import Callable, Mapping
from functools import cache, cached_property, partial

from solvers.files.problem_log import ProblemLog
from solvers.files.schema.columns import free_column
from solvers.files.schema.headings import HeadingMeaning
from solvers.files.tables.body import body_lines
from solvers.files.tables.cells import parse_cell
from solvers.files.tables.dates import day_orders
from solvers.files.tables.layout import Layout
from solvers.files.tables.numbers import decimal_marks, judge_mark

_MOST_CELLS_REMEMBERED = 50_000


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
        return self._parser(at)(text)

    def column(self, at: int) -> Mapping[str, object]:
        """The value of any text in the column at that position. That of a blank is None."""
        return _ParsedCells(self._parser(at))

    def _parser(self, at: int) -> Callable[[str], object]:
        is_decimal, orders = partial(self._is_decimal, at), partial(self._day_orders, at)
        meaning = self._meanings[at]
        return lambda text: parse_cell(text, meaning, is_decimal, orders)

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


class _ParsedCells(dict[str, object]):
    """A long table repeats most of its cells, and each is parsed once."""

    def __init__(self, parse: Callable[[str], object]) -> None:
        self._parse = parse

    def __missing__(self, text: str) -> object:
        value = self._parse(text) if text else None
        if len(self) >= _MOST_CELLS_REMEMBERED:
            self.clear()
        # A formula's error, such as #N/A, is equal to the text that is spelt the same.
        if not text.startswith("#"):
            self[text] = value
        return value
