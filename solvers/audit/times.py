"""What every timed path must satisfy, checked from the tables alone."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import accumulate, pairwise
from math import inf
from typing import NamedTuple

import networkx as nx

from solvers.railway import Case, Closure, Scenario, Segment, Train, TrainType

TOLERANCE_MIN = 1e-4
_DAY_MIN = 24 * 60


class Move(NamedTuple):
    """A train on a segment, which it enters from the station `entry`."""

    train: str
    segment: str
    entry: str
    enters: float
    leaves: float


def moves_of(
    case: Case, train: str, origin: str, route: Sequence[str], times: Sequence[tuple[float, float]]
) -> list[Move]:
    """`times` are the arrival and departure at every station."""
    legs = zip(route, case.stations_along(origin, route), pairwise(times), strict=False)
    return [Move(train, name, entry, here[1], there[0]) for name, entry, (here, there) in legs]


def accepted_moves(case: Case, scenario: Scenario) -> Iterator[Move]:
    for train in scenario.insertion.accepted:
        yield from moves_of(case, train.id, train.origin, train.segments, train.times)


def planned_moves(case: Case, *, days: bool) -> list[Move]:
    """The timetable; with `days`, that of the days around it too, under other names."""
    today = [move for train in case.trains if train.count for move in timetabled(case, train)]
    reach = range(-3, 5) if days else ()

    def on(day: int) -> list[Move]:
        return days_later((move for move in today if case.train[move.train].runs_on(day)), day)

    return on(0) + [
        move._replace(train=f"{move.train} of day {day:+}")
        for day in reach
        if day
        for move in on(day)
    ]


def days_later(moves: Iterable[Move], days: int) -> list[Move]:
    shift = days * _DAY_MIN
    return [Move(m.train, m.segment, m.entry, m.enters + shift, m.leaves + shift) for m in moves]


def timetabled(case: Case, train: Train) -> list[Move]:
    """One train's planned moves. It has none if it has no time."""
    return moves_of(case, train.id, train.origin, *planned_times(case, train))


def planned_times(case: Case, train: Train) -> tuple[tuple[str, ...], list[tuple[float, float]]]:
    """A train's route, and its arrival and departure at every station; or neither."""
    calls = case.calls.get(train.id, ())
    route = train.route or (_fastest(case, train) if calls else ())
    stations, at = case.stations_along(train.origin, route), 0
    times: dict[int, tuple[float, float]] = {}
    for number, call in enumerate(calls if route else (), 1):
        is_end = 1 < number == len(calls) and call.station == train.destination
        at = len(route) if is_end else stations.index(call.station, at)
        if given := [time for time in (call.arrives, call.departs) if time is not None]:
            times[at] = min([*given, *times.get(at, ())]), max(given)
    if not times:
        return (), []
    least = _known_minutes(case)
    minutes = [least(train.type, name) for name in route]
    first, last = min(times), max(times)
    for a, b in pairwise(list(times)):
        if b == a + 1:
            continue
        weights = minutes[a:b] if any(minutes[a:b]) else [1.0] * (b - a)
        *shares, whole = accumulate(weights)
        leaves, takes = times[a][1], times[b][0] - times[a][1]
        for k, share in enumerate(shares, a + 1):
            times[k] = (time := leaves + takes * share / whole), time
    for k in range(first):
        times[k] = (time := times[first][0] - sum(minutes[k:first])), time
    for k in range(last + 1, len(stations)):
        times[k] = (time := times[last][1] + sum(minutes[last:k])), time
    return route, [times[k] for k in range(len(stations))]


@lru_cache(maxsize=2)
def _known_minutes(case: Case) -> Callable[[str, str], float]:
    """`least_minutes` by the ids of a type and a segment, worked out once for each pair."""
    return cache(lambda kind, name: least_minutes(case.train_type[kind], case.segment[name]))


