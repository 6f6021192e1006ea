"""How full each segment and station is, before and after trains are moved."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from solvers.railway import Station
from solvers.track.track import Floats, Ints, Track


@dataclass(frozen=True, slots=True)
class Load:
    """The trains on a station, on single track, or on one direction of double track."""

    kind: Literal["segment", "station"]
    id: str
    label: str
    capacity: float
    """What the closures leave. It is infinite where there is no limit."""
    before: int
    after: int

    @property
    def is_full(self) -> bool:
        return 0 < self.capacity <= self.after


def describe_loads(
    track: Track, slots: Iterable[int], capacity: Floats, before: Floats, after: Floats
) -> tuple[Load, ...]:
    """The loads of some slots."""
    return tuple(
        Load(
            "station" if isinstance(place := track.place(slot), Station) else "segment",
            place.id,
            track.label(slot),
            float(capacity[slot]),
            int(before[slot]),
            int(after[slot]),
        )
        for slot in slots
    )


def notable_slots(track: Track, capacity: Floats, before: Floats, after: Floats) -> Ints:
    """The slots whose load changes, that are full, or whose capacity a closure cuts into."""
    is_cut = (capacity < track.usual_capacity) & (before > 0)
    return np.flatnonzero((before != after) | ((after >= capacity) & (after > 0)) | is_cut)
