"""Why a flow's last trains fit nowhere."""

from collections.abc import Iterator

from solvers.parallel.candidates import RoutePool
from solvers.parallel.overflow import Overflow
from solvers.track.track import Floats


def obstacles(overflow: Overflow, pool: RoutePool, room: Floats) -> Iterator[str]:
    """A sentence on the routes that it may use, and one on any with room that it may not."""
    track = overflow.track
    yield _lack_of_room(overflow, pool, room)
    has_room = track.passable(room >= pool.need) & track.runnable
    least_barred = pool.shortest(has_room, track.km + (track.km.sum() + 1) * ~pool.allowed)
    for arc in [arc for arc in least_barred if not pool.allowed[arc]][:1]:
        segment = track.case.segments[arc >> 1]
        kind = track.case.train_type[pool.flow.journey.type]
        why = kind.barred_from(segment, may_detach=True)
        place = track.case.segment_label(segment.id)
        yield f"A route with room is barred: {place} {why}."


def _lack_of_room(overflow: Overflow, pool: RoutePool, room: Floats) -> str:
    track = overflow.track
    # A route that had room before any train moved says more than one that never had.
    arcs = pool.shortest(track.passable(overflow.spare > 0) & pool.allowed, track.km)
    arcs = arcs or pool.shortest(track.passable(overflow.capacity > 0) & pool.allowed, track.km)
    if not arcs:
        return "No parallel route is open to it."
    if pool.best(room):
        return "The search ended before it was placed."
    if pool.need > 1:
        return f"No one route has room for all {pool.need} trains."
    slots = track.slots(arcs)
    return f"Every route is full: the shortest at {track.label(slots[room[slots] < 1][0])}."
