"""The timetable as a plan changes it, in the form in which railways print theirs."""

from collections.abc import Iterator
from dataclasses import replace

from solvers.files.writing import ColumnCall, TrainColumn, planned_columns, printed_bytes
from solvers.railway import DAY_MIN, Case
from solvers.repathing import Assignment, Plan
from solvers.response import Part, TimedAssignment, TimedPlan

_OTHER_DAYS = {-1: "of the day before", 1: "of the next day"}
_LEAST_WAIT_MIN = 0.5


def timetable_bytes(case: Case, plan: Plan | None, form: str) -> bytes:
    """The plan's timetable, or with no plan the case's own. `form` is ".xlsx" or ".csv"."""
    columns = planned_columns(case)
    changed = _changed_columns(case, plan, columns) if plan else columns
    title = case.settings.name if changed == columns else f"{case.settings.name}, as changed"
    return printed_bytes(case, changed, form, title)


def _changed_columns(case: Case, plan: Plan, columns: list[TrainColumn]) -> list[TrainColumn]:
    planned = {column.train: column for column in columns}
    today = {column.train: [column] for column in columns}
    others: list[TrainColumn] = []
    for a in plan.assignments:
        if a.train not in planned:
            continue
        if isinstance(a, TimedAssignment) and a.day:
            parts = _timed(case, a, planned[a.train])
            others += [replace(c, change=f"{c.change} {_OTHER_DAYS[a.day]}".strip()) for c in parts]
        elif isinstance(a, TimedAssignment):
            today[a.train] = list(_timed(case, a, planned[a.train]))
        elif a.outcome != "planned" and not isinstance(plan, TimedPlan):
            today[a.train] = [_untimed(a, planned[a.train])]
    return [*(column for parts in today.values() for column in parts), *others]


def _untimed(a: Assignment, planned: TrainColumn) -> TrainColumn:
    """Off the clock a train gets no new times, so it shows the planned ones."""
    is_cancelled = a.outcome == "cancelled"
    calls = (replace(c, is_lost=is_cancelled or c.station in a.missed_stops) for c in planned.calls)
    change = a.outcome if is_cancelled else _words([a.outcome], a.added_min)
    following = "" if is_cancelled else planned.next
    return replace(planned, calls=tuple(calls), change=change, next=following)


def _timed(case: Case, a: TimedAssignment, planned: TrainColumn) -> Iterator[TrainColumn]:
    """A column for each part that runs. The calls that are lost stand above and below them."""
    if not a.parts:
        yield _untimed(a, planned)
        return
    stations = [call.station for call in planned.calls]
    shown = 0
    for part, following in zip(a.parts, (*a.parts[1:], None), strict=True):
        calls, segments = tuple(_calls(a, part, planned)), part.segments
        start = _position(stations, calls[0].station, shown)
        if start is not None and planned.segments[start : start + len(segments)] == segments:
            end = start + len(segments)
            resumes = following and _position(stations, following.calls[0].station, end)
            first, shown = min(shown, start), max(resumes or len(stations), end + 1)
            lost = [replace(call, is_lost=True) for call in planned.calls]
            calls = (*lost[first:start], *calls, *lost[end + 1 : shown])
            segments = planned.segments[first : shown - 1]
            shown = min(shown, resumes or shown)
        change = _words(_what_happens(case, a, part, planned), part.late_min)
        if not change and calls != planned.calls:
            change = "retimed"
        yield TrainColumn(a.train, segments, calls, part.forms or "", change)


def _position(stations: list[str], station: str, since: int) -> int | None:
    return stations.index(station, since) if station in stations[since:] else None


def _calls(a: TimedAssignment, part: Part, planned: TrainColumn) -> Iterator[ColumnCall]:
    """A train shows times where it did before, and wherever it now waits, starts or ends."""
    before = {call.station: call for call in planned.calls}
    times = (time for call in planned.calls for time in (call.arrives, call.departs))
    has_seconds = any(time % 1 for time in times if time)
    for at, timing in enumerate(part.calls):
        was = before.get(timing.station)
        waits = timing.departs - timing.arrives >= _LEAST_WAIT_MIN
        stops = waits or at in (0, len(part.calls) - 1) or bool(was and was.stops)
        if stops or (was and was.departs is not None):
            arrives, departs = (
                max(time if has_seconds else round(time), 0)
                for time in (timing.arrives - a.day * DAY_MIN, timing.departs - a.day * DAY_MIN)
            )
            yield ColumnCall(timing.station, arrives, departs, stops)
        else:
            yield ColumnCall(timing.station, None, None, stops=False)


def _what_happens(case: Case, a: TimedAssignment, part: Part, planned: TrainColumn) -> list[str]:
    words = ["diverted"] if a.outcome == "diverted" else []
    for verb, at in (("starts", 0), ("ends", -1)):
        if (station := part.calls[at].station) != planned.calls[at].station:
            words.append(f"{verb} at {case.station[station].label}")
    return words


def _words(happenings: list[str], late_min: float) -> str:
    lateness = [f"{round(late_min):,} min late"] if round(late_min) > 0 else []
    return ", ".join(happenings + lateness)
