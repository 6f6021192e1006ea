"""When each row's interval starts."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache
from itertools import accumulate, pairwise

from solvers.files.counts.clocks import ANY_YEAR, start_min, start_moment, with_any_year
from solvers.files.counts.columns import CountColumns
from solvers.files.problem_log import ProblemLog, quoted, refusal
from solvers.files.sheets.sheet import Line
from solvers.files.tables.cells import CellError
from solvers.files.tables.dates import MONTHS, day_orders, month_named
from solvers.files.tables.layout import Layout
from solvers.railway import Problem
from solvers.railway.times import DAY_MIN

_WHOLE = re.compile(r"(\d{1,4})(?:[.,]0|st|nd|rd|th|[年月日])?")
_YEAR_IN_NAME = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_YEARS = range(1000, 9999)
_CLOCK_CHANGE_MIN = 60
_LONGEST_GAP_MONTHS = 4


@dataclass(slots=True)
class TimedRow:
    """A row, and when its interval starts."""

    number: int
    cells: Sequence[str]
    date: datetime
    """With the time, if the same cell has both."""
    clock_min: float

    @property
    def start(self) -> datetime:
        """The date and the time together."""
        return self.date + timedelta(minutes=self.clock_min) if self.clock_min else self.date


def suggested_year(source: str) -> int | None:
    """The year in a file's name. It is only ever offered, as it may be that of an export."""
    return int(found[0]) if len(found := _YEAR_IN_NAME.findall(source)) == 1 else None


