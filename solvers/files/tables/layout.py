"""Finding a sheet's header, and which column is where."""

import re
from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from solvers.files.problem_log import quoted
from solvers.files.schema.columns import columns_of, free_column
from solvers.files.schema.headings import HeadingMeaning, chosen_meaning, in_unit, meanings_in
from solvers.files.schema.sheet_records import DISPATCH_COLUMNS
from solvers.files.schema.vocabulary import UNITS, key
from solvers.files.sheets.sheet import Sheet
from solvers.railway import Problem
from solvers.railway.fields import Record
from solvers.railway.problems import suggestion

_UNIT_WORDS = {unit for units in UNITS.values() for unit in units if not unit.isdigit()}
_UNIT_WORDS |= {"", "deg", "degrees", "hhmm", "hhmmss", "yesno", "trains", "text", "unit", "units"}
_IN_BRACKETS = re.compile(r"[(\[].*[)\]]")
_SCALE = re.compile(r"/|\bper\b|000|thousand|million|^k\b", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class SheetOverride:
    """What the user says of a sheet, in place of what would be recognised."""

    table: str | None
    """None leaves the sheet out."""
    header_row: int | None = None
    columns: Mapping[int, str | None] = field(default_factory=dict)
    """A column's name by its position from 0. None leaves that column out."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Layout:
    """A sheet, seen as a table of some kind of row."""

    sheet: Sheet
    record: type[Record]
    header_row: int
    body_row: int
    """The first row that may hold data."""
    headings: Sequence[str]
    meanings: Mapping[int, HeadingMeaning]
    """By position, for the headings that are recognised."""
    left_out: frozenset[int] = frozenset()
    """The positions that the user chose to leave out."""

    @cached_property
    def positions(self) -> Mapping[str, int]:
        """Where each column is. The format's own name for one beats a synonym."""
        positions: dict[str, int] = {}
        for at, meaning in sorted(self.meanings.items(), key=lambda item: item[1].is_synonym):
            positions.setdefault(meaning.column.name, at)
        return positions

    @property
    def absent(self) -> list[str]:
        """The required columns that the sheet lacks."""
        columns = columns_of(self.record).values()
        return [c.name for c in columns if c.required and c.name not in self.positions]

    @property
    def spare(self) -> dict[int, str]:
        """The headings that are not read, by position."""
        return {} if free_column(self.record) else self._undeclared

    @property
    def free(self) -> dict[int, str]:
        """The headings that the user names, such as a yard's directions, by position."""
        return self._undeclared if free_column(self.record) else {}

    @property
    def _undeclared(self) -> dict[int, str]:
        used = {*self.positions.values(), *self.left_out}
        return {at: text for at, text in enumerate(self.headings) if text and at not in used}

    def without(self, columns: Container[str]) -> "Layout":
        """The layout in which the headings of those columns are not known."""
        kept = {at: m for at, m in self.meanings.items() if m.column.name not in columns}
        return replace(self, meanings=kept)

    def heading(self, column: str) -> str:
        """A column as this sheet calls it."""
        return (column in self.positions and self.headings[self.positions[column]]) or column

    def problem(self, cause: str, remedy: str, heading: str = "") -> Problem:
        """A problem in the header."""
        return Problem(cause, remedy, self.sheet.source, self.header_row, heading)


def find_layout(sheet: Sheet, record: type[Record], choice: SheetOverride | None = None) -> Layout:
    """Take for the header the first of the rows that name the most columns of `record`."""

    def distinctive(meanings: Mapping[int, HeadingMeaning]) -> dict[int, HeadingMeaning]:
        vague = DISPATCH_COLUMNS.get(record, ())
        return {at: meaning for at, meaning in meanings.items() if meaning.column.name not in vague}

    def columns_named(cells: Sequence[str]) -> int:
        return len({meaning.column for meaning in distinctive(meanings_in(cells, record)).values()})

    head = sheet.head()
    if choice and choice.header_row:
        candidates = [line for line in head if line[0] == choice.header_row]
    else:
        # A title fills one cell, though it may well be a word such as "Station".
        candidates = [line for line in head if sum(map(bool, line[1])) > 1]
        if not any(columns_named(cells) for _, cells in candidates) and not choice:
            candidates = head
    row, headings = max(candidates or head, key=lambda c: columns_named(c[1]), default=(1, []))
    meanings = meanings_in(headings, record)
    chosen = choice.columns if choice else {}
    meanings = _with_choices(meanings, headings, record, chosen)
    below, cells = next((line for line in head if line[0] > row), (row, []))
    if has_units := _holds_units(cells, meanings) or _holds_units(cells, distinctive(meanings)):
        for at in meanings.keys() & range(len(cells)):
            meanings[at] = in_unit(meanings[at], cells[at]) if key(cells[at]) else meanings[at]
    return Layout(
        sheet=sheet,
        record=record,
        header_row=row,
        body_row=(below if has_units else row) + 1,
        headings=headings,
        meanings=meanings,
        left_out=frozenset(at for at, name in chosen.items() if not name),
    )


def header_errors(layout: Layout, optional: Sequence[str] = ()) -> Iterator[Problem]:
    """Columns that are missing, given twice, or in an unknown unit."""
    absent = [name for name in layout.absent if name not in optional]
    if not layout.meanings:
        names = ", ".join(absent or columns_of(layout.record))
        yield layout.problem("No row names the table's columns.", f"Add a header with {names}.")
        return
    for name in absent:
        remedy = f'Add it, or rename the column that holds it to "{name}".'
        near = [text for text in layout.spare.values() if suggestion(text, [name])]
        hint = f"Is {quoted(near[0])} meant? " if near else ""
        yield layout.problem("This column is missing.", hint + remedy, name)
    for heading, times in Counter(layout.free.values()).items():
        if times > 1:
            yield layout.problem(f"{times} columns have this heading.", "Merge them.", heading)
    for at, (column, is_synonym, _, remark) in layout.meanings.items():
        first, heading = layout.positions[column.name], layout.headings[at]
        if (
            at != first
            and at not in layout.free
            and is_synonym == layout.meanings[first].is_synonym
        ):
            cause = f"Columns {first + 1} and {at + 1} both give {column.name}."
            yield layout.problem(cause, "Delete or rename one of them.", heading)
        elif at == first and remark and column.units:
            remedy = f"Use one of: {', '.join(column.units)}."
            yield layout.problem(f"The unit {quoted(remark)} is not known.", remedy, heading)


def header_notes(layout: Layout) -> Iterator[Problem]:
    """Columns that are not read, or not read as their headings may intend."""
    unused = [name for name in columns_of(layout.record) if name not in layout.positions]
    for heading in layout.spare.values():
        remedy = f"{suggestion(heading, unused)}Rename it if it should be read."
        yield layout.problem("This column is ignored.", remedy, heading)
    for at in layout.positions.values():
        column, _, _, remark = layout.meanings[at]
        if column.is_numeric and _SCALE.search(remark):
            cause = f"The numbers are taken as they stand, with no regard to {quoted(remark)}."
            yield layout.problem(cause, f"Check them against: {column.meaning}", column.name)


def _with_choices(
    meanings: Mapping[int, HeadingMeaning],
    headings: Sequence[str],
    record: type[Record],
    chosen: Mapping[int, str | None],
) -> dict[int, HeadingMeaning]:
    kept = {
        at: meaning
        for at, meaning in meanings.items()
        if at not in chosen and meaning.column.name not in chosen.values()
    }
    columns = columns_of(record)
    return kept | {at: chosen_meaning(headings[at], columns[n]) for at, n in chosen.items() if n}


def _holds_units(cells: Sequence[str], meanings: Mapping[int, HeadingMeaning]) -> bool:
    """Whether a row gives only units and dashes. Not in text columns alone: "M" could be an id."""
    read = {at: cells[at] for at in meanings if at < len(cells) and cells[at]}
    return all(
        key(text) in _UNIT_WORDS or _IN_BRACKETS.fullmatch(text) for text in read.values()
    ) and any(meanings[at].column.kind not in ("text", "list") for at in read)
