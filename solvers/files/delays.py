"""Records of how late trains were."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cache, partial
from pathlib import Path
from types import MappingProxyType

from solvers.files.counts.columns import is_gap
from solvers.files.problem_log import ProblemLog, abridged, refusal
from solvers.files.schema.columns import columns_of
from solvers.files.schema.headings import HeadingMeaning
from solvers.files.schema.sheet_records import DelayRow
from solvers.files.schema.vocabulary import key
from solvers.files.sheets.sheet import Line, Sheet, UnreadableSheet
from solvers.files.sheets.sources import sheets_at, sheets_in
from solvers.files.tables.body import whole_lines
from solvers.files.tables.cell_reader import CellReader
from solvers.files.tables.cells import CellError, narrowed, parse_moment, parse_time
from solvers.files.tables.dates import day_orders, is_date
from solvers.files.tables.layout import Layout, find_layout, header_errors
from solvers.railway import Call, InputError, Problem, Ridership
from solvers.railway.times import DAY_MIN, LATEST_MIN

_GROUP_SIZES = range(2, 61)
_PAIRS = [(f"scheduled{at}", f"actual{at}") for at in ("", "_arrival", "_departure")]
_DELAY = columns_of(DelayRow)["delay_min"]
_CLOCK, _MOMENT = columns_of(Call)["arrives"], columns_of(Ridership)["time"]
_OF_DELAY = re.compile(r"delay|(?<![a-z])late", re.IGNORECASE)
_NOT_A_LENGTH = re.compile(r"code|cause|reason|type|id$|flag|delayed$|^is", re.IGNORECASE)
_DURATION = re.compile(r"([+-]?)(\d+:\d\d:\d\d)")
# Lines and platforms go by numbers; other columns of numbers are amounts.
_NUMBERED = {"line", "lineid", "route", "routeid", "platform", "direction"}
_NUMBER_OR_TIME = re.compile(r"[-+]?[\d.,: ]+(?:[ap]m|e[-+]?\d+)?", re.IGNORECASE)


@dataclass(frozen=True)
class DelayRecords:
    """The delays in a table, one for each row that has one."""

    minutes: tuple[float, ...]
    """How late each was. Early counts as 0."""
    groups: Mapping[str, tuple[str, ...]]
    """By heading, each record's value in the text columns that have 2 to 60 different ones."""
    notes: tuple[Problem, ...]
    """What was left out, and why."""


def load_delays(source: str | os.PathLike[str]) -> DelayRecords:
    """Read a table of delays, or of scheduled and actual times.

    Args:
        source: A file, or a folder with one.

    Returns:
        The minutes that each train was late, and notes on the rows left out.

    Raises:
        InputError: There is no table of delays that can be read.
    """
    path = Path(source).expanduser()
    return _read(sheets_at(path), path.name)


def read_delays(name: str, content: bytes) -> DelayRecords:
    """Read delays as `load_delays` does, from a file that is already in memory.

    Args:
        name: The file's name, with its ending.
        content: The file's bytes.

    Returns:
        The minutes that each train was late, and notes on the rows left out.

    Raises:
        InputError: There is no table of delays that can be read.
    """
    return _read(sheets_in({name: content}), name)


def _read(sheets: Sequence[Sheet | UnreadableSheet], name: str) -> DelayRecords:
    layout, log = _only_table(sheets, name), ProblemLog()
    source = layout.sheet.source
    delay = {at: layout.meanings[at] for c, at in layout.positions.items() if c == _DELAY.name}
    if errors := list(header_errors(replace(layout, meanings=delay)) if delay else ()):
        raise InputError(errors)
    lines = list(whole_lines(layout, log))
    run = [line for line in lines if not _is_cancelled(layout, line[1])]
    delays = _Delays(layout, lines, log)
    kept = [(minutes, line[1]) for line in run if (minutes := delays.of(line)) is not None]
    if len(kept) < max(len(log.errors), 1):
        raise (log.error() if log.errors else refusal(source, "It holds no delays.", "Add some."))
    notes = [*layout.sheet.notes, *log.notes, *delays.choice()]
    notes += abridged(replace(p, cause=f"{p.cause} The row is left out.") for p in log.errors)
    for count, which in (
        (len(lines) - len(run), "are cancelled"),
        (delays.blanks, "give no delay"),
    ):
        if count:
            cause = f"Rows that {which} are left out: {count:,}."
            notes.append(Problem(cause, "Bear in mind that they may be the worst.", source))
    return DelayRecords(
        minutes=tuple(max(0.0, minutes) for minutes, _ in kept),
        groups=MappingProxyType(dict(_groups(layout, [cells for _, cells in kept]))),
        notes=tuple(notes),
    )


def _only_table(sheets: Sequence[Sheet | UnreadableSheet], name: str) -> Layout:
    layouts = [_with_delay(find_layout(s, DelayRow)) for s in sheets if isinstance(s, Sheet)]
    usable = [x for x in layouts if _DELAY.name in x.positions or _time_columns(x)]
    if len(usable) > 1:
        cause = f"It has several tables of delays: {', '.join(x.sheet.source for x in usable)}."
        raise refusal(name, cause, "Give one of them, or merge them into one.")
    if usable:
        return usable[0]
    if len(sheets) == 1 and isinstance(sheets[0], UnreadableSheet):
        raise InputError(sheets[0].problems)
    remedy = 'Head a column "delay" (minutes) or "delay_seconds", or two "scheduled" and "actual".'
    raise refusal(name, "No column gives delays.", remedy)


