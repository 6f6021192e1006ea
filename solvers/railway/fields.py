"""The kinds of value that a table's cell can hold.

A row's class declares each column once: type, limits, default and meaning. Reading, checking and
the format's reference page all follow from those declarations.
"""

from dataclasses import dataclass
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from solvers.railway.times import LATEST_MIN, to_the_second


class Record(BaseModel):
    """An immutable row. A field's alias, where it has one, is its column's name in files."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        validate_by_name=True,
        use_attribute_docstrings=True,
    )


@dataclass(frozen=True)
class RefersTo:
    """Marks a column whose values are ids of another table."""

    table: str


@dataclass(frozen=True)
class IsClock:
    """Marks a column of minutes after midnight, which files write as HH:MM."""


@dataclass(frozen=True)
class FreeColumns:
    """Marks a mapping that files spread over columns, with its keys as their headings."""


class RowError(ValueError):
    """Cells of one row that contradict each other."""

    def __init__(self, column: str, cause: str, remedy: str) -> None:
        super().__init__(f"{cause} {remedy}")
        self.column, self.cause, self.remedy = column, cause, remedy


# Far above any real figure, and far below where the solver's arithmetic loses whole units.
LARGEST_AMOUNT = 10**12
LARGEST_COUNT = 10**9

LEFT_OUT_IF_BLANK = Field(exclude_if=lambda value: not value)
"""Keeps a column out of dumps while it is blank, so that scans stored without it still resume."""

Id = Annotated[str, Field(min_length=1)]
Amount = Annotated[float, Field(ge=0, le=LARGEST_AMOUNT)]
Positive = Annotated[float, Field(gt=0, le=LARGEST_AMOUNT)]
Count = Annotated[int, Field(ge=0, le=LARGEST_COUNT)]
Share = Annotated[float, Field(ge=0, le=1)]
Clock = Annotated[float, Field(ge=0, le=LATEST_MIN), AfterValidator(to_the_second), IsClock()]
