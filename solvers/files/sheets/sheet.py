"""A table as it was saved: rows of text, with no meaning yet."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from solvers.railway import Problem

Line = tuple[int, Sequence[str]]
"""The row number that a spreadsheet shows, and the row's trimmed cells."""

_HEAD_LINES = 50
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\ufeff]")
_ASCII_INVISIBLE = {code: None for code in range(128) if _INVISIBLE.match(chr(code))}
_FIXED_SPACE = re.compile("[\xa0\u2007\u2009\u202f]")


@dataclass(frozen=True, eq=False, kw_only=True)
class Sheet:
    """One text file, or one sheet of a workbook."""

    source: str
    """What messages call it, such as "trains.csv" or "case.xlsx, sheet Trains"."""
    name: str
    """The name that may tell which table it is."""
    lines: Callable[[], Iterator[Line]]
    """Goes through the rows that are not empty, afresh on each call. May raise `InputError`."""
    separator: str = ""
    """Blank for a workbook."""
    notes: Sequence[Problem] = ()
    """What the user should know if the sheet is used."""
    is_own: bool = False
    """Whether Turnout laid it out, as for editing. A mistake in it must then be fixed at once."""
    is_from_timetable: bool = False
    """Whether it stands for a timetable in another form, which tells little of the railway."""

    def head(self) -> list[Line]:
        """The first rows: enough to hold the header, and to show as a preview."""
        return list(islice(self.lines(), _HEAD_LINES))


@dataclass(frozen=True, kw_only=True)
class UnreadableSheet:
    """A file or sheet that gave no rows. That is an error only if it was meant as a table."""

    source: str
    name: str
    problems: Sequence[Problem]


def tidy(text: str) -> str:
    """The text as it looks, so that two cells that look the same are equal."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii():
        return text.translate(_ASCII_INVISIBLE)
    return unicodedata.normalize("NFC", _FIXED_SPACE.sub(" ", _INVISIBLE.sub("", text)))
