"""Finding the days of the week among titles, names and notes, which mostly say other things."""

import re

from solvers.files.tables.weekdays import WEEKDAYS, parse_weekdays

Days = frozenset[int]
"""Monday is 0."""

EVERY_DAY: Days = frozenset(range(7))

_IN_FULL = rf"(?:{'|'.join(WEEKDAYS)}|weekday|weekend)s?"
_SHORT = "|".join(name[:3] for name in WEEKDAYS)
_TO = r" ?(?:-|–|to|through) ?"
_DAY = re.compile(rf"\b(?:{_IN_FULL}|{_SHORT}|daily|S[XO])\b|^\w\w[-–]\w\w$", re.IGNORECASE)
_IN_TITLE = re.compile(
    rf"\b(?:(?:{_IN_FULL}|{_SHORT}){_TO}(?:{_IN_FULL}|{_SHORT})|{_IN_FULL})\b", re.IGNORECASE
)
_IN_NAME = re.compile(rf"{_IN_TITLE.pattern}|\b(?:{_SHORT})\b", re.IGNORECASE)
_DAY_OF_A_DATE = re.compile(
    r"[a-z]+day,? (?:the )?(?:\d\d?(?!\d)|[a-z]+\.? \d\d?\b)", re.IGNORECASE
)
_FOOTNOTE = re.compile(
    r"^(?:\W|\w\W|note)|\b(?:runs?|stops?|calls?|not|no|except)\b", re.IGNORECASE
)


def days_in_note(text: str) -> Days | None:
    """The days in words that say nothing else, such as "Mon-Fri" or "not on Sundays"."""
    is_plain = _DAY.search(text) and not any(map(str.isdigit, text))
    return parse_weekdays(text) if is_plain else None


def days_in_title(text: str) -> Days | None:
    """The days that a title is for. Those in a date or in a footnote do not count."""
    if _FOOTNOTE.search(text):
        return None
    return days_in_note(text) or _found(_IN_TITLE, _DAY_OF_A_DATE.sub("", text))


def days_in_name(name: str) -> Days | None:
    """The days that the name of a file or a sheet speaks of."""
    return days_in_note(name) or _found(_IN_NAME, name.replace("_", " "))


def _found(pattern: re.Pattern[str], text: str) -> Days | None:
    return parse_weekdays(", ".join(pattern.findall(text)))
