"""How full each segment and station is, before and after trains are moved."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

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
    rows = list(slots)
    figures = capacity[rows].tolist(), before[rows].tolist(), after[rows].tolist()
    return tuple(
        Load(
            "segment" if slot < track.arc_count else "station",
            track.place(slot).id,
            track.label(slot),
            float(limit),
            int(planned),
            int(final),
        )
        for slot, limit, planned, final in zip(rows, *figures, strict=True)
    )


def notable_slots(track: Track, capacity: Floats, before: Floats, after: Floats) -> Ints:
    """The slots whose load changes, that are full, or whose capacity a closure cuts into."""
    is_cut = (capacity < track.usual_capacity) & (before > 0)
    return np.flatnonzero((before != after) | ((after >= capacity) & (after > 0)) | is_cut)
