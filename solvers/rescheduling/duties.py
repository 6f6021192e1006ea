"""A set's working, laid out step by step; and its place in the plan that is being made."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf
from typing import NamedTuple

from solvers.railway import Closure, Restriction
from solvers.rescheduling.calendars import Booking, Calendar, Calendars, Platforms
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.late_trains import Lateness
from solvers.rescheduling.past import shared_length
from solvers.rescheduling.pieces import Piece, Working
from solvers.rescheduling.plan import Cause
from solvers.rescheduling.planned_use import NO_ARC
from solvers.rescheduling.rules import CLEAR_MIN, REVERSAL_MIN, TOUCH_MIN
from solvers.track.track import Arcs

UNRANKED = inf
"""The rank of a duty that nothing has disturbed."""

Holds = Mapping[int, tuple[float, float]]
"""For some of a course's stations, by position: the earliest arrival and departure allowed."""


@dataclass(slots=True)
class Step:
    """A station, and the segment by which a train leaves it."""

    train: str
    station: int
    platforms: Platforms | None
    came: int
    """The arc before this one."""
    dwell_min: float
    may_wait: bool
    not_before: float
    arc: int
    line: Calendar
    lanes: tuple[int, ...]
    run_min: float
    planned: tuple[float, float] | None
    """When the timetable has the train enter and leave this arc, if it does."""
    on_time: float
    """When the train enters if it is on time. Unlike `planned`, an extra train has this too."""
    closed_here: tuple[Closure, ...]
    """The closures of the station, if a train starts there."""
    closed_ahead: tuple[Closure, ...]
    """Those of the segment, and of the station that it leads to."""
    speed_limits: tuple[tuple[Restriction, float], ...] = ()
    """Each with the minutes that the segment takes under it."""
    one_track: tuple[Restriction, ...] = ()
    leaves_late: Lateness | None = None
    stranded: Lateness | None = None
    """Set if the train fails on the segment, or is trapped there."""
    can_be_passed: bool = False
    """Whether it is stranded on one of several tracks, so that the others can be used past it."""

    def speed_limit(self, enters: float) -> tuple[Restriction, float] | None:
        """The limit that slows a train most, if any does."""
        binding = (each for each in self.speed_limits if each[0].lasts_at(enters))
        return max(binding, key=lambda each: each[1], default=None)

    def least_min(self, enters: float) -> float:
        """The least time that the segment takes for a train that enters at some time."""
        limit = self.speed_limit(enters)
        run_min = limit[1] if limit else self.run_min
        if not self.stranded:
            return run_min
        return max(run_min + self.stranded.report.delay_min, self.stranded.until - enters)


@dataclass(frozen=True, slots=True)
class Course:
    """Positions count the stations of the whole working from 0. A turning station counts once."""

    steps: list[Step]
    terminus: int
    terminus_platforms: Platforms | None
    bounds: list[int]
    """The position at which each piece starts, and lastly the one at which the working ends."""
    due: list[float]
    """When each piece is planned to end."""
    position: int
    """The first station that the set has not left by now."""
    first_open: int
    """The first step whose times can change. It is the one before, if the train is still on it."""
    booked_from: tuple[int, int]
    """The same two at the incident's start. Until there, the timetable's bookings stand."""
    expected: list[tuple[float, float]]
    """When each step is entered and left: as was issued, or else as timetabled."""
    late_steps: list[int]
    """Those that a late train leaves no sooner than some time."""


class Wait(NamedTuple):
    """What keeps a train back at one step."""

    cause: Cause
    other: Booking | None = None
    closure: Closure | Restriction | None = None
    station: int | None = None
    """The station that is full."""


@dataclass(frozen=True, eq=False, slots=True)
class Path:
    """The times of a course: `departs` for each step, and `arrives` for each station."""

    departs: list[float]
    arrives: list[float]
    lanes: list[int]
    bookings: list[tuple[Calendar, Booking]] = field(default_factory=list)

    def is_like(self, other: "Path") -> bool:
        return (self.departs, self.arrives, self.lanes) == (
            other.departs,
            other.arrives,
            other.lanes,
        )


@dataclass(eq=False, slots=True)
class Duty:
    """A working in the plan. The lower its rank, the sooner it has its pick of the track."""

    working: Working
    is_planned: bool
    """Whether the timetable has this working."""
    number: int
    is_goods: bool = False
    """Whether it is known to carry nobody. Passenger trains then go first."""
    rank: float = UNRANKED
    followers: dict["Duty", None] = field(default_factory=dict)
    """The duties that have had to wait for it at some time."""


