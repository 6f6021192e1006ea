"""A case from pandas DataFrames, and back. pandas is imported only when one of these is called."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from solvers.files.cases.reading import read_case
from solvers.files.problem_log import refusal
from solvers.files.schema.columns import Column, Kind, columns_of, free_column
from solvers.files.sheets.sheet import Sheet, tidy
from solvers.files.tables.lists import join_list
from solvers.files.tables.non_data_rows import marked
from solvers.files.writing.cases import case_tables, formatted
from solvers.files.writing.table import cell_text
from solvers.railway import Case
from solvers.railway.fields import Record
from solvers.railway.validation import TABLES
from solvers.results import frame

if TYPE_CHECKING:
    from pandas import DataFrame

# Columns of the other kinds are text, as in a file.
_DTYPES: Mapping[Kind, str] = {
    "number": "float64",
    "whole number": "Int64",
    "yes/no": "boolean",
    "date": "datetime64[us]",
    "date and time": "datetime64[us]",
}


def case_from_frames(frames: Mapping[str, "DataFrame"], *, name: str = "") -> Case:
    """Make a case from DataFrames, which are read and checked just as files are.

    Args:
        frames: The tables by name, such as "segments", with the columns that their files have.
            A missing value is a blank cell. A time is "HH:MM", a `time` or a `Timedelta`; a list is
            text with bars, a list or a tuple. An index that has a name counts as a column.
        name: The case's title, unless its settings give one.

    Returns:
        The case. Its `warnings` say what was ignored or looks odd.

    Raises:
        InputError: With every problem found, by table, row and column. A frame's first row is
            row 1, whatever its index.
    """
    return read_case([_sheet(table, rows) for table, rows in frames.items()], name)


def case_to_frames(case: Case) -> dict[str, "DataFrame"]:
    """A case's tables as DataFrames, from which `case_from_frames` makes the same case again.

    Args:
        case: Any case. Changing the frames does not change it.

    Returns:
        The settings, as text under `key` and `value`, and each table that has rows, by name.
        A table has all its columns, with defaults filled in. Numbers, dates and yes or no have
        their own types. Times of day are "HH:MM" and lists have bars, as in files.
    """
    settings = case_tables(Case(settings=case.settings))["settings"]
    frames = {"settings": frame(settings.rows, settings.headings)}
    for table, record in TABLES.items():
        if rows := getattr(case, table):
            frames[table] = _frame(record, rows)
    return frames


def _frame(record: type[Record], rows: Sequence[Record]) -> "DataFrame":
    columns = columns_of(record)
    cells = ([_value(row, column) for column in columns.values()] for row in rows)
    dtypes = {name: _DTYPES.get(column.kind, "str") for name, column in columns.items()}
    table = frame(cells, list(columns)).astype(dtypes)
    if free := free_column(record):
        counts = [getattr(row, free.attribute) for row in rows]
        headings = list(dict.fromkeys(heading for row in counts for heading in row))
        spread = frame(([row.get(heading) for heading in headings] for row in counts), headings)
        return table.join(spread.astype("Int64"))
    return table


def _value(row: Record, column: Column) -> object:
    value = getattr(row, column.attribute)
    if value is None or column.kind in _DTYPES:
        return value
    return formatted(value, column) or None


def _sheet(name: str, table: "DataFrame") -> Sheet:
    import pandas as pd

    if not isinstance(table, pd.DataFrame):
        cause = f"It is a {type(table).__name__}, not a DataFrame."
        raise refusal(name, cause, "Give a DataFrame for each table.")
    if levels := [level for level in table.index.names if level and level not in table.columns]:
        table = table.reset_index(levels)
    headings = [_text(heading) for heading in table.columns]
    rows = table.astype(object).where(table.notna(), None).itertuples(index=False, name=None)
    texts = ([_text(cell) for cell in row] for row in rows)
    # The header is row 0, so that problems count the rows from 1, as elsewhere in Python.
    lines = [(0, headings)] if any(headings) else []
    lines += [line for line in enumerate(marked(list(texts), headings), 1) if any(line[1])]
    return Sheet(source=name, name=name, lines=partial(iter, lines))


def _text(cell: Any) -> str:
    """A cell as it would be typed into a file."""
    if isinstance(cell, list | tuple):
        return join_list([_text(item) for item in cell])
    is_plain = cell is None or isinstance(cell, str | int | float)
    return tidy(cell_text(cell) if is_plain else str(cell)).strip()
