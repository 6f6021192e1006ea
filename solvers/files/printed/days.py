"""Finding the days of the week among titles, names and notes, which mostly say other things."""

import re

from solvers.files.sheets.sheet import Sheet
from solvers.files.tables.day_names import LANGUAGES, in_english
from solvers.files.tables.weekdays import parse_weekdays

Days = frozenset[int]
"""Monday is 0."""

EVERY_DAY: Days = frozenset(range(7))

_NAMES = [name for names in LANGUAGES for name in names]
_IN_FULL = rf"(?:{'|'.join(_NAMES)}|weekday|weekend)s?"
_SHORT = "|".join(name[:3] for name in LANGUAGES[0])
_ANY = "|".join([_IN_FULL, *sorted({name[:size] for name in _NAMES for size in (2, 3)})])
_IN_TITLE = re.compile(rf"\b(?:(?:{_ANY})\.? ?- ?(?:{_ANY})|{_IN_FULL})\b")
_IN_NAME = re.compile(rf"{_IN_TITLE.pattern}|\b(?:{_SHORT})\b|^s[aou]$")
_ONE_DAY = re.compile(rf"\b(?:{_IN_FULL}|{_SHORT}|so)\b", re.IGNORECASE)
_LETTERS_APART = re.compile(r"[a-z](?:[ ,]+[a-z])*", re.IGNORECASE)
_DAY_OF_A_DATE = re.compile(
    rf"(?<!- )(?<!-){_IN_FULL},? (?:\w\w\w? )?(?:\d\d?(?!\d)|[a-z]+\.? \d\d?\b)"
    rf"|\d日[ (]*{_IN_FULL}"
)
_FOOTNOTE = re.compile(
    r"^(?:[^\w【]|[a-z\d]\W|note)|\b(?:runs?|stops?|calls?|not|no|except|hält)\b|運休|停运"
)


def days_in_note(text: str) -> Days | None:
    """The days in words that say nothing else, such as "Mon-Fri" or "not on Sundays"."""
    if any(map(str.isdecimal, text)) or _LETTERS_APART.fullmatch(text):
        return None
    days = parse_weekdays(text)
    # One short word, such as "Mar", is as likely to be a station's code.
    is_clear = days and (len(days) > 1 or (len(text) > 1 and _ONE_DAY.search(in_english(text))))
    return days if is_clear else None


def days_in_title(text: str) -> Days | None:
    """The days that a title is for. Those in a date or in a footnote do not count."""
    plain = in_english(text)
    if len(text) < 2 or _FOOTNOTE.search(text.casefold()) or "except" in plain:
        return None
    return days_in_note(text) or _found(_IN_TITLE, _DAY_OF_A_DATE.sub("", plain))


def days_of_sheet(sheet: Sheet) -> Days | None:
    """The days that the name of a sheet, or else of its file, speaks of."""
    file, _, tab = sheet.source.partition(", sheet ")
    return _days_in_name(tab) or _days_in_name(file.rsplit(".", 1)[0])


def _days_in_name(name: str) -> Days | None:
    words = name.replace("_", " ")
    return days_in_note(words) or _found(_IN_NAME, in_english(words))


def _found(pattern: re.Pattern[str], text: str) -> Days | None:
    found = (parse_weekdays(words) or () for words in pattern.findall(text))
    return frozenset(day for days in found for day in days) or None
