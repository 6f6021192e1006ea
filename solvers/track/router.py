"""One train's cheapest route, counting the stops it misses and the minutes it is late.

Neither is a sum over segments. For the stops, a train sets out owing the price of them all, and
is paid back each one that it serves in turn. It may pass a station twice to do so.

Lateness is `max(0, minutes - planned)`. One of the two sides of that maximum nearly always settles
it with a single search; where neither does, a search over (cost, minutes) labels does.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from heapq import heappop, heappush
from itertools import count
from math import inf

import numpy as np

from solvers.milp import Budget
from solvers.track.graph import Graph, Path
from solvers.track.journey_graph import JourneyGraph
from solvers.track.link_graph import LinkGraph
from solvers.track.track import Arcs, Floats
from solvers.track.traffic import Journey

# The label search is exponential at worst. Past this size it settles for a bound.
_MOST_LABELS = 20_000
_MINUTE_TOLERANCE = 1e-7
_ROUNDING = 1e-9
_ROUTERS_KEPT = 1024

_Trail = tuple[int, "_Trail"] | None
"""The last edge of a way, and the way before it."""


@dataclass(frozen=True)
class Charges:
    """What a train pays. A link that it cannot use costs infinity."""

    per_link: Floats
    per_minute: float
    per_stop: float

    def plus(self, tolls: Floats) -> "Charges":
        return Charges(self.per_link + tolls, self.per_minute, self.per_stop)

    def allowance(self, journey: Journey) -> float | None:
        """The minutes after which lateness is charged, or None if it never is."""
        return journey.planned_min if self.per_minute else None


@dataclass(frozen=True)
class FoundRoute:
    arcs: Arcs
    """Empty if the search was cut short before it had a route within its limit."""
    bound: float
    """No route costs less."""
    is_cheapest: bool = True
    """Whether the bound is this route's own cost. If not, the search was cut short."""


_NOT_SEARCHED = FoundRoute((), 0.0, is_cheapest=False)


