"""Times that pass midnight, but are written as a clock shows them."""

from collections.abc import Iterable

from solvers.files.report import Report
from solvers.files.tables.rows import Row
from solvers.railway import Settings
from solvers.railway.clock import DAY_MIN, format_clock

# A smaller step back is likelier a slip than half a day between two calls.
_LEAST_STEP_BACK_MIN = DAY_MIN / 2


def carry_calls(timetable: Iterable[Row]) -> None:
    """Turn 00:04 after 23:58 into 24:04, and likewise for the rest of that train's run."""
    latest: dict[str | None, float] = {}
    for row in timetable:
        train = row.values.get("train")
        for column in ("arrives", "departs"):
            if (time := row.values.get(column)) is None:
                continue
            if time < DAY_MIN:
                while latest.get(train, 0) - time > _LEAST_STEP_BACK_MIN:
                    time += DAY_MIN
            row.values[column] = latest[train] = time


def carry_closures(closures: Iterable[Row], report: Report) -> None:
    """Put the end of a closure that lasts overnight on the next day."""
    for row in closures:
        for column in ("until_earliest", "until", "until_latest"):
            if {"from", column} <= row.values.keys():
                start, end = row.values["from"], row.values[column]
                row.values[column] = end_after(start, end, row, column, report)


def carry_yard(trains: Iterable[Row], column: str, settings: Settings, report: Report) -> None:
    """Put the small hours of a stage that passes midnight on the next day."""
    start, end = settings.yard_start, settings.yard_end
    if start is None or end is None:
        return
    for row in trains:
        time = row.values.get(column)
        if time is not None and start - time > _LEAST_STEP_BACK_MIN and time + DAY_MIN <= end:
            row.values[column] = end_after(start, time, row, column, report)


def end_after(start: float, end: float, row: Row, column: str, report: Report) -> float:
    """The end of a span: on the next day, with a note, if it is written as before the start."""
    if not end < start < DAY_MIN:
        return end
    cause = f"{format_clock(end)} is before the start, so it is taken to be on the next day."
    report.notes.append(row.problem(column, cause, f"Write {format_clock(end + DAY_MIN)} if so."))
    return end + DAY_MIN
