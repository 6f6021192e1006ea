"""A train's times as its rows give them: with placeholders, past midnight, and by day."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from itertools import pairwise

from solvers.files.cases.completion import calls_by_train
from solvers.files.problem_log import ProblemLog, quoted
from solvers.files.tables.dates import day_orders, split_date
from solvers.files.tables.rows import Row, filled_columns
from solvers.files.tables.weekdays import parse_weekdays
from solvers.railway.times import DAY_MIN, is_overnight

_COLUMNS = ("arrives", "departs")
_LONGEST_STAND_MIN = 60
_DAY_NUMBER = re.compile(r"(?:day|d|j)? ?\+?(\d{1,2})(?:\.0)?", re.IGNORECASE)
_LONGEST_JOURNEY_DAYS = 14


def mend_times(timetable: Sequence[Row], log: ProblemLog) -> None:
    """Clear the times that stand for none, and let the others run on past midnight."""
    runs = list(calls_by_train(timetable).values())
    if not any(row.layout.sheet.is_own for row in timetable[:1]):
        _clear_placeholders([run for run in runs if len(run) > 1], log)
    _carry_calls(timetable, runs, log)


def _clear_placeholders(runs: Sequence[Sequence[Row]], log: ProblemLog) -> None:
    """Take 00:00 for "no time" if trains have it at their ends, far from their other times."""
    if not any(_has_placeholder(run[0].values, run[-1].values) for run in runs):
        return
    cleared = [cell for run in runs for cell in _placeholders(run)]
    for row, column in cleared:
        del row.values[column]
    cause = f"00:00 is taken to mean no time: {len(cleared):,} cells, starting with this one."
    row, column = cleared[0]
    log.notes.append(row.problem(column, cause, "Write 24:00 where midnight is meant."))


def _has_placeholder(first: dict[str, float], last: dict[str, float]) -> bool:
    if first.get("arrives") == 0 and first.get("departs", 0) > _LONGEST_STAND_MIN:
        return True
    return last.get("departs") == 0 and 0 < last.get("arrives", 0) < DAY_MIN - _LONGEST_STAND_MIN


def _placeholders(run: Sequence[Row]) -> list[tuple[Row, str]]:
    """The zeros at a train's ends, and those between two times with no midnight between them."""
    cells = [(row, column) for row in run for column in _COLUMNS if column in row.values]
    ends = ((run[0], "arrives", "departs"), (run[-1], "departs", "arrives"))
    found = [(row, a) for row, a, b in ends if row.values.get(a) == 0 and b in row.values]
    timed = [(at, row.values) for at, (row, column) in enumerate(cells) if row.values[column]]
    for (start, before), (end, after) in pairwise(timed):
        is_same_day = before.get("day") == after.get("day")
        if is_same_day and before[cells[start][1]] <= after[cells[end][1]]:
            found += cells[start + 1 : end]
    return found


def _carry_calls(timetable: Sequence[Row], runs: Iterable[Sequence[Row]], log: ProblemLog) -> None:
    """Count each train's times from the midnight before it starts.

    00:04 after 23:58 becomes 24:04, and 08:00 on the train's second day 32:00.
    """
    calendar = _Calendar(timetable)
    for run in runs:
        if _is_in_order(run) and filled_columns(run).isdisjoint(("day", "departure_day")):
            continue
        latest = 0.0
        for row, days in zip(run, calendar.days_into(run, log), strict=True):
            for column in _COLUMNS:
                if (time := row.values.get(column)) is None:
                    continue
                if time < DAY_MIN:
                    time += DAY_MIN * days[column]
                    # A stop over midnight may be listed under the day on which it ends.
                    is_over_midnight = is_overnight(time % DAY_MIN, row.values.get("departs", time))
                    if column == "arrives" and is_over_midnight and time - DAY_MIN >= latest:
                        time -= DAY_MIN
                    while is_overnight(latest, time):
                        time += DAY_MIN
                row.values[column] = latest = time


def _is_in_order(run: Sequence[Row]) -> bool:
    times = [row.values[column] for row in run for column in _COLUMNS if column in row.values]
    return times == sorted(times)


class _Calendar:
    """Reads the day of a call: a number, a date, or a day of the week."""

    def __init__(self, timetable: Iterable[Row]) -> None:
        self._orders = cache(lambda: day_orders({row.values.get("day", "") for row in timetable}))

    def days_into(self, run: Sequence[Row], log: ProblemLog) -> list[dict[str, int]]:
        """For each row, how many days after the train's first it arrives and departs."""
        given = (row.values.get(name) for row in run for name in ("day", "departure_day"))
        first = next(filter(None, given), "")
        if first.startswith("+") and first not in run[0].values.values():
            first = "0"  # Only the later days are marked.
        days, found = 0, []
        for row in run:
            cells = {}
            for column, source in zip(_COLUMNS, ("day", "departure_day"), strict=True):
                text = row.values.get(source, "")
                if text and text != first:
                    since = self._between(first, text)
                    if since is None or not 0 <= since <= _LONGEST_JOURNEY_DAYS:
                        cause = f"{quoted(text)} is not a day that follows {quoted(first)}."
                        row.reject(source, cause, "Number the days of its journey 1, 2, 3.", log)
                    days = max(days, since or 0)
                cells[column] = days
            found.append(cells)
        return found

    def _between(self, first: str, later: str) -> int | None:
        if (start := _DAY_NUMBER.fullmatch(first)) and (end := _DAY_NUMBER.fullmatch(later)):
            return int(end[1]) - int(start[1])
        with suppress(ValueError):
            return self._ordinal(later) - self._ordinal(first)
        match [*(parse_weekdays(first) or ())], [*(parse_weekdays(later) or ())]:
            case [start_day], [end_day]:
                return int(end_day - start_day) % 7
        return None

    def _ordinal(self, text: str) -> int:
        return split_date(text, self._orders)[0].toordinal()
