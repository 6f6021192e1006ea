"""A plan's orders as the control room gives them, beside those that it gave before."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Literal

from solvers.railway import Case, Scenario
from solvers.railway.times import clock
from solvers.rescheduling.explain import order_words, reason_words
from solvers.rescheduling.issuing import order_of
from solvers.rescheduling.plan import Order, TimedAssignment, TimedPlan

Status = Literal["done", "issued", "new", "changed", "withdrawn"]
_Subject = tuple[str, int, str, str]
"""A train, its day, an action and a station."""


@dataclass(frozen=True, slots=True)
class SheetLine:
    """One order, in words."""

    order: Order
    status: Status
    """Against the issued plan. Where nothing was issued, all that is still to do is new."""
    station: str
    """The station's name."""
    words: str
    why: str
    was: str = ""
    """What a changed order said before."""
    decide_by: float | None = None
    """For a turn, a cancellation or a diversion: the last moment at which it can be decided."""

    def __str__(self) -> str:
        return f"{clock(self.order.time)} {self.station}: {self.words}"

    @property
    def key(self) -> str:
        """Stays the same for as long as the order says the same."""
        return sha256(f"{self}{self.status == 'withdrawn'}".encode()).hexdigest()[:10]


def order_sheet(case: Case, scenario: Scenario, plan: TimedPlan) -> list[SheetLine]:
    """List a timed plan's orders, with what is new, changed and withdrawn since the last issue.

    Args:
        case: The railway and its trains.
        scenario: The one that the plan was made for, with the issued plan if there is one.
        plan: The plan of a report from `respond`.

    Returns:
        A line for each order, and for each issued one that no longer holds, by the time to act.
    """
    issued: dict[_Subject, list[Order]] = defaultdict(list)
    for train in scenario.issued.trains if scenario.issued else ():
        for given in train.orders:
            issued[train.train, train.day, given.action, given.station].append(
                order_of(train.train, given)
            )

    def line(order: Order, status: Status, was: str = "", by: float | None = None) -> SheetLine:
        station, words = case.station[order.station].label, order_words(case, order)
        why = "" if status == "withdrawn" else reason_words(case, order.reason)
        return SheetLine(order, status, station, words, why, was, by)

    lines, deadlines = [], _deadlines(plan)
    for a in plan.changed:
        for order in a.orders:
            earlier = issued[a.train, a.day, order.action, order.station]
            before = line(earlier.pop(0), "issued") if earlier else None
            by = deadlines.get(order)
            if order.is_done_by(plan.now):
                lines.append(line(order, "done"))
            elif not before:
                lines.append(line(order, "new", by=by))
            elif _says_the_same(before, line(order, "issued")):
                lines.append(line(replace(order, time=before.order.time), "issued", by=by))
            else:
                lines.append(line(order, "changed", str(before), by))
    lines += [line(order, "withdrawn") for left in issued.values() for order in left]
    return sorted(lines, key=lambda each: (round(each.order.time), each.status != "withdrawn"))


def _says_the_same(before: SheetLine, now: SheetLine) -> bool:
    """A wait is told by when it ends, so it matters little when the train comes in for it."""
    is_wait = now.order.action in ("hold", "stand")
    return before.words == now.words if is_wait else str(before) == str(now)


def _deadlines(plan: TimedPlan) -> dict[Order, float]:
    """Trains that hand each other their sets are turned together, so the earlier one counts."""
    own = {order: time for a in plan.changed for order, time in _last_chances(a)}
    first: dict[str, float] = {}
    for order, time in own.items():
        first[order.train] = min(time, first.get(order.train, time))
    found = {}
    for order in own:
        times = (first.get(train or "") for train in (order.train, order.other))
        found[order] = max(plan.now, min(time for time in times if time is not None))
    return found


def _last_chances(a: TimedAssignment) -> Iterator[tuple[Order, float]]:
    """A train must be told before it leaves the station before the one where it acts."""
    for order in a.orders:
        if order.action in ("end", "divert"):
            calls = (call for part in a.parts for call in part.calls)
            before = [
                call.departs
                for call in calls
                if call.departs < order.time and call.station != order.station
            ]
            yield order, max(before, default=order.time)
        elif order.action in ("cancel", "start"):
            yield order, order.time
