"""Ids that a dispatcher knows, from whichever columns a feed keeps them in."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence

from solvers.files.gtfs.places import Place
from solvers.files.gtfs.runs import Departure
from solvers.files.gtfs.trips import Trip
from solvers.railway.times import format_clock

_CATEGORY = re.compile(r"([^\W\d_]{1,5}(?:-[^\W\d_]{1,2})?) ?(\d+[a-zA-Z]{0,2})?")
_NUMBER = re.compile(r"[^\W\d]{0,4}\d{1,6}[a-zA-Z]?")
_HEADSIGN_NUMBER = re.compile(r"(?:[A-Z]{1,4}[ -]?)?\d{3,6}[a-zA-Z]?|\d[A-Z]\d\d")
_STATION_CODE = re.compile(r"(?=.*[A-Z]{2})[A-Z\d]{2,5}")
_NAME_SUFFIX = re.compile(r" *[(/,].*| - .*| [Ss]tation$")
_LINE_IN_NAME = re.compile(r"\b(\w{1,6}) Line\b")
_MOST_ROUTES_AS_TYPES = 12
_MOST_TRAINS_OF_A_NUMBER = 3
_LONGEST_LINE_NAME, _LONGEST_PLACE_NAME = 12, 24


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


def train_number(trip: Trip) -> str:
    """Its number, from the first column that has one. A line such as S1 may pass for one."""
    if _has_digit(trip.short_name):
        return trip.short_name
    if _HEADSIGN_NUMBER.fullmatch(trip.headsign):
        return f"{trip.short_name} {trip.headsign}".strip()
    if trip.short_name and _NUMBER.fullmatch(trip.id):
        return f"{trip.short_name} {trip.id}"
    is_short = len(trip.route_name) <= _LONGEST_LINE_NAME
    return trip.route_name if is_short and _has_digit(trip.route_name) else ""


def train_ids(departures: Sequence[Departure], weekdays: Sequence[str]) -> list[str]:
    """Each train's number; or else its line, when it leaves and where it goes.

    `weekdays` is blank for the trains of the case's own day. The others have theirs added to an id
    that would repeat.
    """
    names = [_name(trip) for trip, _ in departures]
    on_its_day = Counter(zip(names, weekdays, strict=True))
    ends: dict[str, set[Place]] = defaultdict(set)
    for name, (_, run) in zip(names, departures, strict=True):
        ends[name].add(run[-1].place)

    def id_of(name: str, weekday: str, departure: Departure, *, with_origin: bool) -> str:
        trip, run = departure
        is_number = _has_digit(name) and on_its_day[name, ""] <= _MOST_TRAINS_OF_A_NUMBER
        if is_number and on_its_day[name, weekday] == 1:
            return "/".join((name, *trip.later_numbers))
        words = [name, format_clock(int(run[0].departs))]
        if with_origin:
            words.append(_short_name(run[0].place))
        if with_origin or not name or (len(ends[name]) > 1 and not is_number):
            words += ["to", _short_name(run[-1].place)]
        return " ".join(words).strip()

    trains = list(zip(names, weekdays, departures, strict=True))
    ids = [id_of(*train, with_origin=False) for train in trains]
    uses = Counter(zip(ids, weekdays, strict=True))
    ids = [
        id_of(*train, with_origin=True) if uses[id_, train[1]] > 1 else id_
        for id_, train in zip(ids, trains, strict=True)
    ]
    repeated = {id_ for id_, count in Counter(ids).items() if count > 1}
    return unique_ids(
        f"{id_} {weekday}".strip() if id_ in repeated else id_
        for id_, weekday in zip(ids, weekdays, strict=True)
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
    """Its number, or else its line. Blank where the line's name is too long to say."""
    if number := train_number(trip):
        return number
    line = trip.short_name or trip.route_name or trip.kind.name
    if len(line) <= _LONGEST_LINE_NAME:
        return line
    return found[1] if (found := _LINE_IN_NAME.search(line)) else ""


def _short_name(place: Place) -> str:
    """A station's name without its additions; or its code, if the name is still long."""
    name = _NAME_SUFFIX.sub("", place.name) or place.id
    if len(name) > _LONGEST_LINE_NAME and _STATION_CODE.fullmatch(place.id):
        return place.id
    if len(name) <= _LONGEST_PLACE_NAME:
        return name
    return name[: _LONGEST_PLACE_NAME + 1].rsplit(" ", 1)[0]


def _category(trip: Trip) -> str:
    for name in (trip.short_name, trip.route_name):
        if (parts := _CATEGORY.fullmatch(name)) and parts[1][0].isupper():
            return parts[1]
    return ""


def _has_digit(name: str) -> bool:
    return any(map(str.isdigit, name))
