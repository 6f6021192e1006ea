"""From the draft plan to an assignment for each train that changes."""

from collections.abc import Iterator
from math import inf

import numpy as np

from solvers.insertion import Timing
from solvers.milp import Budget
from solvers.rescheduling.alternatives import break_even, full_detour, no_slot
from solvers.rescheduling.explain import reason_words
from solvers.rescheduling.orders import (
    LinkedPiece,
    OrderWriter,
    closure_reason,
    stints_of,
    turned_at_depots,
)
from solvers.rescheduling.pieces import Pattern, Trip, gap_of, outcome_of
from solvers.rescheduling.plan import Order, Part, Reason, TimedAssignment
from solvers.rescheduling.problem import ReschedulingProblem
from solvers.rescheduling.rules import LATE_MIN
from solvers.track.track import Floats


class Assigner:
    def __init__(self, problem: ReschedulingProblem, budget: Budget | None = None) -> None:
        """Once the budget is spent, what else a train could have done is left unsaid."""
        self._budget, self.is_cut_short = budget, False
        self._problem, self._draft = problem, problem.draft
        self._incident, self._trip_costs = problem.incident, problem.trip_costs
        self._issued_plan_stands = problem.issued.stand()
        self.pins_kept = problem.pins.own - set(problem.pins.broken_by(problem.draft.patterns))

    def changed(self) -> Iterator[tuple[TimedAssignment, Floats]]:
        """Each with the quantities that one of its trains is charged for."""
        draft = self._draft
        changed: list[LinkedPiece] = []
        for duty, entry in draft.running():
            is_pinned = any(piece.trip in self.pins_kept for piece in duty.working)
            changed += filter(self._is_changed, stints_of(draft, duty, entry, is_pinned=is_pinned))
        stints: dict[Trip, list[LinkedPiece]] = {trip: [] for trip in draft.patterns}
        for linked in turned_at_depots(self._incident, changed):
            stints.setdefault(linked.timed.piece.trip, []).append(linked)
        for trip, own in sorted(stints.items()):
            yield self._assignment(trip, sorted(own, key=lambda linked: linked.timed.piece.first))

    def _is_changed(self, linked: LinkedPiece) -> bool:
        roster, trip = self._incident.roster, linked.timed.piece.trip
        links = [
            other.piece.trip.train if other else None for other in (linked.before, linked.after)
        ]
        planned = [roster.formed_by.get(trip.train), roster.forms.get(trip.train)]
        return trip in self._draft.patterns or linked.timed.late_min > LATE_MIN or links != planned

    def _assignment(self, trip: Trip, stints: list[LinkedPiece]) -> tuple[TimedAssignment, Floats]:
        incident, trip_costs, run = self._incident, self._trip_costs, self._incident.run(trip)
        pattern, parts = tuple(s.timed.piece for s in stints), tuple(map(self._part, stints))
        outcome, late_min = outcome_of(pattern, len(run.arcs)), sum(part.late_min for part in parts)
        if outcome == "held" and late_min <= LATE_MIN:
            outcome = "planned"
        quantities = trip_costs.quantities(trip, pattern) + late_min * trip_costs.a_minute_late(
            trip
        )
        stopped_by = (
            closure_reason(incident.affected[trip].closures[0])
            if trip in incident.affected
            else None
        )
        is_pinned = trip in self.pins_kept and trip not in self._problem.pins.reported
        why = self._why(trip, pattern, stopped_by)
        arcs = [step.arc for linked in stints for step in linked.timed.steps]
        added_km = incident.track.km[arcs].sum() - incident.track.km[list(run.arcs)].sum()
        first = stints[0] if stints else None
        waited_min = (
            [first.timed.waited_min(k) for k in range(len(first.timed.steps))] if first else [0]
        )
        is_weighed = trip in incident.affected and not is_pinned and not trip_costs.passenger_price
        if is_weighed and self._budget and self._budget.is_spent:
            is_weighed, self.is_cut_short = False, True
        assignment = TimedAssignment(
            train=trip.train,
            count=incident.count(trip),
            outcome=outcome,
            segments=parts[0].segments if parts else (),
            cost=float(quantities @ trip_costs.prices),
            added_km=float(added_km) if parts else 0.0,
            added_min=max((part.late_min for part in parts), default=0.0),
            missed_stops=tuple(
                incident.case.stations[s].id for s in trip_costs.missed_stops(trip, pattern)
            ),
            pinned=is_pinned,
            calls=parts[0].calls if parts else (),
            retimed_from=self._retimed_from(first) if first else 0,
            waits_at=int(np.argmax(waited_min)),
            day=trip.day,
            break_even=break_even(self._problem, trip, pattern, late_min) if is_weighed else None,
            no_slot=no_slot(self._problem, trip, pattern) if is_weighed else (),
            full_detour=full_detour(self._problem, trip, pattern) if is_weighed else None,
            parts=parts,
            orders=self._orders(trip, why, stints),
            stopped_by=stopped_by,
        )
        return assignment, quantities

    def _why(self, trip: Trip, pattern: Pattern, stopped_by: Reason | None) -> Reason:
        """Why a trip runs another route, or less of its own."""
        if trip in self.pins_kept:
            return Reason("cancelled" if trip in self._problem.pins.reported else "pinned")
        if stopped_by and self._incident.is_cut_for_closure(trip, pattern):
            return stopped_by
        if pattern == self._incident.past.patterns.get(trip):
            return Reason("issued")
        return self._blocked(trip, pattern)

    def _blocked(self, trip: Trip, pattern: Pattern) -> Reason:
        """The latest of the late trains on the stretch that a trip does not run, if any is."""
        incident, arcs = self._incident, self._incident.run(trip).arcs
        gap = {arc >> 1 for arc in arcs[slice(*gap_of(pattern, len(arcs)))]}
        reports = (late for own in incident.late.values() for late in own)
        for late in sorted(reports, key=lambda late: -late.report.delay_min):
            if (segment := incident.run(late.trip).arcs[late.position] >> 1) in gap:
                return Reason("blocked", late.trip.train, incident.case.segments[segment].id)
        return Reason("balance")

    def _orders(self, trip: Trip, why: Reason, stints: list[LinkedPiece]) -> tuple[Order, ...]:
        issued = self._problem.issued
        if self._issued_plan_stands and issued.given(trip):
            return issued.given(trip)
        return issued.merged(trip, OrderWriter(self._draft, trip, why).orders(stints))

    def _part(self, linked: LinkedPiece) -> Part:
        case, timed = self._incident.case, linked.timed
        times = zip(self._incident.stations(timed.piece), timed.arrives, timed.departs, strict=True)
        reasons = {k: reason_words(case, reason) for k, reason in linked.reasons.items()}
        return Part(
            segments=self._incident.track.segment_ids(tuple(step.arc for step in timed.steps)),
            calls=tuple(
                Timing(case.stations[station].id, arrives, departs, reasons.get(k, ""))
                for k, (station, arrives, departs) in enumerate(times)
            ),
            formed_by=linked.before.piece.trip.train if linked.before else None,
            forms=linked.after.piece.trip.train if linked.after else None,
            late_min=timed.late_min,
        )

    def _retimed_from(self, linked: LinkedPiece) -> int:
        steps = linked.timed.steps
        off_route = (k for k, step in enumerate(steps) if step.on_time == -inf)
        return (
            0 if linked.timed.piece.first else min([*linked.reasons, next(off_route, len(steps))])
        )