class Router:
    """Searches for one journey."""

    def __init__(
        self, links: LinkGraph, journey: Journey, graph: JourneyGraph | None = None
    ) -> None:
        """Journeys with the same stations can share a `graph`."""
        self._links, self.journey = links, journey
        self.graph = graph or JourneyGraph(links, journey.stations)
        self._starts_with_labels = False
        """Whether only labels settled the last search. The next is then likely to need them too."""

    @cached_property
    def minutes(self) -> Floats:
        """The train's running time on each edge."""
        return self.graph.total(self._links.total(self.journey.minutes(self._links.track)))

    def best(
        self, charges: Charges, limit: float = inf, *, quick: bool = False
    ) -> FoundRoute | None:
        """The cheapest route, or None if all cost more than `limit`.

        A `quick` search gives the better of the two sides' routes, rather than go on with labels.
        """
        graph, per_stop, per_minute = self.graph, charges.per_stop, charges.per_minute
        weights, allowance = graph.total(charges.per_link), charges.allowance(self.journey)
        if graph.origin == graph.destination:
            return self._search_labels(weights, charges, limit, fallback=())
        if allowance is None:
            path = self._shortest(weights, per_stop, limit)
            return FoundRoute(graph.arcs(path[0]), path[1]) if path else None
        if self._starts_with_labels and not quick and limit < inf:
            found = self._search_labels(weights, charges, limit, fallback=())
            if found is None or found.is_cheapest:
                return found

        bounds, routes = [], []
        for price, side in ((per_minute, 1), (0.0, -1)):
            credit = price * allowance
            if not (
                path := self._shortest(weights + price * self.minutes, per_stop, limit + credit)
            ):
                return None
            edges, bound = path[0], path[1] - credit
            wrong_side_min = side * (allowance - self.minutes[edges].sum())
            if wrong_side_min <= _MINUTE_TOLERANCE:
                return FoundRoute(graph.arcs(edges), bound)
            bounds.append(bound)
            routes.append((bound + per_minute * wrong_side_min, edges))
        cost, edges = min(routes)
        arcs = graph.arcs(edges) if cost <= limit else ()
        if quick:
            return FoundRoute(arcs, max(bounds), is_cheapest=False)
        found = self._search_labels(weights, charges, limit, fallback=arcs)
        self._starts_with_labels = found is None or found.is_cheapest
        return found

    def _shortest(self, weights: Floats, per_stop: float, limit: float) -> Path | None:
        """A* to each stop in turn, with one queue for them all.

        Once the cheapest way to a stop is known, the stop's price comes off it and the search goes
        on from there as well. The ways that leave the stop out are still in the queue.
        """
        graph = self.graph
        to_go = graph.distances_to(graph.destination, weights).tolist()
        first_edge, head, weight = graph.first_edge.data, graph.head.data, weights.data
        goals = [*(graph.stops if per_stop else ()), graph.destination]
        cost, trail = [inf] * graph.node_count, list[_Trail]([None] * graph.node_count)
        cost[graph.origin] = per_stop * (len(goals) - 1)
        queue = [(cost[graph.origin] + to_go[graph.origin], graph.origin)]
        ceiling = min(limit, queue[0][0])

        for stops_left, goal in zip(reversed(range(len(goals))), goals, strict=True):
            if (beyond := to_go[goal]) == inf:
                continue
            hopeless = ceiling + per_stop * stops_left
            hopeless += _ROUNDING * (1 + abs(hopeless))
            while queue and hopeless >= queue[0][0] < cost[goal] + beyond:
                estimate, here = heappop(queue)
                if (so_far := cost[here]) + to_go[here] < estimate:
                    continue
                for edge in range(first_edge[here], first_edge[here + 1]):
                    if (onward := so_far + weight[edge]) < cost[there := head[edge]]:
                        cost[there], trail[there] = onward, (edge, trail[here])
                        heappush(queue, (onward + to_go[there], there))
            if stops_left and cost[goal] < inf:
                cost[goal] -= per_stop
                heappush(queue, (cost[goal] + beyond, goal))
                ceiling = min(ceiling, cost[goal] + beyond)
        least = cost[graph.destination]
        return (_edges(trail[graph.destination]), least) if limit >= least < inf else None

    def _to_go(self, weights: Floats, per_stop: float) -> Floats:
        """The least cost from each node (columns), with each number of stops behind (rows)."""
        stops = self.graph.stops
        to_go = self.graph.distances_to([*stops, self.graph.destination], weights)
        for k, stop in reversed(list(enumerate(stops))):
            to_go[k] = np.minimum(to_go[k] + to_go[k + 1, stop], to_go[k + 1] + per_stop)
        return to_go

    def _search_labels(
        self, weights: Floats, charges: Charges, limit: float, fallback: Arcs
    ) -> FoundRoute | None:
        """A* over labels that hold the cost so far both without and with the price of time.

        A label's state is its node, the number of stops behind it, and whether it may end: a round
        trip must first serve a stop elsewhere, or it would be over before it began.
        """
        graph, per_stop, allowance = self.graph, charges.per_stop, charges.allowance(self.journey)
        per_minute = 0.0 if allowance is None else charges.per_minute
        hurried_weights, credit = weights + per_minute * self.minutes, per_minute * (allowance or 0)
        if limit < inf:
            # The searches from each stop need not go where the limit is passed with no stop missed.
            least = np.maximum(
                graph.least_through(weights), graph.least_through(hurried_weights) - credit
            )
            barred = np.where(least > limit + _ROUNDING * (1 + abs(limit) + credit), inf, 0)
            weights, hurried_weights = weights + barred, hurried_weights + barred
        plain_to_go = self._to_go(weights, per_stop).item
        hurried_to_go = self._to_go(hurried_weights, per_stop).item
        first_edge, head = graph.first_edge.data, graph.head.data
        plain_step, hurried_step = weights.data, hurried_weights.data
        calls_at = defaultdict(list)
        for k, stop in enumerate(graph.stops):
            calls_at[stop].append(k)

        kept: dict[tuple[int, int, bool], list[tuple[float, float]]] = defaultdict(list)
        queue: list[tuple[float, int, tuple[int, int, bool], float, float, _Trail]] = []
        newest_first = count(0, -1)

        def reach(state: tuple[int, int, bool], plain: float, hurried: float, way: _Trail) -> None:
            node, behind, _ = state
            least = max(
                plain + plain_to_go(behind, node), hurried + hurried_to_go(behind, node) - credit
            )
            if limit >= least < inf:
                heappush(queue, (least, next(newest_first), state, plain, hurried, way))

        reach((graph.origin, 0, graph.origin != graph.destination), 0.0, 0.0, None)
        for _ in range(_MOST_LABELS):
            if not queue:
                return None
            estimate, _, state, plain, hurried, way = heappop(queue)
            node, behind, may_end = state
            if node == graph.destination and may_end:
                if not (owed := per_stop * (len(graph.stops) - behind)):
                    return FoundRoute(graph.arcs(_edges(way)), estimate)
                reach((node, len(graph.stops), True), plain + owed, hurried + owed, way)
            if any(p <= plain and h <= hurried for p, h in kept[state]):
                continue
            kept[state].append((plain, hurried))
            for k in calls_at.get(node, ()):
                if k >= behind:
                    owed, has_left = per_stop * (k - behind), may_end or node != graph.origin
                    reach((node, k + 1, has_left), plain + owed, hurried + owed, way)
            for edge in range(first_edge[node], first_edge[node + 1]):
                onward = head[edge], behind, may_end
                reach(onward, plain + plain_step[edge], hurried + hurried_step[edge], (edge, way))
        return FoundRoute(fallback, estimate, is_cheapest=False)


def _edges(trail: _Trail) -> list[int]:
    edges = []
    while trail:
        edge, trail = trail
        edges.append(edge)
    return edges[::-1]


class Routers:
    """Routes for many journeys. Those that only need a shortest path share graph and trees."""

    def __init__(self, links: LinkGraph) -> None:
        self._links = links
        self._graph = Graph(links.tail, links.head, links.node_count)
        graph_of = lru_cache(_ROUTERS_KEPT)(partial(JourneyGraph, links))
        self.of = lru_cache(_ROUTERS_KEPT)(lambda j: Router(links, j, graph_of(j.stations)))

    def best(
        self,
        journeys: Sequence[Journey],
        charges: Charges,
        limits: Sequence[float],
        budget: Budget | None = None,
        *,
        quick: bool = False,
    ) -> list[FoundRoute | None]:
        """Each journey's cheapest route, or None if all cost more than its limit.

        Once the budget is spent, no journey gets a search of its own.
        """
        found: list[FoundRoute | None] = [None] * len(journeys)
        node, trips = self._links.node.item, {}
        for i, (journey, limit) in enumerate(zip(journeys, limits, strict=True)):
            can_be_late = charges.allowance(journey) is not None
            if can_be_late or journey.stops or journey.origin == journey.destination:
                is_out_of_time = budget and budget.is_spent
                found[i] = (
                    _NOT_SEARCHED
                    if is_out_of_time
                    else self.of(journey).best(charges, limit, quick=quick)
                )
            else:
                trips[i] = node(journey.origin), node(journey.destination), limit
        paths = self._graph.paths(charges.per_link, list(trips.values())) if trips else []
        for i, path in zip(trips, paths, strict=True):
            if path:
                found[i] = FoundRoute(self._links.arcs(path[0]), path[1])
        return found
