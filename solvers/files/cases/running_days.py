"""Timetables that hold several days' trains, of which a case takes one day's."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import combinations, pairwise

from solvers.files.cases.completion import calls_by_train
from solvers.files.problem_log import ProblemLog, quoted
from solvers.files.tables.body import body_lines
from solvers.files.tables.dates import split_date
from solvers.files.tables.layout import Layout
from solvers.files.tables.rows import Row, Tables, filled_columns
from solvers.files.tables.weekdays import WEEKDAYS, parse_weekdays
from solvers.railway import Problem

Day = date | int
"""A date, or only a day of the week, Monday being 0."""
Runs = Mapping[str, Sequence[Row]]
"""The runs of one train number, by the days that each is listed for."""

_MOST_NAMED = 8
_A_MONDAY = date(2024, 1, 1)
_CHOOSE = "Choose the day in the import's preview, or with turnout import --date."


def keep_one_day(tables: Tables, wanted: date | None, log: ProblemLog) -> None:
    """Keep the trains of one day, if one is `wanted` or a train's number stands for several runs.

    Where none is wanted, it is the day with the most trains.
    """
    timetable = tables["timetable"]
    if any(row.layout.sheet.is_own for row in timetable[:1]):
        return
    trains = {name: _runs(rows, log) for name, rows in calls_by_train(timetable).items()}
    _note_unknown_days(timetable, log)
    labels = list(dict.fromkeys(label for runs in trains.values() for label in runs if label))
    if not any(map(_days_of, labels)) and wanted:
        cause = "A day is chosen, but the timetable has no column of running days."
        log.errors.append(Problem(cause, "Choose no day, or add a days column such as Mon-Fri."))
        return
    if not wanted and all(len(runs) == 1 for runs in trains.values()):
        if len(set(filter(None, map(_days_of, labels)))) > 1:
            cause = f"The trains run on different days ({_named(labels)}), and all are kept."
            log.notes.append(timetable[0].problem("days", cause, _CHOOSE))
        return
    day = wanted or _busiest_day(trains.values(), labels)
    kept = {name: _run_on(day, name, runs, log) for name, runs in trains.items()}
    rows = {id(row) for run in kept.values() for row in run}
    tables["timetable"] = [row for row in timetable if id(row) in rows or row.faulty]
    _remove_trains(tables, {name for name, run in kept.items() if not run})
    weekday = WEEKDAYS[day.weekday() if isinstance(day, date) else day]
    when = str(day) if _dates_in(labels) else f"a {weekday}"
    cause = f"The timetable has trains for {_named(labels)}"
    if not rows:
        log.errors.append(timetable[0].problem("", f"{cause}, and none for {when}.", _CHOOSE))
    elif left_out := [row for row in timetable if id(row) not in rows]:
        cause += f". Those of {when} are kept. Rows left out: {len(left_out):,}, from this one on."
        log.notes.append(left_out[0].problem("days", cause, _CHOOSE))


def days_on_offer(timetable: Layout) -> dict[date, str]:
    """The days that a sheet of calls could be read for, each with its name."""
    column = "days" if "days" in timetable.positions else "day"
    if (at := timetable.positions.get(column)) is None:
        return {}
    cells = {text for _, row in body_lines(timetable, ProblemLog()) for text in row[at : at + 1]}
    labels = [text for text in cells if _days_of(text) and (column == "days" or len(text) > 1)]
    if len(labels) < 2:
        return {}
    if dates := _dates_in(labels):
        return {day: f"{day:%a %Y-%m-%d}" for day in dates}
    return a_week()


def a_week() -> dict[date, str]:
    """A date to stand for each day of the week, with its name."""
    return {_A_MONDAY + timedelta(days): name for days, name in enumerate(WEEKDAYS)}


def _is_plainly_one_run(rows: Sequence[Row]) -> bool:
    """Whether no row gives a day, and the train is never back at its origin."""
    first, *others = [row.values.get("station") for row in rows]
    return first not in others and filled_columns(rows).isdisjoint(("day", "days"))


def _note_unknown_days(timetable: Sequence[Row], log: ProblemLog) -> None:
    unknown = [row for row in timetable if (text := row.values.get("days")) and not _days_of(text)]
    if unknown:
        labels = list(dict.fromkeys(row.values["days"] for row in unknown))
        cause = f"These days are not understood, and count as every day: {_named(labels)}."
        log.notes.append(unknown[0].problem("days", cause, "Write days like Mon-Fri or Sat."))


def _runs(rows: Sequence[Row], log: ProblemLog) -> Runs:
    """One train number's rows as runs. Days that only change along the way make no second run."""
    if _is_plainly_one_run(rows):
        return {"": rows}
    by_days: dict[str, list[Row]] = defaultdict(list)
    label = ""
    for row in rows:
        label = row.values.get("days", label)
        by_days[label].append(row)
    stations = [[row.values.get("station") for row in run] for run in by_days.values()]
    overlap = any(a[0] == b[0] or len({*a} & {*b}) > 1 for a, b in combinations(stations, 2))
    if not overlap and not any(_is_break(a[-1], b[0]) for a, b in pairwise(by_days.values())):
        by_days = {next(iter(by_days)): list(rows)}
    runs: dict[str, Sequence[Row]] = {}
    for label, listed in by_days.items():
        for run in _split_at_restarts(listed):
            days = label or run[0].values.get("day", "")
            if days in runs:
                cause = f"Train {quoted(run[0].values['train'])} has ended, and starts again here."
                remedy = "Give each run a number of its own, or its days in a days column."
                log.errors.append(run[0].problem("train", cause, remedy))
            runs.setdefault(days, run)
    if len(runs) == 1 and not label and len(days := next(iter(runs))) == 1:
        # A lone digit counts the days of the journey, and is no day of the week.
        return {"": runs[days]}
    return runs


