"""The settings table, whose rows are the fields of one record."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from solvers.files.cases.midnight import end_after
from solvers.files.problem_log import ProblemLog, quoted
from solvers.files.schema.columns import columns_of
from solvers.files.schema.headings import HeadingMeaning, meaning_of
from solvers.files.tables.cells import CellError, parse_cell
from solvers.files.tables.numbers import judge_mark
from solvers.files.tables.records import make_record
from solvers.files.tables.rows import Row
from solvers.railway import Settings
from solvers.railway.problems import suggestion


def read_settings(rows: Sequence[Row], default_name: str, log: ProblemLog) -> Settings:
    """The settings in rows of keys and values."""
    given: dict[str, Row] = {}
    values: dict[str, Any] = {"name": default_name}
    for row in rows:
        if "value" not in row.values or not (meaning := _recognise(row, log)):
            continue
        name = meaning.column.name
        if name in given:
            cause = f"{name} is already set in row {given[name].number}."
            row.reject("key", cause, "Delete one of the two rows.", log)
        elif (value := _value(row, meaning, log)) is not None:
            given[name], values[name] = row, value
    for start, end in (("period_start", "period_end"), ("yard_start", "yard_end")):
        if start in values and end in values:
            values[end] = end_after(values[start], values[end], given[end], "value", log)
    return Settings.model_validate(values)


def _recognise(row: Row, log: ProblemLog) -> HeadingMeaning | None:
    typed = row.values.get("key", "")
    meaning = meaning_of(typed, Settings)
    if not meaning:
        near = suggestion(typed, columns_of(Settings))
        cause = f"The setting {quoted(typed)} is ignored."
        log.notes.append(row.problem("key", cause, f"{near}Rename it if it should be read."))
    return meaning


def _value(row: Row, meaning: HeadingMeaning, log: ProblemLog) -> object:
    """The row's value, checked alone so that a fault in it is told at this row."""

    def is_decimal(_: str, mark: str) -> bool | None:
        return judge_mark(mark, proven=set(), separator=row.layout.sheet.separator, whole=False)

    try:
        value = parse_cell(row.values["value"], meaning, is_decimal)
    except CellError as error:
        row.reject("value", error.cause, error.remedy, log)
        return None
    name, found = meaning.column.name, ProblemLog()
    checked = make_record(Settings, replace(row, values={name: value}), found)
    for problem in found.errors:
        row.reject("value", problem.cause, problem.remedy, log)
    return None if found.errors else getattr(checked, name)
