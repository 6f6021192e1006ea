"""Times that pass midnight, but are written as a clock shows them."""

from collections.abc import Iterable, Sequence
from math import inf

from solvers.files.problem_log import ProblemLog
from solvers.files.tables.rows import Row
from solvers.railway import Settings
from solvers.railway.times import DAY_MIN, format_clock, is_overnight


def carry_closures(closures: Iterable[Row], log: ProblemLog) -> None:
    """Put the end of a closure that lasts overnight on the next day."""
    for row in closures:
        for column in ("until_earliest", "until", "until_latest"):
            if {"from", column} <= row.values.keys():
                start, end = row.values["from"], row.values[column]
                if is_overnight(start, end):
                    row.values[column] = end_after(start, end, row, column, log)


def carry_journeys(journeys: Iterable[Row]) -> None:
    """Turn the end of 23:00 until 00:00 into 24:00."""
    for row in journeys:
        if {"from", "until"} <= row.values.keys():
            start, end = row.values["from"], row.values["until"]
            if is_overnight(start, end):
                row.values["until"] = end + DAY_MIN


def carry_yard(
    arrivals: Sequence[Row], departures: Sequence[Row], settings: Settings, log: ProblemLog
) -> None:
    """Put the small hours of a stage that passes midnight on the next day.

    With no start in the settings, the stage is taken to start with the first arrival listed.
    """
    timed = [(row, "arrives") for row in arrivals if "arrives" in row.values]
    starts = [settings.yard_start, *(row.values["arrives"] for row, _ in timed[:1]), 0]
    start = next(time for time in starts if time is not None)
    end = inf if settings.yard_end is None else settings.yard_end
    for row, column in timed + [(row, "departs") for row in departures if "departs" in row.values]:
        time = row.values[column]
        if is_overnight(start, time) and time + DAY_MIN <= end:
            row.values[column] = end_after(start, time, row, column, log)


def end_after(start: float, end: float, row: Row, column: str, log: ProblemLog) -> float:
    """The end of a span: on the next day, with a note, if it is written as before the start."""
    if not end < start < DAY_MIN:
        return end
    cause = f"{format_clock(end)} is before the start, so it is taken to be on the next day."
    log.notes.append(row.problem(column, cause, f"Write {format_clock(end + DAY_MIN)} if so."))
    return end + DAY_MIN
