"""What people call the tables, their columns and their units."""

import re
import unicodedata
from collections.abc import Mapping
from itertools import pairwise

from solvers.files.schema.sheet_records import (
    RECORDS,
    CallRow,
    CountRow,
    DelayRow,
    Setting,
    StationRow,
)
from solvers.railway import (
    Closure,
    CostRule,
    Demand,
    Holiday,
    LateTrain,
    PassengerFlow,
    PastIncident,
    Restriction,
    Route,
    RunCost,
    Segment,
    Train,
    TrainType,
    YardArrival,
    YardDeparture,
)
from solvers.railway.fields import Record

READ_ME = "Read me"
"""The name of a file or sheet that is for people, and is passed over."""

_TABLE_WORDS = {
    "stations": ("node", "operation point", "operational point"),
    "segments": ("section", "link", "edge"),
    "timetable": ("schedule",),
}

_FROM = "source, start, origin, from station, from id, from node, start station, source id"
_TO = "target, end, destination, to station, to id, to node, end station, target id"
_TRAIN = "train id, train, train number, train no"
_ARRIVES = "arrival, arrival time, arrive, arr"
_DEPARTS = "departure, departure time, depart, dep"
_KM = "kms, kilometre, kilometer, distance, dist, km post, kilometre post, chainage, pk"
_TRACKS = "number of tracks, no of tracks, track count"

SYNONYMS: Mapping[type[Record], Mapping[str, str]] = {
    Setting: {"key": "setting, parameter, name"},
    StationRow: {
        "id": "station id, station code, code, node id, station",
        "name": "station name, label",
        "lat": "latitude",
        "lon": "longitude, lng, long",
        "tracks": f"{_TRACKS}, station tracks, platform tracks",
        "can_turn": "turnback, can turn back, can reverse, turning place",
        "depot": "is depot, has depot",
        "km": _KM,
        "line": "line name, line id, branch",
    },
    Segment: {
        "id": "segment id, segment, section id, link id, edge id",
        "from": f"{_FROM}, station 1, station a, node 1, stop 1, from stop",
        "to": f"{_TO}, station 2, station b, node 2, stop 2, to stop",
        "length_km": "km, kilometres, kilometers, distance, section length, segment length",
        "speed_kmh": "kmh, max speed, line speed, speed limit, section speed, vmax",
        "max_tonnes": "max weight",
        "rail_type": "line type, track type",
        "tracks": f"{_TRACKS}, running tracks",
    },
    TrainType: {
        "id": "type id, train type id, train type, type",
        "rail_types": "rail type",
        "tonnes": "weight",
        "speed_kmh": "max speed, top speed",
        "stock": "rolling stock, fleet",
        "turn_min": "turn time, turnaround, turnaround time, turnround, turnround time",
    },
    Train: {
        "id": _TRAIN,
        "type": "train type, type id, category",
        "origin": f"from, {_FROM}",
        "destination": f"to, {_TO}",
        "route": "path",
        "next": "next train, next working, forms",
    },
    CallRow: {
        "train": "train id, train number, train no, 车次",
        "station": "station id, 站名, 车站",
        "arrives": f"{_ARRIVES}, 到达时间, 到站时间",
        "departs": f"{_DEPARTS}, 出发时间, 开车时间, 发车时间",
        "km": f"{_KM}, 里程",
        "day": "day no, day number, day count, day offset, arrival day, date",
        "departure_day": "dep day",
        "days": "runs on, running days, run days, operating days, days of operation, day type",
        "station_code": "code, stn code",
        "station_name": "stn name",
        "sequence": "seq, stop sequence, stop number, stop no, order, 站序",
    },
    CostRule: {
        "id": "cost id",
        "train_type": "train types",
        "segment": "segments, segment id",
        "rail_type": "rail types",
        "low": "min",
        "mode": "most likely",
        "high": "max",
    },
    Restriction: {
        "segment": "segment id",
        "station": "station id",
        "speed_kmh": "kmh, speed limit",
        "tracks": "tracks left",
        "from": "start",
        "until": "end",
    },
    LateTrain: {"train": _TRAIN, "station": "station id", "delay_min": "minutes late"},
    Closure: {
        "segment": "segment id",
        "station": "station id",
        "from": "start",
        "until": "end",
    },
    Route: {"id": "route id", "route": "path, segments, stations"},
    YardArrival: {"id": _TRAIN, "arrives": _ARRIVES},
    YardDeparture: {"id": _TRAIN, "departs": _DEPARTS, "directions": "direction"},
    CountRow: {
        "time": "timestamp, date time, start time, start, period, interval",
        "passengers": "ridership, riders, count, passenger count, passenger flow, flow, pax",
        "origin": "from, station, station name, station id, stop",
        "destination": "to",
        "date": "service date",
        "hour": "hours, hour of day, time of day, time period, time range, time slot",
    },
    DelayRow: {
        "delay_min": "lateness, arrival delay, departure delay, arr delay, dep delay",
        "scheduled": "scheduled time, sched time, planned, planned time, due",
        "actual": "actual time",
        "scheduled_arrival": "scheduled arrival time, sched arr, planned arrival",
        "actual_arrival": "actual arrival time, actual arr, act arr",
        "scheduled_departure": "scheduled departure time, sched dep, planned departure",
        "actual_departure": "actual departure time, actual dep, act dep",
        "status": "train status, state",
        "cancelled": "canceled, is cancelled, is canceled",
    },
    Holiday: {"date": "day", "name": "holiday"},
    Demand: {"origin": "from", "destination": "to", "passengers": "demand"},
    PassengerFlow: {
        "origin": "from station, origin station, origin id",
        "destination": "to station, destination station, destination id",
        "from": "start, start time, from time, time from",
        "until": "to, end, end time, until time, to time, time to",
        "passengers": "demand, riders, pax, people, journeys, trips",
    },
    PastIncident: {
        "cause": "reason, incident type, statistical cause en",
        "duration_min": "minutes, lasted",
        "start": "from, start time, started, began",
        "end": "until, to, end time, ended",
    },
    RunCost: {"train_type": "type", "from": "origin", "to": "destination"},
}

