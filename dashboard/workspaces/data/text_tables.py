"""A case's tables as text, which edits are made to."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from solvers.files import columns_of
from solvers.files.writing import Table, case_tables
from solvers.railway import TABLES, Case, without_cycle_collection


@dataclass(frozen=True)
class Grid:
    """A table as text. Each row has a key, which stays the same as others come and go."""

    headings: Sequence[str]
    rows: dict[str, dict[str, str]]

    @property
    def table(self) -> Table:
        cells = [[row.get(name, "") for name in self.headings] for row in self.rows.values()]
        return Table(self.headings, cells)

    def key_of(self, row_id: str) -> str | None:
        return next((key for key, row in self.rows.items() if row.get("id") == row_id), None)


Grids = Mapping[str, Grid]


def grids_of(case: Case) -> dict[str, Grid]:
    """Rows may be added to these, replaced and deleted, but a row itself must not be changed."""
    return {name: Grid(grid.headings, dict(grid.rows)) for name, grid in _grids(case).items()}


def redirect(grids: Grids, table: str, old: str, new: str) -> None:
    """Let all that refers to one row of a table refer to another, or with "" to none."""
    for name, column in _references(table):
        rows = grids[name].rows
        for key, row in rows.items():
            if old in (items := row.get(column, "").split("|")):
                renamed = (new if item == old else item for item in items)
                rows[key] = {**row, column: "|".join(filter(None, renamed))}


def _references(table: str) -> Iterator[tuple[str, str]]:
    for name, record in TABLES.items():
        yield from ((name, c.name) for c in columns_of(record).values() if c.refers_to == table)


@lru_cache(maxsize=4)
@without_cycle_collection()
def _grids(case: Case) -> dict[str, Grid]:
    return {
        name: Grid(
            table.headings,
            {
                str(index): dict(zip(table.headings, map(str, row), strict=True))
                for index, row in enumerate(table.rows)
            },
        )
        for name, table in case_tables(case, complete=True).items()
    }