class TimeReader:
    """Reads the dates and times of one sheet."""

    def __init__(self, layout: Layout, columns: CountColumns, log: ProblemLog) -> None:
        self._layout, self._columns, self._log = layout, columns, log

    def stamps(self, lines: Sequence[Line], year: int | None) -> list[TimedRow]:
        """The rows whose time can be read. The others are reported."""
        columns = self._columns
        if columns.lacks_year and year not in _YEARS:
            raise self._year_question(year)
        stamps = list(self._read(lines))
        if columns.lacks_year and year:
            for series in self._by_series(stamps, lambda _: None):
                self._give_years(series, year)
        if columns.clock is not None:
            self._carry_small_hours(stamps)
        return stamps

    def _read(self, lines: Sequence[Line]) -> Iterable[TimedRow]:
        columns, first = self._columns, self._columns.date[0]
        orders = cache(lambda: day_orders(self._dated(cells[first]) for _, cells in lines))
        moment = cache(lambda text: start_moment(self._dated(text), orders))
        month, clock = cache(self._month), cache(start_min)
        # A date is often written only on the first row of its day.
        above = dict.fromkeys(at for at in (columns.year, *columns.date) if at is not None)
        for number, cells in lines:
            at = first
            try:
                if columns.clock is not None:
                    above = {n: cells[n] or text for n, text in above.items()}
                    cells = [above.get(n) or text for n, text in enumerate(cells)]
                if len(columns.date) == 1:
                    date, minutes = moment(_filled(cells[at]))
                else:
                    date, minutes = datetime(ANY_YEAR, month(_filled(cells[at])), 1), 0
                    at = columns.date[1]
                    date = _with(date, "day", cells[at])
                if columns.year is not None:
                    at = columns.year
                    date = _with(date, "year", cells[at])
                if columns.clock is not None and not (minutes or date.hour or date.minute):
                    at = columns.clock
                    minutes = clock(_filled(cells[at]))
                    if columns.minute is not None and not minutes % 60:
                        at = columns.minute
                        minutes += _with(date, "minute", cells[at]).minute
                yield TimedRow(number, cells, date, minutes)
            except CellError as error:
                self._log.errors.append(self._problem(error.cause, error.remedy, number, at))

    def _dated(self, text: str) -> str:
        is_yearless = self._columns.lacks_year or self._columns.year is not None
        return (is_yearless and with_any_year(text)) or text

    def _month(self, text: str) -> int:
        if (whole := _WHOLE.fullmatch(text)) and 1 <= int(whole[1]) <= len(MONTHS):
            return int(whole[1])
        if not (month := month_named(text, misspelt=True)):
            raise CellError(f"{quoted(text)} is not a month.", "Enter its English name or number.")
        if not month_named(text):
            cause = f"{quoted(text)} is taken for {MONTHS[month - 1].title()}."
            at = self._columns.date[0]
            self._log.notes.append(self._problem(cause, "Correct it if it is not.", None, at))
        return month

    def _year_question(self, given: int | None) -> Exception:
        source = self._layout.sheet.source
        cause = "The dates have no year." if given is None else f"{given} is not a year."
        hint = f" The file's name suggests {year}." if (year := suggested_year(source)) else ""
        remedy = "Give it with --year, or choose it in the Year field when importing on the page."
        return refusal(source, cause, remedy + hint)

    def _give_years(self, stamps: Sequence[TimedRow], year: int) -> None:
        """Start in `year`, and pass into the next with the months if the rows are in order."""
        months = [stamp.date.month for stamp in stamps]
        steps = [(b - a + 6) % 12 - 6 for a, b in pairwise(months)]
        is_ordered = any(all(0 <= s * way <= _LONGEST_GAP_MONTHS for s in steps) for way in (1, -1))
        running = accumulate(steps, initial=months[0]) if is_ordered else months
        for stamp, month in zip(stamps, running, strict=True):
            its_year = year + (month - 1) // 12
            try:
                stamp.date = stamp.date.replace(year=its_year)
            except ValueError:
                cause = f"{its_year} has no 29 February."
                raise refusal(
                    self._layout.sheet.source, cause, "Check the year.", stamp.number
                ) from None

    def _carry_small_hours(self, stamps: Sequence[TimedRow]) -> None:
        """Move hours that follow midnight at the end of a day's rows to the next date."""
        days = self._by_series(stamps, lambda stamp: stamp.date)
        tails = [tail for day in days if (tail := _after_midnight(day)) != []]
        carried = [stamp for tail in tails if tail for stamp in tail]
        # In rows of no order, a few days look like this by chance.
        if not carried or 2 * tails.count(None) >= len(tails):
            return
        for stamp in carried:
            stamp.clock_min += DAY_MIN
        cause = (
            f"Hours that follow midnight at a day's end go to the next date: {len(carried):,} rows."
        )
        remedy = "Sort each day's rows by the clock if they belong to the date as written."
        note = self._problem(cause, remedy, carried[0].number, self._columns.clock or 0)
        self._log.notes.append(note)

    def _by_series(
        self, stamps: Iterable[TimedRow], also: Callable[[TimedRow], Hashable]
    ) -> Iterable[list[TimedRow]]:
        positions = self._layout.positions
        ends = [positions[end] for end in ("origin", "destination") if end in positions]
        groups = defaultdict(list)
        for stamp in stamps:
            groups[also(stamp), *(stamp.cells[at] for at in ends)].append(stamp)
        return groups.values()

    def _problem(self, cause: str, remedy: str, row: int | None, at: int) -> Problem:
        return Problem(cause, remedy, self._layout.sheet.source, row, self._layout.headings[at])


def _after_midnight(day: Sequence[TimedRow]) -> Sequence[TimedRow] | None:
    """The rows that end a day after passing midnight. None if the rows are out of order."""
    clocks = [stamp.clock_min for stamp in day]
    back = [at for at, (a, b) in enumerate(pairwise(clocks), 1) if a - b > _CLOCK_CHANGE_MIN]
    if not back:
        return []
    at = back[0]
    is_midnight = clocks[at - 1] - clocks[at] > DAY_MIN / 2 and clocks[-1] <= clocks[0]
    is_onward = clocks[0] <= clocks[at - 1] and clocks[at] <= clocks[-1]
    return day[at:] if len(back) == 1 and is_midnight and is_onward else None


def _filled(text: str) -> str:
    if not text:
        raise CellError("The cell is blank.", "Enter when the row was counted, or delete the row.")
    return text


def _with(date: datetime, part: str, text: str) -> datetime:
    """The date with its year, day or minute taken from a cell."""
    whole = _WHOLE.fullmatch(_filled(text))
    try:
        if whole and (part != "year" or int(whole[1]) in _YEARS):
            return date.replace(**{part: int(whole[1])})  # type: ignore[arg-type]
    except ValueError:
        pass
    remedy = "Enter all four digits." if part == "year" else "Correct it."
    raise CellError(f"{quoted(text)} is not a possible {part} for this date.", remedy)
