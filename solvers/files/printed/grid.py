"""A printed sheet seen with its trains as columns, and what is said about its cells."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name

from solvers.files.printed.entries import NOON_MIN, Entry, Notation, Prose, notation_of
from solvers.files.sheets.sheet import Line, Sheet
from solvers.railway import Problem

_MOST_LISTED = 12
_LONGEST_MARK = 3


class Place(NamedTuple):
    """A cell as a spreadsheet shows it."""

    sheet: Sheet
    row: int
    column: str

    def problem(self, cause: str, remedy: str) -> Problem:
        """A problem at this cell."""
        return Problem(cause, remedy, self.sheet.source, self.row, self.column)


@dataclass(frozen=True, eq=False)
class Grid:
    """The cells that are not blank, by line and then column, both in order and from 1."""

    sheet: Sheet
    lines: Mapping[int, Mapping[int, str]]
    notation: Notation
    is_transposed: bool = False
    """Whether the sheet has its trains as rows, so that a line here is a column there."""

    @classmethod
    def of(cls, sheet: Sheet, lines: Iterable[Line]) -> "Grid":
        """Some rows of a sheet, as they stand."""
        filled = {n: {at: text for at, text in enumerate(row, 1) if text} for n, row in lines}
        notation = notation_of(text for cells in filled.values() for text in cells.values())
        for cells in (cells for cells in filled.values() if len(cells) == 1):
            [(at, text)] = cells.items()
            if len(notation.read(text).footnote) > _LONGEST_MARK:
                cells[at] = Prose(text)
        return cls(sheet, filled, notation)

    def transposed(self) -> "Grid":
        """The same cells, with lines for columns."""
        lines: dict[int, dict[int, str]] = defaultdict(dict)
        for number, cells in self.lines.items():
            for at, text in cells.items():
                lines[at][number] = text
        return Grid(self.sheet, dict(sorted(lines.items())), self.notation, not self.is_transposed)

    def text(self, line: int, column: int) -> str:
        """What a cell holds."""
        return self.lines[line].get(column, "")

    def entry(self, line: int, column: int) -> Entry:
        """What a cell means, if it is among the times."""
        return self.notation.read(self.text(line, column))

    def trend(self, cells: Iterable[tuple[int, int]]) -> int:
        """How much more often the times in some cells rise than fall, from one to the next."""
        times = [time for cell in cells for time in self.entry(*cell).times[:1]]
        steps = [b - a for a, b in pairwise(times) if 0 < abs(b - a) < NOON_MIN]
        return sum(1 if step > 0 else -1 for step in steps)

    def place(self, line: int, column: int) -> Place:
        """Where the user finds a cell."""
        row, at = (column, line) if self.is_transposed else (line, column)
        return Place(self.sheet, row, xl_col_to_name(at - 1))


class Remark(NamedTuple):
    """Something that was left out or guessed."""

    cause: str
    remedy: str


class Findings:
    """Errors cell by cell, and one note for all the cells of a sheet that share a remark."""

    def __init__(self) -> None:
        self.errors: list[Problem] = []
        self._remarked: dict[tuple[Sheet, Remark], list[tuple[str, Place]]] = defaultdict(list)

    def note(self, remark: Remark, subject: str, place: Place) -> None:
        """Record that a remark holds for a train, a station or some words."""
        self._remarked[place.sheet, remark].append((subject, place))

    def notes(self) -> list[Problem]:
        """Each stands at its first cell, and lists its subjects with the first cell of each."""
        notes = []
        for (_, remark), cases in self._remarked.items():
            firsts: dict[str, Place] = {}
            for subject, place in cases:
                firsts.setdefault(subject, place)
            named = [f"{subject} ({at.column}{at.row})" for subject, at in firsts.items()]
            listed = ", ".join(named[:_MOST_LISTED])
            if len(named) > _MOST_LISTED:
                listed += f" and {len(named) - _MOST_LISTED:,} more"
            if len(cases) > len(named):
                listed += f"; {len(cases):,} cells in all"
            notes.append(cases[0][1].problem(f"{remark.cause}: {listed}.", remark.remedy))
        return notes
