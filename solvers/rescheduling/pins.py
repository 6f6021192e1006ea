"""The user's own decisions, as limits on what trips may do."""

from collections.abc import Mapping, Sequence
from math import inf

from solvers.railway import Closure, Pin
from solvers.rescheduling.choices import Choices
from solvers.rescheduling.duties import Course, Holds
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.pieces import Pattern, Piece, Trip, Working, gap_of, outcome_of
from solvers.track.timetable import planned_runs

OVERRULED = "the train is reported cancelled"


class _UnfitError(Exception):
    """A pin cannot be kept, whatever the other trains do. The argument says why."""


class Pins:
    def __init__(self, incident: Incident, choices: Choices, pins: Sequence[Pin]) -> None:
        self._incident, self._choices = incident, choices
        self.given: dict[Trip, Pin] = {}
        self.patterns: dict[Trip, Pattern] = {}
        """What each pin asks for. One that leaves open where to turn has no entry."""
        self.own: set[Trip] = set()
        """The trips that the user decided, rather than an option."""
        self.unfit: dict[str, str] = {}
        self.reported: set[Trip] = set()
        """The trips that are known to be cancelled, which no one here decided."""
        for trip in incident.cancelled:
            self._read(Pin(train=trip.train, day=trip.day))
            self.reported |= self.own & {trip}
        # An option that the user took keeps to the user's own pins, and says more exactly how.
        for pin in sorted(pins, key=lambda pin: pin.adopted):
            is_cancelled = any(trip.train == pin.train for trip in self.reported)
            if is_cancelled and (pin.action or pin.segments) and not pin.adopted:
                self.unfit[pin.train] = OVERRULED
            elif pin.train in planned_runs(incident.case) or pin.train in incident.extras:
                self._read(pin)

    def allows(self, trip: Trip, pattern: Pattern) -> bool:
        if trip in self.patterns:
            return pattern == self.patterns[trip]
        if (pin := self.given.get(trip)) is None:
            return True
        length = self._incident.length(trip)
        if outcome_of(pattern, length) != "turned":
            return False
        # A train that is cancelled when under way ends at the first place where it can.
        at_once = self._choices.ends(trip)[0], length
        if pin.action != "turn":
            return gap_of(pattern, length) == at_once
        ends, resumes = gap_of(pattern, length)
        return any(ends <= c.position < resumes for c in self._incident.crossings(trip))

    def broken_by(self, patterns: Mapping[Trip, Pattern]) -> list[Trip]:
        whole = self._incident.whole
        return [
            t for t in self.given if not self.allows(t, patterns[t] if t in patterns else whole(t))
        ]

    @property
    def give_a_whole_plan(self) -> bool:
        """Whether they are an option that was taken, with times for every affected train."""
        adopted = {trip for trip, pin in self.given.items() if pin.is_replayed}
        affected = self._incident.affected.items()
        stopped = {trip for trip, a in affected if any(isinstance(c, Closure) for c in a.closures)}
        return bool(adopted) and adopted >= stopped and not self.broken_by(self.patterns)

    def holds(self, working: Working, course: Course) -> Holds:
        """The times that the pins of a working's trips give."""
        arrivals: dict[int, float] = {}
        departures: dict[int, float] = {}
        for piece, start in zip(working, course.bounds, strict=False):
            if piece not in self.patterns.get(piece.trip, ()):
                continue
            for part in self.given[piece.trip].parts:
                for position, arrives, departs in part.waits:
                    if piece.first < position <= piece.last:
                        arrivals[start + position - piece.first] = arrives
                    if piece.first <= position < piece.last:
                        departures[start + position - piece.first] = departs
        positions = sorted({*arrivals, *departures})
        return {k: (arrivals.get(k, -inf), departures.get(k, -inf)) for k in positions}

    def _read(self, pin: Pin) -> None:
        days = [trip.day for trip in self._incident.affected if trip.train == pin.train]
        if not days and pin.train in self._incident.case.train:
            days = sorted(self._incident.case.train[pin.train].day_offsets, reverse=True)
        usual = 0 if 0 in days or not days else days[0]
        trip = Trip(pin.train, usual if pin.day is None else pin.day)
        try:
            pattern = self._carried_out(trip, pin)
            if pattern is not None or (pattern := self._pattern(trip, pin)) is not None:
                if not self._incident.allows(trip, pattern):
                    raise _UnfitError("it is too late for that")
                if self._choices.late_alone(pattern) == inf:
                    raise _UnfitError("its line does not reopen")
                self.patterns[trip] = pattern
            self.given[trip] = pin
            if not pin.is_replayed:
                self.own.add(trip)
        except _UnfitError as error:
            self.unfit[pin.train] = str(error)

    def _carried_out(self, trip: Trip, pin: Pin) -> Pattern | None:
        """The issued pattern, if that turned or cancelled the trip as asked and it has ended."""
        past = self._incident.past
        is_cut = pin.action != "hold" and not pin.segments and not pin.parts
        if not is_cut or past.settled_end(trip) is None:
            return None
        resumes = any(piece.first for piece in past.patterns[trip])
        return None if resumes and not pin.action else past.patterns[trip]

    def _pattern(self, trip: Trip, pin: Pin) -> Pattern | None:
        incident, choices, run = self._incident, self._choices, self._incident.run(trip)
        position, length = incident.position(trip), len(run.arcs)
        if not incident.is_timetabled(trip):
            raise _UnfitError("it does not run on that day")
        if trip.day not in incident.days or (
            run.arrives[-1] < incident.now and trip not in incident.past.trips
        ):
            raise _UnfitError("it has ended its run by then")
        origin = incident.case.stations[choices.stations(trip)[0]]
        arcs = incident.track.arcs(origin.id, pin.segments)
        if pin.action == "hold" or arcs == run.arcs:
            return incident.whole(trip)
        if arcs:
            return self._diversion(trip, arcs)
        if pin.parts:
            return self._parts(trip, pin)
        if pin.action == "turn" and not incident.crossings(trip):
            raise _UnfitError("no closure is in its way")
        if not pin.action and not position:
            return ()
        if position == length or not choices.ends(trip):
            raise _UnfitError("it has no station to turn at")
        if pin.action and not choices.ends_before(trip, incident.crossings(trip)[-1].position):
            raise _UnfitError("it is past the last place to turn before the closure")
        return None

    def _parts(self, trip: Trip, pin: Pin) -> Pattern:
        pattern = tuple(Piece(trip, part.first, part.last) for part in pin.parts)
        choices, length = self._choices, self._incident.length(trip)
        ends, resumes = gap_of(pattern, length)
        can_end = choices.ends_if_need_be(trip)
        if pattern == self._incident.past.patterns.get(trip):
            return pattern
        is_possible = ends in can_end and resumes in choices.resumptions(trip) and ends < resumes
        if not (is_possible and pattern == choices.cut(trip, ends, resumes)):
            raise _UnfitError("it cannot be turned there")
        return pattern

    def _diversion(self, trip: Trip, arcs: tuple[int, ...]) -> Pattern:
        case, run = self._incident.case, self._incident.run(trip)
        position = self._incident.position(trip)
        if arcs[:position] != run.arcs[:position] or position == len(run.arcs):
            raise _UnfitError("it is already under way on its planned route")
        for arc in sorted(set(arcs) - set(run.arcs)):
            segment = case.segments[arc >> 1]
            if why := case.train_type[run.type].barred_from(segment):
                raise _UnfitError(f"{case.segment_label(segment.id)} {why}")
        return (Piece(trip, 0, len(arcs), arcs),)
