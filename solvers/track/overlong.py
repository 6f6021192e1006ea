"""Journeys that a mistyped length or speed makes last for months."""

from solvers.railway import Problem
from solvers.railway.times import DAY_MIN
from solvers.track.track import DEFAULT_SPEED_KMH, Arcs, Track

MOST_RUNNING_MIN = 30 * DAY_MIN
"""Longer than any real journey. A search meets the timetable once for each day of one."""


def too_slow(track: Track, who: str, train_type: str, arcs: Arcs) -> Problem:
    """The refusal of a journey that is absurdly long, which names its slowest segment."""
    case, minutes = track.case, track.minutes(train_type)
    segment = case.segments[max(arcs, key=minutes.__getitem__) >> 1]
    kind = case.train_type[train_type]
    speed_kmh = min(filter(None, (segment.speed_kmh, kind.speed_kmh)), default=DEFAULT_SPEED_KMH)
    cause = (
        f"{who} would run for over {MOST_RUNNING_MIN // DAY_MIN} days: "
        f'segment "{segment.id}" ({case.segment_label(segment.id)}) is '
        f"{segment.length_km:,.13g} km long, and is run at {speed_kmh:g} km/h."
    )
    remedy = f'Correct its length_km or speed_kmh, or the speed_kmh of train type "{kind.id}".'
    return Problem(cause, remedy)
