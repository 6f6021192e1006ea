"""The network with each chain of plain stations merged into one link.

On real track most points only join two segments, so this shrinks every route search severalfold.
"""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import yen

from solvers.track.track import CASES_KEPT, Arcs, Floats, Ints, Mask, Track


class Links:
    """Directed links between *nodes*: junctions, ends of line, and the stations asked for."""

    def __init__(self, track: Track, keep: Iterable[int]) -> None:
        self.track = track
        self._arcs, is_junction = _chains(track)
        is_node = is_junction.copy()
        is_node[list(keep)] = True
        self._starts = np.flatnonzero(is_node[track.tail[self._arcs]])
        self._bounds = np.append(self._starts, len(self._arcs))
        self.count = len(self._starts)
        self.node_count = int(is_node.sum())
        self.node: Ints = np.cumsum(is_node) - 1
        """The node of each station that is one."""
        self.tail: Ints = self.node[track.tail[self._arcs[self._starts]]]
        self.head: Ints = self.node[track.head[self._arcs[self._bounds[1:] - 1]]]

    def total(self, per_arc: Floats) -> Floats:
        """The sum of some value over each link's arcs."""
        return np.add.reduceat(per_arc[self._arcs], self._starts)

    def arcs(self, links: Iterable[int]) -> Arcs:
        """The arcs along some links."""
        bounds = self._bounds
        pieces = [self._arcs[bounds[link] : bounds[link + 1]] for link in links]
        return tuple(np.concatenate(pieces).tolist()) if pieces else ()

    def slots(self) -> sparse.csr_array:
        """A links-by-slots matrix of what a link takes up, leaving out the station it starts at."""
        entries = np.ones(len(self._arcs)), self._arcs, self._bounds
        link_arcs = sparse.csr_array(entries, shape=(self.count, self.track.arc_count))
        return link_arcs @ self.track.arc_slots


def shortest_routes(
    track: Track, origin: int, destination: int, length: Floats, count: int
) -> list[Arcs]:
    """Up to `count` routes that pass no station twice, shortest first (Yen 1971).

    `length` is per arc, and infinite where an arc cannot be used.
    """
    if origin == destination:
        return []
    links = Links(track, (origin, destination))
    link_length = links.total(length)
    usable = np.flatnonzero(np.isfinite(link_length))
    # Each link becomes a vertex of its own, which tells parallel links apart.
    middle = links.node_count + usable
    tails, heads = np.append(links.tail[usable], middle), np.append(middle, links.head[usable])
    halves = np.tile(link_length[usable] / 2 + 1e-9, 2)
    size = links.node_count + links.count
    graph = sparse.csr_array(
        (halves, (tails.astype(np.int32), heads.astype(np.int32))), (size,) * 2
    )
    source, target = links.node[origin], links.node[destination]

    routes = []
    for previous in yen(graph, source, target, count, return_predecessors=True)[1]:
        path, vertex = [], target
        while vertex != source:
            path.append(previous[vertex] - links.node_count)
            vertex = previous[previous[vertex]]
        routes.append(links.arcs(reversed(path)))
    return routes


@lru_cache(maxsize=CASES_KEPT)
def _chains(track: Track) -> tuple[Ints, Mask]:
    """All arcs, in chains that run from junction to junction; and the junctions."""
    station_count = len(track.case.stations)
    is_junction = np.bincount(track.tail, minlength=station_count) != 2
    # A plain station has two outgoing arcs, so their sum less the one leading back is the other.
    outgoing = np.bincount(track.tail, np.arange(track.arc_count), station_count).astype(np.intp)
    onward = (outgoing[track.head] - (np.arange(track.arc_count) ^ 1)).tolist()
    head, tail, junction = track.head.tolist(), track.tail.tolist(), is_junction.tolist()

    order: list[int] = []
    seen = [False] * (track.arc_count // 2)
    # Arcs that are left once every junction has been tried lie on rings, which need one made.
    for arc in (*np.flatnonzero(is_junction[track.tail]).tolist(), *range(0, track.arc_count, 2)):
        if seen[arc >> 1]:
            continue
        junction[tail[arc]] = True
        while True:
            seen[arc >> 1] = True
            order.append(arc)
            if junction[head[arc]]:
                break
            arc = onward[arc]
    forward = np.array(order, dtype=np.intp)
    return np.append(forward, forward[::-1] ^ 1), np.array(junction, dtype=bool)
