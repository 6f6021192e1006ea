"""A local search on the buses' links and departures, the coarsest changes first."""

from collections.abc import Collection, Iterator, Sequence
from itertools import chain, product
from math import inf

from solvers.rescheduling.buses.links import TURN_MIN, Link, LinkLimit, both_ways
from solvers.rescheduling.buses.shuttles import Schedule, Shuttles, Start

_MOST_BOARDINGS = 3000
"""The search ends once it has filled so many buses, which is alike on every machine."""

Starts = tuple[Start, ...]


class BusSearch:
    def __init__(
        self, shuttles: Shuttles, ways: Sequence[Link], tied: Collection[int], limit: LinkLimit
    ) -> None:
        """The `tied` buses are out on a link already, and stay on it."""
        self._shuttles, self._ways = shuttles, ways
        self._tied, self._limit = tied, limit

    def improved(self, best: Schedule, at_hand: Sequence[Start]) -> Schedule:
        """The buses `at_hand` may join it, on any link."""
        demand, seen = self._shuttles.demand, {best.starts}
        limit = demand.boardings + _MOST_BOARDINGS
        while True:
            for starts in self._changes(best, at_hand):
                if demand.boardings > limit:
                    return self._without_idlers(best)
                if starts not in seen and self._has_few_links(starts):
                    seen.add(starts)
                    if (found := self._shuttles.run(starts)).value > best.value + 1e-6:
                        best = found
                        break
            else:
                return self._without_idlers(best)

    def _has_few_links(self, starts: Starts) -> bool:
        links = both_ways(start.link for start in starts)
        tied = both_ways(start.link for start in starts if start.bus in self._tied)
        return links == tied or self._limit.allows(links)

    def _changes(self, best: Schedule, at_hand: Sequence[Start]) -> Iterator[Starts]:
        used = {start.bus for start in best.starts}
        spare = [start for start in at_hand if start.bus not in used][:1]
        yield from self._moving_a_link(best.starts)
        for start in (*reversed(best.starts), *spare):
            others = tuple(other for other in best.starts if other.bus != start.bus)
            for changed in chain(self._retimed(start, best), self._rerouted(start)):
                yield tuple(sorted((*others, changed)))

    def _moving_a_link(self, starts: Starts) -> Iterator[Starts]:
        """All its buses join another link, or one of its ends moves."""
        free = [start for start in starts if start.bus not in self._tied]
        in_use = both_ways(start.link for start in starts)
        links = sorted({min(start.link, start.link.back) for start in free})
        near = (pair for pair in product(links, self._ways) if _share_an_end(*pair))
        for old, new in (*product(links, in_use), *near):
            moved = {old: new, old.back: new.back}
            if new not in moved:
                yield tuple(
                    _afresh(start, moved.get(start.link, start.link)) if start in free else start
                    for start in starts
                )

    def _retimed(self, start: Start, best: Schedule) -> Iterator[Start]:
        """A bus stops sooner, or one of its runs leaves at another time."""
        own = best.legs_of(start.bus)
        times = tuple(leg.departs for leg in own)
        for runs in range(len(own)):
            yield start._replace(most_runs=runs)
        ready = [start.ready, *(leg.arrives + TURN_MIN for leg in own)]
        for run, since in enumerate(ready):
            link = start.link.back if run % 2 else start.link
            for departs in (since, *self._shuttles.demand.newcomers(link, since, inf)):
                yield start._replace(departures=(*times[:run], departs), most_runs=inf)

    def _rerouted(self, start: Start) -> Iterator[Start]:
        for way in [] if start.bus in self._tied else self._ways:
            yield (fresh := _afresh(start, way))
            for departs in (start.ready, *self._shuttles.demand.newcomers(way, start.ready, inf)):
                yield fresh._replace(departures=(departs,))

    def _without_idlers(self, best: Schedule) -> Schedule:
        """Leave out each bus that does not pay once its riders may take the others."""
        for bus in sorted((start.bus for start in best.starts), reverse=True):
            rest = self._shuttles.counted(best.starts, (x for x in best.legs if x.bus != bus))
            if rest.value >= best.value:
                best = rest
        return best


def _share_an_end(a: Link, b: Link) -> bool:
    return a.origin == b.origin or a.destination == b.destination


def _afresh(start: Start, link: Link) -> Start:
    return Start(start.ready, start.bus, link, start.paid_from)
