"""A plan's orders as the control room gives them, beside those that it gave before."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Literal

from solvers.railway import Case, Scenario, local_time_words
from solvers.railway.times import clock
from solvers.rescheduling.buses.words import bus_orders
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
    """The station's name, and how its local time differs if it does."""
    words: str
    why: str
    was: str = ""
    """What a changed order said before."""
    decide_by: float | None = None
    """For a turn, a cancellation or a diversion: the last moment at which it can be decided."""
    is_issued: bool = False
    """Whether it has gone out. What an issue amends keeps its status until the next issue."""

    def __str__(self) -> str:
        return f"{clock(self.order.time)} {self.station}: {self.words}"

    @property
    def key(self) -> str:
        """Stays the same for as long as the order says the same."""
        return sha256(f"{_gist(self)}{self.status == 'withdrawn'}".encode()).hexdigest()[:10]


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
    for order in bus_orders(scenario.issued.buses if scenario.issued else ()):
        issued[order.train, 0, order.action, order.station].append(order)

    def line(order: Order, status: Status, was: str = "", by: float | None = None) -> SheetLine:
        station, words = case.station[order.station].label, order_words(case, order)
        if local := local_time_words(case, order.station):
            station += f" ({local})"
        why = "" if status == "withdrawn" else reason_words(case, order.reason)
        return SheetLine(order, status, station, words, why, was, by, status in ("done", "issued"))

    amended = {}
    for kept in scenario.log.amendments if scenario.issued else ():
        told = line(order_of(kept.train, kept.order), kept.status, kept.was)
        amended[told.key] = replace(told, is_issued=True)

    lines, deadlines = [], _deadlines(plan)
    by_road = bus_orders(bus.run for bus in plan.buses)
    for day, orders in (*((a.day, a.orders) for a in plan.changed), (0, by_road)):
        for order in orders:
            earlier = issued[order.train, day, order.action, order.station]
            before = line(earlier.pop(0), "issued") if earlier else None
            by = deadlines.get(order)
            if order.is_done_by(plan.now):
                lines.append(line(order, "done"))
            elif not before:
                lines.append(line(order, "new", by=by))
            elif (same := line(order, "issued")).key == before.key:
                news = amended.get(same.key, same)
                lines.append(replace(same, status=news.status, was=news.was))
            else:
                lines.append(line(order, "changed", str(before), by))
    lines += [line(order, "withdrawn") for left in issued.values() for order in left]
    holding = set(map(_gist, lines))
    lines += [
        told
        for told in amended.values()
        if told.status == "withdrawn"
        and not (told.order.is_done_by(plan.now) or _gist(told) in holding)
    ]
    return sorted(lines, key=lambda each: (round(each.order.time), each.status != "withdrawn"))


def _gist(line: SheetLine) -> str:
    """A wait is told by when it ends, so it matters little when the train comes in for it."""
    return f"{line.station}: {line.words}" if line.order.action in ("hold", "stand") else str(line)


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
