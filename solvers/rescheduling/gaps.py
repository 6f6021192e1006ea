"""Where the trips of the draft plan do not run, by position and by station."""

from collections.abc import Sequence
from typing import NamedTuple

from solvers.rescheduling.choices import Choices
from solvers.rescheduling.draft import DraftPlan
from solvers.rescheduling.pieces import Pattern, Trip, gap_of, is_diverted


class Gap(NamedTuple):
    """The stations between which a trip does not run. None is its origin, or its destination."""

    ends: int | None
    resumes: int | None


class Gaps:
    def __init__(self, draft: DraftPlan, choices: Choices) -> None:
        self._draft, self._incident, self._choices = draft, draft.incident, choices

    def pattern(self, trip: Trip) -> Pattern:
        return self._draft.patterns.get(trip, self._incident.whole(trip))

    def positions(self, trip: Trip) -> tuple[int, int]:
        return gap_of(self.pattern(trip), self._incident.length(trip))

    def stations(self, trip: Trip) -> Gap:
        ends, resumes = self.positions(trip)
        stations = self._choices.stations(trip)
        has_second_part = resumes < self._incident.length(trip)
        return Gap(stations[ends] if ends else None, stations[resumes] if has_second_part else None)

    def cut_at(self, trip: Trip, gap: Gap) -> dict[Trip, Pattern]:
        """The change that gives a trip such a gap. It is empty if the trip cannot have it."""
        choices, length = self._choices, self._incident.length(trip)
        stations = [None, *choices.stations(trip)[1:-1], None]
        ends = next((k for k in choices.ends(trip) if stations[k] == gap.ends), length)
        resumes = (k for k in choices.resumptions(trip) if stations[k] == gap.resumes and k > ends)
        found = next(resumes, None)
        return {} if found is None else {trip: choices.cut(trip, ends, found)}

    def cut_trips(self) -> list[Trip]:
        """Those that run in parts, or not at all."""
        return [trip for trip, pattern in self._draft.patterns.items() if not is_diverted(pattern)]

    def touched_trips(self) -> list[Trip]:
        """The timetable's trips that the plan has changed, or has had to consider."""
        running = (piece.trip for duty, _ in self._draft.running() for piece in duty.working)
        trips = dict.fromkeys((*self._draft.patterns, *running))
        return [trip for trip in trips if trip.train not in self._incident.extras]

    def by_nearness(self, trip: Trip, others: Sequence[Trip], arc: int | None = None) -> list[Trip]:
        """Sorted by how close in time to a trip they are due on an arc, or else at their gaps."""

        def due(each: Trip) -> float:
            run = self._incident.run(each)
            return float(
                run.departs[run.arcs.index(arc) if arc is not None else self.positions(each)[0]]
            )

        own = due(trip)
        return sorted(others, key=lambda other: abs(due(other) - own))
