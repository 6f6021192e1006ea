"""Routes that are given as stations."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise

from solvers.files.cases.names import NameIndex
from solvers.files.tables.cells import CellError
from solvers.railway import Route, Segment, Train, TrainType
from solvers.railway.routes import trace
from solvers.railway.validation import unknown_id


class RouteReader:
    """Turns a route into segment ids, whichever way it is written."""

    def __init__(
        self, stations: NameIndex, segments: Iterable[Segment], types: Iterable[TrainType]
    ) -> None:
        self._stations = stations
        self._segments = {segment.id: segment for segment in segments}
        self._types = {kind.id: kind for kind in types}

    def of_train(self, train: Train) -> Train:
        """The train with its route as segments. Faults in one given so are left for `Case`."""
        if not self._is_stations(train):
            return train
        whose = f'The route of train "{train.id}"'
        stations = self._resolved(train.route)
        if train.origin in self._stations.ids and stations[0] != train.origin:
            cause = f'it starts at "{stations[0]}", not at the origin "{train.origin}"'
            raise _disconnected(whose, cause)
        route = self._links(stations, whose, self._types.get(train.type))
        return train.model_copy(update={"route": route})

    def named(self, route: Route) -> Route:
        """The route as segments, with its origin if they do not show which way it was given."""
        items = route.segments
        if items and all(item in self._segments for item in items):
            connects = len(trace(items, self._segments, route.origin)) > len(items)
            if connects or not all(item in self._stations for item in items):
                return route
        elif not self._has_more_stations(items):
            return route
        stations = self._resolved(items)
        segments = self._links(stations, f'Route "{route.id}"')
        is_evident = trace(segments, self._segments)[0] == stations[0]
        origin = route.origin or (None if is_evident else stations[0])
        return route.model_copy(update={"segments": segments, "origin": origin})

    def _is_stations(self, train: Train) -> bool:
        route = train.route
        if all(map(self._segments.__contains__, route)):
            # Where both are numbered 1, 2, 3, a route of stations is all segment ids too.
            return (
                len(route) > 1
                and (route[0], route[-1]) == (train.origin, train.destination)
                and all(item in self._stations for item in route)
                and trace(route, self._segments, train.origin)[len(route) :] != (train.destination,)
            )
        return self._has_more_stations(route)

    def _has_more_stations(self, items: Sequence[str]) -> bool:
        segments = sum(item in self._segments for item in items)
        return sum(item in self._stations for item in items) > segments

    def _resolved(self, items: Sequence[str]) -> list[str]:
        for item in items:
            if item not in self._stations:
                raise CellError(*unknown_id(item, "stations"))
        return [self._stations.resolve(item) for item in items]

    def _links(
        self, stations: Sequence[str], whose: str, kind: TrainType | None = None
    ) -> tuple[str, ...]:
        if len(stations) == 1:
            raise _disconnected(whose, "it has only one station")
        return tuple(self._link(here, there, whose, kind).id for here, there in pairwise(stations))

    def _link(self, here: str, there: str, whose: str, kind: TrainType | None) -> Segment:
        def drawbacks(segment: Segment) -> tuple[bool, bool, float]:
            is_barred = bool(kind and kind.barred_from(segment))
            return segment.exit_from(here) is None, is_barred, segment.length_km

        if not (parallel := self._between.get(frozenset((here, there)))):
            raise _disconnected(whose, f'no segment joins "{here}" and "{there}"')
        return min(parallel, key=drawbacks)

    @cached_property
    def _between(self) -> dict[frozenset[str], list[Segment]]:
        between = defaultdict(list)
        for segment in self._segments.values():
            between[frozenset((segment.start, segment.end))].append(segment)
        return between


def _disconnected(whose: str, why: str) -> CellError:
    cause = f"{whose} does not connect: {why}."
    return CellError(cause, "List every station from origin to destination, in running order.")
