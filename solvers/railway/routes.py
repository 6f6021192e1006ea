"""Named routes, among which flows can be shifted."""

from collections.abc import Mapping, Sequence
from typing import Annotated

from pydantic import Field

from solvers.railway.fields import Id, Record, RefersTo
from solvers.railway.network import Segment

MOST_DAMPING = 100


class Route(Record):
    """A named way through the network."""

    id: Id
    """Unique among the routes."""
    segments: Annotated[tuple[str, ...], RefersTo("segments")] = Field(alias="route", min_length=1)
    """Its segments in running order, or its stations."""
    damping: Annotated[float, Field(gt=0, le=MOST_DAMPING)] | None = None
    """The factor on its length: the higher, the less it is used. Blank is a computed value."""
    origin: Annotated[Id | None, RefersTo("stations")] = None
    """Where it starts, if its segments can be run from either end. Blank is the first's `from`."""


def trace(
    route: Sequence[str], segments: Mapping[str, Segment], origin: str | None = None
) -> tuple[str, ...]:
    """The stations on a route of known segments, as far as it connects.

    With no origin, it starts from the end of its first segment that leads further.
    """
    if origin is None:
        first = segments[route[0]]
        return max((trace(route, segments, end) for end in (first.start, first.end)), key=len)
    stations = [origin]
    for name in route:
        if (onward := segments[name].exit_from(stations[-1])) is None:
            break
        stations.append(onward)
    return tuple(stations)