def lay_out(incident: Incident, calendars: Calendars, working: Working) -> Course:
    steps: list[Step] = []
    bounds, due = [], []
    expected: list[tuple[float, float]] = []
    position = 0
    for before, piece in zip((None, *working), working, strict=False):
        bounds.append(len(steps))
        steps += _steps(incident, calendars, piece, came=steps[-1].arc if steps else NO_ARC)
        due.append(float(incident.run(piece.trip).arrives[-1 if piece.detour else piece.last]))
        if before:
            is_planned_turn = piece.trip.train if not piece.first else None
            steps[bounds[-1]].dwell_min = incident.roster.turn_min(
                before.trip.train, is_planned_turn
            )
        own, times = steps[bounds[-1] :], incident.past.times(piece.trip, piece.first)
        if times and position == bounds[-1]:
            position += min(times.left, len(own))
        expected += _expected(incident, piece, own)

    _mark_late_trains(incident, working, steps, bounds)
    for step in steps[position : position + 1]:
        step.may_wait = True
    is_on_the_line = position and expected[position - 1][1] >= incident.now - TOUCH_MIN
    start = incident.start - TOUCH_MIN
    booked = next((k for k, s in enumerate(steps) if s.not_before >= start), len(steps))
    was_on_the_line = booked and steps[booked - 1].not_before + steps[booked - 1].run_min >= start
    terminus = int(incident.track.head[steps[-1].arc])
    return Course(
        steps=steps,
        terminus=terminus,
        terminus_platforms=calendars.platforms(terminus, steps[-1].arc),
        bounds=[*bounds, len(steps)],
        due=due,
        position=position,
        first_open=position - 1 if is_on_the_line else position,
        booked_from=(booked, booked - 1 if was_on_the_line else booked),
        expected=expected,
        late_steps=[k for k, step in enumerate(steps) if step.leaves_late],
    )


def as_expected(course: Course) -> Path:
    """The times that were issued for a course, or else the timetable's."""
    departs, arrives = map(list, zip(*course.expected, strict=True))
    return Path(departs, [departs[0], *arrives], [step.lanes[0] for step in course.steps])


def so_far(course: Course) -> Path:
    """The times of a course's past, and from there on those with nothing in its way."""
    path = unhindered(course)
    for k, (enters, leaves) in enumerate(course.expected[: course.position]):
        path.departs[k], path.arrives[k + 1] = enters, leaves
    return path


def unhindered(course: Course) -> Path:
    """The times of a course with nothing in its way. A planned one has the timetable's."""
    departs = [step.not_before for step in course.steps]
    arrives = [departs[0], *(step.not_before + step.run_min for step in course.steps)]
    return Path(departs, arrives, [step.lanes[0] for step in course.steps])


def bookings_of(duty: Duty, course: Course, path: Path) -> list[tuple[Calendar, Booking]]:
    """All that a path takes up. What lies before the incident keeps the timetable's bookings."""
    departs, arrives, found = path.departs, path.arrives, []
    first_stay, first_move = course.booked_from
    for k in range(first_move, len(course.steps)):
        step, leaves, lane = course.steps[k], departs[k], path.lanes[k]
        move = Booking(
            leaves,
            arrives[k + 1],
            step.arc,
            duty,
            step.train,
            lane,
            step.planned,
            step.can_be_passed,
        )
        found.append((step.line, move))
        if step.platforms and k >= first_stay:
            stay = Booking(arrives[k], leaves + CLEAR_MIN, step.came, duty, step.train)
            found.append((step.platforms.calendar, stay))
    if course.terminus_platforms:
        step = course.steps[-1]
        stay = Booking(arrives[-1], arrives[-1] + CLEAR_MIN, step.arc, duty, step.train)
        found.append((course.terminus_platforms.calendar, stay))
    return found


def added_reversals(arcs: Arcs, planned: Arcs) -> list[int]:
    """The arcs on which a train goes back the way it came, and was not planned to."""
    new, usual = ({b for a, b in pairwise(route) if b == a ^ 1} for route in (arcs, planned))
    return sorted(new - usual)


def _expected(incident: Incident, piece: Piece, steps: list[Step]) -> list[tuple[float, float]]:
    found = [(step.not_before, step.not_before + step.run_min) for step in steps]
    if piece.trip in incident.past.trips and (
        times := incident.past.times(piece.trip, piece.first)
    ):
        planned = incident.run(piece.trip).arcs
        route = (times.piece.detour or planned)[piece.first : times.piece.last]
        for k in range(shared_length(route, tuple(step.arc for step in steps))):
            found[k] = times.departs[k], times.arrives[k + 1]
    return found


