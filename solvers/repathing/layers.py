"""A journey's network in *layers*, which makes the stops that it misses a sum over edges.

In layer `k` the train heads for stop `k`, and in the last for its destination. Reaching a stop lets
it hop to any later layer, paying for the stops it leaves out. A path through the layers is then a
route, which may pass a station twice.
"""

from collections.abc import Iterator

import numpy as np

from solvers.track.graph import Graph
from solvers.track.router import Charges, Router
from solvers.track.track import Arcs, Floats


class Layers:
    """Its vertices are *states*, and its edges *moves*."""

    def __init__(self, router: Router) -> None:
        self._graph = graph = router.graph
        self._journey = router.journey
        layers, width = len(graph.stops) + 1, graph.node_count
        self.source = layers * width
        self.target = self.source - width + graph.destination

        hops = np.array(list(self._hops()), dtype=np.intp).reshape(-1, 3)
        offsets = width * np.arange(layers)[:, None]
        self.tail = np.append(graph.tail + offsets, hops[:, 0])
        self.head = np.append(graph.head + offsets, hops[:, 1])
        self._layers, self._skipped = layers, hops[:, 2].astype(float)
        self.minutes = self._per_move(router.minutes, np.zeros(len(hops)))
        """Each move's running time."""

    def _hops(self) -> Iterator[tuple[int, int, int]]:
        """The moves between layers: from which state, to which, and how many stops they skip."""
        graph, width = self._graph, self._graph.node_count
        goals = (*graph.stops, graph.destination)
        for served, here in enumerate((graph.origin, *graph.stops), -1):
            state = self.source if served < 0 else served * width + here
            skipped = 0
            for layer in range(served + 1, len(goals)):
                # Otherwise a round trip would be over before it began.
                if served >= 0 or goals[layer] != here:
                    yield state, layer * width + here, skipped
                skipped += goals[layer] != here

    def _per_move(self, per_edge: Floats, per_hop: Floats) -> Floats:
        return np.concatenate([*[per_edge] * self._layers, per_hop])

    def weights(self, charges: Charges) -> Floats:
        """Each move's cost, apart from lateness."""
        return self._per_move(self._graph.total(charges.per_link), charges.per_stop * self._skipped)

    def arcs(self, moves: list[int]) -> Arcs:
        """What some moves run on. A hop runs on nothing."""
        edges = len(self._graph.tail)
        return self._graph.arcs(move % edges for move in moves if move < edges * self._layers)

    def least_through(self, charges: Charges) -> Floats:
        """For each move, a lower bound on the cost of any route that makes it."""
        graph = Graph(self.tail, self.head, self.source + 1)

        def through(weights: Floats) -> Floats:
            so_far = graph.distances_from(self.source, weights)
            to_go = graph.distances_to(self.target, weights)
            return np.asarray(so_far[self.tail] + weights + to_go[self.head])

        weights, allowance = self.weights(charges), charges.allowance(self._journey)
        if allowance is None:
            return through(weights)
        hurried = through(weights + charges.per_minute * self.minutes)
        return np.maximum(through(weights), hurried - charges.per_minute * allowance)
