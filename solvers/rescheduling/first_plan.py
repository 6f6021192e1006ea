"""From the timetable to a sound plan, for given patterns."""

from collections.abc import Mapping
from functools import cached_property, partial
from math import inf

from solvers.milp import Budget
from solvers.railway import InputError, Problem
from solvers.repathing.plan import LOST
from solvers.rescheduling.dispatcher import Dispatcher
from solvers.rescheduling.draft import Snapshot
from solvers.rescheduling.duties import UNRANKED, Duty, Path, as_expected
from solvers.rescheduling.handover import UnbalancedError
from solvers.rescheduling.pathing import NoPathError
from solvers.rescheduling.pieces import Pattern, Trip, gap_of, outcome_of
from solvers.rescheduling.problem import ReschedulingProblem

_EXTRA_RANK = -1e9
"""Accepted extra trains keep their paths unless they trap another train."""
_STANDING_RANK = -2e9


class FirstPlanBuilder:
    def __init__(self, problem: ReschedulingProblem, dispatcher: Dispatcher) -> None:
        self._dispatcher, self._draft, self._incident = dispatcher, problem.draft, problem.incident
        self._choices, self._pins = problem.choices, problem.pins
        self._minds_passengers = problem.scorer.minds_passengers
        self._issued, incident = problem.issued, problem.incident
        troubled = (
            *incident.affected,
            *incident.late,
            *incident.restricted_trips(),
            *self._pins.given,
        )
        self._troubled = list(dict.fromkeys(troubled))
        self.keeps_issued_times = False
        """Whether no train goes sooner than it has been told, in the plans that are built."""

    @cached_property
    def _as_issued(self) -> Snapshot:
        """The timetable, with the issued plan laid over it. Every plan is built from this."""
        draft, dispatcher, past = self._draft, self._dispatcher, self._incident.past
        try:
            dispatcher.reroute(past.patterns)
        except UnbalancedError as error:
            place = self._incident.case.stations[error.station].label
            cause = f"The issued plan leaves a train without a set, or a set behind, at {place}."
            raise InputError([Problem(cause, "Use a plan that was made for this case.")]) from error
        planned = (t for t in past.trips if t.train not in self._incident.extras)
        for duty in dict.fromkeys([*draft.entries, *map(draft.planned_duty, planned)]):
            if draft.entry(duty):
                dispatcher.book(duty, as_expected(draft.course(duty)), UNRANKED)
        return draft.snapshot()

    def build(
        self,
        patterns: Mapping[Trip, Pattern],
        budget: Budget | None = None,
        most_timings: float = inf,
        *,
        as_pinned: bool = True,
        from_a_standstill: bool = False,
    ) -> None:
        """Raises what `Dispatcher.reroute` and `Dispatcher.settle` do."""
        draft, dispatcher, incident = self._draft, self._dispatcher, self._incident
        draft.restore(self._as_issued)
        dispatcher.forget()
        for name in incident.extras:
            dispatcher.introduce(draft.planned_duty(Trip(name, 0)), _EXTRA_RANK)
        dispatcher.reroute({**{trip: incident.whole(trip) for trip in draft.patterns}, **patterns})
        for trip in self._troubled:
            if draft.entry(duty := draft.planned_duty(trip)):
                dispatcher.disturb(duty, float(incident.run(trip).departs[0]))
        for duty, entry in draft.running() if incident.past.trips else ():
            dispatcher.disturb(duty, entry.path.departs[0])
        for duty, _ in draft.running() if as_pinned or self.keeps_issued_times else ():
            course = draft.course(duty)
            issued = self._issued.holds(duty) if self.keeps_issued_times else {}
            pinned = self._pins.holds(duty.working, course) if as_pinned else {}
            dispatcher.hold(duty, {**issued, **pinned})
        if from_a_standstill:
            self._stand_still()
        while True:
            try:
                return dispatcher.settle(budget, most_timings)
            except NoPathError as error:
                if not self._give_up(error.duty, error.position):
                    raise

    def cheapest_alone(self, budget: Budget | None = None) -> dict[Trip, Pattern]:
        """Each trip's cheapest pattern that has room and balances the sets. Pins come first."""
        patterns = self.pinned()
        for trip in sorted(self._incident.affected, key=self._precedence):
            if budget and budget.is_spent:
                break
            if trip not in self._pins.patterns and trip not in self._incident.past.patterns:
                offered = sorted(self._alone(trip, patterns), key=partial(self._objections, trip))
                self._take_first(patterns, trip, offered)
        return patterns

    def _objections(self, trip: Trip, pattern: Pattern) -> tuple[bool, bool]:
        """A train's own costs leave out its passengers where those are followed, so they cannot
        say that giving it up is cheap."""
        is_lost = outcome_of(pattern, self._incident.length(trip)) in LOST
        return not self._pins.allows(trip, pattern), is_lost and self._minds_passengers

    def least_change(self) -> dict[Trip, Pattern]:
        """Every trip does as it was told, or is held; but for those whose line does not reopen."""
        patterns = dict(self._incident.past.patterns)
        for trip in sorted(self._incident.affected, key=self._precedence):
            if (
                self._choices.cost_alone(trip, patterns.get(trip, self._incident.whole(trip)))
                == inf
            ):
                self._take_first(patterns, trip, self._alone(trip, patterns))
        return patterns

    def pinned(self) -> dict[Trip, Pattern]:
        """As many of the pins' patterns as fit together, over those that were issued."""
        issued = {} if self._pins.give_a_whole_plan else self._incident.past.patterns
        asked = issued | self._pins.patterns
        if self._is_balanced(asked) and not len(self._choices.capacity.overfull(asked)):
            return dict(asked)
        patterns = dict(issued)
        for trip, pattern in self._pins.patterns.items():
            self._take_first(patterns, trip, [pattern])
        return patterns

    def _precedence(self, trip: Trip) -> float:
        priority = self._incident.case.train_type[self._incident.run(trip).type].priority
        return inf if priority is None else priority

    def _alone(self, trip: Trip, patterns: Mapping[Trip, Pattern]) -> list[Pattern]:
        """With any detours that go round the track which the others have filled."""
        choices, capacity = self._choices, self._choices.capacity
        if not all(capacity.takes(patterns, trip, pattern) for pattern in choices.alone(trip)):
            choices.add_detours(trip, capacity.free - capacity.diverted_load(patterns))
        return choices.alone(trip)

    def _take_first(
        self, patterns: dict[Trip, Pattern], trip: Trip, offered: list[Pattern]
    ) -> None:
        is_linked = (
            len(self._incident.roster.working_of(trip.train)) > 1 or self._incident.past.trips
        )
        for pattern in offered:
            # A trip that no other gives a set to, or takes one from, can be judged by itself.
            together = {**patterns, trip: pattern} if is_linked else {trip: pattern}
            if self._choices.capacity.takes(patterns, trip, pattern) and self._is_balanced(
                together
            ):
                patterns[trip] = pattern
                return

    def _is_balanced(self, patterns: Mapping[Trip, Pattern]) -> bool:
        try:
            self._draft.handover.workings(patterns)
        except UnbalancedError:
            return False
        return True

    def _give_up(self, duty: Duty, position: int) -> bool:
        """End a duty that has no set, or whose line does not reopen. False if that cannot be."""
        draft, incident, course = self._draft, self._incident, self._draft.course(duty)
        if course.position and not incident.network.lasting:
            return False
        index = max(k for k, start in enumerate(course.bounds[:-1]) if start <= position)
        changes: dict[Trip, Pattern] = {}
        for piece in duty.working[index:]:
            trip = piece.trip
            pattern = changes.get(trip, draft.patterns.get(trip, (piece,)))
            changes[trip] = tuple(other for other in pattern if other != piece)
        piece = duty.working[index]
        if not piece.first and incident.position(piece.trip):
            reach = 0 if piece.detour else position - course.bounds[index]
            if not (shorter := self._cut_short(piece.trip, reach, changes[piece.trip])):
                return False
            changes[piece.trip] = shorter
        try:
            self._dispatcher.reroute(changes)
        except UnbalancedError:
            return False
        return True

    def _cut_short(self, trip: Trip, reach: int, rest: Pattern) -> Pattern:
        """End a trip that is under way where it can turn, as far as it gets, or where it is."""
        choices, length = self._choices, self._incident.length(trip)
        here, (_, resumes) = self._incident.position(trip), gap_of(rest, length)
        for ends in (*choices.ends_before(trip, reach)[:1], max(here, reach), here):
            pattern = choices.cut(trip, ends, resumes)
            if ends < resumes and pattern != self._draft.patterns.get(trip):
                return pattern
        return ()

    def _stand_still(self) -> None:
        """Stop all that is under way until the last reopening, which keeps every rule.

        These duties share one rank, so each then moves up only as far as the others let it.
        """
        draft, incident = self._draft, self._incident
        now, pause_min = incident.now, incident.last_change - incident.now
        duties = dict.fromkeys(draft.entries)
        for trip in incident.trips_under_way():
            duties[draft.planned_duty(trip)] = None
        for duty in filter(draft.entry, duties):
            if (course := draft.course(duty)).position:
                free = as_expected(course)
                departs, arrives = (
                    [time + pause_min if time >= now else time for time in times]
                    for times in (free.departs, free.arrives)
                )
                self._dispatcher.book(duty, Path(departs, arrives, free.lanes), _STANDING_RANK)
