"""Why a flow's last trains fit nowhere."""

from collections.abc import Iterator

from solvers.parallel.menu import Menu
from solvers.parallel.shift import Shift
from solvers.track.track import Floats


def obstacles(shift: Shift, menu: Menu, room: Floats) -> Iterator[str]:
    """A sentence on the routes that it may use, and one on any with room that it may not."""
    track = shift.track
    yield _lack_of_room(shift, menu, room)
    has_room = track.passable(room >= menu.need) & track.runnable
    least_barred = menu.shortest(has_room, track.km + (track.km.sum() + 1) * ~menu.allowed)
    for arc in [arc for arc in least_barred if not menu.allowed[arc]][:1]:
        segment = track.case.segments[arc >> 1]
        kind = track.case.train_type[menu.flow.journey.type]
        why = kind.barred_from(segment, may_detach=True)
        place = track.case.segment_label(segment.id)
        yield f"A route with room is barred: {place} {why}."


def _lack_of_room(shift: Shift, menu: Menu, room: Floats) -> str:
    track = shift.track
    # A route that had room before any train moved says more than one that never had.
    arcs = menu.shortest(track.passable(shift.spare > 0) & menu.allowed, track.km)
    arcs = arcs or menu.shortest(track.passable(shift.capacity > 0) & menu.allowed, track.km)
    if not arcs:
        return "No parallel route is open to it."
    if menu.best(room):
        return "The search ended before it was placed."
    if menu.need > 1:
        return f"No one route has room for all {menu.need} trains."
    slots = track.slots(arcs)
    return f"Every route is full: the shortest at {track.label(slots[room[slots] < 1][0])}."
