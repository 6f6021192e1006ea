"""Finding the stations that cannot be where the feed puts them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from statistics import median_low

import networkx as nx

from solvers.files.gtfs.hops import Hop, Pair, pair
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.runs import Run

SAME_SPOT_KM = 0.05

_IMPOSSIBLE_KMH = 450
# No wrong time or slightly wrong position explains a jump of this length.
_JUMP_KM = 200
_STATED_FACTOR, _STATED_SLACK_KM = 2, 15
_MOST_TIMES_USUAL_SPEED = 3


class PositionCheck:
    """Judges positions by whether trains could make their hops."""

    def __init__(self, hops: Mapping[Pair, Hop]) -> None:
        self.namesakes: dict[Place, Place] = {}
        """The second stations that `with_namesakes` has made."""
        self._hops = hops
        self._neighbours: dict[Place, list[Place]] = defaultdict(list)
        for a, b in hops:
            self._neighbours[a].append(b)
            self._neighbours[b].append(a)
        self._impossible = {ends for ends, hop in hops.items() if _is_impossible(ends, hop)}

    def drop_wrong_positions(self) -> None:
        """Take its position from every station that cannot be there."""
        self._drop_placeholders()
        suspects = {place for ends in self._impossible for place in ends}
        # A stray makes its neighbours look doubtful too, until it is gone.
        for place in sorted(suspects, key=self._credit):
            if 2 * sum(verdicts := self._verdicts(place)) > len(verdicts):
                _unplace([place])
        self._drop_displaced_groups()

    def with_namesakes(self, runs: Iterable[Run]) -> Iterator[Run]:
        """The runs, with a second station where one stop id also serves a distant place."""
        jumps = self._jumps()
        suspects = {place for ends in jumps for place in ends}

        def is_elsewhere(run: Run, at: int) -> bool:
            beside = [*run[max(at - 1, 0) : at], *run[at + 1 : at + 2]]
            is_cut_off = all(pair(run[at].place, other.place) in jumps for other in beside)
            return is_cut_off and False in self._verdicts(run[at].place)

        for run in runs:
            if suspects and not suspects.isdisjoint(visit.place for visit in run):
                yield [
                    visit._replace(place=self._namesake(visit.place))
                    if is_elsewhere(run, at)
                    else visit
                    for at, visit in enumerate(run)
                ]
            else:
                yield run

    def _namesake(self, place: Place) -> Place:
        second = Place(f"{place.id}_2", place.name, place.row, time_zone=place.time_zone)
        return self.namesakes.setdefault(place, second)

    def _verdicts(self, place: Place) -> list[bool]:
        """For each neighbour that can tell, whether it is out of reach."""
        return [
            pair(place, other) in self._impossible
            for other in self._neighbours[place]
            if (place.km_to(other) or 0) > SAME_SPOT_KM
        ]

    def _credit(self, place: Place) -> tuple[int, int, int]:
        verdicts = self._verdicts(place)
        return verdicts.count(False), -verdicts.count(True), place.row

    def _drop_placeholders(self) -> None:
        """Stations that trains run between cannot all be at one spot."""
        shared = nx.Graph(ends for ends in self._hops if ends[0].km_to(ends[1]) == 0)
        speeds = [60 * km / h.minutes for (a, b), h in self._hops.items() if (km := a.km_to(b))]
        fastest_kmh = _MOST_TIMES_USUAL_SPEED * median_low(speeds or [0])
        for group in nx.connected_components(shared):
            too_far = [
                place
                for place in group
                for other in self._neighbours[place]
                if self._hops[pair(place, other)].least_kmh(place.km_to(other) or 0)
                > min(fastest_kmh, _IMPOSSIBLE_KMH)
            ]
            # Of two, one may be in its true place.
            _unplace(group if len(group) > 2 else too_far)

    def _drop_displaced_groups(self) -> None:
        """Neighbours may be wrong together, as when latitude and longitude are swapped."""
        if not self._jumps():
            return
        reachable = nx.Graph(
            (a, b) for a, b in self._hops if a.point and b.point and (a, b) not in self._impossible
        )
        reachable.add_nodes_from(self._neighbours)

        def credit(group: set[Place]) -> tuple[float, int]:
            jumps = sum(not group.isdisjoint(ends) for ends in self._jumps())
            return len(group) / jumps, -min(place.row for place in group)

        group_of = {place: each for each in nx.connected_components(reachable) for place in each}
        while groups := [
            group_of[place]
            for a, b in self._jumps()
            for place in (a, b)
            if group_of[a] is not group_of[b] and not self._has_two_sides(a, b)
        ]:
            _unplace(min(groups, key=credit))

    def _has_two_sides(self, a: Place, b: Place) -> bool:
        """Whether a jump may come from one stop id that serves two lines far apart."""
        return any(self._verdicts(place).count(True) > 1 for place in (a, b))

    def _jumps(self) -> set[Pair]:
        return {(a, b) for a, b in self._impossible if (a.km_to(b) or 0) > _JUMP_KM}


def _is_impossible(ends: Pair, hop: Hop) -> bool:
    km = ends[0].km_to(ends[1]) or 0
    if hop.stated_km and km > _STATED_FACTOR * hop.stated_km + _STATED_SLACK_KM:
        return True
    return hop.least_kmh(km) > _IMPOSSIBLE_KMH


def _unplace(places: Iterable[Place]) -> None:
    for place in places:
        place.position = place.point = None
