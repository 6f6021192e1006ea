"""Shortest paths in a graph whose shape is fixed and whose weights change from search to search."""

from collections.abc import Sequence
from math import inf

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from solvers.track.track import Floats, Ints

Path = tuple[list[int], float]
"""A path's edges, and its length."""


class Graph:
    """Directed edges, of which several may join the same two vertices."""

    def __init__(self, tail: Ints, head: Ints, size: int) -> None:
        self._size = size
        self._order = np.argsort(ends := tail * size + head, kind="stable")
        ends = ends[self._order]
        # The search sees one edge for each pair of vertices: the lightest that joins them.
        is_first = np.diff(ends, prepend=-1) > 0
        self._firsts, self._pair = np.flatnonzero(is_first), np.cumsum(is_first) - 1
        self._pairs = ends[is_first]
        starts = np.append(0, np.bincount(self._pairs // size, minlength=size).cumsum())
        entries = np.zeros(len(self._pairs)), np.int32(self._pairs % size), np.int32(starts)
        self._matrix = sparse.csr_array(entries, shape=(size, size))

    def distances_from(self, source: int | list[int], weights: Floats) -> Floats:
        """To every vertex. Several sources give a row each."""
        return np.asarray(dijkstra(self._weighted(weights), indices=source))

    def distances_to(self, target: int, weights: Floats) -> Floats:
        return np.asarray(dijkstra(self._weighted(weights).T, indices=target))

    def paths(self, weights: Floats, trips: Sequence[tuple[int, int, float]]) -> list[Path | None]:
        """For each source, target and limit: the shortest path, unless it is longer than that.

        Trips with the same source share one tree.
        """
        tree_of = {source: i for i, source in enumerate({trip[0] for trip in trips})}
        lengths, previous = dijkstra(
            self._weighted(weights),
            indices=list(tree_of),
            return_predecessors=True,
            limit=max(0, *(limit for _, _, limit in trips)),
        )
        lightest = self._lightest(weights)
        paths: list[Path | None] = []
        for source, target, limit in trips:
            length = lengths.item(tree_of[source], target)
            if length > limit or length == inf:
                paths.append(None)
            else:
                pairs = self._trace(previous[tree_of[source]], target)
                paths.append((lightest[pairs].tolist(), length))
        return paths

    def _weighted(self, weights: Floats) -> sparse.csr_array:
        self._matrix.data = np.minimum.reduceat(weights[self._order], self._firsts)
        return self._matrix

    def _lightest(self, weights: Floats) -> Ints:
        """For each pair of vertices, the first edge that has the weight last searched with."""
        hits = np.flatnonzero(weights[self._order] == self._matrix.data[self._pair])[::-1]
        edges = np.empty(len(self._pairs), dtype=np.intp)
        edges[self._pair[hits]] = self._order[hits]
        return edges

    def _trace(self, previous: Ints, vertex: int) -> Ints:
        """The pairs of vertices on the way from a tree's root to `vertex`."""
        steps, before, size = [], previous.data, self._size
        while (tail := before[vertex]) >= 0:
            steps.append(tail * size + vertex)
            vertex = tail
        return self._pairs.searchsorted(steps[::-1])
