"""A plan on a straight diagram of its line, as a control room's panel shows it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

from solvers.book import BusLink, Service, Stretch, TurningPair
from solvers.railway import Case

MOST_STATIONS = 33
_LEFT, _RIGHT = 14, 630
_STRETCH_WIDENED = 2
_ROOM_FOR_A_NAME = 13
_LONGEST_NAME = 20
_MOST_LINKS = 5


class Stop(NamedTuple):
    x: float
    name: str
    """Empty where there is no room for it."""
    is_end: bool
    turns: bool
    holds: bool


@dataclass(frozen=True)
class Diagram:
    stops: list[Stop]
    stretch: tuple[float, float]
    """Where it begins and ends."""
    links: list[tuple[float, float, BusLink]]

    @property
    def height(self) -> int:
        return 114 + 11 * len(self.links)


def diagram(
    case: Case,
    line: Sequence[str],
    stretch: Stretch,
    services: Sequence[Service],
    pairs: Sequence[TurningPair],
    links: Sequence[BusLink],
) -> Diagram:
    """`line` holds the stretch's stations. What happens off it is left out."""
    gaps = (_STRETCH_WIDENED if {*two} <= {*stretch.stations} else 1 for two in pairwise(line))
    steps = [0, *accumulate(gaps)]
    unit = (_RIGHT - _LEFT) / steps[-1]
    places = [round(_LEFT + unit * step, 1) for step in steps]
    first = line.index(stretch.stations[0])
    ends = first, first + len(stretch.segments)

    measures = [measure for service in services for measure in service.measures]
    turning = {pair.station for pair in pairs} | {m.action.starts_at for m in measures}
    holding = {station for m in measures if m.action.kind == "wait" for station in m.held_at}

    def stop(position: int, station: str) -> Stop:
        is_named = position in ends or unit * _STRETCH_WIDENED >= _ROOM_FOR_A_NAME
        name = case.station[station].label if is_named else ""
        if len(name) > _LONGEST_NAME:
            name = f"{name[:_LONGEST_NAME].rstrip()}…"
        return Stop(
            places[position], name, position in ends, station in turning, station in holding
        )

    x = dict(zip(line, places, strict=True))
    spans = ((sorted(x[end] for end in link.ends), link) for link in links if {*link.ends} <= {*x})
    return Diagram(
        [stop(position, station) for position, station in enumerate(line)],
        (places[ends[0]], places[ends[1]]),
        [(left, right, link) for (left, right), link in spans][:_MOST_LINKS],
    )
