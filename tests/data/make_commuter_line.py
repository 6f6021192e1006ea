"""Write `data/commuter-line`, all of which is made up.

Run `python -m tests.data.make_commuter_line` after changing anything here.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, pairwise, permutations
from math import ceil
from pathlib import Path
from typing import NamedTuple

from solvers.railway.times import format_clock, parse_clock
from tests.data.tables import as_csv, write_tables

FOLDER = Path(__file__).resolve().parents[2] / "data" / "commuter-line"


class Stop(NamedTuple):
    name: str
    km: float
    y: float
    tracks: int
    homes: int
    jobs: int

    @property
    def id(self) -> str:
        return self.name.lower().replace(" ", "-")


class Service(NamedTuple):
    id: str
    type: str
    stops: list[Stop]
    leaves: float


# Stations of three tracks can turn trains, and those of four are depots too.
# Expresses call at both kinds.
LINE = [
    Stop("Averton Central", 0.0, 0.0, 4, 6, 40),
    Stop("Tanners Gate", 2.1, 1.2, 2, 6, 12),
    Stop("Millbeck", 4.8, 3.0, 2, 9, 4),
    Stop("Orchard Vale", 7.9, 4.2, 2, 10, 3),
    Stop("Kestrel Park", 11.2, 4.6, 3, 14, 9),
    Stop("Linden Cross", 14.6, 4.2, 2, 9, 2),
    Stop("Farrowfield", 18.3, 3.4, 2, 8, 2),
    Stop("Harwick", 21.9, 3.0, 3, 15, 8),
    Stop("Sedge Halt", 26.4, 3.6, 2, 2, 1),
    Stop("Brackenford", 29.5, 5.0, 3, 12, 6),
    Stop("Wrenmoor", 33.4, 7.0, 2, 7, 2),
    Stop("Ashby Weir", 36.8, 8.4, 2, 7, 2),
    Stop("Saltings", 40.1, 9.0, 2, 6, 4),
    Stop("Port Ellery", 43.0, 9.0, 4, 12, 22),
]
SPEED_KMH, DWELL_MIN = 80, 1
# From, until and the minutes between trains, from either end.
LOCALS = [
    ("05:30", "06:30", 20),
    ("06:30", "09:30", 15),
    ("09:30", "16:10", 20),
    ("16:10", "19:10", 15),
    ("19:10", "20:10", 20),
    ("20:10", "22:11", 30),
]
# Each leaves so long after a local that it does not catch up with it.
EXPRESSES = [("06:56", "09:00", 30), ("16:36", "18:40", 30)]
UP_LATER_MIN = 4

RIDERS_A_DAY = 72_000
HALVING_KM = 8
# From 05:00, each hour's weight among the journeys to work, and among those home.
TO_WORK = (2, 9, 24, 25, 11, 5, 4, 4, 3, 3, 2, 2, 2, 2, 1, 1, 0.5)
TO_HOME = (0.3, 1, 1, 2, 2, 2, 3, 4, 4, 5, 8, 16, 22, 14, 8, 5, 3)
FIRST_HOUR = 5

COSTS = """\
id,name,kind,per,low,mode,high
passengers,A passenger's minute,social,passenger_minute,0.15,0.25,0.5
running,Running,running,km,4,5,6
late,Arriving late,social,minute,1,2,4
cancel,Cancelling a train,cancel,train,50,100,200
cancel-km,"Cancelling, by distance",cancel,km,4,5,6
"""
TRAIN_TYPES = """\
id,name,speed_kmh,seats,stock,turn_min
local,Local,100,600,electric units,6
express,Express,100,600,electric units,6
"""
SETTINGS = """\
key,value
name,Commuter line
note,"The line, its places, trains, passengers and costs are all made up."
currency,EUR
period_start,05:00
period_end,24:00
headway_min,2
"""
CLOSURES = "segment,from,until\nharwick_sedge-halt,07:40,09:10\n"


def services() -> Iterator[Service]:
    """Odd numbers run down from Averton Central, and even numbers up."""
    for kind, letter, pattern in (("local", "L", LOCALS), ("express", "X", EXPRESSES)):
        times = [
            time
            for start, end, interval in pattern
            for time in range(round(parse_clock(start)), round(parse_clock(end)), interval)
        ]
        for index, time in enumerate(times):
            yield Service(f"{letter}{101 + 2 * index}", kind, LINE, time)
            yield Service(f"{letter}{102 + 2 * index}", kind, LINE[::-1], time + UP_LATER_MIN)


def _segment_id(a: Stop, b: Stop) -> str:
    return "_".join(stop.id for stop in sorted((a, b), key=LINE.index))


def _yes_or_no(answer: bool) -> str:
    return "yes" if answer else "no"


def _call_rows(service: Service) -> Iterator[dict[str, object]]:
    halts = [service.type == "local" or stop.tracks > 2 for stop in service.stops]
    steps = (
        ceil(60 * abs(a.km - b.km) / SPEED_KMH) + DWELL_MIN * halt
        for (a, b), halt in zip(pairwise(service.stops), halts[1:], strict=True)
    )
    times = accumulate(steps, initial=service.leaves)
    for stop, halt, departs in zip(service.stops, halts, times, strict=True):
        yield {
            "train": service.id,
            "station": stop.id,
            "arrives": "" if stop is service.stops[0] else format_clock(departs - DWELL_MIN * halt),
            "departs": "" if stop is service.stops[-1] else format_clock(departs),
            "stops": _yes_or_no(halt),
        }


def _flows() -> dict[tuple[Stop, Stop, int], int]:
    """The people between each two stations in each hour, by gravity between homes and jobs."""
    weights = {
        (a, b, hour): (to_work * a.homes * b.jobs + to_home * a.jobs * b.homes)
        / (1 + abs(a.km - b.km) / HALVING_KM)
        for a, b in permutations(LINE, 2)
        for hour, (to_work, to_home) in enumerate(zip(TO_WORK, TO_HOME, strict=True), FIRST_HOUR)
    }
    scale = RIDERS_A_DAY / sum(weights.values())
    return {key: people for key, weight in weights.items() if (people := round(scale * weight))}


def _train_rows(flows: dict[tuple[Stop, Stop, int], int]) -> Iterator[dict[str, object]]:
    """The trains of one direction and hour share its passenger-km."""

    def slot(service: Service) -> tuple[bool, int]:
        halfway_hour = int(service.leaves + 20) // 60
        return service.stops is LINE, min(halfway_hour, FIRST_HOUR + len(TO_WORK) - 1)

    passenger_km: Counter[tuple[bool, int]] = Counter()
    for (a, b, hour), people in flows.items():
        passenger_km[a.km < b.km, hour] += people * abs(a.km - b.km)
    trains = Counter(map(slot, services()))
    for service in services():
        yield {
            "id": service.id,
            "type": service.type,
            "origin": service.stops[0].id,
            "destination": service.stops[-1].id,
            "route": "|".join(_segment_id(a, b) for a, b in pairwise(service.stops)),
            "passengers": round(passenger_km[slot(service)] / trains[slot(service)] / LINE[-1].km),
        }


def make_tables() -> dict[str, str]:
    """The text of each file, by its name."""
    flows = _flows()
    stations = [
        {"id": stop.id, "name": stop.name, "x": stop.km, "y": stop.y, "tracks": stop.tracks}
        | {"can_turn": _yes_or_no(stop.tracks > 2), "depot": _yes_or_no(stop.tracks > 3)}
        for stop in LINE
    ]
    segments = [
        {"id": _segment_id(a, b), "from": a.id, "to": b.id}
        | {"length_km": round(b.km - a.km, 1), "capacity": 200, "speed_kmh": SPEED_KMH}
        for a, b in pairwise(LINE)
    ]
    journeys = [
        {"origin": a.id, "destination": b.id, "from": format_clock(60 * hour)}
        | {"until": format_clock(60 * hour + 60), "passengers": people}
        for (a, b, hour), people in flows.items()
    ]
    return {
        "settings.csv": SETTINGS,
        "stations.csv": as_csv(stations),
        "segments.csv": as_csv(segments),
        "train_types.csv": TRAIN_TYPES,
        "trains.csv": as_csv(list(_train_rows(flows))),
        "timetable.csv": as_csv([row for service in services() for row in _call_rows(service)]),
        "costs.csv": COSTS,
        "closures.csv": CLOSURES,
        "journeys.csv": as_csv(journeys),
    }


if __name__ == "__main__":
    write_tables(FOLDER, make_tables())