_METRES = {
    **dict.fromkeys(("km", "kilometres", "kilometers"), 1000.0),
    **dict.fromkeys(("m", "metres", "meters"), 1.0),
    **dict.fromkeys(("mi", "miles"), 1609.344),
    **dict.fromkeys(("ft", "feet"), 0.3048),
}

_SHARES = {"%": 0.01, "percent": 0.01, "01": 1}

# For the last word of a column's name: the units that it may be given in, each with its factor.
UNITS: Mapping[str, Mapping[str, float]] = {
    "km": {unit: metres / 1000 for unit, metres in _METRES.items()},
    "m": _METRES,
    "kmh": {"kmh": 1, "kph": 1, "kmph": 1, "kmhr": 1, "mph": 1.609344, "ms": 3.6},
    "tonnes": {"t": 1, "tonnes": 1, "tons": 1, "kg": 0.001},
    "min": {
        **dict.fromkeys(("min", "mins", "minutes"), 1),
        **dict.fromkeys(("h", "hours"), 60),
        **dict.fromkeys(("s", "sec", "secs", "seconds"), 1 / 60),
    },
    **dict.fromkeys(("certainty", "confidence"), _SHARES),
}

_NOT_IN_KEY = re.compile(r"[^\w%]|_")


def key(text: str) -> str:
    """What is left of a name without its case, spacing and punctuation."""
    return _NOT_IN_KEY.sub("", unicodedata.normalize("NFKC", text).casefold())


# A sheet called "journeys" may as well hold demand or trains, so its name alone settles nothing.
_TABLE_BY_KEY = {
    key(word).removesuffix("s"): table
    for table in RECORDS
    if table != "journeys"
    for word in (table, *_TABLE_WORDS.get(table, ()))
}


def table_named(name: str) -> str | None:
    """The table that a file or sheet is named for, by the format's own name."""
    # Windows hides extensions, so people add a second one.
    bare = key(name).removesuffix("csv").removesuffix("s")
    table = _TABLE_BY_KEY.get(bare)
    return table if table and key(table).removesuffix("s") == bare else None


def table_mentioned(name: str) -> str | None:
    """The table that a name such as "SECTION_BE" or "2024 train types" speaks of."""
    words = re.findall(r"[^\W\d_]+", name)
    phrases = [*map("".join, pairwise(words)), *reversed(words)]
    tables = (_TABLE_BY_KEY.get(key(phrase).removesuffix("s")) for phrase in phrases)
    return next(filter(None, tables), None)
