"""A timed plan as pins, from which it can be had again."""

from collections.abc import Iterator

from solvers.railway import Case, Pin
from solvers.railway.scenario import PinnedPart
from solvers.rescheduling.plan import Part, TimedAssignment, TimedPlan
from solvers.track.timetable import planned_runs
from solvers.track.track import track_of


def pins_of(case: Case, plan: TimedPlan, *, with_times: bool) -> tuple[Pin, ...]:
    """A pin for each train that changes.

    With its times, the same incident gives exactly this plan. Without them, the pins say only what
    runs, and so suit a closure that ends at another time.
    """
    own = (a for a in plan.changed if with_times or a.train in case.train)
    return tuple(_pin(case, a, with_times=with_times) for a in own)


def _pin(case: Case, a: TimedAssignment, *, with_times: bool) -> Pin:
    parts: list[PinnedPart] = []
    for part in a.parts:
        first = 0
        if a.outcome == "turned" and a.train in case.train:
            planned = track_of(case).segment_ids(planned_runs(case)[a.train].arcs)
            if parts or part.segments != planned[: len(part.segments)]:
                first = len(planned) - len(part.segments)
        waits = tuple(_waits(part, first)) if with_times else ()
        parts.append(PinnedPart(first=first, last=first + len(part.segments), waits=waits))
    return Pin(
        train=a.train,
        segments=a.segments if a.outcome == "diverted" else (),
        action={"turned": "turn", "held": "hold", "planned": "hold"}.get(a.outcome),
        parts=tuple(parts),
        day=a.day,
        adopted=with_times,
    )


def _waits(part: Part, first: int) -> Iterator[tuple[int, float, float]]:
    """A call has a reason if the train loses time there, or on its way to the next."""
    for k, call in enumerate(part.calls):
        if call.reason or (k and part.calls[k - 1].reason):
            yield first + k, call.arrives, call.departs
