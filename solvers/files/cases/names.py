"""Names where ids are expected."""

from collections import defaultdict
from collections.abc import Iterable

from solvers.files.report import Report, quoted
from solvers.files.schema.columns import columns_of
from solvers.files.tables.cells import CellError
from solvers.files.tables.rows import Row, Tables
from solvers.railway.validation import TABLES


class Directory:
    """Finds a table's rows by id or, failing that, by name."""

    def __init__(self, table: str, rows: Iterable[Row]) -> None:
        self._table = table
        self.ids: set[str] = set()
        self._ids_by_name: dict[str, list[str]] = defaultdict(list)
        for values in (row.values for row in rows if "id" in row.values):
            if "name" in values and values["id"] not in self.ids:
                self._ids_by_name[_folded(values["name"])].append(values["id"])
            self.ids.add(values["id"])

    def __contains__(self, typed: str) -> bool:
        return typed in self.ids or _folded(typed) in self._ids_by_name

    def resolve(self, typed: str) -> str:
        """The id that is meant, or the text itself if none is. A shared name raises `CellError`."""
        if typed in self.ids:
            return typed
        first, *others = self._ids_by_name.get(_folded(typed), [typed])
        if others:
            cause = f"{len(others) + 1} {self._table} have the name {quoted(typed)}."
            ids = ", ".join(map(quoted, [first, *others[:4]]))
            raise CellError(cause, f"Use the id of the one you mean: {ids}.")
        return first


def resolve_names(tables: Tables, report: Report) -> dict[str, Directory]:
    """Replace names by ids wherever a column refers to a table whose rows have names."""
    directories = {
        table: Directory(table, tables[table])
        for table, record in TABLES.items()
        if "name" in record.model_fields
    }
    for table, record in TABLES.items():
        for column in columns_of(record).values():
            if column.refers_to in directories:
                _resolve_column(tables[table], column.name, directories[column.refers_to], report)
    return directories


def _resolve_column(rows: Iterable[Row], column: str, known: Directory, report: Report) -> None:
    for row in rows:
        try:
            match row.values.get(column):
                case str(typed):
                    row.values[column] = known.resolve(typed)
                case tuple(items):
                    row.values[column] = tuple(map(known.resolve, items))
        except CellError as error:
            row.reject(column, error.cause, error.remedy, report)


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())
