"""What a row's class declares about each of its columns."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Literal, get_args, get_origin

from pydantic import NaiveDatetime
from pydantic.fields import FieldInfo

from solvers.files.schema.vocabulary import SYNONYMS, UNITS
from solvers.railway.fields import FreeColumns, IsClock, Record, RefersTo

Kind = Literal[
    "text", "list", "choice", "yes/no", "whole number", "number", "time", "date", "date and time"
]

_KINDS: Mapping[object, Kind] = {
    tuple: "list",
    Literal: "choice",
    bool: "yes/no",
    int: "whole number",
    float: "number",
    date: "date",
    NaiveDatetime: "date and time",
    str: "text",
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Column:
    """All that reading, messages and the reference page need to know of a column."""

    name: str
    """Its name in files."""
    attribute: str
    """Its name in the row's class."""
    kind: Kind
    required: bool
    default: object
    meaning: str
    choices: tuple[str, ...]
    refers_to: str | None
    most: float
    synonyms: tuple[str, ...]
    units: Mapping[str, float]
    """The units that it may be given in, each with the factor to its own."""

    @property
    def is_numeric(self) -> bool:
        """Whether it holds numbers, whole or not."""
        return self.kind in ("number", "whole number")

    def remedy(self, wanted: str) -> str:
        """Advice to enter what is `wanted`, and on what a blank means where one is allowed."""
        if self.required:
            return f"Enter {wanted}."
        blank = re.search(r"Blank is (.+?)\.", self.meaning)
        return f"Enter {wanted}, or leave it blank{f' for {blank[1]}' if blank else ''}."


@cache
def columns_of(record: type[Record]) -> Mapping[str, Column]:
    """A table's columns in their declared order, by their names in files."""
    fields = record.model_fields.items()
    columns = (_column(record, name) for name, field in fields if not _is_free(field))
    return {column.name: column for column in columns}


@cache
def free_column(record: type[Record]) -> Column | None:
    """What each further column holds, in a table whose users name columns of their own."""
    fields = record.model_fields.items()
    return next((_column(record, name) for name, field in fields if _is_free(field)), None)


def _is_free(field: FieldInfo) -> bool:
    return FreeColumns() in field.metadata


def _column(record: type[Record], attribute: str) -> Column:
    field = record.model_fields[attribute]
    name = field.alias or attribute
    synonyms = SYNONYMS.get(record, {}).get(name)
    parts = list(_parts(field))
    is_clock = any(isinstance(part, IsClock) for part in parts)
    kind = next(kind for python, kind in _KINDS.items() if any(part is python for part in parts))
    return Column(
        name=name,
        attribute=attribute,
        kind="time" if is_clock else kind,
        required=field.is_required(),
        default=field.default,
        meaning=field.description or "",
        choices=tuple(part for part in parts if isinstance(part, str)),
        refers_to=next((part.table for part in parts if isinstance(part, RefersTo)), None),
        most=min(getattr(part, "le", getattr(part, "lt", math.inf)) for part in parts),
        synonyms=tuple(synonyms.split(", ")) if synonyms else (),
        units={} if "_per_" in name or kind != "number" else UNITS.get(name.rpartition("_")[2], {}),
    )


def _parts(declared: object) -> Iterator[object]:
    """The types, limits and marks in a declaration, however deep within unions they are."""
    if isinstance(declared, FieldInfo):
        inner = (declared.annotation, *declared.metadata)
    else:
        yield get_origin(declared) or declared
        inner = get_args(declared)
    for part in inner:
        yield from _parts(part)
