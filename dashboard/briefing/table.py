"""A table as both renderers take it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Cell:
    text: str
    detail: str = ""
    """A quieter line below the text."""
    colour: str = ""
    """If there is one, the text is also bold, so that it stands out in black and white."""
    more: tuple[str, ...] = ()
    """Further lines like the text, above the detail."""
    bar: float = 0.0
    """The share of the cell's width that a bar fills."""


@dataclass(frozen=True, slots=True)
class Column:
    heading: str
    width: float
    """Against those of the other columns."""
    is_number: bool = False


@dataclass(frozen=True, slots=True)
class Table:
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]
    title: str = ""
    """For a slide that it has to itself, if that of its section will not do."""

    @property
    def shares(self) -> list[float]:
        """Each column's part of the whole width."""
        total = sum(column.width for column in self.columns)
        return [column.width / total for column in self.columns]


def table(
    columns: Sequence[Column], rows: Iterable[Sequence[Cell | str]], title: str = ""
) -> Table:
    """A table without the columns that no row has anything to say in."""
    cells = [[Cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    used = [i for i in range(len(columns)) if any(row[i].text for row in cells)]
    return Table(
        tuple(columns[i] for i in used), tuple(tuple(row[i] for i in used) for row in cells), title
    )
