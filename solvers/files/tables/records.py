"""Checking rows against their class, and putting pydantic's findings in plain words."""

from collections.abc import Sequence
from typing import Any, TypeVar, cast

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from solvers.files.problem_log import ProblemLog, quoted
from solvers.files.schema.columns import Column, columns_of, free_column
from solvers.files.tables.rows import Row
from solvers.railway.bulk import validated
from solvers.railway.fields import Record, RowError

R = TypeVar("R", bound=Record)


def make_records(record: type[R], rows: Sequence[Row], log: ProblemLog) -> list[R]:
    """Each row as `make_record` gives it."""
    try:
        return validated(record, (row.values for row in rows))
    except ValidationError:
        return [make_record(record, row, log) for row in rows]


def make_record(record: type[R], row: Row, log: ProblemLog) -> R:
    """The row as a record. A faulty row is reported, and gives a stand-in of its sound cells.

    Stand-ins let the checks between tables run, without blaming every row that refers to one.
    """
    while True:
        try:
            return record.model_validate(row.values)
        except ValidationError as error:
            known = row.faulty
            for details in error.errors():
                _reject(row, record, details, log)
        if row.faulty == known:
            break
    blanks: dict[str, Any] = {
        name: 0 if column.is_numeric else ""
        for name, column in columns_of(record).items()
        if column.required
    }
    return cast(R, record.model_construct(**blanks | row.values))


def _reject(row: Row, record: type[Record], details: ErrorDetails, log: ProblemLog) -> None:
    if (free := free_column(record)) and details["loc"][:1] == (free.name,):
        heading = str(details["loc"][1])
        del row.values[free.name][heading]
        row.reject(heading, *_explain(details, free), log)
        return
    if details["loc"]:
        column = columns_of(record)[str(details["loc"][0])]
        row.reject(column.name, *_explain(details, column), log)
        return
    error = details.get("ctx", {}).get("error")
    if not isinstance(error, RowError):
        row.reject("", f"{details['msg']}.", "Correct the row.", log)
    elif not row.faulty or (error.column in row.values and error.column not in row.faulty):
        # Otherwise the row may only seem to lack what was dropped from it as faulty.
        log.errors.append(row.problem(error.column, error.cause, error.remedy))


def _explain(details: ErrorDetails, column: Column) -> tuple[str, str]:
    value, limit = details["input"], next(iter(details.get("ctx", {}).values()), None)
    match details["type"]:
        case "missing" | "too_short":
            wanted = f"an id from the {column.refers_to} table" if column.refers_to else "a value"
            return "The cell is blank.", column.remedy(wanted)
        case "greater_than_equal":
            fault = "negative" if limit == 0 else f"below {limit:,.13g}"
            return f"{value:.13g} is {fault}.", column.remedy(f"{limit:,.13g} or more")
        case "greater_than":
            cause = f"{value:.13g} is not above {limit:,.13g}."
            return cause, column.remedy(f"more than {limit:,.13g}")
        case "less_than_equal":
            return f"{value:.13g} is above {limit:,.13g}.", column.remedy(f"{limit:,.13g} or less")
        case "less_than":
            cause = f"{value:.13g} is not below {limit:,.13g}."
            return cause, column.remedy(f"less than {limit:,.13g}")
        case "value_error":
            return (
                f"{quoted(str(value))} cannot be read.",
                f"{str(limit)[0].upper()}{str(limit)[1:]}.",
            )
        case _:
            return f"{details['msg']}.", "Correct the cell."
