"""Which columns of a sheet say when, and which hold counts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from solvers.files.counts.clocks import is_clock, with_any_year
from solvers.files.problem_log import ProblemLog, quoted
from solvers.files.schema.vocabulary import key
from solvers.files.tables.body import body_lines
from solvers.files.tables.dates import is_date
from solvers.files.tables.layout import Layout
from solvers.railway import Problem

_SAMPLE_ROWS = 500
_GAPS = {"", "na", "nan", "null", "none", "nil"}
_NOT_STATIONS = {"id", "index", "no", "row", "unnamed0", "week", "weekday", "dayofweek", "dow"}
_NOT_STATIONS |= {"quarter", "holiday", "isholiday", "weekend", "isweekend", "end", "endtime"}
_TOTALS = ("total", "grandtotal")


@dataclass(frozen=True, kw_only=True)
class CountColumns:
    """Positions in a sheet of counts."""

    date: tuple[int, ...]
    """One column of dates, or the month's and the day's. Empty if there are none."""
    year: int | None
    clock: int | None
    minute: int | None
    lacks_year: bool
    """Whether the dates need a year that no column has."""
    counts: Mapping[int, str]
    """The columns of counts, with their headings."""
    others: Mapping[int, str]
    """The named columns that are not read."""

    @property
    def when(self) -> list[int]:
        """All the columns that say when."""
        return [at for at in (self.year, *self.date, self.clock, self.minute) if at is not None]


def count_columns(layout: Layout) -> CountColumns:
    """Sort a sheet's columns by their headings and their first cells."""
    lines = [cells for _, cells in islice(body_lines(layout, ProblemLog()), _SAMPLE_ROWS)]

    def sample(at: int) -> list[str]:
        return [cells[at] for cells in lines if at < len(cells) and not is_gap(cells[at])]

    at = layout.positions
    date = _date_columns(layout, {n: sample(n)[:5] for n in range(len(layout.headings))})
    clock = next(
        (at[name] for name in ("time", "hour") if at.get(name, -1) not in (-1, *date)), None
    )
    is_yearless = len(date) > 1 or any(with_any_year(text) for n in date for text in sample(n)[:1])
    if "passengers" in at:
        counts = {at["passengers"]: layout.heading("passengers")}
    else:
        spare = {n: text for n, text in layout.spare.items() if n not in layout.meanings}
        counts = _series(
            {n: t for n, t in spare.items() if n not in date and _is_numeric(sample(n))}
        )
    return CountColumns(
        date=date,
        year=at.get("year") if is_yearless else None,
        clock=clock,
        minute=at.get("minute") if clock == at.get("hour") else None,
        lacks_year=is_yearless and "year" not in at,
        counts=counts,
        others={n: text for n, text in layout.spare.items() if n not in (*counts, *date)},
    )


def looks_like_counts(layout: Layout) -> bool:
    """Whether a sheet has dates, and either passengers or little but numbers."""
    columns = count_columns(layout)
    is_numbers = len(columns.counts) > len(columns.others) and bool(layout.meanings)
    return bool(columns.date) and ("passengers" in layout.positions or is_numbers)


def missing_columns(layout: Layout, columns: CountColumns) -> Iterator[Problem]:
    """What a sheet lacks to be read as counts."""
    if not columns.date or is_date(layout.headings[columns.date[0]]):
        remedy = 'Head the column of dates "time" or "date", or have a "month" and a "day".'
        yield layout.problem("No column gives the date.", remedy, "time")
    elif not columns.counts:
        hint = "".join(f"{quoted(text)} holds no numbers. " for text in columns.others.values())
        remedy = f"{hint}Add it, or a column of counts for each station."
        yield layout.problem("This column is missing.", remedy, "passengers")


def is_gap(text: str) -> bool:
    """Whether a cell says that nothing was counted: a blank, a dash or the like."""
    return not text.isdigit() and not text.startswith("#") and key(text) in _GAPS


def _date_columns(layout: Layout, samples: Mapping[int, Sequence[str]]) -> tuple[int, ...]:
    def has_dates(at: int) -> bool:
        return any(is_date(with_any_year(text) or text) for text in samples[at])

    at = layout.positions
    named = [at[name] for name in ("time", "date", "day", "hour") if name in at]
    # "8-9" is a range of hours in a column of times, and a day in a column of dates.
    clocks = {n for n in named if n != at.get("date") and all(map(is_clock, samples[n]))}
    if dated := [n for n in named if n not in clocks and has_dates(n)]:
        return (dated[0],)
    if (day := at.get("day", at.get("date"))) is not None and "month" in at:
        return at["month"], day
    unnamed = (n for n in samples if n not in (*layout.meanings, *layout.left_out))
    found = [n for n in unnamed if samples[n] and all(map(is_date, samples[n]))]
    # Where nothing reads as a date, the errors in the column named for it say the most.
    found += [at[name] for name in ("date", "time") if name in at and at[name] not in clocks]
    return tuple(found[:1] or [n for n in named[:1] if not samples[n]])


def _is_numeric(sample: Sequence[str]) -> bool:
    """Whether a column holds numbers, but for a few bad cells. One that starts blank may."""
    numbers = sum(text[0].isdigit() and ":" not in text for text in sample)
    return 2 * numbers >= len(sample)


def _series(numeric: Mapping[int, str]) -> dict[int, str]:
    """The columns of numbers, less those of the calendar and any total of the others."""
    kept = {at: text for at, text in numeric.items() if key(text) not in _NOT_STATIONS}
    return {at: text for at, text in kept.items() if not key(text).startswith(_TOTALS)} or kept
