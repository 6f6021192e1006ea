"""What one cell among the times of a printed timetable says."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from solvers.files.printed.words import event_of
from solvers.files.sheets.formulas import FormulaFailure
from solvers.files.tables.cells import narrowed
from solvers.railway.times import DAY_MIN, to_the_second

NOON_MIN = DAY_MIN // 2
PASSES, STOPS = "|", "•"

Form = Literal["08:05", "8.05", "0805", "0.3368"]
"""How a sheet writes five past eight. The last is a spreadsheet's share of a day."""
Kind = Literal["time", "blank", "passes", "stops", "elsewhere", "words", "fault"]

_MARKS: dict[str, Kind] = {
    **dict.fromkeys((*"|│┃¦↓↑⇓▼→←>レ", "p", "pass", "passes", "passing", "通过", "通過"), "passes"),
    **dict.fromkeys((STOPS, "●", "stops"), "stops"),
    **dict.fromkeys(("||", "‖", "∥", "<", "≀", "⌇", "~"), "elsewhere"),
    **dict.fromkeys(("n/a", "na", "nan", "none", "null"), "blank"),
}
_NO_TIME = re.compile(r"[-–—―_.·…‥・:=*/ ]*")
_WITH_COLON = r"(?P<h>\d{1,3})[:h](?P<m>[0-5]\d)(?::(?P<s>[0-5]\d)(?:\.0+)?)?"
_CLOCKS: dict[Form, str] = {
    "08:05": _WITH_COLON,
    "8.05": r"(?P<h>[0-2]?\d)[.,:](?P<m>[0-5]\d)(?P<s>)",
    "0805": r"(?P<h>[0-2]?\d)(?P<within>[ /:a-z]?)(?P<m>[0-5]\d)(?P<s>)",
    "0.3368": _WITH_COLON,
}
_AFTER = r"(?P<half_min>½)?(?: ?(?P<half>[ap])(?P<sure>\.? ?m\.?)?(?![a-z]))?"
_NEXT_DAY = r"(?: ?\(?\+(?P<days>\d)d?\)?(?!\d))?"
_TIMES = {
    form: re.compile(rf"(?<![\d:])(?<!\d[.,]){clock}(?![.,:]?\d){_AFTER}{_NEXT_DAY}", re.IGNORECASE)
    for form, clock in _CLOCKS.items()
}
# A spreadsheet drops the zeros of 8.00, 8.10 and 0005.
_CLIPPED = {"8.05": re.compile(r"([0-2]?\d)(?:[.,]([0-5]))?"), "0805": re.compile(r"()([0-5]?\d)")}
_ONE_DECIMAL = re.compile(r"[0-2]?\d[.,][1-5]")
_SHARE_OF_DAY = re.compile(r"[01](?:[.,]\d+)?")
_SURE_SHARE_OF_DAY = re.compile(r"[01][.,]\d{4,}")
_LIKE_A_TIME = re.compile(r"\W?[\dOl]{1,3} ?[:;.,h] ?[\dOl]{1,4}\b.{0,6}|.*\d{4}.* \d\d?:\d\d.*")
_NO_ARRIVAL = re.compile(r"^(?:[-–—.…]{2,}\s*/?|[-–—…] ?[/\n])\s*")
_MINUTES_OF_DEPARTURE = re.compile(r"^(\d\d?):([0-5]\d)\s*[/\n]\s*([0-5]\d)$")
_BETWEEN_TIMES = " \n/-–,;()[]"
_LONGEST_PREFIX = 2


class Prose(str):
    """A title or a footnote, which is no time even if it starts with one."""


@dataclass(frozen=True, slots=True)
class Entry:
    """A cell's meaning."""

    kind: Kind
    times: tuple[float, ...] = ()
    has_half: bool = False
    """Whether it says AM or PM."""
    is_passing: bool = False
    is_bracketed: bool = False
    """Square brackets, which a changed timetable puts around a call that is not made."""
    is_clipped: bool = False
    """Whether it is a time only because its neighbours are."""
    footnote: str = ""


@dataclass(frozen=True, slots=True)
class Notation:
    """How one sheet writes its times."""

    form: Form = "08:05"
    may_be_twelve_hour: bool = True
    """Otherwise "a" after a time is an arrival, and "p" a passing time."""

    def read(self, text: str) -> Entry:
        """The meaning of a cell."""
        if isinstance(text, Prose | FormulaFailure):
            return Entry("words" if isinstance(text, Prose) else "fault")
        return _read(text, self)


