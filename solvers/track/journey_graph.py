"""The network as one journey sees it: junctions, and only its own stations between them.

A closure on a trunk line affects trains with thousands of stops in all, but each has a few dozen.
"""

from collections.abc import Iterable
from itertools import chain

import numpy as np

from solvers.track.graph import Graph
from solvers.track.link_graph import LinkGraph
from solvers.track.track import Arcs, Floats, Ints


class JourneyGraph:
    """Directed *edges*, each a run of links, in the order of the nodes that they leave."""

    def __init__(self, links: LinkGraph, stations: tuple[int, ...]) -> None:
        """`stations` are the origin, the stops and the destination."""
        self._links = links
        self._chained, is_junction = links.chains
        own = links.node[list(stations)]
        is_node = is_junction.copy()
        is_node[own] = True
        node = np.cumsum(is_node) - 1
        self.node_count = int(node[-1]) + 1
        places: list[int] = node[own].tolist()
        self.origin, self.stops, self.destination = places[0], places[1:-1], places[-1]

        self._starts = np.flatnonzero(is_node[links.tail[self._chained]])
        self._bounds = np.append(self._starts, links.count)
        tail = node[links.tail[self._chained[self._starts]]]
        head = node[links.head[self._chained[self._bounds[1:] - 1]]]
        self._order = np.argsort(tail, kind="stable")
        self.tail: Ints = tail[self._order]
        self.head: Ints = head[self._order]
        self.first_edge: Ints = np.append(0, np.bincount(tail, minlength=self.node_count).cumsum())
        """Where each node's edges start, and lastly the number of edges."""
        self._backwards = Graph(self.head, self.tail, self.node_count)

    def total(self, per_link: Floats) -> Floats:
        """The sum of some value over each edge's links."""
        return np.add.reduceat(per_link[self._chained], self._starts)[self._order]

    def links(self, edge: int) -> list[int]:
        run, bounds = self._order.item(edge), self._bounds.item
        along: list[int] = self._chained[bounds(run) : bounds(run + 1)].tolist()
        return along

    def arcs(self, edges: Iterable[int]) -> Arcs:
        return self._links.arcs(chain.from_iterable(map(self.links, edges)))

    def least_through(self, weights: Floats) -> Floats:
        """For each edge, the shortest way from the origin to the destination that takes it."""
        so_far = self._backwards.distances_to(self.origin, weights)
        return so_far[self.tail] + weights + self.distances_to(self.destination, weights)[self.head]

    def distances_to(self, nodes: int | list[int], weights: Floats) -> Floats:
        """From every node. Several targets give a row each."""
        return self._backwards.distances_from(nodes, weights)
