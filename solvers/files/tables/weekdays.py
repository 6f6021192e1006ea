"""The days on which a train runs, as timetables write them."""

import re

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

_ALL = frozenset(range(7))
_GROUPS = {
    **dict.fromkeys(("daily", "everyday", "all", "täglich", "tgl"), _ALL),
    **dict.fromkeys(("weekday", "workday", "wd"), frozenset(range(5))),
    "weekend": frozenset({5, 6}),
}
# The British codes: Saturdays excepted, and Saturdays only.
_CODES = {"SX": frozenset(range(5)), "SO": frozenset({5})}
_SHORT = {
    **{name: day for day, name in enumerate(("mo", "di", "mi", "do", "fr", "sa", "so"))},
    **{str(day + 1): day for day in _ALL},
}
_FILLERS = {"and", "only", "day", "public", "bank", "holiday", "run", "on", "ph", "every"}
_ONE_PLACE_A_DAY = re.compile(r"[01]{7}|[yn]{7}|[m1._-][t2._-][w3._-][t4._-][f5._-][s6._-][s7._-]")
_EXCEPT = re.compile(r"\b(?:except|excl?|not|außer)\b")
_TO = re.compile(r"[–—~]|\b(?:to|through|thru|bis)\b")


def parse_weekdays(text: str) -> frozenset[int] | None:
    """The days that "Mon-Fri", "Sa, Su" or "1111100" stands for, Monday being 0; or else None."""
    if text in _CODES:
        return _CODES[text]
    plain = text.casefold()
    if _ONE_PLACE_A_DAY.fullmatch(marks := plain.replace(" ", "")):
        return frozenset(day for day, mark in enumerate(marks) if mark not in "0n._-")
    wanted, *excepted = map(_listed, _EXCEPT.split(plain, maxsplit=1))
    if wanted is None or None in excepted:
        return None
    return ((wanted or _ALL) - excepted[0] if excepted and excepted[0] else wanted) or None


def _listed(text: str) -> frozenset[int] | None:
    days: list[int] = []
    is_range = False
    for word in re.findall(r"[^\W\d_]+|\d|-", _TO.sub("-", text.replace("every day", "daily"))):
        singular = word.removesuffix("s")
        if word == "-":
            is_range = bool(days)
        elif singular in _GROUPS:
            days += _GROUPS[singular]
        elif (day := _weekday(singular)) is not None:
            first = days[-1] if is_range else day
            days += [(first + step) % 7 for step in range((day - first) % 7 + 1)]
            is_range = False
        elif singular not in _FILLERS:
            return None
    return frozenset(days)


def _weekday(word: str) -> int | None:
    named = [day for day, name in enumerate(WEEKDAYS) if name.casefold().startswith(word)]
    return named[0] if len(named) == 1 else _SHORT.get(word)
