"""The orders that have gone out, as something for a new plan to keep to."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import pairwise
from math import inf

from solvers.railway import Scenario
from solvers.rescheduling.draft import DraftPlan
from solvers.rescheduling.duties import Duty, Holds, Path
from solvers.rescheduling.issuing import order_of
from solvers.rescheduling.pieces import Pattern, Trip, is_diverted
from solvers.rescheduling.plan import Order, Reason
from solvers.rescheduling.rules import LATE_MIN, NOTICEABLE_MIN


class IssuedOrders:
    def __init__(self, draft: DraftPlan, scenario: Scenario, *, is_binding: bool) -> None:
        self._draft, self._incident, self._past = draft, draft.incident, draft.incident.past
        self.is_binding = is_binding and bool(self._past.trips)
        """Whether any train has been told something, which it is a bother to take back."""
        basis = scenario.issued.basis if scenario.issued else None
        self._has_same_basis = is_binding and basis == scenario.basis_in(self._incident.case)
        self.holds = cache(self._holds)

    def stand(self) -> bool:
        """Whether nothing has changed since the plan was issued, and the draft is that plan."""
        if not self._has_same_basis or self._draft.patterns != self._past.patterns:
            return False
        return all(
            max(abs(enters - departs), abs(leaves - arrives)) < LATE_MIN
            for duty, entry in self._draft.running()
            for (enters, leaves), departs, arrives in zip(
                self._draft.course(duty).expected,
                entry.path.departs,
                entry.path.arrives[1:],
                strict=True,
            )
        )

    def _holds(self, duty: Duty) -> Holds:
        """The times from now on at which a duty was told to lose time."""
        course = self._draft.course(duty)
        arrivals, departures = {}, {}
        for k in range(course.first_open, len(course.steps)):
            step, (enters, leaves) = course.steps[k], course.expected[k]
            ready = course.expected[k - 1][1] + step.dwell_min if k not in course.bounds else -inf
            if k >= course.position and enters > max(step.not_before, ready) + LATE_MIN:
                departures[k] = enters
            if leaves > enters + step.run_min + LATE_MIN:
                arrivals[k + 1] = leaves
        positions = sorted({*arrivals, *departures})
        return {k: (arrivals.get(k, -inf), departures.get(k, -inf)) for k in positions}

    def new_holds(self, duty: Duty, holds: Holds) -> int:
        """How many of a duty's holds it has not been told of."""
        return len(holds.items() - self.holds(duty).items() if self.is_binding else holds)

    def patterns_changed(self, patterns: Mapping[Trip, Pattern]) -> int:
        """How many trains that have orders are to run something else than they were told."""
        told, issued = self._past.trips if self.is_binding else (), self._past.patterns
        return sum(patterns.get(trip) != issued.get(trip) for trip in told)

    def sets_changed(self, duty: Duty) -> int:
        """How many trains of a duty take another set than they were told."""
        givers = self._past.givers if self.is_binding else {}
        return sum(
            givers.get((taker.trip, taker.first), giver.trip.train) != giver.trip.train
            for giver, taker in pairwise(duty.working)
        )

    def times_changed(self, duty: Duty, path: Path) -> int:
        """How many of the departures that a duty was given a path moves."""
        given = self.holds(duty).items() if self.is_binding else ()
        return sum(
            abs(path.departs[k] - time) >= NOTICEABLE_MIN for k, (_, time) in given if time > -inf
        )

    def given(self, trip: Trip) -> tuple[Order, ...]:
        return tuple(order_of(trip.train, order) for order in self._past.orders.get(trip, ()))

    def merged(self, trip: Trip, written: Iterable[Order]) -> tuple[Order, ...]:
        """A trip's orders: those that have been carried out stay just as they were issued."""
        issued, written, now = self.given(trip), tuple(written), self._incident.now
        if not issued:
            return written
        carried_out = {_subject(o) for o in written if o.is_done_by(now)}
        done = [
            o for o in issued if o.is_done_by(now) or (o.time <= now and _subject(o) in carried_out)
        ]
        begun = {(o.action, o.station): o.time for o in issued if o.time < now and o not in done}
        ahead = []
        for order in written:
            since = begun.get((order.action, order.station))
            if order.action == "end" and (since is None) != order.is_done_by(now):
                # The train has come in, and its set is now to do something else than it was told.
                ahead.append(replace(order, time=max(order.time, now)))
            elif not order.is_done_by(now):
                ahead.append(replace(order, time=order.time if since is None else since))
        told = *done, *ahead
        return *told, *self._second_part_dropped(trip, told)

    def _second_part_dropped(self, trip: Trip, told: tuple[Order, ...]) -> Iterator[Order]:
        """The station at which a trip was to start again must hear that it does not."""
        incident, run = self._incident, self._incident.run(trip)
        origin, destination = (
            incident.case.stations[station].id
            for station in (incident.track.tail[run.arcs[0]], incident.track.head[run.arcs[-1]])
        )
        pattern = self._draft.patterns.get(trip, incident.whole(trip))
        if is_diverted(pattern) or any(piece.last == len(run.arcs) for piece in pattern):
            return
        if any(o.action == "cancel" and o.towards == destination for o in told):
            return
        for order in self.given(trip):
            if order.station != origin and order.action in ("start", "cancel"):
                reason = Reason("balance") if order.action == "start" else order.reason
                yield Order(
                    train=trip.train,
                    action="cancel",
                    station=order.station,
                    time=order.time,
                    towards=destination,
                    reason=reason,
                )


def _subject(order: Order) -> tuple[str, str, str | None]:
    return order.action, order.station, order.other if order.action == "end" else None
