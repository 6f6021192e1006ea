"""A class's results."""

from collections.abc import Sequence
from datetime import UTC, datetime

from dashboard.state import Json
from dashboard.store.drills import Attempt, DamagedAttempt
from solvers.files.writing import Table

# The page hands in when the time is up, and its request takes a moment.
_GRACE_S = 10


def is_over_time(attempt: Attempt) -> bool:
    return attempt.limit_min is not None and attempt.seconds > 60 * attempt.limit_min + _GRACE_S


def listed(attempt: Attempt | DamagedAttempt) -> Json:
    """An attempt for the list of results. A sound one's id would reveal the best plan."""
    known: Json = {"name": attempt.name, "drill": attempt.drill_id, "title": attempt.title}
    if isinstance(attempt, DamagedAttempt):
        return known | {"isDamaged": True, "id": attempt.id}
    return known | {
        "marks": attempt.debrief["marks"],
        "seconds": attempt.seconds,
        "isOverTime": is_over_time(attempt),
        "hints": attempt.hints,
        "endedAt": attempt.ended_at,
    }


def table(attempts: Sequence[Attempt | DamagedAttempt]) -> Table:
    headings = "Name", "Drill", "Marks", "Result", "Minutes", "Over time", "Hints", "Started (UTC)"
    return Table(
        (*headings, "Faults"),
        [
            (attempt.name, attempt.title, *[None] * 6, "The record of this attempt is damaged.")
            if isinstance(attempt, DamagedAttempt)
            else (
                attempt.name,
                attempt.title,
                attempt.debrief["marks"],
                attempt.debrief["own_result"].removeprefix("+"),
                round(attempt.seconds / 60, 1),
                is_over_time(attempt),
                attempt.hints,
                f"{datetime.fromtimestamp(attempt.started_at, UTC):%Y-%m-%d %H:%M}",
                " ".join(attempt.debrief["faults"]),
            )
            for attempt in attempts
        ],
    )
