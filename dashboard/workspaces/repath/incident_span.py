"""The stretch of time that the views of a timed plan open on."""

from collections.abc import Iterable
from math import isfinite

from solvers.railway import Closure
from solvers.response import TimedPlan

_BEFORE_MIN = 15
_AFTER_MIN = 30
_LONGEST_MIN = 8 * 60


def incident_span(closures: Iterable[Closure], plan: TimedPlan) -> tuple[float, float]:
    """From just before the line closes until the queue has begun to clear.

    Where a closure has no start or no end, the first or the last order stands in for it.
    """
    spans = [closure.span for closure in closures if closure.is_timed]
    times = [order.time for order in plan.orders]
    starts, ends = zip(*spans, strict=True)
    known = [time for time in (*starts, *ends) if isfinite(time)]
    since = min(known if isfinite(min(starts)) else known + times)
    until = max(known if isfinite(max(ends)) else known + times)
    # Views would open on an empty night if the first train came long after the start.
    if times and times[0] > since + _LONGEST_MIN / 4:
        since, until = times[0], max(until, times[0])
    return since - _BEFORE_MIN, min(until, since + _LONGEST_MIN) + _AFTER_MIN