def notation_of(cells: Iterable[str]) -> Notation:
    """Times have colons if a fair part of the cells have; else the form that most cells fit."""
    counts = Counter(map(_plain, cells))
    fits = Counter(dict.fromkeys(_CLOCKS, 0))
    for text, count in counts.items():
        if _SURE_SHARE_OF_DAY.fullmatch(text):
            fits["0.3368"] += count
        elif form := next((f for f in _CLOCKS if _TIMES[f].match(text.lstrip("(["))), None):
            fits[form] += count
    if fits["8.05"]:
        fits["8.05"] += sum(n for text, n in counts.items() if _ONE_DECIMAL.fullmatch(text))
    [(form, most)] = fits.most_common(1)
    if 4 * fits["08:05"] >= most:
        form = "08:05"
    found = [(m, text) for text in counts if (m := _TIMES[form].match(text))]
    is_24_hour = any(
        (not 1 <= int(m["h"]) <= 12 and not m["sure"]) or text[m.end() :].strip() == "d"
        for m, text in found
    )
    return Notation(form, not is_24_hour and form != "0.3368")


def next_with_minutes(time: float, minutes: int) -> float:
    """The first time from `time` on that is so many minutes past an hour."""
    later = time + (minutes - time) % 60
    return later % DAY_MIN if time < DAY_MIN else later


def _plain(text: str) -> str:
    return "½".join(map(narrowed, text.split("½")))


@lru_cache(16_384)
def _read(cell: str, notation: Notation) -> Entry:
    text, form = _plain(cell), notation.form
    if kind := _MARKS.get(text.lower()):
        return Entry(kind)
    if _NO_TIME.fullmatch(text):
        return Entry("blank")
    if form == "0.3368" and _SHARE_OF_DAY.fullmatch(text):
        minutes = to_the_second(float(text.replace(",", ".")) * DAY_MIN)
        return Entry("time", (minutes,), is_clipped=not _SURE_SHARE_OF_DAY.fullmatch(text))
    if form in _CLIPPED and (parts := _CLIPPED[form].fullmatch(text)):
        minutes = int(parts[2] or 0) * (10 if form == "8.05" else 1)
        return Entry("time", (60 * int(parts[1] or 0) + minutes,), is_clipped=True)
    if short := _MINUTES_OF_DEPARTURE.match(text):
        arrives = 60 * int(short[1]) + int(short[2])
        return Entry("time", (arrives, next_with_minutes(arrives, int(short[3]))))
    if entry := _read_times(_NO_ARRIVAL.sub("", text), notation):
        return entry
    return Entry("fault" if _LIKE_A_TIME.fullmatch(text) else "words")


def _read_times(text: str, notation: Notation) -> Entry | None:
    pattern = _TIMES[notation.form]
    if not (found := list(pattern.finditer(text))):
        return None
    prefix = text[: found[0].start()].strip(_BETWEEN_TIMES)
    is_mark = len(prefix) <= _LONGEST_PREFIX and not re.search(r"\d|[Ol]$", prefix)
    is_own_line = "\n" in text[: found[0].start()]
    if not (is_mark or is_own_line or event_of(prefix)) or text.startswith("-"):
        return None
    rest = [word for word in re.split(r"[\s/,;()\[\]–-]+", pattern.sub(" ", text)) if word]
    entry = Entry("time", is_passing=text[0] + text[-1] == "()", is_bracketed=text[0] == "[")
    for match in found:
        minutes = 60 * int(match["h"]) + int(match["m"]) + int(match["s"] or 0) / 60
        half, within = (match["half"] or "").lower(), match.groupdict().get("within", "")
        if half and (match["sure"] or notation.may_be_twelve_hour):
            if minutes >= (DAY_MIN if half == "p" else NOON_MIN + 60):
                return Entry("fault")
            minutes = minutes % NOON_MIN + (NOON_MIN if half == "p" else 0)
            entry = replace(entry, has_half=True)
        elif half == "p" or within == "/":
            entry = replace(entry, is_passing=True)
        elif within.isalpha():
            rest.append(within)
        minutes += (0.5 if match["half_min"] else 0) + DAY_MIN * int(match["days"] or 0)
        entry = replace(entry, times=(*entry.times, minutes))
    return replace(
        entry,
        is_passing=entry.is_passing or any(event_of(word) == "passes" for word in rest),
        footnote=" ".join(word for word in rest if not event_of(word)),
    )
