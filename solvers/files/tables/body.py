"""The lines under a table's header that hold data, and those whose cells are out of place."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from solvers.files.problem_log import ProblemLog
from solvers.files.sheets.sheet import Line
from solvers.files.tables.layout import Layout
from solvers.files.tables.non_data_rows import OPENINGS_TO_CHECK, is_ornament, is_total, unmarked
from solvers.railway import Problem


def body_lines(layout: Layout, log: ProblemLog) -> Iterator[Line]:
    """The rows under the header, without repeats of it or a closing row of totals."""
    headings, first_row = layout.headings, layout.body_row
    # Each line is held back until the next is known, since only the last may be one of totals.
    held: Line | None = None
    is_marked = False
    for line in layout.sheet.lines():
        number, cells = line
        is_plain = cells[0][:1] not in OPENINGS_TO_CHECK and cells != headings
        if number < first_row or (not is_plain and is_ornament(cells, headings)):
            continue
        if held:
            yield held
        data = None if is_plain else unmarked(cells, headings)
        held, is_marked = (number, data) if data else line, data is not None
    if held and not is_marked and is_total(held[1]):
        cause, remedy = "This row of totals is ignored.", "Move it up if it is data."
        log.notes.append(Problem(cause, remedy, layout.sheet.source, held[0]))
    elif held:
        yield held


def whole_lines(layout: Layout, log: ProblemLog) -> Iterator[Line]:
    """The rows of data as text, none shorter than the header. Broken ones are reported instead."""
    shape, width = ShapeCheck(layout, log), len(layout.headings)
    for number, cells in body_lines(layout, log):
        if not shape.is_broken(number, cells):
            yield number, cells if len(cells) >= width else [*cells, *[""] * (width - len(cells))]


class ShapeCheck:
    """Watches for cells that lie outside the header's columns."""

    def __init__(self, layout: Layout, log: ProblemLog) -> None:
        self._layout, self._log = layout, log
        self._width = len(layout.headings)
        self._named = max((at + 1 for at, text in enumerate(layout.headings) if text), default=0)
        self._unnamed = {at for at, text in enumerate(layout.headings) if not text}
        self._unnamed -= {*layout.meanings, *layout.left_out}

    def are_regular(self, lines: Sequence[Sequence[str]]) -> bool:
        """Whether all have the header's width, and nothing in a column with no heading."""
        return set(map(len, lines)) == {self._width} and not any(
            cells[at] for at in self._unnamed for cells in lines
        )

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
        if self._unnamed:
            self._note_unnamed(cells)
        return False

    def _note_unnamed(self, cells: Sequence[str]) -> None:
        for at in [at for at in self._unnamed if at < len(cells) and cells[at]]:
            self._unnamed.remove(at)
            cause = f"Column {at + 1} has no heading, and is ignored."
            self._log.notes.append(self._layout.problem(cause, "Name it if it should be read."))

    @cached_property
    def _usual_width(self) -> int:
        return min(len(cells) for _, cells in body_lines(self._layout, ProblemLog()))
