"""A set's working, laid out step by step; and its place in the plan that is being made."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise, takewhile
from math import inf
from typing import NamedTuple

from solvers.railway import Closure
from solvers.rescheduling.calendars import Booking, Calendar, Calendars, Platforms
from solvers.rescheduling.incident import Incident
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
    """The first station that the set has not left when the incident starts."""
    first_open: int
    """The first step whose times can change. It is the one before, if the train is still on it."""


class Wait(NamedTuple):
    """What keeps a train back at one step."""

    cause: Cause
    other: Booking | None = None
    closure: Closure | None = None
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
    rank: float = UNRANKED
    followers: dict["Duty", None] = field(default_factory=dict)
    """The duties that have had to wait for it at some time."""


def lay_out(incident: Incident, calendars: Calendars, working: Working) -> Course:
    steps: list[Step] = []
    bounds, due = [], []
    for before, piece in zip((None, *working), working, strict=False):
        bounds.append(len(steps))
        steps += _steps(incident, calendars, piece, came=steps[-1].arc if steps else NO_ARC)
        due.append(float(incident.run(piece.trip).arrives[-1 if piece.detour else piece.last]))
        if before:
            is_planned_turn = piece.trip.train if not piece.first else None
            steps[bounds[-1]].dwell_min = incident.roster.turn_min(
                before.trip.train, is_planned_turn
            )

    now = incident.now - TOUCH_MIN
    position = next((k for k, s in enumerate(steps) if s.not_before >= now), len(steps))
    for step in steps[position : position + 1]:
        step.may_wait = True
    is_on_the_line = (
        position and steps[position - 1].not_before + steps[position - 1].run_min >= now
    )
    terminus = int(incident.track.head[steps[-1].arc])
    return Course(
        steps=steps,
        terminus=terminus,
        terminus_platforms=calendars.platforms(terminus, steps[-1].arc),
        bounds=[*bounds, len(steps)],
        due=due,
        position=position,
        first_open=position - 1 if is_on_the_line else position,
    )


def unhindered(course: Course) -> Path:
    """The times of a course with nothing in its way. A planned one has the timetable's."""
    departs = [step.not_before for step in course.steps]
    arrives = [departs[0], *(step.not_before + step.run_min for step in course.steps)]
    return Path(departs, arrives, [step.lanes[0] for step in course.steps])


def bookings_of(duty: Duty, course: Course, path: Path) -> list[tuple[Calendar, Booking]]:
    """All that a path takes up. What lies wholly in the past keeps the timetable's bookings."""
    departs, arrives, found = path.departs, path.arrives, []
    for k in range(course.first_open, len(course.steps)):
        step, leaves, lane = course.steps[k], departs[k], path.lanes[k]
        move = Booking(leaves, arrives[k + 1], step.arc, duty, step.train, lane, step.planned)
        found.append((step.line, move))
        if step.platforms and k >= course.position:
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
            closed_ahead=ahead if piece.detour else incident.barring(trip, ahead),
        )
        came = arc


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
    pairs = zip(piece.detour[:-1], run.arcs[:-1], strict=False)
    shared = len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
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