def _with_delay(layout: Layout) -> Layout:
    """Failing a known heading, take one that speaks of delay, such as "Seconds late at stop"."""
    likely = [
        (at, text)
        for at, text in layout.spare.items()
        if _OF_DELAY.search(text) and not _NOT_A_LENGTH.search(text)
    ]
    if _DELAY.name in layout.positions or not likely:
        return layout
    at, heading = likely[0]
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+", heading)
    factor = next(filter(None, (_DELAY.units.get(key(word)) for word in words)), 1)
    return replace(layout, meanings={**layout.meanings, at: HeadingMeaning(_DELAY, True, factor)})


def _time_columns(layout: Layout) -> list[tuple[int, int]]:
    at = layout.positions
    return [(at[due], at[real]) for due, real in _PAIRS if due in at and real in at]


def _is_cancelled(layout: Layout, cells: Sequence[str]) -> bool:
    said = {name: key(cells[at]) for name, at in layout.positions.items()}
    is_flagged = said.pop("cancelled", "") in ("1", "10", "y", "yes", "t", "true", "cancelled")
    return is_flagged or any("cancel" in t and not t.startswith("not") for t in said.values())


class _Delays:
    """Reads each row's delay: as it is given, or else from its first pair of times."""

    def __init__(self, layout: Layout, lines: Sequence[Line], log: ProblemLog) -> None:
        self._layout, self._log, self._marks = layout, log, CellReader(layout)
        self._at, self._pairs = layout.positions.get(_DELAY.name), _time_columns(layout)
        times = (cells[at] for _, cells in lines for pair in self._pairs for at in pair)
        self._orders = cache(partial(day_orders, times))
        self.blanks = 0

    def of(self, line: Line) -> float | None:
        number, cells = line
        at = self._at
        try:
            if at is not None and not is_gap(cells[at]):
                return self._given(at, cells[at])
            for pair in self._pairs:
                if not any(is_gap(cells[at]) for at in pair):
                    times = []
                    for at in pair:
                        times.append(self._time(cells[at]))
                    return _between(*times)
        except CellError as error:
            source, heading = self._layout.sheet.source, self._layout.headings[at or 0]
            self._log.errors.append(Problem(error.cause, error.remedy, source, number, heading))
        else:
            self.blanks += 1
        return None

    def choice(self) -> Iterator[Problem]:
        """A note on which column was read, if others could have been."""
        others = [t for t in self._layout.spare.values() if _OF_DELAY.search(t)]
        if self._at is not None and others:
            cause = f"The delays are read from this column, not from {', '.join(others)}."
            heading = self._layout.headings[self._at]
            yield self._layout.problem(cause, 'Head another "delay" to use that.', heading)

    def _given(self, at: int, text: str) -> float:
        if duration := _DURATION.fullmatch(text):
            return parse_time(duration[2], _CLOCK) * (-1 if duration[1] == "-" else 1)
        if key(text) == "ontime":
            return 0
        minutes = self._marks.parse(at, text)
        if not isinstance(minutes, float) or minutes > LATEST_MIN:
            raise CellError(f"{text} is not a possible delay.", "Correct it.")
        return minutes

    def _time(self, text: str) -> datetime | float:
        """A date and time, with its offset from UTC if it is in ISO form; or a clock's minutes."""
        if not is_date(text):
            return parse_time(text, _CLOCK, zoned=True)
        with suppress(ValueError):
            return datetime.fromisoformat(text)
        return parse_moment(text, _MOMENT, self._orders)


def _between(due: datetime | float, real: datetime | float) -> float:
    if isinstance(due, datetime) and isinstance(real, datetime):
        if not (due.tzinfo and real.tzinfo):
            due, real = due.replace(tzinfo=None), real.replace(tzinfo=None)
        if real >= due or real.date() != due.date():
            return (real - due) / timedelta(minutes=1)
    # No train is half a day early: the clock has passed midnight, though a service's date has not.
    return (_clock_min(real) - _clock_min(due) + DAY_MIN / 2) % DAY_MIN - DAY_MIN / 2


def _clock_min(time: datetime | float) -> float:
    return 60 * time.hour + time.minute + time.second / 60 if isinstance(time, datetime) else time


def _groups(layout: Layout, rows: Sequence[Sequence[str]]) -> Iterator[tuple[str, tuple[str, ...]]]:
    measured = {at for at, meaning in layout.meanings.items() if meaning.column.name != "status"}
    for at, heading in enumerate(layout.headings):
        values = _spelt_alike([cells[at] for cells in rows])
        kinds = set(values) - {""}
        if not heading or at in measured or len(kinds) not in _GROUP_SIZES:
            continue
        figures = sum(bool(_NUMBER_OR_TIME.fullmatch(kind)) or is_date(kind) for kind in kinds)
        if key(heading) in _NUMBERED or 2 * figures <= len(kinds):
            yield heading, values


def _spelt_alike(values: Sequence[str]) -> tuple[str, ...]:
    """Values that differ only in case or a full stop, all in their commonest spelling."""
    folded = {text: narrowed(text).casefold().rstrip(".") for text in set(values)}
    usual = {folded[text]: text for text, _ in reversed(Counter(values).most_common())}
    return tuple(usual[folded[text]] for text in values)
