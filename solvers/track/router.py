"""One train's cheapest route, counting the stops it misses and the minutes it is late.

Neither is a sum over segments. For the stops, the network is copied into *layers*: in layer `k` the
train heads for stop `k`, and in the last for its destination. Reaching a stop lets it hop to any
later layer, paying for the stops it leaves out. A path through the layers is then a route, which
may pass a station twice, and its length includes the stops missed.

Lateness is `max(0, minutes - planned)`. One of the two sides of that maximum nearly always settles
it with a plain shortest path; where neither does, a search over (cost, minutes) labels does.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from math import inf

import numpy as np

from solvers.track.graph import Graph, Path
from solvers.track.link_graph import LinkGraph
from solvers.track.track import Arcs, Floats
from solvers.track.traffic import Journey

# The label search is exponential at worst. Past this size it settles for a bound.
_MOST_LABELS = 20_000
_MINUTE_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Charges:
    """What a train pays. A link that it cannot use costs infinity."""

    per_link: Floats
    per_minute: float
    per_stop: float

    def plus(self, tolls: Floats) -> "Charges":
        return Charges(self.per_link + tolls, self.per_minute, self.per_stop)


@dataclass(frozen=True)
class FoundRoute:
    arcs: Arcs
    bound: float
    """No route costs less. It is this route's own cost unless the search was cut short."""


class Router:
    """The layered graph of one journey. Its vertices are *states*, and its edges *moves*."""

    def __init__(self, links: LinkGraph, journey: Journey) -> None:
        self._links, self._journey = links, journey
        layers, width = len(journey.stops) + 1, links.node_count
        self.source = layers * width
        self.target = self.source - width + int(links.node[journey.destination])

        hops = np.array(list(self._hops()), dtype=np.intp).reshape(-1, 3)
        offsets = width * np.arange(layers)[:, None]
        self.tail = np.append(links.tail + offsets, hops[:, 0])
        self.head = np.append(links.head + offsets, hops[:, 1])
        self.link = np.append(np.tile(np.arange(links.count), layers), np.full(len(hops), -1))
        """The link that each move runs on, or -1 for a hop."""
        self._layers, self._skipped = layers, hops[:, 2]
        self._graph = Graph(self.tail, self.head, self.source + 1)

    def _hops(self) -> Iterator[tuple[int, int, int]]:
        """The moves between layers: from which state, to which, and how many stops they skip."""
        journey, width = self._journey, self._links.node_count
        goals = (*journey.stops, journey.destination)
        for served, here in enumerate((journey.origin, *journey.stops), -1):
            node = int(self._links.node[here])
            state = self.source if served < 0 else served * width + node
            skipped = 0
            for layer in range(served + 1, len(goals)):
                # Otherwise a round trip would be over before it began.
                if served >= 0 or goals[layer] != here:
                    yield state, layer * width + node, skipped
                skipped += goals[layer] != here

    @cached_property
    def minutes(self) -> Floats:
        """Each move's running time."""
        per_link = self._links.total(self._journey.minutes(self._links.track))
        return np.asarray(np.append(per_link, 0.0)[self.link])

    def weights(self, charges: Charges) -> Floats:
        """Each move's cost, apart from lateness."""
        on_hops = charges.per_stop * self._skipped
        return np.concatenate([*[charges.per_link] * self._layers, on_hops])

    def allowance(self, charges: Charges) -> float | None:
        """The minutes after which lateness is charged, or None if it never is."""
        return self._journey.planned_min if charges.per_minute else None

    def arcs(self, moves: list[int]) -> Arcs:
        links = self.link[moves]
        return self._links.arcs(links[links >= 0].tolist())

    def best(self, charges: Charges, limit: float = inf) -> FoundRoute | None:
        """The cheapest route, or None if all cost more than `limit`."""
        weights, allowance = self.weights(charges), self.allowance(charges)
        if allowance is not None:
            credit = charges.per_minute * allowance
            hurried = self._shortest(weights + charges.per_minute * self.minutes, limit + credit)
            if hurried is None:
                return None
            moves, cost = hurried
            if self.minutes[moves].sum() >= allowance - _MINUTE_TOLERANCE:
                return FoundRoute(self.arcs(moves), cost - credit)

        relaxed = self._shortest(weights, limit)
        if relaxed is None:
            return None
        moves, cost = relaxed
        if allowance is None or self.minutes[moves].sum() <= allowance + _MINUTE_TOLERANCE:
            return FoundRoute(self.arcs(moves), cost)
        return self._search_labels(weights, charges.per_minute, allowance, limit, fallback=moves)

    def least_through(self, charges: Charges) -> Floats:
        """For each move, a lower bound on the cost of any route that makes it."""

        def through(weights: Floats) -> Floats:
            so_far = self._graph.distances_from(self.source, weights)
            return np.asarray(so_far[self.tail] + weights + self._to_go(weights)[self.head])

        weights, allowance = self.weights(charges), self.allowance(charges)
        if allowance is None:
            return through(weights)
        hurried = through(weights + charges.per_minute * self.minutes)
        return np.maximum(through(weights), hurried - charges.per_minute * allowance)

    def _to_go(self, weights: Floats) -> Floats:
        return self._graph.distances_to(self.target, weights)

    def _shortest(self, weights: Floats, limit: float) -> Path | None:
        return self._graph.paths(weights, [(self.source, self.target, limit)])[0]

    def _search_labels(
        self,
        weights: Floats,
        per_minute: float,
        allowance: float,
        limit: float,
        fallback: list[int],
    ) -> FoundRoute | None:
        """A* over labels that hold the cost so far both without and with the price of time."""
        hurried_weights = weights + per_minute * self.minutes
        plain_to_go = self._to_go(weights).tolist()
        hurried_to_go = (self._to_go(hurried_weights) - per_minute * allowance).tolist()
        head = self.head.tolist()
        plain_step, hurried_step = weights.tolist(), hurried_weights.tolist()

        kept: dict[int, list[tuple[float, float]]] = defaultdict(list)
        queue: list[tuple[float, float, float, int, tuple[int, ...]]] = [(0, 0, 0, self.source, ())]
        for _ in range(_MOST_LABELS):
            if not queue:
                return None
            estimate, plain, hurried, state, moves = heappop(queue)
            if state == self.target:
                return FoundRoute(self.arcs(list(moves)), estimate)
            if any(p <= plain and h <= hurried for p, h in kept[state]):
                continue
            kept[state].append((plain, hurried))
            for move in self._graph.leaving(state).tolist():
                p, h, onward = plain + plain_step[move], hurried + hurried_step[move], head[move]
                least = max(p + plain_to_go[onward], h + hurried_to_go[onward])
                if least < inf and least <= limit:
                    heappush(queue, (least, p, h, onward, (*moves, move)))
        return FoundRoute(self.arcs(fallback), estimate)


