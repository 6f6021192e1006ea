"""The network under a scenario: what is open, how many tracks it has, how fast it is, and when.

Solvers ask this, rather than the scenario. A new kind of disruption changes the answers here.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from math import inf

import numpy as np

from solvers.railway import Case, Closure, Restriction, Scenario, Station
from solvers.track.sections import Section, section_around
from solvers.track.track import Floats, Mask, track_of

USUAL_HEADWAY_MIN = 3.0


class NetworkState:
    """Arcs, slots and stations are numbered as in `Track`."""

    def __init__(self, case: Case, scenario: Scenario) -> None:
        self.case, self.track = case, track_of(case)
        self.closures = tuple(scenario.closures_in(case))
        self.restrictions = tuple(dict.fromkeys(scenario.restrictions_in(case)))
        self._knows_trains = bool(scenario.late_trains_in(case) or scenario.issued)
        self.headway_min = (
            scenario.headway_in(case) or case.settings.headway_min or USUAL_HEADWAY_MIN
        )
        """Between following trains. A queue keeps it even where extra trains go by blocks."""

    @property
    def is_timed(self) -> bool:
        """Whether anything starts or ends, or is of a kind that only a clock can tell."""
        has_times = any(closure.is_timed for closure in self.closures)
        return has_times or bool(self.restrictions) or self._knows_trains

    @property
    def lasting(self) -> tuple[Closure, ...]:
        """The closures that do not end."""
        return tuple(closure for closure in self.closures if closure.span[1] == inf)

    @property
    def all_day(self) -> tuple[Closure, ...]:
        """The closures that neither start nor end."""
        return tuple(closure for closure in self.closures if not closure.is_timed)

    @property
    def closed_stations(self) -> set[str]:
        """The ids of the stations that take no train at all, for some time or for good."""
        return {c.station for c in self.closures if c.station and not c.capacity}

    def capacity(self) -> Floats:
        """The trains that each slot takes in the period, if every closure lasted all of it."""
        capacity = self.track.usual_capacity.copy()
        for closure in self.closures:
            slots = self.slots_of(closure)
            capacity[slots] = np.minimum(capacity[slots], closure.capacity)
        return capacity

    def closures_beyond(self, load: Floats) -> list[Closure]:
        """The closures that have no room for a train beyond some load on each slot."""
        return [c for c in self.closures if c.capacity <= load[self.slots_of(c)].max()]

    def arcs_clear_of(self, closures: Iterable[Closure | Restriction]) -> Mask:
        """The arcs that neither lie on, nor lead to or from, the places of some closures."""
        is_open = np.ones(self.track.slot_count, dtype=bool)
        for closure in closures:
            is_open[self.slots_of(closure)] = False
        return self.track.passable(is_open)

    def slots_of(self, closure: Closure | Restriction) -> list[int]:
        """A closure's station, or both directions of its segment."""
        track = self.track
        if closure.segment is None:
            return [track.arc_count + track.station_number[closure.station or ""]]
        arc = 2 * track.segment_number[closure.segment]
        return [arc, arc + 1]

    def closures_on(self, arc: int) -> Sequence[Closure]:
        """The closures of an arc's segment."""
        return self._by_slot.get(arc, ())

    def closures_at(self, station: int) -> Sequence[Closure]:
        """The closures of a station."""
        return self._by_slot.get(self.track.arc_count + station, ())

    @cached_property
    def _by_slot(self) -> dict[int, list[Closure]]:
        by_slot = defaultdict(list)
        for closure in self.closures:
            for slot in self.slots_of(closure):
                by_slot[slot].append(closure)
        return dict(by_slot)

    def restrictions_on(self, arc: int) -> Sequence[Restriction]:
        """An arc's speed limits, and the restrictions that leave its section one track."""
        return self._by_segment.get(arc >> 1, ())

    def track_limits_at(self, station: int) -> list[Restriction]:
        """The restrictions of a station's tracks, and those of the sections that it is inside."""
        name = self.case.stations[station].id
        inside = [r for r, section in self.sections.items() if station in section.inner_stations]
        return [*(r for r in self.restrictions if r.station == name), *inside]

    def slots_under(self, restriction: Restriction) -> list[int]:
        """One slot for each segment and station on which a restriction bears."""
        if not (section := self.sections.get(restriction)):
            return self.slots_of(restriction)[:1]
        stations = (self.track.arc_count + station for station in section.inner_stations)
        return sorted([*(2 * segment for segment in section.segments), *stations])

    @cached_property
    def sections(self) -> dict[Restriction, Section]:
        """The section between crossovers, for each restriction that leaves a segment one track."""
        single = [r for r in self.restrictions if r.segment and r.tracks]
        stations = self.case.stations if single else ()
        crossovers = [self._turns(s) if s.crossover is None else s.crossover for s in stations]
        return {r: section_around(self.track, self.slots_of(r)[0] >> 1, crossovers) for r in single}

    @cached_property
    def _by_segment(self) -> dict[int, list[Restriction]]:
        by_segment = defaultdict(list)
        for restriction in self.restrictions:
            for slot in self.slots_under(restriction):
                if slot < self.track.arc_count:
                    by_segment[slot >> 1].append(restriction)
        return dict(by_segment)

    def segment_tracks(self, arc: int) -> int:
        """The running tracks of an arc's segment, both directions together."""
        return self.case.segments[arc >> 1].track_count

    def station_tracks(self, station: int) -> int | None:
        """The trains that can be in a station at once, or None if that is not known."""
        return self.case.stations[station].tracks

    def minutes(self, train_type: str) -> Floats:
        """The least time that a type of train takes on each arc that is not timetabled for it."""
        return self.track.minutes(train_type)

    def can_wait(self, station: int) -> bool:
        return self.case.stations[station].loop

    def can_turn(self, station: int) -> bool:
        """Whether a train can end there and go back as another."""
        place = self.case.stations[station]
        return place.id not in self.closed_stations and self._turns(place)

    def _turns(self, place: Station) -> bool:
        return place.depot or bool(place.can_turn if self.knows_turning_places else place.loop)

    @cached_property
    def knows_turning_places(self) -> bool:
        return any(station.can_turn is not None for station in self.case.stations)