def least_minutes(kind: TrainType, segment: Segment) -> float:
    return (
        60 * segment.length_km / min(filter(None, (segment.speed_kmh, kind.speed_kmh)), default=100)
    )


def span_of(closure: Closure) -> tuple[float, float]:
    ends = [end for end in (closure.until_earliest, closure.until_latest) if end is not None]
    likely = sum(ends) / len(ends) if ends else inf
    return (
        -inf if closure.start is None else closure.start,
        likely if closure.until is None else closure.until,
    )


def time_faults(
    case: Case, scenario: Scenario, kind: TrainType, own: Sequence[Move]
) -> Iterator[str]:
    """Running too fast or where the type may not, and meeting a closure."""
    for move in own:
        segment = case.segment[move.segment]
        if segment.exit_from(move.entry) is None or kind.barred_from(segment):
            yield f"{move.train} may not use {move.segment} from {move.entry}."
        if move.leaves - move.enters < least_minutes(kind, segment) - TOLERANCE_MIN:
            yield f"{move.train} runs too fast on {move.segment}."
    yield from closure_faults(case, scenario, own)


def closure_faults(case: Case, scenario: Scenario, own: Sequence[Move]) -> Iterator[str]:
    """Going back in time, and entering a segment or a station while it is closed."""
    for before, move in pairwise(own):
        if move.enters < before.leaves - TOLERANCE_MIN:
            yield f"{move.train} leaves {move.entry} before it arrives."
    for closure in scenario.closures_in(case):
        since, until = span_of(closure)
        days = (-1, 0, 1) if until - since < _DAY_MIN / 2 else (0,)
        if not closure.capacity and any(meets(case, closure, days_later(own, d)) for d in days):
            yield f"{own[0].train} enters {closure.segment or closure.station} while it is closed."


def meets(case: Case, closure: Closure, own: Sequence[Move], *, from_origin: bool = True) -> bool:
    since, until = span_of(closure)
    times = [move.enters for move in own if move.segment == closure.segment]
    times += [move.enters for move in own[:from_origin] if move.entry == closure.station]
    times += [
        m.leaves
        for m in own
        if closure.station and case.segment[m.segment].exit_from(m.entry) == closure.station
    ]
    return any(since - TOLERANCE_MIN <= time < until - TOLERANCE_MIN for time in times)


def clashes(
    case: Case, own: Iterable[Move], others: Iterable[Move], headway_min: float | None
) -> Iterator[str]:
    """Where one train comes too close to others. With no headway, each segment is one block."""
    by_segment = defaultdict(list)
    for other in others:
        by_segment[other.segment].append(other)
    for move in own:
        for other in by_segment[move.segment]:
            is_apart = min(move.leaves - other.enters, other.leaves - move.enters) <= TOLERANCE_MIN
            if other.entry != move.entry:
                is_apart |= not case.segment[move.segment].is_single
            elif headway_min is not None:
                leads = move.enters - other.enters, move.leaves - other.leaves
                is_apart = max(min(leads), -max(leads)) >= headway_min - TOLERANCE_MIN
            if not is_apart and other.train != move.train:
                yield f"{move.train} conflicts with {other.train} on {move.segment}."


def _fastest(case: Case, train: Train) -> tuple[str, ...]:
    kind, graph = case.train_type[train.type], nx.DiGraph()
    graph.add_nodes_from(case.station)
    for s in sorted(case.segments, key=lambda s: -least_minutes(kind, s)):
        if not kind.barred_from(s):
            ways = [(s.start, s.end), (s.end, s.start)][: 2 - s.one_way]
            graph.add_edges_from(ways, id=s.id, weight=least_minutes(kind, s))
    places = train.origin, *(call.station for call in case.calls[train.id]), train.destination
    if not all(nx.has_path(graph, *leg) for leg in pairwise(places)):
        return ()
    hops = (hop for leg in pairwise(places) for hop in pairwise(nx.dijkstra_path(graph, *leg)))
    return tuple(graph.edges[hop]["id"] for hop in hops)