class Routers:
    """Routes for many journeys. Those that only need a shortest path share graph and trees."""

    def __init__(self, links: LinkGraph) -> None:
        self._links = links
        self._graph = Graph(links.tail, links.head, links.node_count)
        self._routers: dict[Journey, Router] = {}

    def __getitem__(self, journey: Journey) -> Router:
        if journey not in self._routers:
            self._routers[journey] = Router(self._links, journey)
        return self._routers[journey]

    def best(
        self, journeys: Sequence[Journey], charges: Charges, limits: Sequence[float]
    ) -> list[FoundRoute | None]:
        """Each journey's cheapest route, or None if all cost more than its limit."""
        found: list[FoundRoute | None] = [None] * len(journeys)
        node, trips = self._links.node.item, {}
        for i, (journey, limit) in enumerate(zip(journeys, limits, strict=True)):
            can_be_late = charges.per_minute and journey.planned_min is not None
            if can_be_late or journey.stops or journey.origin == journey.destination:
                found[i] = self[journey].best(charges, limit)
            else:
                trips[i] = node(journey.origin), node(journey.destination), limit
        paths = self._graph.paths(charges.per_link, list(trips.values())) if trips else []
        for i, path in zip(trips, paths, strict=True):
            if path:
                found[i] = FoundRoute(self._links.arcs(path[0]), path[1])
        return found
