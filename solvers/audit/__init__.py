"""What every plan of routes must satisfy, checked from the tables alone. Not public.

The methods' checkers stand on this, and none of it is used by a solver.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import inf
from typing import Protocol

from solvers.railway import Case, Scenario, Segment, Train

# A station, or a segment with the station it is entered from (none on single track).
Place = tuple[str, str, str]


class RoutedTrains(Protocol):
    """Some trains of one row, and their route."""

    @property
    def train(self) -> str: ...
    @property
    def count(self) -> int: ...
    @property
    def outcome(self) -> str: ...
    @property
    def segments(self) -> tuple[str, ...]: ...


def faults(
    case: Case, scenario: Scenario, runs: Sequence[RoutedTrains], *, may_detach: bool = False
) -> list[str]:
    """Trains that are lost or invented, and routes that cannot be run; or else overloads."""
    found = [*_miscounts(case, runs), *_bad_routes(case, runs, may_detach)]
    return found or list(_overloads(case, scenario, runs))


def places(case: Case, train: Train, route: Sequence[str]) -> Counter[Place]:
    """How often a train on a route passes each place."""
    stations = stations_of(case, train, route) if route else []
    passes = Counter(("station", station, "") for station in stations)
    for name, entry in zip(route, stations, strict=False):
        passes["segment", name, "" if case.segment[name].is_single else entry] += 1
    return passes


def capacity(case: Case, scenario: Scenario, place: Place) -> float:
    """The trains that a place takes under the scenario's closures."""
    kind, name, _ = place
    usual = (case.station if kind == "station" else case.segment)[name].capacity
    left = [c.capacity for c in scenario.closures_in(case) if getattr(c, kind) == name]
    return min([inf if usual is None else usual, *left])


def stations_of(case: Case, train: Train, route: Sequence[str]) -> list[str]:
    """Every station that a train passes on a route."""
    stations = [train.origin]
    for segment in map(case.segment.__getitem__, route):
        stations.append(segment.end if stations[-1] == segment.start else segment.start)
    return stations


def _miscounts(case: Case, runs: Sequence[RoutedTrains]) -> Iterator[str]:
    placed: Counter[str] = Counter()
    for assignment in runs:
        placed[assignment.train] += assignment.count
        if assignment.count < 1:
            yield f"{assignment.train} has an assignment of {assignment.count} trains."
    for name in sorted({*placed, *case.train}):
        due = case.train[name].count if name in case.train else 0
        if placed[name] != due:
            yield f"{name} stands for {due} trains, but the plan has {placed[name]}."


def _bad_routes(case: Case, runs: Sequence[RoutedTrains], may_detach: bool) -> Iterator[str]:
    for assignment in runs:
        train = case.train.get(assignment.train)
        if train and (fault := _route_fault(case, train, assignment, may_detach)):
            yield f"{train.id} {fault}."


def _route_fault(
    case: Case, train: Train, assignment: RoutedTrains, may_detach: bool
) -> str | None:
    route, outcome = assignment.segments, assignment.outcome
    if (outcome == "cancelled") == bool(route):
        return f"is called {outcome}, but has {len(route)} segments"
    if not route:
        return None
    if train.route and (outcome == "planned") != (route == train.route):
        return f"is wrongly called {outcome}"
    here = train.origin
    for name in route:
        segment = case.segment.get(name)
        if segment is None or here not in (segment.start, segment.end):
            return f"cannot reach {name} from {here}"
        if segment.one_way and here != segment.start:
            return f"runs the wrong way on {name}"
        if route != train.route and not fits(case, train, segment, may_detach=may_detach):
            return f"may not use {name}"
        here = segment.end if here == segment.start else segment.start
    return None if here == train.destination else f"ends at {here}"


def fits(case: Case, train: Train, segment: Segment, *, may_detach: bool) -> bool:
    """Whether a train keeps to a segment's limits."""
    kind = case.train_type[train.type]
    return (
        (segment.electrified or not kind.electric)
        and (not kind.rail_types or segment.rail_type in ("", *kind.rail_types))
        and (may_detach or (kind.tonnes or 0) <= (segment.max_tonnes or inf))
        and (kind.length_m or 0) <= (segment.max_length_m or inf)
    )


def overloaded(
    case: Case, scenario: Scenario, runs: Sequence[tuple[Train, Sequence[str], int]]
) -> dict[Place, int]:
    """The load of each place that some numbers of trains on some routes would overfill."""
    load: Counter[Place] = Counter()
    for train, route, count in runs:
        for place, passes in places(case, train, route).items():
            load[place] += passes * count
    return {place: n for place, n in load.items() if n > capacity(case, scenario, place)}


def _overloads(case: Case, scenario: Scenario, runs: Sequence[RoutedTrains]) -> Iterator[str]:
    routes = [(case.train[run.train], run.segments, run.count) for run in runs]
    for place, load in overloaded(case, scenario, routes).items():
        kind, name, _ = place
        yield f"The {kind} {name} takes {capacity(case, scenario, place)} trains, not {load}."
