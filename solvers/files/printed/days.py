"""The days of the week on which a train runs, from the words that timetables use."""

import re

Days = frozenset[int]
"""Monday is 0."""

DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
EVERY_DAY: Days = frozenset(range(7))

_WORKDAYS, _WEEKEND = frozenset(range(5)), frozenset((5, 6))
_GERMAN = ("mo", "di", "mi", "do", "fr", "sa", "so")
_IN_FULL: dict[str, Days] = {
    **{name.lower() + s: frozenset([n]) for n, name in enumerate(DAY_NAMES) for s in ("", "s")},
    **dict.fromkeys(("weekday", "weekdays", "平日"), _WORKDAYS),
    **dict.fromkeys(("weekend", "weekends", "土休日"), _WEEKEND),
    **dict.fromkeys(("daily", "täglich"), EVERY_DAY),
}
_SHORT = {name[:3].lower(): frozenset([n]) for n, name in enumerate(DAY_NAMES)}
_SHORTEST: dict[str, Days] = {
    **{name[:size].lower(): frozenset([n]) for n, name in enumerate(DAY_NAMES) for size in (2, 4)},
    **{name: frozenset([n]) for n, name in enumerate(_GERMAN)},
    "thurs": frozenset([3]),
    "m": frozenset([0]),
    "f": frozenset([4]),
}
# British timetables write "Saturdays only" and "Saturdays excepted" so.
_CODES = {"SO": frozenset([5]), "SX": _WORKDAYS, "SuO": frozenset([6])}
_UNTIL = {"-", "–", "to", "through", "thru", "bis"}
_EXCEPT = {"not", "except", "ex", "excepted", "außer"}
_FILLERS = {"on", "only", "and", "runs", "holiday", "holidays", "nur", "und"}
_WORD = re.compile(r"[^\W\d_]+|\d|[-–]")
_FOOTNOTE = re.compile(r"^(?:\W|\w\W|note)|\b(?:only|runs?|stops?|calls?|not|no)\b", re.IGNORECASE)
_DAY_OF_A_DATE = re.compile(r"[a-z]+day,? (?:the )?(?:\d|[a-z]+\.? \d\d?\b)", re.IGNORECASE)


def days_in_note(text: str, *, is_expected: bool = False) -> Days | None:
    """The days in words that say nothing else, such as "Mon-Fri" or "not on Sundays".

    Where days are expected, "Sa", "SX" and "1-5" count too.
    """
    names = _IN_FULL | _SHORT
    if is_expected or re.fullmatch(r"\w\w?[-–]\w\w?", text):
        names |= _SHORTEST
    if is_expected:
        if text in _CODES:
            return _CODES[text]
        names |= {str(n + 1): frozenset([n]) for n in range(7)}
    words = [word for word in _WORD.findall(text.lower()) if word not in _FILLERS]
    if not all(word in names or word in _UNTIL or word in _EXCEPT for word in words):
        return None
    return _days(words, names)


def days_in_title(text: str) -> Days | None:
    """The days that a title is for. Those in a date or in a footnote do not count."""
    if days := days_in_note(text):
        return days
    if _FOOTNOTE.search(text):
        return None
    is_range = re.search(r"\bmon ?(?:-|–|to) ?(?:thu|fri|sat)\b", text, re.IGNORECASE)
    words = _WORD.findall(_DAY_OF_A_DATE.sub("", text).lower())
    return _days(words, _IN_FULL | _SHORT if is_range else _IN_FULL)


def days_in_name(name: str) -> Days | None:
    """The days that the name of a file or a sheet speaks of."""
    return days_in_note(name) or _days(_WORD.findall(name.lower()), _IN_FULL | _SHORT)


def _days(words: list[str], names: dict[str, Days]) -> Days | None:
    named: set[int] = set()
    excepted: set[int] = set()
    listed = named
    for at, word in enumerate(words):
        if word in _EXCEPT:
            listed = excepted
        elif word in names:
            listed |= names[word]
            if at >= 2 and words[at - 1] in _UNTIL and words[at - 2] in names:
                first, last = min(names[words[at - 2]]), max(names[word])
                listed |= {(first + n) % 7 for n in range((last - first) % 7)}
    if words[-1:] == ["excepted"]:
        named, excepted = excepted, named
    return frozenset(named or EVERY_DAY) - excepted if named or excepted else None
