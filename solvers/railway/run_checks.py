"""Checks that routes connect, and that trains' calls follow their routes and the clock."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING

from solvers.railway.problems import Problem
from solvers.railway.routes import trace
from solvers.railway.times import format_clock
from solvers.railway.trains import Call, Train

if TYPE_CHECKING:
    from solvers.railway.case import Case

_TIMES = attrgetter("arrives", "departs")
_CallFault = tuple[int, str, str, str]
"""A call's position among those of its train, and the column, cause and remedy."""


def find_broken_runs(case: Case) -> Iterator[Problem]:
    """The faults of routes and timetables, other than unknown ids."""
    stations = _stations_on_sound_routes(case)
    yield from _broken_routes(case, stations)
    yield from _broken_timetables(case, stations)
    yield from _broken_named_routes(case)


def route_fault(case: Case, train: Train, route: Sequence[str]) -> tuple[str, str] | None:
    """The cause and remedy if known segments do not lead `train` to its destination."""
    here = train.origin
    for segment in map(case.segment.__getitem__, route):
        onward = segment.exit_from(here)
        if onward is None and here == segment.end:
            return (
                f'The route of train "{train.id}" runs against one-way segment "{segment.id}".',
                "Change the route, or the segment's one_way.",
            )
        if onward is None:
            return (
                f'The route of train "{train.id}" does not connect: it is at "{here}", and the '
                f'next segment, "{segment.id}", joins "{segment.start}" and "{segment.end}".',
                "List every segment from origin to destination, in running order.",
            )
        here = onward
    if here != train.destination:
        return (
            f'The route of train "{train.id}" does not connect: it ends at "{here}", not at the '
            f'destination "{train.destination}".',
            "Add the missing segments, or change the destination.",
        )
    return None


def _is_traceable(case: Case, train: Train) -> bool:
    """Whether the train's ids all exist. Those that do not are reported already."""
    ends_known = train.origin in case.station and train.destination in case.station
    return ends_known and _is_known(case, train.route)


def _is_known(case: Case, route: Sequence[str]) -> bool:
    return all(
        (segment := case.segment.get(name))
        and segment.start in case.station
        and segment.end in case.station
        for name in route
    )


def _stations_on_sound_routes(case: Case) -> list[list[str] | None]:
    """For each train, the stations on its route; None unless it has one that is without fault."""
    exits: dict[str, dict[str, str]] = {name: {} for name in case.station}
    for segment in case.segment.values():
        if segment.start in exits and segment.end in exits:
            for end in (segment.start, segment.end):
                if (onward := segment.exit_from(end)) is not None:
                    exits[end][segment.id] = onward

    def follow(train: Train) -> list[str] | None:
        here = train.origin
        try:
            stations = [here] + [here := exits[here][name] for name in train.route]
        except KeyError:
            return None
        return stations if train.route and here == train.destination else None

    return list(map(follow, case.trains))


def _broken_routes(case: Case, stations: Sequence[list[str] | None]) -> Iterator[Problem]:
    for number, (train, sound) in enumerate(zip(case.trains, stations, strict=True), 1):
        if sound or not _is_traceable(case, train):
            continue
        if train.route and (fault := route_fault(case, train, train.route)):
            yield Problem(*fault, "trains", number, "route")
        goes_nowhere = not train.route and all(
            call.station == train.origin for call in case.calls.get(train.id, ())
        )
        if train.origin == train.destination and goes_nowhere:
            cause = f'Train "{train.id}" starts and ends at "{train.origin}" and has no route.'
            remedy = "Change its destination, or give the route of its round trip."
            yield Problem(cause, remedy, "trains", number, "destination")


def _broken_timetables(case: Case, stations: Sequence[list[str] | None]) -> Iterator[Problem]:
    along = {train.id: own for train, own in zip(case.trains, stations, strict=True)}
    faults = [
        (name, *fault)
        for name, calls in case.calls.items()
        for fault in (*_backward_times(calls), *_calls_off_route(case, calls, along.get(name)))
    ]
    numbers: dict[str, list[int]] = defaultdict(list)
    for number, call in enumerate(case.timetable if faults else (), 1):
        numbers[call.train].append(number)
    for name, at, column, cause, remedy in faults:
        yield Problem(cause, remedy, "timetable", numbers[name][at], column)


def _backward_times(calls: Sequence[Call]) -> Iterator[_CallFault]:
    times = [time for both in map(_TIMES, calls) for time in both if time is not None]
    if times == sorted(times):
        return
    latest = 0.0
    for at, call in enumerate(calls):
        for column, time in (("arrives", call.arrives), ("departs", call.departs)):
            if time is None:
                continue
            if time < latest:
                cause = (
                    f'Train "{call.train}" goes back in time, from {format_clock(latest)} '
                    f"to {format_clock(time)}."
                )
                remedy = "Put its rows in running order, and write 00:10 of the next day as 24:10."
                yield at, column, cause, remedy
            latest = time


def _calls_off_route(
    case: Case, calls: Sequence[Call], stations: list[str] | None
) -> Iterator[_CallFault]:
    if stations is None:
        return
    position = 0
    for at, call in enumerate(calls):
        try:
            position = stations.index(call.station, position)
        except ValueError:
            if call.station in case.station:
                cause = f'"{call.station}" is not on the rest of the route of train "{call.train}".'
                remedy = "Put the train's rows in running order, or change its route."
                yield at, "station", cause, remedy


def _broken_named_routes(case: Case) -> Iterator[Problem]:
    for number, route in enumerate(case.routes, 1):
        origin_known = route.origin is None or route.origin in case.station
        if not (origin_known and route.segments and _is_known(case, route.segments)):
            continue
        stations = trace(route.segments, case.segment, route.origin)
        if rest := route.segments[len(stations) - 1 :]:
            cause = (
                f'Route "{route.id}" does not connect: it is at "{stations[-1]}", where the next '
                f'segment, "{rest[0]}", cannot be entered.'
            )
            remedy = "List every segment in running order, and none against its one_way."
            yield Problem(cause, remedy, "routes", number, "route")
