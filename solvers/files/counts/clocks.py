"""The ways of writing when an interval starts, beyond those of any date or time."""

import re
from collections.abc import Callable
from datetime import datetime

from solvers.files.problem_log import quoted
from solvers.files.schema.columns import columns_of
from solvers.files.tables.cells import CellError, narrowed, parse_moment, parse_time
from solvers.railway import Ridership
from solvers.railway.times import DAY_MIN

ANY_YEAR = 2000
"""Stands in for a year that is not written. It has a 29 February."""

_TIME = columns_of(Ridership)["time"]
_CLOCK = r"\d\d?(?:[:h.]?\d\d)?(?::\d\d)?(?: ?[ap]\.?m\.?|h)?"
_UNTIL = r" ?(?:[-–—~]|to) ?"
_RANGE = re.compile(rf"(?P<start>{_CLOCK}){_UNTIL}(?P<end>{_CLOCK})", re.IGNORECASE)
_DATED_RANGE = re.compile(rf"(?P<date>.*\S) (?P<range>{_RANGE.pattern})", re.IGNORECASE)
_BARE = re.compile(r"(?P<hour>\d\d?)(?:[.,]0|\.?(?P<minute>[03]0|[14]5)| ?h|时)?")
_HALF = re.compile(r"[ap]\.?m\.?$", re.IGNORECASE)
_YEARLESS = re.compile(
    r"(?:(?P<words>(?:[a-z]+,? )?(?:\d\d?(?:st|nd|rd|th|\.)?[-/ ]?[a-z]{3,9}"
    r"|[a-z]{3,9}\.?[-/ ]\d\d?(?:st|nd|rd|th)?))|\d\d?(?P<mark>[-/.])\d\d?|(?P<han>\d\d?月\d\d?日))"
    r"\.?(?P<clock>,? \d\d?(?:[:h]\d\d| ?[ap]\.?m).*)?",
    re.IGNORECASE,
)
# Timetables count on to about 30:00. A larger number is likelier the number of an interval.
_LATEST_MIN = 30 * 60


def start_min(text: str) -> float:
    """Minutes after midnight of `8`, `0800`, `8 AM` or `08:00`, or of the start of a range."""
    plain = narrowed(text)
    span = _RANGE.fullmatch(plain)
    try:
        start = _clock_min(span["start"] if span else plain)
        if span and _HALF.search(span["end"]) and not _HALF.search(span["start"]):
            # In "11-1 PM" the PM is the end's alone, and in "1-2 PM" it is shared.
            end = _clock_min(span["end"])
            start = (end - (end - start) % (DAY_MIN / 2)) % DAY_MIN
    except CellError:
        start = None
    if start is None or start > _LATEST_MIN:
        cause = f"{quoted(text)} is not a time of day."
        raise CellError(cause, "Enter it like 8, 08:00 or 08:00-09:00.")
    return start


def start_moment(text: str, day_orders: Callable[[], set[bool]] = set) -> tuple[datetime, float]:
    """A date with any time after it, and the minutes to add if that time is a range."""
    if ":" in text[-6:] and (span := _DATED_RANGE.fullmatch(text)) and ":" not in span["date"]:
        return parse_moment(span["date"], _TIME, day_orders), start_min(span["range"])
    return parse_moment(text, _TIME, day_orders), 0


def with_any_year(text: str) -> str | None:
    """A date such as `27 Sep` or `9/27 08:00` with `ANY_YEAR` in it. None for other text."""
    if not (parts := _YEARLESS.fullmatch(text)):
        return None
    clock = parts["clock"] or ""
    if parts["han"]:
        return f"{ANY_YEAR}年{text}"
    day = text.removesuffix(clock).rstrip(".")
    return f"{day}{parts['mark'] or ' '}{ANY_YEAR}{clock}"


def is_clock(text: str) -> bool:
    """Whether `start_min` reads the text."""
    try:
        start_min(text)
    except CellError:
        return False
    return True


def _clock_min(text: str) -> float:
    if bare := _BARE.fullmatch(text):
        return 60 * int(bare["hour"]) + int(bare["minute"] or 0)
    return parse_time(re.sub(r"^(\d\d?)\.(?=\d\d ?[apAP])", r"\1:", text), _TIME, zoned=True)
