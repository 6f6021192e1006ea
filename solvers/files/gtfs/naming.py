"""Ids that a dispatcher knows, from whichever columns a feed keeps them in."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from solvers.files.gtfs.trips import Trip
from solvers.railway.times import format_clock

_CATEGORY = re.compile(r"([^\W\d_]{1,5}(?:-[^\W\d_]{1,2})?) ?(\d+[a-z]?)?")
_NUMBER = re.compile(r"[^\W\d]{0,4}\d{1,6}[a-zA-Z]?")
_MOST_ROUTES_AS_TYPES = 12


def unique_ids(names: Iterable[str]) -> list[str]:
    """The names without the bar that separates lists, and numbered where they repeat."""
    ids: dict[str, None] = {}
    uses: Counter[str] = Counter()
    for name in names:
        candidate = name = name.replace("|", "/")
        while candidate in ids:
            uses[name] += 1
            candidate = f"{name}_{uses[name] + 1}"
        ids[candidate] = None
    return list(ids)


def train_ids(departures: Sequence[tuple[Trip, float]]) -> list[str]:
    """Each train's number, or else its line and the time at which it leaves."""
    names = [_name(trip) for trip, _ in departures]
    uses = Counter(names)
    return unique_ids(
        name if uses[name] == 1 and _has_digit(name) else f"{name} {format_clock(int(leaves))}"
        for name, (_, leaves) in zip(names, departures, strict=True)
    )


def type_ids(trips: Collection[Trip]) -> dict[Trip, str]:
    """Each trip's category, such as ICE; or its route, if routes are few; or its kind of rail."""
    categories = {trip: _category(trip) for trip in trips}
    routes = {trip.route_name for trip in trips if not categories[trip]}
    are_few = len(routes) <= _MOST_ROUTES_AS_TYPES
    labels = {}
    for trip in trips:
        is_distinctive = are_few and trip.route_name and not trip.route_name.isdigit()
        label = categories[trip] or (trip.route_name if is_distinctive else trip.kind.name)
        labels[trip] = label, trip.kind.mode
    kinds = sorted(set(labels.values()))
    ids = dict(zip(kinds, unique_ids(label for label, _ in kinds), strict=True))
    return {trip: ids[kind] for trip, kind in labels.items()}


def _name(trip: Trip) -> str:
    if trip.short_name and not _has_digit(trip.short_name) and _NUMBER.fullmatch(trip.id):
        return f"{trip.short_name} {trip.id}"
    return trip.short_name or trip.route_name or trip.kind.name


def _category(trip: Trip) -> str:
    for name in (trip.short_name, trip.route_name):
        if (parts := _CATEGORY.fullmatch(name)) and parts[1][0].isupper():
            return parts[1]
    return ""


def _has_digit(name: str) -> bool:
    return any(map(str.isdigit, name))
