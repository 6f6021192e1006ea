"""Late, failed, trapped and cancelled trains, held against the timetable."""

from collections.abc import Callable
from math import inf
from typing import NamedTuple

from solvers.railway import InputError, LateTrain, Problem
from solvers.rescheduling.past import Past
from solvers.rescheduling.pieces import Trip
from solvers.rescheduling.rules import TOUCH_MIN
from solvers.track.state import NetworkState
from solvers.track.timetable import Run


class Lateness(NamedTuple):
    """What a report says of a trip."""

    report: LateTrain
    position: int
    """The station of its planned route that it leaves late, or beyond which it stands."""
    known_at: float
    until: float
    """The earliest that it leaves there; or, if it stands on the line, reaches the next station."""

    @property
    def trip(self) -> Trip:
        return Trip(self.report.train, self.report.day)


def lateness_of(network: NetworkState, report: LateTrain, run: Run) -> Lateness:
    """Raises `InputError` if the train does not leave that station, or nothing traps it."""
    case = network.case
    stations = [case.stations[station].id for station in network.track.stations(run.arcs)]
    if (report.station or stations[0]) not in stations[:-1]:
        cause = f'Train "{report.train}" does not leave "{report.station}".'
        raise InputError([Problem(cause, f"Give one of: {', '.join(stations[:-1])}.")])
    k = stations.index(report.station or stations[0])
    leaves, arrives = float(run.departs[k]), float(run.arrives[k + 1])
    if not report.is_on_the_line:
        return Lateness(report, k, leaves, leaves + report.delay_min)
    until = arrives + report.delay_min
    if report.state == "trapped":
        reopens = max((c.span[1] for c in network.closures_on(run.arcs[k])), default=inf)
        if reopens == inf:
            cause = (
                f'Train "{report.train}" is trapped, but no closure beyond "{stations[k]}" ends.'
            )
            remedy = "Close that segment until some time, or give the train as failed."
            raise InputError([Problem(cause, remedy)])
        until = max(until, reopens)
    return Lateness(report, k, (leaves + arrives) / 2, until)


def still_ahead(
    late: Lateness, run: Callable[[Trip], Run], past: Past, now: float
) -> Lateness | None:
    """The same lateness where a trip is now, if it has gone on sooner. None if that is all past."""
    own, is_on_the_line = run(late.trip), late.report.is_on_the_line
    due = own.arrives[1:] if is_on_the_line else own.departs[:-1]
    for k in range(late.position, len(own.arcs)):
        until = late.until + float(due[k] - due[late.position])
        passed = past.passed(late.trip, k)
        if not passed or (time := passed[is_on_the_line]) >= now - TOUCH_MIN:
            return late._replace(position=k, until=until)
        if time >= until - TOUCH_MIN or late.report.state == "trapped":
            break
    return None