def _mark_late_trains(
    incident: Incident, working: Working, steps: list[Step], bounds: list[int]
) -> None:
    for piece, start in zip(working, bounds, strict=True):
        for late in incident.late.get(piece.trip, ()):
            arc, stations = incident.run(piece.trip).arcs[late.position], incident.stations(piece)
            k = late.position - piece.first
            if piece.detour and stations[k : k + 1] != [there := incident.track.tail[arc]]:
                k = stations.index(there) if there in stations else -1
            # The step after a piece's last is that of the next train with the same set.
            if not 0 <= k < len(stations) or start + k == len(steps):
                continue
            step = steps[start + k]
            if not late.report.is_on_the_line:
                step.leaves_late, step.may_wait = _later(step.leaves_late, late), True
            elif step.arc == arc and k < len(stations) - 1:
                step.stranded = _later(step.stranded, late)
                step.can_be_passed = incident.network.segment_tracks(arc) > 1


def _later(known: Lateness | None, late: Lateness) -> Lateness:
    return known if known and known.until > late.until else late


def _steps(incident: Incident, calendars: Calendars, piece: Piece, came: int) -> Iterator[Step]:
    network, trip, run = incident.network, piece.trip, incident.run(piece.trip)
    arcs, stations = (piece.detour or run.arcs)[piece.first : piece.last], incident.stations(piece)
    is_extra = trip.train in incident.extras
    timings = _diverted_timings(incident, piece) if piece.detour else _timings(incident, piece)
    for k, (arc, (dwell_min, not_before, run_min, planned)) in enumerate(
        zip(arcs, timings, strict=True)
    ):
        here, there = stations[k : k + 2]
        ahead = *network.closures_on(arc), *network.closures_at(there)
        speed_limits, one_track = (
            _restricted(incident, arc, run_min) if network.restrictions_on(arc) else ((), ())
        )
        yield Step(
            train=trip.train,
            station=here,
            platforms=calendars.platforms(here, came),
            came=came,
            dwell_min=dwell_min,
            may_wait=not k or network.can_wait(here),
            not_before=not_before,
            arc=arc,
            line=calendars.line(arc),
            lanes=calendars.lanes(arc),
            run_min=run_min,
            planned=None if is_extra else planned,
            on_time=planned[0] if planned else -inf,
            closed_here=() if k else incident.barring(trip, network.closures_at(here)),
            closed_ahead=ahead if piece.detour or not ahead else incident.barring(trip, ahead),
            speed_limits=speed_limits,
            one_track=one_track,
        )
        came = arc


def _restricted(
    incident: Incident, arc: int, run_min: float
) -> tuple[tuple[tuple[Restriction, float], ...], tuple[Restriction, ...]]:
    """A step's `speed_limits` and `one_track`."""
    restrictions, km = incident.network.restrictions_on(arc), incident.track.km.item(arc)
    limits = (
        (r, 60 * km / r.speed_kmh)
        for r in restrictions
        if r.speed_kmh and r.segment == incident.case.segments[arc >> 1].id
    )
    slower = tuple(limit for limit in limits if limit[1] > run_min)
    return slower, tuple(r for r in restrictions if r.tracks)


_Timing = tuple[float, float, float, tuple[float, float] | None]
"""A step's dwell, its earliest departure, its running time, and its planned times if it has any."""


def _timings(incident: Incident, piece: Piece) -> Iterator[_Timing]:
    run = incident.run(piece.trip)
    arrives, departs = run.arrives.tolist(), run.departs.tolist()
    for k in range(piece.first, piece.last):
        enters, leaves = departs[k], arrives[k + 1]
        yield enters - arrives[k], enters, leaves - enters, (enters, leaves)


def _diverted_timings(incident: Incident, piece: Piece) -> Iterator[_Timing]:
    """A diverted train keeps its stops and its running times wherever it is on its own route."""
    run, track = incident.run(piece.trip), incident.track
    planned = list(_timings(incident, incident.whole(piece.trip)[0]))
    shared = shared_length(piece.detour[:-1], run.arcs[:-1])
    yield from planned[:shared]
    on_arc = dict(zip(run.arcs[shared:], planned[shared:], strict=True))
    leaving = dict(zip(track.stations(run.arcs)[shared:], planned[shared:], strict=False))
    minutes, reversals = incident.network.minutes(run.type), added_reversals(piece.detour, run.arcs)
    earliest = planned[shared][1]
    for arc in piece.detour[shared:]:
        dwell_min, not_before, _, _ = leaving.get(int(track.tail[arc]), (0.0, earliest, 0.0, None))
        _, due_out, run_min, times = on_arc.get(arc, (0.0, earliest, float(minutes[arc]), None))
        dwell_min = max(dwell_min, REVERSAL_MIN if arc in reversals else 0.0)
        yield dwell_min, max(not_before, due_out), run_min, times
