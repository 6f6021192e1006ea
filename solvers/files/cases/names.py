"""Names where ids are expected."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from solvers.files.problem_log import ProblemLog, quoted
from solvers.files.schema.columns import columns_of
from solvers.files.tables.cells import CellError
from solvers.files.tables.rows import Row, Tables
from solvers.railway.validation import TABLES

# Data frames write a column of whole numbers this way once it has a blank.
_WHOLE_WITH_POINT = re.compile(r"(\d+)\.0")
_RAIL_TYPE_COLUMNS = (
    ("segments", "rail_type"),
    ("train_types", "rail_types"),
    ("costs", "rail_type"),
)


class NameIndex:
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
        if (whole := _WHOLE_WITH_POINT.fullmatch(typed)) and whole[1] in self.ids:
            return whole[1]
        first, *others = self._ids_by_name.get(_folded(typed), [typed])
        if others:
            cause = f"{len(others) + 1} {self._table} have the name {quoted(typed)}."
            ids = ", ".join(map(quoted, [first, *others[:4]]))
            raise CellError(cause, f"Use the id of the one you mean: {ids}.")
        return first


def resolve_names(tables: Tables, log: ProblemLog) -> dict[str, NameIndex]:
    """Replace names by ids wherever a column refers to another table."""
    directories = {
        table: NameIndex(table, tables[table])
        for table, record in TABLES.items()
        if "id" in record.model_fields
    }
    for table, record in TABLES.items():
        for column in columns_of(record).values():
            if column.refers_to in directories and directories[column.refers_to].ids:
                _resolve_column(tables[table], column.name, directories[column.refers_to], log)
    return directories


def unify_rail_types(tables: Tables, log: ProblemLog) -> None:
    """Spell each rail type as most segments do, so that "High-Speed" pays for "high-speed"."""
    counts = Counter(row.values.get("rail_type", "") for row in tables["segments"])
    usual = {_folded(label): label for label, _ in reversed(counts.most_common())}
    respelt: dict[str, tuple[Row, str]] = {}
    for table, column in _RAIL_TYPE_COLUMNS:
        for row in tables[table]:
            typed = row.values.get(column, ())
            labels = (typed,) if isinstance(typed, str) else typed
            unified = tuple(usual.get(_folded(label), label) for label in labels)
            if unified != labels:
                row.values[column] = unified[0] if isinstance(typed, str) else unified
                respelt |= {label: (row, column) for label in labels if label not in unified}
    for label, (row, column) in respelt.items():
        cause = f"{quoted(label)} is taken for {quoted(usual[_folded(label)])}."
        log.notes.append(row.problem(column, cause, "Rename it if it is another rail type."))


def unify_stations(calls: Sequence[Row], log: ProblemLog) -> None:
    """Spell each station as most calls do, where no table says that "ELM" is not "Elm"."""
    counts = Counter(row.values["station"] for row in calls)
    usual = {_folded(name): name for name, _ in reversed(counts.most_common())}
    others = {name: usual[_folded(name)] for name in counts if usual[_folded(name)] != name}
    noted = set()
    for row in calls:
        if (typed := row.values["station"]) in others:
            row.values["station"] = others[typed]
            if typed not in noted:
                noted.add(typed)
                cause = f"{quoted(typed)} is taken for {quoted(others[typed])}."
                log.notes.append(row.problem("station", cause, "Rename it if it is another."))


def _resolve_column(rows: Iterable[Row], column: str, known: NameIndex, log: ProblemLog) -> None:
    ids = known.ids
    for row in rows:
        if (cell := row.values.get(column)) in ids:
            continue
        try:
            match cell:
                case str(typed):
                    row.values[column] = known.resolve(typed)
                case tuple(items) if not ids.issuperset(items):
                    row.values[column] = tuple(map(known.resolve, items))
        except CellError as error:
            row.reject(column, error.cause, error.remedy, log)


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
