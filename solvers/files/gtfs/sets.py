"""Estimates of which train types share their sets, how fast those turn, and what they form."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from math import floor
from statistics import median
from typing import NamedTuple

import networkx as nx

from solvers.files.gtfs.naming import unique_ids
from solvers.files.gtfs.runs import Departure
from solvers.railway import Train

_TURN_MIN = {"rail": 8, "metro": 5}
_OTHER_TURN_MIN, _LONG_DISTANCE_TURN_MIN, _LEAST_TURN_MIN = 4, 20, 1
_LONGEST_TURN_MIN = 120
_QUICKEST_SHARE = 0.1


class _Turn(NamedTuple):
    """Two trains in a row of one block."""

    arriving: Train
    leaving: Train
    minutes: float
    reverses: bool


class Sets:
    """The stock of each train type, and the workings that the feed's blocks give."""

    def __init__(self, trains: Sequence[Train], departures: Sequence[Departure]) -> None:
        """`departures` has an entry for each train, and both are in order of time."""
        turns = list(_turns(trains, departures))
        by_type: dict[str, list[Departure]] = defaultdict(list)
        track: dict[str, set[str]] = defaultdict(set)
        for train, departure in zip(trains, departures, strict=True):
            by_type[train.type].append(departure)
            track[train.type].update(train.route)
        local = {name for name, own in by_type.items() if _is_local(own)}
        kind = {name: own[0].trip.kind for name, own in by_type.items()}

        sharing = nx.Graph()
        sharing.add_nodes_from(sorted(by_type))
        sharing.add_edges_from((turn.arriving.type, turn.leaving.type) for turn in turns)
        sharing.add_edges_from(
            (a, b)
            for a, b in combinations(local, 2)
            if kind[a] == kind[b] and not track[a].isdisjoint(track[b])
        )
        fleets = [sorted(types) for types in nx.connected_components(sharing)]
        modes = [kind[types[0]].mode for types in fleets]
        names = unique_ids(
            mode if modes.count(mode) == 1 else max(types, key=lambda name: len(by_type[name]))
            for mode, types in zip(modes, fleets, strict=True)
        )

        self.stock: dict[str, str] = {}
        """By train type."""
        self.turn_min: dict[str, float] = {}
        """By train type."""
        for name, mode, types in zip(names, modes, fleets, strict=True):
            usual = _TURN_MIN.get(mode, _OTHER_TURN_MIN)
            if mode == "rail" and local.isdisjoint(types):
                usual = _LONG_DISTANCE_TURN_MIN
            planned = [t.minutes for t in turns if t.reverses and t.arriving.type in types]
            self.stock |= dict.fromkeys(types, name)
            self.turn_min |= dict.fromkeys(types, _least_turn_min(usual, planned))
        self.next: dict[str, str] = {
            turn.arriving.id: turn.leaving.id
            for turn in turns
            if turn.minutes >= self.turn_min[turn.arriving.type]
        }
        """The train that each forms, by id, where a block tells."""


def _is_local(departures: Sequence[Departure]) -> bool:
    return median(not departure.is_long_distance for departure in departures) >= 0.5


def _turns(trains: Sequence[Train], departures: Sequence[Departure]) -> Iterator[_Turn]:
    blocks = defaultdict(list)
    for train, (trip, run) in zip(trains, departures, strict=True):
        # The trains of a trip with a frequency all have its block, though not its set.
        if trip.block and not trip.starts:
            blocks[trip.block, trip.kind.mode].append((train, run))
    for block in blocks.values():
        for (arriving, before), (leaving, after) in pairwise(block):
            minutes = after[0].departs - before[-1].arrives
            if arriving.destination == leaving.origin and 0 <= minutes <= _LONGEST_TURN_MIN:
                yield _Turn(arriving, leaving, minutes, arriving.route[-1] == leaving.route[0])


def _least_turn_min(usual: float, planned: Sequence[float]) -> float:
    """The usual time, or less if the quickest of the planned turns show that it can be done."""
    if not planned:
        return usual
    quick = sorted(planned)[int(_QUICKEST_SHARE * len(planned))]
    return min(usual, max(floor(quick), _LEAST_TURN_MIN))
