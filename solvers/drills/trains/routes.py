"""Routes for a trainee to choose from. They are found by distance, and know nothing of costs."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise, permutations, product

import numpy as np

from solvers.drills.drill import refusal
from solvers.drills.trains.rules import DrillRules
from solvers.track.link_graph import shortest_routes
from solvers.track.timetable import route_via
from solvers.track.track import Arcs, Floats, Mask

MOST_WAYPOINTS = 4
_MOST_ROUTES = 6
_SHORTEST = 3
# On real track the shortest routes are near-copies, so others are sought with used track longer.
_AVOIDANCE = 1.5


def listed_routes(rules: DrillRules, train: str) -> list[Arcs]:
    """Its own route if open, one that serves all its stops, and others; the shortest first."""
    track, usable, planned = rules.track, rules.usable(train), rules.planned(train)
    behind, (start, end) = rules.behind(train), _ends(rules, train)
    has_room = rules.free > 0
    has_room[np.setdiff1d(track.slots(planned), rules.slots(train, planned))] = True

    def shortest(length: Floats, count: int) -> list[Arcs]:
        return [behind + arcs for arcs in shortest_routes(track, start, end, length, count)]

    length, roomy = _km(rules, usable), _km(rules, usable & track.passable(has_room))
    planned_fits = planned and track.passable(has_room)[list(planned)].all()
    found = [planned] if planned_fits and len(rules.slots(train, planned)) else []
    stops = [stop for stop in rules.journey(train).stops if stop not in track.stations(behind)]
    serving = route_via(track, [start, *stops, end], roomy) if stops else ()
    if track.stations(serving).count(end) == 1:
        found.append(behind + serving)
    found += [*shortest(length, 1), *shortest(roomy, _SHORTEST)]
    for _ in range(_MOST_ROUTES):
        roomy[[arc for arcs in found[-1:] for arc in arcs]] *= _AVOIDANCE
        found += shortest(roomy, 1)
    # Routes that read the same and have the same room are one choice to a trainee.
    distinct: dict[tuple[str, float], Arcs] = {}
    for arcs in found:
        room = rules.free[rules.slots(train, arcs)].min(initial=np.inf)
        distinct.setdefault((rules.way(train, arcs), room), arcs)
    return sorted(
        list(distinct.values())[:_MOST_ROUTES], key=lambda arcs: track.km[list(arcs)].sum()
    )


def route_through(rules: DrillRules, train: str, places: Sequence[tuple[str, str]]) -> Arcs:
    """The shortest open route over some places in any order. A place is a kind and an id."""
    track, usable = rules.track, rules.usable(train)
    length, (start, end) = _km(rules, usable), _ends(rules, train)

    @cache
    def leg(here: int, there: int) -> list[Arcs]:
        return [()] if here == there else shortest_routes(track, here, there, length, 1)

    ways = [_ways_over(rules, train, usable, *place) for place in places[-MOST_WAYPOINTS:]]
    routes = []
    for steps in (steps for order in permutations(ways) for steps in product(*order)):
        stops = [(start, (), start), *steps, (end, (), end)]
        legs = [(leg(a[2], b[0]), b[1]) for a, b in pairwise(stops)]
        if all(between for between, _ in legs):
            routes.append(tuple(arc for between, over in legs for arc in (*between[0], *over)))
    if not any(routes):
        raise refusal(f"No open line takes {train} that way.", "Choose another place.")
    return rules.behind(train) + min(filter(None, routes), key=lambda r: length[list(r)].sum())


def _km(rules: DrillRules, usable: Mask) -> Floats:
    return np.where(usable, rules.track.km + 1e-6, np.inf)


def _ends(rules: DrillRules, train: str) -> tuple[int, int]:
    journey, behind = rules.journey(train), rules.behind(train)
    return rules.track.stations(behind)[-1] if behind else journey.origin, journey.destination


def _ways_over(
    rules: DrillRules, train: str, usable: Mask, kind: str, name: str
) -> list[tuple[int, Arcs, int]]:
    """Each way to pass a place: the station before, the arcs, and the station after."""
    track, case = rules.track, rules.case
    if name not in (case.station if kind == "station" else case.segment):
        raise refusal(f'The drill has no {kind} "{name}".', "Reload the page.")
    if kind == "station":
        return [(track.station_number[name], (), track.station_number[name])]
    first = 2 * track.segment_number[name]
    if arcs := [arc for arc in (first, first + 1) if usable[arc]]:
        return [(int(track.tail[arc]), (arc,), int(track.head[arc])) for arc in arcs]
    why = case.train_type[case.train[train].type].barred_from(case.segment[name]) or "is closed"
    raise refusal(f"{case.segment_label(name)} {why}.", f"Send {train} another way.")
