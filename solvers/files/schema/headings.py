"""Which column a heading means, and in which unit."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from solvers.files.schema.columns import Column, columns_of
from solvers.files.schema.sheet_records import DISPATCH_COLUMNS, SHEET_RECORDS, CallRow
from solvers.files.schema.vocabulary import key
from solvers.railway import PassengerFlow
from solvers.railway.fields import Record

_BRACKETED = re.compile(r"([^(\[]+)[(\[]([^()\[\]]*)[)\]]\W*")
_UNIT_SUFFIX = re.compile(r"_(km|m|kmh|min)$")
_LONGEST_HEADING = 100
_POST_HEADINGS = {
    **dict.fromkeys(("kilometres", "kilometers"), "km"),
    **dict.fromkeys(("mile", "miles", "milepost"), "miles"),
}


class HeadingMeaning(NamedTuple):
    """What a heading stands for."""

    column: Column
    is_synonym: bool = False
    factor: float = 1.0
    """Turns the heading's unit into the column's."""
    remark: str = ""
    """What the heading has in brackets, if that is not a unit of the column."""


def meaning_of(heading: str, record: type[Record]) -> HeadingMeaning | None:
    """The column of `record` that a heading names, if any."""
    if len(heading) > _LONGEST_HEADING:
        return None
    spellings = _spellings(record)
    if meaning := spellings.get(key(heading)):
        return meaning
    if (parts := _BRACKETED.fullmatch(heading)) and (meaning := spellings.get(key(parts[1]))):
        return in_unit(meaning, parts[2])
    return None


def meanings_in(headings: Sequence[str], record: type[Record]) -> dict[int, HeadingMeaning]:
    """What each known heading of a header names, by its position."""
    found = {at: m for at, text in enumerate(headings) if text and (m := meaning_of(text, record))}
    if record is PassengerFlow:
        # "From" and "to" are the stations where no other heading gives those, and else times.
        named = {meaning.column.name for meaning in found.values()}
        for word, name in (("from", "origin"), ("to", "destination")):
            first = next((at for at in found if key(headings[at]) == word), None)
            if name not in named and first is not None:
                found[first] = HeadingMeaning(columns_of(record)[name], is_synonym=True)
    if record is CallRow:
        # The station's code, or else its name, serves where no heading says just "station".
        places = {meaning.column.name: at for at, meaning in reversed(found.items())}
        stand_in = places.get("station_code", places.get("station_name"))
        if "station" not in places and stand_in is not None:
            found[stand_in] = HeadingMeaning(columns_of(record)["station"], is_synonym=True)
    return found


def in_unit(meaning: HeadingMeaning, unit: str) -> HeadingMeaning:
    """The meaning of a heading that is followed by a unit, or by some other remark."""
    factor = meaning.column.units.get(key(unit))
    return meaning._replace(factor=factor) if factor else meaning._replace(remark=unit)


def chosen_meaning(heading: str, column: Column) -> HeadingMeaning:
    """The meaning of a heading whose column the user chose. A unit in it still counts."""
    last_word = re.split(r"[\s_(\[]+", heading)[-1]
    return HeadingMeaning(column, factor=column.units.get(key(last_word), 1.0))


def is_heading(text: str) -> bool:
    """Whether the text names a column of any table, other than those on dispatching."""
    return any(
        meaning.column.name not in DISPATCH_COLUMNS.get(record, ())
        for record in SHEET_RECORDS.values()
        if record is not PassengerFlow and (meaning := meaning_of(text, record))
    )


@cache
def _spellings(record: type[Record]) -> Mapping[str, HeadingMeaning]:
    columns = columns_of(record).values()
    spellings = {key(column.name): HeadingMeaning(column) for column in columns}
    for column in columns:
        own = _UNIT_SUFFIX.sub("", column.name) if column.units else column.name
        for word in (own, *column.synonyms):
            meaning = HeadingMeaning(column, is_synonym=word != own)
            spellings.setdefault(key(word), meaning)
            for unit, factor in column.units.items():
                for spelling in (word + unit, f"{word} in {unit}"):
                    spellings.setdefault(key(spelling), meaning._replace(factor=factor))
        if column.name == "km":
            # A unit alone heads such a column as well.
            for word, unit in _POST_HEADINGS.items():
                spellings[word] = HeadingMeaning(column, is_synonym=True, factor=column.units[unit])
    return spellings
