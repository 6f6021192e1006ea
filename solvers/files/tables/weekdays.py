"""The days on which a train runs, as timetables write them."""

import re
from collections.abc import Sequence

from solvers.files.tables.day_names import LANGUAGES, in_english

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

_ALL = frozenset(range(7))
_GROUPS = {
    **dict.fromkeys(("daily", "all"), _ALL),
    **dict.fromkeys(("weekday", "wd"), frozenset(range(5))),
    "weekend": frozenset({5, 6}),
}
# The British codes: Saturdays excepted, and Saturdays only.
_CODES = {"SX": frozenset(range(5)), "SO": frozenset({5})}
_IN_ANY_LANGUAGE = {name: day for day in _ALL for name in (str(day + 1), LANGUAGES[0][day])}
_FILLERS = {"and", "only", "day", "public", "bank", "holiday", "run", "on", "ph", "every"}
_ONE_PLACE_A_DAY = re.compile(r"[01]{7}|[yn]{7}|[m1._-][t2._-][w3._-][t4._-][f5._-][s6._-][s7._-]")
_EXCEPT = re.compile(r"\b(?:except|excl?|not)\b")


def parse_weekdays(text: str) -> frozenset[int] | None:
    """The days that "Mon-Fri", "Sa, Su" or "1111100" stands for, Monday being 0; or else None."""
    if text in _CODES:
        return _CODES[text]
    if _ONE_PLACE_A_DAY.fullmatch(marks := text.casefold().replace(" ", "")):
        return frozenset(day for day, mark in enumerate(marks) if mark not in "0n._-")
    wanted, *excepted = map(_listed, _EXCEPT.split(in_english(text), maxsplit=1))
    if wanted is None or None in excepted:
        return None
    return ((wanted or _ALL) - excepted[0] if excepted and excepted[0] else wanted) or None


def _listed(text: str) -> frozenset[int] | None:
    """The days in the first language in which all the words make sense."""
    readings = (_listed_in(names, text) for names in LANGUAGES)
    return next((days for days in readings if days is not None), None)


def _listed_in(names: Sequence[str], text: str) -> frozenset[int] | None:
    days: list[int] = []
    is_range = False
    for word in re.findall(r"[^\W\d_]+|\d|-", text):
        singular = word.removesuffix("s")
        if word == "-":
            is_range = bool(days)
        elif singular in _GROUPS:
            days += _GROUPS[singular]
        elif singular in _FILLERS:
            continue
        elif (day := _weekday(singular, names)) is not None:
            first = days[-1] if is_range else day
            days += [(first + step) % 7 for step in range((day - first) % 7 + 1)]
            is_range = False
        else:
            return None
    return frozenset(days)


def _weekday(word: str, names: Sequence[str]) -> int | None:
    named = [day for day, name in enumerate(names) if name.startswith(word)]
    is_clear = len(named) == 1 and (len(word) > 1 or names is LANGUAGES[0])
    return named[0] if is_clear else _IN_ANY_LANGUAGE.get(word)
