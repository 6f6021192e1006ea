"""Dates as they are written around the world."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from difflib import get_close_matches

MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
_NAME = r"(?P<name>[a-z]{3,9})\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_FORMS = [
    re.compile(rf"{_WEEKDAY}{form}(?:(?:t|,? +)(?P<time>\d.*))?")
    for form in (
        r"(?P<year>\d{4})[-/.年](?P<month>\d\d?)[-/.月](?P<day>\d\d?)日?",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<first>\d\d?)(?P<mark>[-/.])(?P<second>\d\d?)(?P=mark){_YEAR}",
        rf"{_DAY}[-/ ]?{_NAME},?[-/ ]?{_YEAR}",
        rf"{_NAME}[-/ ]{_DAY},?[-/ ]{_YEAR}",
    )
]
# Where POSIX puts the turn of the century for a year of two digits.
_FIRST_SHORT_YEAR = 1969


class TwoOrdersError(ValueError):
    """A date whose day could be its month."""

    def __init__(self, day_first: date, month_first: date) -> None:
        super().__init__(day_first, month_first)
        self.readings = day_first, month_first


def split_date(text: str, proven: Callable[[], set[bool]]) -> tuple[date, str]:
    """The date that some text starts with, and the time after it, which may be blank.

    `proven` gives the `day_orders` of its column. Raises `ValueError` if there is no such date.
    """
    if (parts := _parts(text)) is None:
        raise ValueError(text)
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year = _FIRST_SHORT_YEAR + (year - _FIRST_SHORT_YEAR) % 100
    if "first" in parts:
        return _in_order(year, parts, proven), parts["time"]
    month = int(parts["month"]) if "month" in parts else month_named(parts["name"])
    return date(year, month, int(parts["day"])), parts["time"]


def day_orders(texts: Iterable[str]) -> set[bool]:
    """Whether the day comes first, by each date that can be read in only one way."""
    pairs = ((int(p["first"]), int(p["second"])) for p in map(_parts, texts) if p and "first" in p)
    return {first > 12 for first, second in pairs if (first > 12) != (second > 12)}


def is_date(text: str) -> bool:
    """Whether the text has the form of a date, with or without a time."""
    parts = _parts(text)
    return parts is not None and ("name" not in parts or bool(month_named(parts["name"])))


def month_named(name: str, *, misspelt: bool = False) -> int:
    """The number of a month from its English name or the start of that; 0 if there is none."""
    name = name.lower().removesuffix(".")
    found = [month for month in MONTHS if month.startswith(name)]
    if misspelt and not found:
        found = get_close_matches(name, MONTHS, cutoff=0.8)
    return MONTHS.index(found[0]) + 1 if len(found) == 1 else 0


def _parts(text: str) -> dict[str, str] | None:
    matches = (form.fullmatch(text.lower()) for form in _FORMS)
    return next((match.groupdict("") for match in matches if match), None)


def _in_order(year: int, parts: dict[str, str], proven: Callable[[], set[bool]]) -> date:
    first, second = int(parts["first"]), int(parts["second"])
    if first == second or max(first, second) > 12:
        return date(year, min(first, second), max(first, second))
    day_first, month_first = date(year, second, first), date(year, first, second)
    # Wherever dates are written with points, the day comes first.
    orders = proven() or ({True} if parts["mark"] == "." else set())
    if len(orders) != 1:
        raise TwoOrdersError(day_first, month_first)
    return day_first if True in orders else month_first
