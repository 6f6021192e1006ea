"""From a case to tables of text that read as the same case."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cache, partial
from operator import attrgetter
from typing import Any

from solvers.files.schema.columns import Column, columns_of, free_column
from solvers.files.tables.lists import join_list
from solvers.files.tables.non_data_rows import marked
from solvers.files.writing.table import Table, cell_text
from solvers.railway import Case, Settings, without_cycle_collection
from solvers.railway.fields import Record
from solvers.railway.times import format_clock
from solvers.railway.validation import TABLES

# Two known headings show the reader where the header is and what separates the cells.
_LEAST_COLUMNS = 2


@without_cycle_collection()
def case_tables(case: Case, *, complete: bool = False) -> dict[str, Table]:
    """The settings and the tables in use, as text. `complete` adds all that is unused, blank."""
    settings = [(name, *_texts([case.settings], c)) for name, c in columns_of(Settings).items()]
    tables = {"settings": Table(("key", "value"), [row for row in settings if complete or row[1]])}
    for name, record in TABLES.items():
        if (rows := getattr(case, name)) or complete:
            tables[name] = _table(record, rows, complete)
    return tables


def _table(record: type[Record], rows: Sequence[Record], complete: bool) -> Table:
    declared = [[c.name, *_texts(rows, c)] for c in columns_of(record).values()]
    columns = [column for column in declared if complete or any(column[1:])]
    if len(columns) < _LEAST_COLUMNS:
        columns = [c for at, c in enumerate(declared) if at < _LEAST_COLUMNS or c in columns]
    if free := free_column(record):
        columns.extend(_spread([getattr(row, free.attribute) for row in rows]))
    headings, *body = map(list, zip(*columns, strict=True))
    return Table(headings, marked(body, headings))


def _spread(counts: Sequence[dict[str, int]]) -> Iterable[list[str]]:
    headings = dict.fromkeys(heading for row in counts for heading in row)
    return ([heading, *(cell_text(row.get(heading)) for row in counts)] for heading in headings)


def _texts(rows: Sequence[Record], column: Column) -> Iterable[str]:
    text = partial(formatted, column=column)
    is_repetitive = column.kind in ("text", "time", "whole number", "yes/no")
    write, values = cache(text) if is_repetitive else text, map(attrgetter(column.attribute), rows)
    if column.required:
        return map(write, values)
    default = column.default
    return ["" if value == default else write(value) for value in values]


def formatted(value: Any, column: Column) -> str:
    """A value as its column holds it in a file."""
    match column.kind:
        case "list":
            return join_list(list(map(str, value)))
        case "time":
            return format_clock(value)
        case "date":
            return str(value)
        case "date and time":
            has_seconds = value.second or value.microsecond
            return datetime.isoformat(value, " ", "auto" if has_seconds else "minutes")
        case _:
            return cell_text(value)
