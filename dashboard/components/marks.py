"""What a plan and a selection add to the map."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypedDict

from dashboard.components.map import element_id
from solvers.track import Load


class OrderMark(TypedDict):
    place: str
    mark: Literal["turning", "holding"]
    words: str


class BusMark(TypedDict):
    ends: list[str]
    words: str


@dataclass(frozen=True)
class Marks:
    """How a plan shows on the map. Places are given by their `element_id`."""

    detours: Mapping[str, int]
    full: Sequence[str]
    notes: Mapping[str, list[str]]
    orders: Sequence[OrderMark] | None = None
    """None from a method that gives no orders, which leaves the map's framing alone."""
    buses: Sequence[BusMark] = ()


@dataclass(frozen=True)
class Highlight:
    """What a selection lights up, and the planned route that it replaces."""

    chosen: Sequence[str] = ()
    former: Sequence[str] = ()
    badges: Mapping[str, str] = field(default_factory=dict)
    keeps_others: bool = False
    """Whether the other detours stay as bright as the chosen one."""


NO_MARKS = Marks({}, (), {})
NO_HIGHLIGHT = Highlight()


def marks(
    detours: Iterable[tuple[Sequence[str], Sequence[str], int]],
    full: Iterable[tuple[str, str]],
    loads: Iterable[Load] = (),
    orders: Sequence[OrderMark] | None = None,
) -> Marks:
    """Each detour is a new route, the planned one, and a count."""
    trains: Counter[str] = Counter()
    for route, planned, count in detours:
        trains.update({element_id("segment", name): count for name in set(route) - set(planned)})
    notes = defaultdict(list)
    for load in loads:
        heading = f"{load.label}: " if load.kind == "segment" else ""
        note = f"{heading}{load.before} planned, {load.after} now{', full' if load.is_full else ''}"
        notes[element_id(load.kind, load.id)].append(note)
    return Marks(trains, sorted({element_id(*place) for place in full}), notes, orders)


def highlight(
    segments: Iterable[str] = (), instead_of: Iterable[str] = (), stations: Iterable[str] = ()
) -> Highlight:
    chosen = [element_id("segment", name) for name in segments]
    chosen += [element_id("station", name) for name in stations]
    former = {element_id("segment", name) for name in instead_of} - set(chosen)
    return Highlight(chosen, sorted(former))
