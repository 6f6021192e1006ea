"""From the plan on the board to an assignment for each train that changes."""

from collections.abc import Iterator
from math import inf

import numpy as np

from solvers.insertion import Timing
from solvers.rescheduling.alternatives import break_even, full_detour, no_slot
from solvers.rescheduling.explain import reason_words
from solvers.rescheduling.orders import (
    OrderWriter,
    Stint,
    closure_reason,
    stints_of,
    turned_at_depots,
)
from solvers.rescheduling.pieces import Trip, outcome_of
from solvers.rescheduling.plan import Part, Reason, TimedAssignment
from solvers.rescheduling.problem import Problem
from solvers.rescheduling.rules import LATE_MIN
from solvers.track.track import Floats


class Assigner:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._board = problem, problem.board
        self._incident, self._pricing = problem.incident, problem.pricing
        self.pins_kept = problem.pins.own - set(problem.pins.broken_by(problem.board.patterns))

    def changed(self) -> Iterator[tuple[TimedAssignment, Floats]]:
        """Each with the quantities that one of its trains is charged for."""
        board = self._board
        changed: list[Stint] = []
        for duty, entry in board.running():
            is_pinned = any(piece.trip in self.pins_kept for piece in duty.working)
            changed += filter(self._is_changed, stints_of(board, duty, entry, is_pinned=is_pinned))
        stints: dict[Trip, list[Stint]] = {trip: [] for trip in board.patterns}
        for stint in turned_at_depots(self._incident, changed):
            stints.setdefault(stint.timed.piece.trip, []).append(stint)
        for trip, own in sorted(stints.items()):
            yield self._assignment(trip, sorted(own, key=lambda stint: stint.timed.piece.first))

    def _is_changed(self, stint: Stint) -> bool:
        roster, trip = self._incident.roster, stint.timed.piece.trip
        links = [other.piece.trip.train if other else None for other in (stint.before, stint.after)]
        planned = [roster.formed_by.get(trip.train), roster.forms.get(trip.train)]
        return trip in self._board.patterns or stint.timed.late_min > LATE_MIN or links != planned

    def _assignment(self, trip: Trip, stints: list[Stint]) -> tuple[TimedAssignment, Floats]:
        incident, pricing, run = self._incident, self._pricing, self._incident.run(trip)
        pattern, parts = tuple(s.timed.piece for s in stints), tuple(map(self._part, stints))
        outcome, late_min = outcome_of(pattern, len(run.arcs)), sum(part.late_min for part in parts)
        if outcome == "held" and late_min <= LATE_MIN:
            outcome = "planned"
        quantities = pricing.quantities(trip, pattern) + late_min * pricing.a_minute_late(trip)
        stopped_by = (
            closure_reason(incident.hits[trip].closures[0]) if trip in incident.hits else None
        )
        is_pinned = trip in self.pins_kept
        why = Reason("pinned" if is_pinned else "balance")
        if stopped_by and not is_pinned and incident.is_cut_for_closure(trip, pattern):
            why = stopped_by
        arcs = [step.arc for stint in stints for step in stint.timed.steps]
        added_km = incident.track.km[arcs].sum() - incident.track.km[list(run.arcs)].sum()
        first = stints[0] if stints else None
        waited_min = (
            [first.timed.waited_min(k) for k in range(len(first.timed.steps))] if first else [0]
        )
        is_weighed = trip in incident.hits and not is_pinned and not pricing.passenger_price
        assignment = TimedAssignment(
            train=trip.train,
            count=incident.count(trip),
            outcome=outcome,
            segments=parts[0].segments if parts else (),
            cost=float(quantities @ pricing.prices),
            added_km=float(added_km) if parts else 0.0,
            added_min=max((part.late_min for part in parts), default=0.0),
            missed_stops=tuple(
                incident.case.stations[s].id for s in pricing.missed_stops(trip, pattern)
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
            orders=tuple(OrderWriter(self._board, trip, why).orders(stints)),
            stopped_by=stopped_by,
        )
        return assignment, quantities

    def _part(self, stint: Stint) -> Part:
        case, timed = self._incident.case, stint.timed
        times = zip(self._incident.stations(timed.piece), timed.arrives, timed.departs, strict=True)
        reasons = {k: reason_words(case, reason) for k, reason in stint.reasons.items()}
        return Part(
            segments=self._incident.track.segment_ids(tuple(step.arc for step in timed.steps)),
            calls=tuple(
                Timing(case.stations[station].id, arrives, departs, reasons.get(k, ""))
                for k, (station, arrives, departs) in enumerate(times)
            ),
            formed_by=stint.before.piece.trip.train if stint.before else None,
            forms=stint.after.piece.trip.train if stint.after else None,
            late_min=timed.late_min,
        )

    def _retimed_from(self, stint: Stint) -> int:
        steps = stint.timed.steps
        off_route = (k for k, step in enumerate(steps) if step.on_time == -inf)
        return 0 if stint.timed.piece.first else min([*stint.reasons, next(off_route, len(steps))])
