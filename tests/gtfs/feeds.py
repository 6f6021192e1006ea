"""Tiny made-up feeds. Stations lie on a grid in km, and are named by their ids."""

from solvers.files.gtfs import Feed
from solvers.files.sheets.sources import sheets_in

KM_PER_DEGREE = 111.195
LINE = {"A": (0, 0), "B": (10, 0), "C": (20, 0), "D": (30, 0)}
WEEK = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
TIMES = "trip_id,stop_id,stop_sequence,arrival_time,departure_time"


def files(*trips, at=LINE, **replaced):
    """Trips such as "A 8:00, B 8:10" become trains 1, 2 and so on. A file set to None is absent."""
    stops = [
        f"{name},{name}," + (",".join(str(1 + km / KM_PER_DEGREE) for km in xy[::-1]) or ",")
        for name, xy in at.items()
    ]
    calls = [
        f"{number},{stop},{sequence},{time},{time}"
        for number, trip in enumerate(trips, 1)
        for sequence, (stop, _, time) in enumerate(c.partition(" ") for c in trip.split(", "))
    ]
    names = [f"r,s,{number},{number}" for number in range(1, len(trips) + 1)]
    tables = {
        "stops": "\n".join(["stop_id,stop_name,stop_lat,stop_lon", *stops]),
        "routes": "route_id,route_long_name,route_type\nr,Local,2",
        "trips": "\n".join(["route_id,service_id,trip_id,trip_short_name", *names]),
        "stop_times": "\n".join([TIMES, *calls]),
        "calendar": WEEK + "s,1,1,1,1,1,0,0,20260302,20260329",
    } | replaced
    return {f"{name}.txt": text.encode() for name, text in tables.items() if text is not None}


def feed(*trips, **changes):
    return Feed(sheets_in(files(*trips, **changes)), "tiny")


def case(*trips, **changes):
    return feed(*trips, **changes).to_case()


def track(case):
    return " ".join(segment.id for segment in case.segments)


def notes(case):
    return " ".join(map(str, case.notes))
