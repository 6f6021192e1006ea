"""What must hold before a plan can be read: every train is in it, and its parts connect."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import isfinite

from solvers.railway import Case, Scenario
from solvers.rescheduling.checker.timetable import timetable_of
from solvers.rescheduling.plan import Part, TimedAssignment, TimedPlan


def structure_faults(case: Case, scenario: Scenario, plan: TimedPlan) -> Iterator[str]:
    yield from _miscounts(case, plan)
    accepted = {train.id for train in scenario.insertion.accepted}
    for name, times in Counter(a.train for a in plan.extra_trains).items():
        if name not in accepted:
            yield f"{name} is not an accepted extra train."
        elif times > 1:
            yield f"The extra train {name} is in the plan {times} times."
    for a in plan.changed:
        for part in a.parts:
            if not _connects(case, part):
                yield f"{a.train} has a part whose segments and calls do not connect."
            elif not all(isfinite(call.arrives + call.departs) for call in part.calls):
                yield f"{a.train} has a call with no time."


def _miscounts(case: Case, plan: TimedPlan) -> Iterator[str]:
    timed = timetable_of(case).trips
    plain: Counter[str] = Counter()
    changes = defaultdict(list)
    for a in plan.assignments:
        if a.train in timed and isinstance(a, TimedAssignment):
            changes[a.train].append(a)
            if not case.train[a.train].runs_on(a.day):
                yield f"{a.train} is changed on day {a.day}, when it does not run."
            continue
        plain[a.train] += a.count
        if a.train in timed and a.outcome != "planned":
            yield f"{a.train} is called {a.outcome}, but has no new times."
    for name in dict.fromkeys((*case.train, *plain)):
        due = case.train[name].count if name in case.train else 0
        own = changes.get(name, ())
        for placed in _counts_by_day(own):
            if placed + plain[name] != due:
                yield f"{name} stands for {due} trains, but the plan has {placed + plain[name]}."
        if any(a.count < due for a in own):
            yield f"{name} is one path, but the plan splits its trains."


def _counts_by_day(changes: Sequence[TimedAssignment]) -> list[int]:
    counts: Counter[int] = Counter()
    for a in changes:
        counts[a.day] += a.count
    return list(counts.values()) or [0]


def _connects(case: Case, part: Part) -> bool:
    stations = [call.station for call in part.calls]
    if not part.segments or len(stations) != len(part.segments) + 1:
        return False
    return all(
        (segment := case.segment.get(name)) and {here, there} == {segment.start, segment.end}
        for name, here, there in zip(part.segments, stations, stations[1:], strict=False)
    )
