"""The paper's list of shortest routes (Meng and Cui, section 3.3). It is for people to read.

The solver does not use it: on real track the shortest routes are near-copies of each other.
"""

from dataclasses import dataclass
from math import inf

import numpy as np
from scipy import sparse

from solvers.milp import Budget, LiveModel
from solvers.railway import Case, InputError, Problem, Scenario
from solvers.repathing.model import Model
from solvers.track.landmarks import via
from solvers.track.link_graph import shortest_routes
from solvers.track.master import RouteColumn
from solvers.track.track import Floats, Mask, count_matrix

_MOST_ROUTES = 12
_USUAL_ROUTES = 3


@dataclass(frozen=True, kw_only=True)
class ListedRoute:
    segments: tuple[str, ...]
    via: str
    length_km: float
    detour_rate: float
    """How much longer it is than the shortest route with nothing closed, as a share of that."""
    capacity: float
    """The trains that it could take if no others ran. It may be infinite."""
    summed_capacity: float
    """The paper's sum over this route and those before it, which counts shared track twice."""
    joint_capacity: float
    """The trains that this route and those before it can really take together."""
    cost: float
    """For one train, under the scenario's weights."""


def list_routes(
    case: Case, scenario: Scenario, train: str, required: int | None = None
) -> list[ListedRoute]:
    """List a train's shortest open routes, until their capacities add up to `required`.

    Args:
        case: The railway and its trains.
        scenario: The closures and prices.
        train: The train's id.
        required: None is twice the trains with the same origin and destination, as in the paper,
            and the list then goes on to three routes regardless.

    Returns:
        Twelve routes at most, the shortest first.

    Raises:
        InputError: The train, or something that the scenario names, is not in the case.
    """
    if train not in case.train:
        raise InputError([Problem(f'The case has no train "{train}".', "Use a train's id.")])
    model = Model(case, scenario)
    track, journey = model.track, model.traffic.journey(model.traffic.number[train])
    fewest = 1
    if required is None:
        ends = case.train[train].origin, case.train[train].destination
        required = 2 * sum(t.count for t in case.trains if (t.origin, t.destination) == ends)
        fewest = _USUAL_ROUTES

    def shortest(usable: Mask, count: int) -> list[RouteColumn]:
        length = np.where(usable & track.allowed(journey.type), track.km, inf)
        found = shortest_routes(track, journey.origin, journey.destination, length, count)
        return [model.route(journey, arcs) for arcs in found]

    routes = shortest(track.passable(model.capacity > 0), _MOST_ROUTES)
    least_km = sum(track.km[list(route.arcs)].sum() for route in shortest(track.runnable, 1))
    listed: list[ListedRoute] = []
    summed, prices = 0.0, model.prices()
    for number, route in enumerate(routes, 1):
        length_km = float(track.km[list(route.arcs)].sum())
        capacity = float(model.capacity[route.slots].min())
        summed += capacity
        listed.append(
            ListedRoute(
                segments=track.segment_ids(route.arcs),
                via=via(track, journey.planned, route.arcs),
                length_km=length_km,
                detour_rate=float(length_km / least_km - 1) if least_km else 0.0,
                capacity=capacity,
                summed_capacity=summed,
                joint_capacity=inf if summed == inf else _joint(routes[:number], model.capacity),
                cost=route.cost(prices),
            )
        )
        if summed >= required and number >= fewest:
            break
    return listed


def _joint(routes: list[RouteColumn], capacity: Floats) -> float:
    """The most whole trains that fit on the routes at once."""
    use = count_matrix([route.slots for route in routes], len(capacity))
    slots = np.flatnonzero((use.sum(axis=0) > 0) & np.isfinite(capacity))
    packing = LiveModel()
    packing.add_columns(np.full(len(routes), -1.0), sparse.csc_array((0, len(routes))))
    packing.add_rows(np.full(len(slots), -inf), capacity[slots], use[:, slots].T)
    return float(round(-packing.solve_whole(Budget(inf)).bound))
