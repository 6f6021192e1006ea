"""The network without its dead ends, and with each chain of plain stations merged into one link.

On real track most points only join two segments, so this shrinks every route search severalfold.
"""

from collections.abc import Iterable
from functools import cached_property, lru_cache

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import yen

from solvers.track.track import CASES_KEPT, Arcs, Floats, Ints, Mask, Track


class LinkGraph:
    """Directed links between *nodes*: junctions, and the stations asked for.

    Dead ends that lead to none of those stations are left out, as no route between them goes there.
    """

    def __init__(self, track: Track, keep: Iterable[int]) -> None:
        self.track, kept = track, list(keep)
        is_live = _without_dead_ends(track, kept)
        arcs = np.flatnonzero(is_live[track.tail] & is_live[track.head])
        is_node = is_live & (np.bincount(track.tail[arcs], minlength=len(is_live)) != 2)
        is_node[kept] = True
        self._arcs, self._is_node = _in_chains(track, arcs, is_node), is_node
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
        along, bounds = self._as_lists
        arcs: list[int] = []
        for link in links:
            arcs += along[bounds[link] : bounds[link + 1]]
        return tuple(arcs)

    @cached_property
    def _as_lists(self) -> tuple[list[int], list[int]]:
        return self._arcs.tolist(), self._bounds.tolist()

    @cached_property
    def chains(self) -> tuple[Ints, Mask]:
        """All links in running order from junction to junction, and the nodes that are junctions.

        On a ring that no other line joins, every node counts as one.
        """
        track, is_junction = self.track, np.bincount(self.tail, minlength=self.node_count) != 2
        link_from = np.full(track.arc_count, -1)
        link_from[self._arcs[self._starts]] = np.arange(self.count)
        stations = self._is_node.copy()
        stations[self._is_node] = is_junction
        chained = link_from[_in_chains(track, self._arcs, stations)]
        chained = chained[chained >= 0]
        on_rings = np.setdiff1d(np.arange(self.count), chained, assume_unique=True)
        is_junction[self.tail[on_rings]] = True
        return np.append(chained, on_rings), is_junction

    @cached_property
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
    links = LinkGraph(track, (origin, destination))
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


def _in_chains(track: Track, arcs: Ints, is_node: Mask) -> Ints:
    """Some arcs, in the order of the chains that they form from node to node."""
    heads = track.head[arcs]
    # A plain station has two outgoing arcs, so their sum less the one leading back is the other.
    outgoing = np.bincount(track.tail[arcs], arcs, len(is_node)).astype(np.intp)
    ahead, steps = np.arange(track.arc_count), np.zeros(track.arc_count, dtype=np.intp)
    ahead[arcs] = np.where(is_node[heads], arcs, outgoing[heads] - (arcs ^ 1))
    steps[arcs] = ~is_node[heads]
    # Each pass doubles how far an arc looks ahead, until it sees the last arc of its chain.
    for _ in range(len(arcs).bit_length()):
        if not (further := steps[ahead]).any():
            break
        ahead, steps = ahead[ahead], steps + further
    arcs = arcs[is_node[track.head[ahead[arcs]]]]  # A ring without a node has no last arc.
    return arcs[np.argsort(ahead[arcs] * track.arc_count - steps[arcs])]


def _without_dead_ends(track: Track, keep: list[int]) -> Mask:
    """The stations on no dead end, and those on the way to any of `keep`."""
    way_out = _ways_out(track)
    is_live = way_out < 0
    for start in keep:
        station = start
        while not is_live[station]:
            is_live[station], station = True, way_out[station]
    return is_live


@lru_cache(maxsize=CASES_KEPT)
def _ways_out(track: Track) -> Ints:
    """For each station on a dead end, the next one towards the rest of the network; else -1."""
    count = len(track.case.stations)
    joined = sparse.csr_array((track.tail != track.head, (track.tail, track.head)), (count, count))
    # The sum of a station's neighbours names the last one that is left.
    degree, neighbours = joined.sum(axis=1).tolist(), (joined @ np.arange(count)).tolist()
    way_out = np.full(count, -1)
    for start in range(count):
        station = start
        while degree[station] == 1:
            way_out[station] = onward = neighbours[station]
            neighbours[onward] -= station
            degree[station], degree[onward] = 0, degree[onward] - 1
            station = onward
    return way_out