def _split_at_restarts(rows: Sequence[Row]) -> list[list[Row]]:
    """A run starts again where it is back at its origin without having travelled there."""
    runs = [[rows[0]]]
    for before, row in pairwise(rows):
        first, call = runs[-1][0].values, row.values
        if call.get("day", first.get("day")) != first.get("day"):
            is_new = _has_ended(before) or call.get("arrives") in (None, 0, call.get("departs"))
        else:
            is_new = _is_break(before, row)
        is_back = call.get("station") == first.get("station") != before.values.get("station")
        if is_back and is_new and row is not rows[-1] and not (row.faulty or before.faulty):
            runs.append([])
        runs[-1].append(row)
    return runs


def _has_ended(row: Row) -> bool:
    """Whether the train only arrives. 00:00 may stand for no time."""
    return "arrives" in row.values and not row.values.get("departs")


def _is_break(before: Row, row: Row) -> bool:
    """Whether the train ends at one station, and then starts at another."""
    only_leaves = "departs" in row.values and not row.values.get("arrives")
    is_elsewhere = before.values.get("station") != row.values.get("station")
    return _has_ended(before) and only_leaves and is_elsewhere


@lru_cache(maxsize=1024)
def _days_of(label: str) -> frozenset[Day] | None:
    try:
        return frozenset({split_date(label, set)[0]})
    except ValueError:
        return parse_weekdays(label)


def _dates_in(labels: Iterable[str]) -> list[date]:
    return sorted({day for x in labels for day in _days_of(x) or () if isinstance(day, date)})


def _runs_on(day: Day, label: str) -> bool:
    """Days that cannot be read, or are not given, count as every day."""
    days = _days_of(label)
    return days is None or day in days or (isinstance(day, date) and day.weekday() in days)


def _busiest_day(trains: Collection[Runs], labels: Sequence[str]) -> Day:
    days: Sequence[Day] = _dates_in(labels) or range(7)
    return max(days, key=lambda day: sum(any(_runs_on(day, x) for x in runs) for runs in trains))


def _run_on(day: Day, train: str, runs: Runs, log: ProblemLog) -> Sequence[Row]:
    """The train's run on that day, if any. One for "Sat" stands in for one that is "Daily"."""
    spans = {label: len(_days_of(label) or WEEKDAYS) for label in runs if _runs_on(day, label)}
    narrowest = [label for label in spans if spans[label] == min(spans.values())]
    if len(narrowest) > 1:
        cause = f"Train {quoted(train)} has runs for {_named(narrowest)}, and only one can be kept."
        remedy = "Write days that do not overlap, such as Mon-Fri and Sat, or delete the others."
        log.errors.append(runs[narrowest[1]][0].problem("train", cause, remedy))
    return runs[narrowest[0]] if narrowest else ()


def _remove_trains(tables: Tables, names: set[str]) -> None:
    tables["trains"] = [row for row in tables["trains"] if row.values.get("id") not in names]
    for row in tables["trains"]:
        if row.values.get("next") in names:
            del row.values["next"]


def _named(labels: Sequence[str]) -> str:
    others = ["others"] if len(labels) > _MOST_NAMED else []
    return ", ".join([*map(quoted, labels[:_MOST_NAMED]), *others])
