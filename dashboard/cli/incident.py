"""The case and closures that a command line describes."""

from argparse import Namespace

from dashboard.cli import complain
from solvers.files import load_case
from solvers.railway import Case, Closure, InputError, Problem


def read_incident(arguments: Namespace) -> tuple[Case, tuple[Closure, ...]]:
    """The case, and its closures with the flags'. A flag replaces the case's row for that place."""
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
    named = {(closure.segment, closure.station) for closure in added}
    own = () if arguments.reopen else case.closures
    return case, (*(c for c in own if (c.segment, c.station) not in named), *added)
