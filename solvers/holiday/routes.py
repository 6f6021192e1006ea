"""The routes that holiday trains may take, the room on them, and their price by the cost rules."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from solvers.holiday.plan import OtherTrains
from solvers.railway import Case, Scenario
from solvers.track.state import NetworkState
from solvers.track.tariff import tariff_of
from solvers.track.track import Arcs, Floats, Ints, track_of

_MOST_DETOURS = 3
# Of routes that are equally long, the one with fewer segments wins.
_STEP_KM = 1e-6


class OpenNetwork:
    """A case's track under a scenario's closures."""

    def __init__(self, case: Case, scenario: Scenario, besides: OtherTrains) -> None:
        self.track = track = track_of(case)
        state = NetworkState(case, scenario)
        self.room = state.capacity()
        """The trains that each slot can still take."""
        self.closed = state.closed_stations
        # A station's own capacity only limits the trains that start there.
        is_open = np.append(
            self.room[: track.arc_count] > 0, [s.id not in self.closed for s in case.stations]
        )
        self._open = track.passable(is_open.astype(bool))
        for origin, segments, count in besides:
            np.subtract.at(self.room, track.slot[list(track.arcs(origin, segments))], count)
        self.room = np.maximum(self.room, 0)
        self._scenario = scenario
        self._by_tail = np.argsort(track.tail, kind="stable")
        self._trees: dict[tuple[str, str], tuple[Floats, Ints]] = {}
        self._arc_costs: dict[str, Floats] = {}

    def distance_km(self, train_type: str, origin: str, destination: str) -> float:
        """The length of the shortest open route, which is infinite if there is none."""
        return float(self._tree(train_type, origin)[0][self.track.station_number[destination]])

    def shortest(self, train_type: str, origin: str, destination: str) -> Arcs:
        """The shortest open route, or no arcs if there is none."""
        return self._trace(self._tree(train_type, origin)[1], destination)

    def detours(self, train_type: str, shortest: Arcs, wanted: Floats) -> Iterator[Arcs]:
        """A few routes, each of which avoids the worst bottleneck of those before it.

        `wanted` is how many trains might ask for each slot.
        """
        track, length = self.track, self._length(train_type)
        origin, *_, destination = (track.case.stations[i].id for i in track.stations(shortest))
        room = self.room[track.slot]
        scarce = np.where(room < wanted[track.slot], room, np.inf)
        penalty_km = track.km.sum() + 1
        length[room == 0] += penalty_km * track.arc_count
        seen = [shortest]
        for _ in range(_MOST_DETOURS):
            along = np.array(seen[-1])
            if np.isinf(least := scarce[along].min()):
                return
            bottleneck = along[scarce[along] == least]
            length[bottleneck] += penalty_km
            scarce[bottleneck] = np.inf
            route = self._trace(self._search(length, origin)[1], destination)
            if route not in seen:
                yield route
            seen.append(route)

    def price(self, train_type: str, arcs: Arcs) -> float:
        """What the cost rules charge one train for a route."""
        if train_type not in self._arc_costs:
            tariff = tariff_of(self.track.case)
            prices = tariff.prices(self._scenario.price)
            self._arc_costs[train_type] = tariff.arc_costs(train_type, prices)
        return float(self._arc_costs[train_type][list(arcs)].sum())

    def _length(self, train_type: str) -> Floats:
        usable = self._open & self.track.allowed(train_type)
        return np.where(usable, self.track.km + _STEP_KM, np.inf)

    def _tree(self, train_type: str, origin: str) -> tuple[Floats, Ints]:
        if (train_type, origin) not in self._trees:
            self._trees[train_type, origin] = self._search(self._length(train_type), origin)
        return self._trees[train_type, origin]

    def _search(self, length: Floats, origin: str) -> tuple[Floats, Ints]:
        """Each station's distance, and the arc by which it is reached (-1 for none)."""
        track, size = self.track, len(self.track.case.stations)
        arcs = self._by_tail[np.isfinite(length[self._by_tail])]
        tail, head = track.tail[arcs], track.head[arcs]
        # Built from row starts, the matrix keeps parallel segments apart instead of adding them.
        starts = np.cumsum(np.bincount(tail + 1, minlength=size + 1)).astype(np.int32)
        graph = sparse.csr_array((length[arcs], head.astype(np.int32), starts), (size, size))
        distance, previous = dijkstra(
            graph, indices=track.station_number[origin], return_predecessors=True
        )
        taken = (previous[head] == tail) & (distance[tail] + length[arcs] <= distance[head])
        arc_into = np.full(size, -1, dtype=np.intp)
        arc_into[head[taken]] = arcs[taken]
        return distance, arc_into

    def _trace(self, arc_into: Ints, destination: str) -> Arcs:
        arcs, here = [], self.track.station_number[destination]
        while (arc := arc_into.item(here)) >= 0:
            arcs.append(arc)
            here = self.track.tail.item(arc)
        return tuple(reversed(arcs))
