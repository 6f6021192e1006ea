"""The case and the incident that a command line describes."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TypedDict

from dashboard.cli import complain
from dashboard.cli.issued import read_issued
from solvers.durations import with_likely_end
from solvers.files import load_case, load_live
from solvers.railway import (
    BusFleet,
    Case,
    Closure,
    InputError,
    IssuedPlan,
    LateTrain,
    Problem,
    Restriction,
)


class Facts(TypedDict):
    """The fields of a `Scenario` that say what has happened."""

    closures: tuple[Closure, ...]
    restrictions: tuple[Restriction, ...]
    late_trains: tuple[LateTrain, ...]
    now: float | None
    issued: IssuedPlan | None
    buses: BusFleet
    crowd: float


def read_incident(arguments: Namespace, *, needs_segments: bool = True) -> tuple[Case, Facts]:
    """The case, and its own incident with that of the flags added."""
    case, now, live = _case_and_live_trains(arguments)
    if "" in arguments.block + arguments.block_station + arguments.one_track:
        raise InputError([Problem("A closure names no place.", "Give an id after the flag.")])
    closures, restrictions = list(_closures(arguments)), list(_restrictions(arguments))
    if not case.segments and (needs_segments or closures or restrictions):
        cause = "The case has no segments to route trains over."
        raise InputError([Problem(cause, "Add a segments table.", arguments.case)])

    issued = (
        read_issued(case, _content(arguments.issued), str(arguments.issued))
        if arguments.issued
        else None
    )
    if arguments.cause is not None:
        if not closures:
            raise InputError([Problem("--cause names the cause of no closure.", "Add --block.")])
        closures = [c.model_copy(update={"cause": arguments.cause}) for c in closures]
        closures = [with_likely_end(case, c, now) if c.until is None else c for c in closures]
    own = Case() if arguments.reopen else case
    complain([*_without_effect(case, own.closures, closures)], "warning")
    return case, Facts(
        closures=(*own.closures, *closures),
        restrictions=(*own.restrictions, *restrictions),
        late_trains=(*own.late_trains, *_late_trains(arguments), *live),
        now=now,
        issued=issued,
        buses=_fleet(arguments),
        crowd=vars(arguments).get("crowd", 1.0),
    )


def _fleet(arguments: Namespace) -> BusFleet:
    given = {name: vars(arguments).get(f"bus_{name}") for name in BusFleet.model_fields}
    return BusFleet.model_validate({name: n for name, n in given.items() if n is not None})


def _case_and_live_trains(arguments: Namespace) -> tuple[Case, float | None, Sequence[LateTrain]]:
    """Also the time that it is now, which a live feed gives unless the user does."""
    if not arguments.live:
        case = load_case(arguments.case)
        complain(case.warnings, "warning")
        return case, arguments.now, ()
    case, update = load_live(arguments.case, _content(arguments.live), str(arguments.live))
    complain([*case.warnings, *update.notes], "warning")
    return case, update.time if arguments.now is None else arguments.now, update.late_trains


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        cause = f"It cannot be read: {error.strerror}."
        raise InputError([Problem(cause, "Check the name of the file.", str(path))]) from error


def _timed(arguments: Namespace, flag: str) -> Iterator[tuple[Any, dict[str, float | None]]]:
    """Each value of a flag, with the times of the next --during after it, or else of the last."""
    for index, value in enumerate(getattr(arguments, flag)):
        spans = (span for span, given in arguments.phases if index < given[flag])
        start, until = next(spans, arguments.during or (None, None))
        yield value, {"start": start, "until": until}


def _closures(arguments: Namespace) -> Iterator[Closure]:
    for name, times in _timed(arguments, "block"):
        yield Closure(segment=name, **times)
    for (name, left), times in _timed(arguments, "capacity"):
        yield Closure(segment=name, capacity=left, **times)
    for name, times in _timed(arguments, "block_station"):
        yield Closure(station=name, **times)
    for (name, left), times in _timed(arguments, "station_capacity"):
        yield Closure(station=name, capacity=left, **times)


def _restrictions(arguments: Namespace) -> Iterator[Restriction]:
    for name, times in _timed(arguments, "one_track"):
        yield Restriction(segment=name, tracks=1, **times)
    for (name, speed_kmh), times in _timed(arguments, "slow"):
        yield Restriction(segment=name, speed_kmh=speed_kmh, **times)
    for (name, tracks), times in _timed(arguments, "station_tracks"):
        yield Restriction(station=name, tracks=tracks, **times)


def _late_trains(arguments: Namespace) -> Iterator[LateTrain]:
    for train, station, minutes in arguments.delay:
        yield LateTrain(train=train, station=station, delay_min=minutes)
    for train, station, minutes in arguments.failed:
        yield LateTrain(train=train, station=station, delay_min=minutes, state="failed")
    for train, station in arguments.trapped:
        yield LateTrain(train=train, station=station, state="trapped")


def _without_effect(case: Case, own: Sequence[Closure], added: Sequence[Closure]) -> Iterator[str]:
    for closure in added:
        name = closure.segment or closure.station or ""
        place = (case.segment if closure.segment else case.station).get(name)
        earlier = [
            c.capacity for c in own if (c.segment, c.station) == (closure.segment, closure.station)
        ]
        if earlier and min(earlier) < closure.capacity:
            yield f'The case already cuts "{name}" to {min(earlier)} trains. --reopen lifts that.'
        elif place and place.capacity is not None and place.capacity < closure.capacity:
            yield f'"{name}" takes only {place.capacity} trains, and a closure cannot add to that.'
