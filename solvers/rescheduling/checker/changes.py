"""A changed train's parts, read as trips and laid against its planned path."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from solvers.railway import Case
from solvers.railway.log import IssuedPart
from solvers.rescheduling.checker.trips import Path, Trip, is_same_time
from solvers.rescheduling.plan import TimedAssignment


class Change(NamedTuple):
    """One day's run of a train that the plan changes."""

    assignment: TimedAssignment
    planned: Trip
    trips: tuple[Trip, ...]
    """One for each of the assignment's parts."""


def read_change(assignment: TimedAssignment, planned: Trip) -> Change:
    trips, reached = [], 0
    for part in assignment.parts:
        path = Path(
            tuple(call.station for call in part.calls),
            part.segments,
            tuple(call.arrives for call in part.calls),
            tuple(call.departs for call in part.calls),
        )
        positions = _as_stretch(path, planned.path, reached, part.late_min)
        positions = positions or _as_diversion(path, planned.path)
        reached = max((at + 1 for at in positions if at is not None), default=reached)
        trips.append(
            replace(
                planned, path=path, positions=positions, formed_by=part.formed_by, forms=part.forms
            )
        )
    return Change(assignment, planned, tuple(trips))


def read_issued(case: Case, parts: Iterable[IssuedPart], planned: Trip) -> tuple[Trip, ...]:
    """The trips that an issued plan gave a train. They do not say what their sets form."""
    trips, reached = [], 0
    for part in parts:
        arrives, departs = zip(*part.times, strict=True)
        stations = case.stations_along(part.origin, part.segments)
        path = Path(stations, part.segments, arrives, departs)
        positions = _as_stretch(path, planned.path, reached, 0) or _as_diversion(path, planned.path)
        reached = max((at + 1 for at in positions if at is not None), default=reached)
        trips.append(
            replace(planned, path=path, positions=positions, formed_by=part.formed_by, forms=None)
        )
    return tuple(trips)


def _as_stretch(path: Path, planned: Path, reached: int, late_min: float) -> tuple[int | None, ...]:
    """The positions of a path that is one stretch of the planned one, or else none.

    A train that goes round twice has a stretch twice, and its lateness tells which is meant.
    """
    arcs, whole, size = path.arcs, planned.arcs, len(path.segments)
    starts = [at for at in range(reached, len(whole)) if whole[at : at + size] == arcs]
    if not starts:
        return ()
    due = path.arrives[-1] - late_min
    start = next((at for at in starts if is_same_time(planned.arrives[at + size], due)), starts[0])
    return tuple(range(start, start + size))


def _as_diversion(path: Path, planned: Path) -> tuple[int | None, ...]:
    whole, reached = planned.arcs, 0
    positions: list[int | None] = []
    for arc in path.arcs:
        if arc in whole[reached:]:
            reached = whole.index(arc, reached) + 1
            positions.append(reached - 1)
        else:
            positions.append(whole.index(arc) if arc in whole else None)
    return tuple(positions)
