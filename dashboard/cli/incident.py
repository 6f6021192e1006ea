"""The case and closures that a command line describes."""

from argparse import Namespace
from collections.abc import Iterator, Sequence

from dashboard.cli import complain
from solvers.files import load_case
from solvers.railway import Case, Closure, InputError, Problem


def read_incident(arguments: Namespace) -> tuple[Case, tuple[Closure, ...]]:
    """The case, and its closures with those of the flags added."""
    case = load_case(arguments.case)
    complain(case.warnings, "warning")
    if not case.segments:
        cause = "The case has no segments to route trains over."
        raise InputError([Problem(cause, "Add a segments table.", arguments.case)])
    if "" in arguments.block + arguments.block_station:
        raise InputError([Problem("A closure names no place.", "Give an id after the flag.")])

    added = [
        *(Closure(segment=name) for name in arguments.block),
        *(Closure(segment=name, capacity=left) for name, left in arguments.capacity),
        *(Closure(station=name) for name in arguments.block_station),
        *(Closure(station=name, capacity=left) for name, left in arguments.station_capacity),
    ]
    if arguments.during:
        times = dict(zip(("start", "until"), arguments.during, strict=True))
        added = [closure.model_copy(update=times) for closure in added]
    own = () if arguments.reopen else case.closures
    complain([*_without_effect(case, own, added)], "warning")
    return case, (*own, *added)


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
