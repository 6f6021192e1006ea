"""The runs that the track is laid from: those that happen, at stations that are where they seem."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping

from scipy.spatial import KDTree

from solvers.files.gtfs.hops import gather_hops
from solvers.files.gtfs.places import SAME_STATION_KM, Place, plain_name
from solvers.files.gtfs.positions import SAME_SPOT_KM, PositionCheck
from solvers.files.gtfs.runs import Run
from solvers.files.gtfs.tables import Tables
from solvers.files.gtfs.trips import Trip
from solvers.files.problem_log import quoted
from solvers.words import counted

_WORDS_FOR_STATION = frozenset(
    {"station", "stn", "railway", "rail", "train", "bahnhof", "bf", "bhf", "gare", "de", "stazione"}
    | {"estacion", "estacao", "stacja", "nadrazi", "gara", "jn", "junction", "platform", "gleis"}
    | {"hbf", "hauptbahnhof"}
)
_STATION_SUFFIX = re.compile("(?:火车站|车站|站|駅|역)$")


def settled_runs(
    tables: Tables, runs: Mapping[Trip, Run], ever_runs: Callable[[str], bool]
) -> dict[Trip, Run]:
    """The runs of trips that have a day, with wrong positions dropped and twin stations joined."""
    services = set(filter(ever_runs, {trip.service for trip in runs}))
    cause = "The trip runs on no day, so it is not used to work out the track."
    idle = [trip.row for trip in runs if trip.service not in services]
    tables.note_rows("trips", idle, cause, "Check its service_id in the calendar.")
    runs = {trip: run for trip, run in runs.items() if trip.service in services}
    return _with_twins_joined(tables, _with_sound_positions(tables, runs)) if runs else {}


def _with_sound_positions(tables: Tables, runs: Mapping[Trip, Run]) -> dict[Trip, Run]:
    hops = gather_hops(runs.values())
    check = PositionCheck(hops)
    check.drop_wrong_positions()
    runs = dict(zip(runs, check.with_namesakes(runs.values()), strict=True))

    listed = {place for ends in hops for place in ends}
    if lost := sorted((place for place in listed if not place.position), key=lambda p: p.row):
        cause = (
            f"There is no credible position for {counted(len(lost), 'station')}, such as "
            f"{_called(lost[0])}. Lengths there are judged from the timetable."
        )
        tables.note_rows("stops", [p.row for p in lost], cause, "Check stop_lat and stop_lon.")
    if second := sorted(check.namesakes.values(), key=lambda place: place.row):
        cause = (
            f"Some trains call at {_called(second[0])} far from where it is. "
            f"They get a station of their own, {quoted(second[0].id)}, with no position."
        )
        tables.note_rows("stops", [p.row for p in second], cause, "Give each its own stop_id.")
    return runs


def _with_twins_joined(tables: Tables, runs: dict[Trip, Run]) -> dict[Trip, Run]:
    twins = _twins(runs)
    if not twins:
        return runs
    for twin, kept in twins.items():
        kept.stops += twin.stops
    first = min(twins, key=lambda place: place.row)
    cause = f"{_called(first)} is taken for {_called(twins[first])}, which is at the same spot."
    remedy = "Correct their positions if they are two stations."
    tables.note_rows("stops", [twin.row for twin in twins], cause, remedy)
    return {
        trip: [v._replace(place=twins[v.place]) if v.place in twins else v for v in run]
        for trip, run in runs.items()
    }


def _twins(runs: Mapping[Trip, Run]) -> dict[Place, Place]:
    """Each second name of a station, with the station. No train calls at both."""
    callers: dict[Place, set[Trip]] = defaultdict(set)
    for trip, run in runs.items():
        for visit in run:
            callers[visit.place].add(trip)
    places = sorted((p for p in callers if p.point), key=lambda p: (-len(callers[p]), p.row))
    if not places:
        return {}
    twins: dict[Place, Place] = {}
    for i, j in sorted(KDTree([p.point for p in places]).query_pairs(SAME_STATION_KM)):
        kept, other = twins.get(places[i], places[i]), places[j]
        if other in twins or not callers[kept].isdisjoint(callers[other]):
            continue
        modes = {trip.kind.mode for trip in callers[kept]} & {t.kind.mode for t in callers[other]}
        # Lines of a metro or a tramway often cross at one spot, on different levels.
        is_one_spot = "rail" in modes and (places[i].km_to(other) or 0) <= SAME_SPOT_KM
        if is_one_spot or (modes and _are_named_alike(places[i], other)):
            twins[other] = kept
            callers[kept] |= callers[other]
    return twins


def _are_named_alike(a: Place, b: Place) -> bool:
    """Whether one name only adds to the other a word for station, a number or a letter or two."""
    words = [
        set(re.findall(r"\w+", _STATION_SUFFIX.sub("", plain_name(p.name)))) - _WORDS_FOR_STATION
        for p in (a, b)
    ]
    shorter, longer = sorted(words, key=len)
    are_slight = all(len(word) <= 2 or word.isdigit() for word in longer - shorter)
    return bool(shorter) and shorter <= longer and are_slight


def _called(place: Place) -> str:
    return quoted(place.name or place.id)
