"""The made-up tracks, sets and journeys of `data/eastern-china`, by the GTFS import's estimates."""

from collections import defaultdict

from solvers.files.estimates.passages import TimetabledTrain, passages_of
from solvers.files.estimates.passengers import estimate_journeys
from solvers.files.estimates.stations import with_tracks
from solvers.files.writing.table import cell_text
from solvers.railway import Call, Segment, Station, Train, TrainType
from solvers.railway.times import format_clock, parse_clock

# The stock of each passenger type, and its minutes to turn. Freight sets are not counted.
SETS = {"G": ("high-speed", 20), "D": ("intercity", 15), "K": ("loco-hauled", 40)}

Rows = list[dict[str, object]]


def dispatching_tables(
    stations: Rows, segments: list[Segment], types: Rows, trains: Rows, timetable: Rows
) -> dict[str, Rows]:
    """The stations and train types with their columns on tracks and sets, and the journeys."""
    calls = defaultdict(list)
    for row in timetable:
        times = {name: row[name] and parse_clock(row[name]) for name in ("arrives", "departs")}
        calls[row["train"]].append(Call.model_validate(row | times))
    running = [Train.model_validate(row | {"route": row["route"].split("|")}) for row in trains]
    names = [row["id"] for row in stations]
    passages = passages_of(
        names, segments, (TimetabledTrain(t, TrainType(id=t.type), calls[t.id]) for t in running)
    )
    equipped = with_tracks([Station(id=name) for name in names], segments, passages)
    loads = {train.id: train.passengers for train in running if train.passengers}
    return {
        "stations.csv": [
            row | {name: cell_text(getattr(s, name)) for name in ("tracks", "can_turn", "depot")}
            for row, s in zip(stations, equipped, strict=True)
        ],
        "train_types.csv": [
            row | dict(zip(("stock", "turn_min"), SETS.get(row["id"], ("", "")), strict=True))
            for row in types
        ],
        "journeys.csv": [
            {"origin": flow.origin, "destination": flow.destination}
            | {"from": format_clock(flow.start), "until": format_clock(flow.until)}
            | {"passengers": round(flow.passengers)}
            for flow in estimate_journeys(calls, loads)
        ],
    }
