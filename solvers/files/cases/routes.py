"""Routes that are given as stations."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise

from solvers.files.cases.names import Directory
from solvers.files.tables.cells import CellError
from solvers.railway import Segment, Train, TrainType
from solvers.railway.validation import unknown_id


class RouteReader:
    """Turns a train's route into segment ids, whichever way it is written."""

    def __init__(
        self, stations: Directory, segments: Iterable[Segment], types: Iterable[TrainType]
    ) -> None:
        self._stations = stations
        self._segments = {segment.id: segment for segment in segments}
        self._types = {kind.id: kind for kind in types}

    def segments_of(self, train: Train) -> tuple[str, ...]:
        """The route as segments. Faults in one that is given so are left for `Case` to find."""
        if not self._is_stations(train):
            return train.route
        for item in train.route:
            if item not in self._stations:
                raise CellError(*unknown_id(item, "stations"))
        stations = [self._stations.resolve(item) for item in train.route]
        if train.origin in self._stations.ids and stations[0] != train.origin:
            cause = f'it starts at "{stations[0]}", not at the origin "{train.origin}"'
            raise _disconnected(train, cause)
        if len(stations) == 1:
            raise _disconnected(train, "it has only one station")
        return tuple(self._link(train, here, there).id for here, there in pairwise(stations))

    def _is_stations(self, train: Train) -> bool:
        route = train.route
        segments = sum(item in self._segments for item in route)
        if segments == len(route):
            # Where both are numbered 1, 2, 3, a route of stations is all segment ids too.
            return (
                len(route) > 1
                and (route[0], route[-1]) == (train.origin, train.destination)
                and all(item in self._stations for item in route)
                and not self._connects(train, route)
            )
        return sum(item in self._stations for item in route) > segments

    def _connects(self, train: Train, route: Sequence[str]) -> bool:
        here: str | None = train.origin
        for name in route:
            here = here and self._segments[name].exit_from(here)
        return here == train.destination

    def _link(self, train: Train, here: str, there: str) -> Segment:
        kind = self._types.get(train.type)

        def drawbacks(segment: Segment) -> tuple[bool, bool, float]:
            is_barred = bool(kind and kind.barred_from(segment))
            return segment.exit_from(here) is None, is_barred, segment.length_km

        if not (parallel := self._between.get(frozenset((here, there)))):
            raise _disconnected(train, f'no segment joins "{here}" and "{there}"')
        return min(parallel, key=drawbacks)

    @cached_property
    def _between(self) -> dict[frozenset[str], list[Segment]]:
        between = defaultdict(list)
        for segment in self._segments.values():
            between[frozenset((segment.start, segment.end))].append(segment)
        return between


def _disconnected(train: Train, why: str) -> CellError:
    cause = f'The route of train "{train.id}" does not connect: {why}.'
    return CellError(cause, "List every station from origin to destination, in running order.")
