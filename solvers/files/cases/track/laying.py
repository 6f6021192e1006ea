"""Working out the track from the hops of trains, with no map to go by.

Hops are laid shortest first. One that would close a circuit is looked at more closely. If the
circuit goes out and comes back, and is as long one way as the other, it is one line on which trains
call at different stations, and is folded flat. Any other circuit is a real loop.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import accumulate, pairwise, product
from math import sqrt
from typing import NamedTuple

import networkx as nx

from solvers.files.cases.track.hops import Hop, Pair

# Lists of kilometres are rounded, and differ a little from train to train.
_DISCREPANCY_SHARE, _MOST_DISCREPANCY_SHARE, _DISCREPANCY_KM_PER_HOP = 0.02, 0.12, 0.5
# An express takes at least this share of the stopping trains' time. Where no train shows that the
# stations in between are on its way, it must come closer.
_LEAST_EXPRESS_SHARE, _LEAST_UNPROVEN_SHARE = 0.3, 0.75
# Two sets of calls with only running times to compare are one line if they take about as long,
# and soon have a station in common again.
_LEAST_SKIP_STOP_SHARE, _MOST_SKIP_STOP_HOPS = 0.75, 4
_MOST_MEASURED_SKIP_STOP_HOPS = 10
_MOST_UNKNOWN_TURNS = 4
_SHORTEST_KM = 0.1

_GUESSED_ORDER = "No train calls at both ends, so their order is judged from times or distances."
_MAYBE_EXPRESS = "Trains are too quick here for the way by other stations, but may only skip them."


class _Fold(NamedTuple):
    """A circuit seen as one line."""

    steps: Sequence[float]
    """The km from each of its stations to the next: above 0 going out, below 0 coming back."""
    guessed_throughs: int
    """At how many stations it is only assumed that the line runs through."""

    @property
    def arms(self) -> tuple[float, float]:
        """The km going out, and coming back."""
        return sum(km for km in self.steps if km > 0), -sum(km for km in self.steps if km < 0)

    @property
    def balance(self) -> float:
        """The shorter arm over the longer."""
        return min(self.arms) / max(self.arms)

    @property
    def arm_hops(self) -> list[int]:
        """The number of hops in each arm, the lesser first."""
        out = sum(km > 0 for km in self.steps)
        return sorted((out, len(self.steps) - out))


def lay_track(hops: Mapping[Pair, Hop], sides: Mapping[Pair, int]) -> nx.Graph:
    """A graph that joins the ends of every hop. Edges have `km`, `is_measured` and `doubt`."""
    are_whole = all(hop.km % 1 == 0 for hop in hops.values() if hop.is_measured)
    builder = _TrackBuilder(sides, rounding_km=1 if are_whole else _SHORTEST_KM)
    shortest_first = sorted(hops, key=lambda ends: (hops[ends].km, ends))
    # The order of calls is better evidence than their distances, so it is all used first.
    for ends in shortest_first:
        builder.lay(ends, hops[ends], may_wait=True)
    for ends in builder.waiting:
        builder.lay(ends, hops[ends], may_wait=False)
    return builder.track


class _TrackBuilder:
    def __init__(self, sides: Mapping[Pair, int], rounding_km: float) -> None:
        self.track = nx.Graph()
        self.waiting: list[Pair] = []
        """Hops that would mix two sets of calls, and later ones that those may yet explain."""
        self._sides = dict(sides)
        self._rounding_km = rounding_km
        self._joined = nx.utils.UnionFind()

    def lay(self, ends: Pair, hop: Hop, *, may_wait: bool) -> None:
        """Add what the track lacks for a hop."""
        if self._joined[ends[0]] != self._joined[ends[1]]:
            self._joined.union(*ends)
            self._add(ends, hop)
            return
        way_km, way = nx.bidirectional_dijkstra(self.track, *ends, "km")
        links = [self.track.edges[step] for step in pairwise(way)]
        is_measured = hop.is_measured and all(link["is_measured"] for link in links)
        # The sides of a small triangle of lines may add up roughly by chance.
        agree = self._are_equal if len(way) == 3 else partial(_are_close, hops=len(way))
        if len(way) == 2 or (is_measured and agree(way_km, hop.km)):
            return
        lengths = [max(km, 1e-6) for km in (*(link["km"] for link in links), hop.km)]
        folds = list(self._folds(way, lengths))
        fitting = (fold for fold in folds if self._is_one_line(fold, is_measured))
        fold = max(fitting, key=lambda fold: fold.balance, default=None)
        if may_wait and (fold.arm_hops[0] > 1 if fold else is_measured and self.waiting):
            self.waiting.append(ends)
        elif fold:
            self._flatten(way, fold, is_measured)
        else:
            is_chord = any(other.arm_hops[0] == 1 for other in folds)
            self._add(ends, hop, _MAYBE_EXPRESS if is_chord and not is_measured else "")

    def _add(self, ends: Pair, hop: Hop, doubt: str = "") -> None:
        self.track.add_edge(*ends, km=hop.km, is_measured=hop.is_measured, doubt=doubt)

    def _folds(self, circuit: Sequence[str], lengths: Sequence[float]) -> Iterator[_Fold]:
        """Each way of seeing a circuit as out and back that the trains' directions allow."""
        choices = []
        for before, station, after in _with_neighbours(circuit):
            one, other = self._sides[station, before], self._sides[station, after]
            choices.append((1,) if one == -other else (-1,) if one == other else (1, -1))
        unknown = [at for at, choice in enumerate(choices) if len(choice) > 1]
        for at in unknown[1:-1] if len(unknown) > _MOST_UNKNOWN_TURNS else ():
            choices[at] = (1,)
        for turns in product(*choices):
            directions = list(accumulate(turns, lambda a, b: a * b))
            if -1 in turns and directions[-1] == 1:
                steps = [sign * km for sign, km in zip(directions, lengths, strict=True)]
                yield _Fold(steps, sum(turns[at] == 1 for at in unknown))

    def _is_one_line(self, fold: _Fold, is_measured: bool) -> bool:
        fewest = fold.arm_hops[0]
        *way, hop = fold.steps
        if all(km * hop < 0 for km in way) and abs(hop) >= abs(sum(way)):
            # A train that is slower, or goes a longer way round, shows no new track.
            return True
        if is_measured and fewest == 1:
            return _are_close(*fold.arms, len(fold.steps))
        if is_measured:
            return fewest <= _MOST_MEASURED_SKIP_STOP_HOPS and self._are_equal(*fold.arms)
        if fewest == 1:
            least = _LEAST_UNPROVEN_SHARE if fold.guessed_throughs else _LEAST_EXPRESS_SHARE
            return fold.balance >= least
        is_brief = fewest <= _MOST_SKIP_STOP_HOPS and not fold.guessed_throughs
        return is_brief and fold.balance >= _LEAST_SKIP_STOP_SHARE

    def _are_equal(self, km: float, other_km: float) -> bool:
        return abs(km - other_km) <= min(self._rounding_km + 1e-6, _MOST_DISCREPANCY_SHARE * km)

    def _flatten(self, circuit: Sequence[str], fold: _Fold, is_measured: bool) -> None:
        """Put one line through the stations of a circuit in place of its links."""
        out, back = fold.arms
        # The arm with more calls sets the scale, so that an express does not shorten the line.
        scale = out if 2 * sum(km > 0 for km in fold.steps) >= len(fold.steps) else back
        steps = [km * scale / (out if km > 0 else back) for km in fold.steps]
        position = dict(zip(circuit, accumulate(steps, initial=0), strict=False))
        onward = {
            station: self._sides[station, after] * (1 if km > 0 else -1)
            for (_, station, after), km in zip(_with_neighbours(circuit), steps, strict=True)
        }
        line = list(pairwise(sorted(circuit, key=position.__getitem__)))
        is_sure = is_measured and fold.arm_hops[0] <= _MOST_SKIP_STOP_HOPS
        kept = {frozenset(link) for link in line}
        self.track.remove_edges_from([s for s in pairwise(circuit) if frozenset(s) not in kept])
        for a, b in line:
            if not self.track.has_edge(a, b):
                is_known = is_sure or (a, b) in self._sides
                km = max(position[b] - position[a], _SHORTEST_KM)
                self._add((a, b), Hop(km, is_measured), "" if is_known else _GUESSED_ORDER)
                self._sides[a, b], self._sides[b, a] = onward[a], -onward[b]


def _with_neighbours(circuit: Sequence[str]) -> Iterator[tuple[str, str, str]]:
    return zip([circuit[-1], *circuit], circuit, [*circuit[1:], circuit[0]], strict=False)


def _are_close(km: float, other_km: float, hops: int) -> bool:
    """Whether two distances differ by no more than lists of one line may."""
    slack = _DISCREPANCY_KM_PER_HOP * sqrt(hops) + _DISCREPANCY_SHARE * km
    return abs(km - other_km) <= min(slack, _MOST_DISCREPANCY_SHARE * km)
