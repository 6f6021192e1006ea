"""Verifies a path from the tables alone. It shares no code with the solver, on purpose."""

from collections.abc import Iterator

from solvers.audit.times import (
    TOLERANCE_MIN,
    Move,
    accepted_moves,
    clashes,
    moves_of,
    planned_moves,
    time_faults,
)
from solvers.insertion.plan import Path
from solvers.railway import Case, ExtraTrain, Scenario


def check(case: Case, scenario: Scenario, train: ExtraTrain, path: Path) -> list[str]:
    """Find every way in which a path breaks the rules or meets another train.

    Args:
        case: The railway and its timetable.
        scenario: The one that the path was made for.
        train: Where and when the extra train is wanted.
        path: One of a plan's `paths`.

    Returns:
        Each fault in words. A sound path has none.
    """
    times = [(call.arrives, call.departs) for call in path.calls]
    stations = [call.station for call in path.calls]
    if stations != list(case.stations_along(train.origin, path.segments)):
        return ["The calls are not the stations of the route."]
    own = moves_of(case, "The extra train", train.origin, path.segments, times)
    others: list[Move] = [*planned_moves(case, days=True), *accepted_moves(case, scenario)]
    return [
        *_against_request(train, path),
        *time_faults(case, scenario, case.train_type[train.type], own),
        *_bad_waits(case, train, path),
        *clashes(case, own, others, scenario.headway_in(case)),
    ]


def _against_request(train: ExtraTrain, path: Path) -> Iterator[str]:
    if path.calls[-1].station != train.destination:
        yield f"It ends at {path.calls[-1].station}."
    rest = list(path.calls)
    for via in train.vias:
        while rest and rest[0].station != via:
            del rest[0]
        is_between = rest and rest[0] not in (path.calls[0], path.calls[-1])
        if not rest or (
            is_between and rest[0].departs - rest[0].arrives < train.dwell_min - TOLERANCE_MIN
        ):
            yield f"It does not call at {via} as asked."
    time = path.calls[0].departs if train.window == "leave" else path.calls[-1].arrives
    if time < train.earliest - TOLERANCE_MIN or (
        train.latest is not None and time > train.latest + TOLERANCE_MIN
    ):
        yield f"It does not {train.window} within its window."


def _bad_waits(case: Case, train: ExtraTrain, path: Path) -> Iterator[str]:
    for call in path.calls[1:-1]:
        allowed = train.dwell_min * (call.station in train.vias)
        if (
            call.departs - call.arrives > allowed + TOLERANCE_MIN
            and not case.station[call.station].loop
        ):
            yield f"It waits at {call.station}, which has no loop."
