"""The routes on which an extra train's paths are looked for."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from solvers.insertion.barriers import barriers
from solvers.insertion.explain import MOST_REASONS
from solvers.insertion.request import (
    open_arcs,
    running_minutes,
    shut,
    usable_arcs,
    waypoints,
)
from solvers.railway import ExtraTrain, InputError, Problem, Scenario
from solvers.track.overlong import MOST_RUNNING_MIN, too_slow
from solvers.track.timetable import route_via
from solvers.track.track import Arcs, Mask, Track
from solvers.words import listed

# Another route is the fastest if the track used so far takes this many times as long.
_AVOIDANCE = 1.6


def routes_to_try(track: Track, scenario: Scenario, train: ExtraTrain) -> list[Arcs]:
    """The fastest route, the fastest around closures that end, and a different one."""
    stations, minutes = waypoints(track, train), running_minutes(track, train.type)

    def fastest(usable: Mask, avoiding: Arcs = ()) -> Arcs:
        length = np.where(usable, minutes, np.inf)
        length[list(avoiding)] *= _AVOIDANCE
        return route_via(track, stations, length)

    usable = open_arcs(track, scenario, train.type, ever=True)
    if first := fastest(usable):
        around = fastest(open_arcs(track, scenario, train.type, ever=False))
        routes = list(dict.fromkeys(filter(None, (first, around, fastest(usable, first)))))
    elif closed := fastest(usable_arcs(track, train.type)):
        # The search then finds how far the train gets, and which closure stops it.
        routes = [closed]
    else:
        raise InputError([_no_route(track, scenario, train)])
    if sane := [arcs for arcs in routes if minutes[list(arcs)].sum() <= MOST_RUNNING_MIN]:
        return sane
    raise InputError([too_slow(track, "The extra train", train.type, routes[0])])


def route_around(track: Track, scenario: Scenario, train: ExtraTrain, arcs: Iterable[int]) -> Arcs:
    """The fastest route without some arcs. It is empty if there is none of a sane length."""
    minutes = running_minutes(track, train.type)
    length = np.where(open_arcs(track, scenario, train.type, ever=True), minutes, np.inf)
    length[list(arcs)] = np.inf
    route = route_via(track, waypoints(track, train), length)
    return route if minutes[list(route)].sum() <= MOST_RUNNING_MIN else ()


def _no_route(track: Track, scenario: Scenario, train: ExtraTrain) -> Problem:
    case, stations = track.case, waypoints(track, train)
    closures = [closure for closure in shut(case, scenario) if not closure.is_timed]
    reasons = listed(barriers(track, train, closures), MOST_REASONS)
    anywhere = np.where(track.runnable, track.km, np.inf)
    for leg in pairwise(stations):
        if leg[0] != leg[1] and not route_via(track, leg, anywhere):
            start, end = (case.stations[station].label for station in leg)
            cause = f"{start} and {end} are not connected: no line leads from the one to the other."
            remedy = "Choose other stations, or add the missing segments."
            return Problem(f"{cause} {reasons}." if reasons else cause, remedy)
    cause = f"No route is open to a {case.train_type[train.type].label} train: {reasons}."
    has_room = route_via(
        track, stations, np.where(track.passable(track.usual_capacity > 0), anywhere, np.inf)
    )
    return Problem(cause, "Choose another train type." if has_room else "Raise the capacity.")
