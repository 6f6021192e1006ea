"""Write the made-up trains, timetable, tracks, sets and passengers of `data/eastern-china`.

Run `python -m tests.data.make_eastern_china` after changing `SERVICES`, or the case's segments or
train types.
"""

import csv
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import ceil
from pathlib import Path
from typing import NamedTuple

import networkx as nx

from solvers.railway import Segment, TrainType
from solvers.railway.times import format_clock
from tests.data.eastern_china_dispatching import dispatching_tables
from tests.data.eastern_china_ridership import ridership_tables
from tests.data.eastern_china_yard import yard_tables
from tests.data.tables import as_csv, write_tables

FOLDER = Path(__file__).resolve().parents[2] / "data" / "eastern-china"

FIRST_MIN, LAST_MIN = 6 * 60, 24 * 60
HEADWAY_MIN = 5
DWELL_MIN = {"G": 2, "D": 2, "K": 4, "container": 6, "bulk": 6}
MOST_WAIT_MIN = 12
ACCURACY = {
    "G": "very accurate",
    "D": "accurate",
    "K": "average",
    "container": "inaccurate",
    "bulk": "very inaccurate",
}
MAX_DELAY_MIN = {"container": 120}

# The first down train's number, the type, trains each way, and the stops in the down direction.
SERVICES = """
G101   G         6 xuzhou-east nanjing-south hongqiao
G131   G         4 xuzhou-east suzhou-east bengbu-south nanjing-south zhenjiang wuxi-east hongqiao
G161   G         4 xuzhou-east bengbu-south nanjing-south huzhou hangzhou-east ningbo
G1801  G         3 zhengzhou-east shangqiu xuzhou-east nanjing-south wuxi-east hongqiao
G301   G         3 xuzhou-east bengbu-south hefei-south tongling huangshan shangrao
G601   G         4 wuhan hefei-south nanjing-south wuxi-east hongqiao
G1301  G         6 hongqiao hangzhou-east jinhua shangrao nanchang
G1901  G         6 zhengzhou-east zhoukou fuyang-west hefei-south
G2001  G         5 zhengzhou-east shangqiu xuzhou-east
G2701  G         5 hefei-south anqing jiujiang
G7501  G         5 hongqiao hangzhou-east huangshan
G7601  G         5 nanjing-south yixing huzhou hangzhou-east ningbo
D5401  D         3 bengbu-south chuzhou nanjing-south
D2201  D         5 wuhan macheng luan hefei-south
D2901  D         4 lianyungang huaian yangzhou zhenjiang nanjing-south
D2931  D         4 xuzhou-east suqian huaian yancheng
D3101  D         5 lianyungang yancheng haian nantong shanghai
D5501  D         4 nanjing yangzhou haian nantong
D5601  D         5 nanjing-south wuhu tongling anqing
D5701  D         4 hongqiao huzhou xuancheng wuhu
D3201  D         4 hankou huangshi jiujiang nanchang
D6201  D         3 jiujiang jingdezhen quzhou jinhua ningbo
T111   K         4 xuzhou bengbu mingguang nanjing changzhou suzhou shanghai
T141   K         4 zhengzhou luohe xinyang hankou
K101   K         4 shangqiu bozhou fuyang huangchuan macheng jiujiang nanchang
K251   K         4 shanghai jiaxing hangzhou jinhua quzhou shangrao yingtan nanchang
K1351  K         4 zhengzhou shangqiu xuzhou xinyi lianyungang
K8401  K         4 fuyang huainan hefei wuhu xuancheng huzhou hangzhou
K8501  K         3 hankou macheng huangchuan luan hefei huainan bengbu
21001  container 4 xuzhou bengbu nanjing-east
21101  container 4 nanjing-east changzhou shanghai
21201  container 3 nanjing-east yangzhou haian nantong
21301  container 3 zhengzhou shangqiu xuzhou lianyungang
21401  container 3 ningbo shaoxing hangzhou jiaxing shanghai
31001  bulk      3 fuyang huainan bengbu nanjing-east
31101  bulk      3 nanjing-east nanjing wuhu xuancheng
31201  bulk      2 luohe zhoukou fuyang huaibei
31301  bulk      2 xinyi huaian haian
31401  bulk      2 xinyang huangchuan luan hefei
41001  bulk      2 xuancheng huangshan jingdezhen yingtan
"""


class Run(NamedTuple):
    """A train's way over one segment."""

    segment: Segment
    start: str
    end: str
    minutes: int


class Passage(NamedTuple):
    """A run at a time of day."""

    run: Run
    enters: int

    @property
    def leaves(self) -> int:
        return self.enters + self.run.minutes

    def clashes(self, other: "Passage") -> bool:
        """Whether two trains on one segment come closer than the headway."""
        first, second = (self, other) if self.enters <= other.enters else (other, self)
        if first.run.start == second.run.start:
            return min(second.enters - first.enters, second.leaves - first.leaves) < HEADWAY_MIN
        return self.run.segment.single_track and second.enters - first.leaves < HEADWAY_MIN


@dataclass(frozen=True)
class Working:
    """A train that has a route but no times yet."""

    id: str
    kind: TrainType
    legs: list[list[Run]]
    """The runs from each stop to the next."""
    place: float
    """When it would like to run, from 0 (first thing) to 1 (last thing)."""


class Diagram:
    """The passages booked so far."""

    def __init__(self) -> None:
        self._booked: dict[str, list[Passage]] = defaultdict(list)

    def book(self, train: Working) -> list[Passage]:
        """Give a train the free path that starts nearest to the time that it would like."""
        journey_min = sum(run.minutes for leg in train.legs for run in leg)
        journey_min += DWELL_MIN[train.kind.id] * (len(train.legs) - 1)
        latest = LAST_MIN - journey_min
        wanted = FIRST_MIN + train.place * (latest - FIRST_MIN)
        for start in sorted(range(FIRST_MIN, latest), key=lambda start: abs(start - wanted)):
            if path := self._path(train, start):
                for passage in path:
                    self._booked[passage.run.segment.id].append(passage)
                return path
        raise ValueError(f"There is no free path for {train.id}.")

    def _path(self, train: Working, ready: int) -> list[Passage]:
        """Leave each stop as soon as the line to the next is clear. Empty if that is too long."""
        path: list[Passage] = []
        for leg in train.legs:
            waits = range(MOST_WAIT_MIN + 1 if path else 1)
            options = (list(_timed(leg, ready + wait)) for wait in waits)
            passages = next(filter(self._is_clear, options), None)
            if passages is None:
                return []
            path += passages
            ready = path[-1].leaves + DWELL_MIN[train.kind.id]
        return path

    def _is_clear(self, passages: list[Passage]) -> bool:
        return passages[-1].leaves < LAST_MIN and not any(
            new.clashes(old) for new in passages for old in self._booked[new.run.segment.id]
        )


def _timed(leg: list[Run], time: int) -> Iterator[Passage]:
    for run in leg:
        yield Passage(run, time)
        time += run.minutes


def _cells(table: str) -> list[dict[str, str]]:
    """A table as text. Loading the whole case would fail while its trains are stale."""
    return list(csv.DictReader((FOLDER / f"{table}.csv").read_text(encoding="utf-8").splitlines()))


def _rows(table: str) -> list[dict[str, str]]:
    """A table's filled cells."""
    return [{key: cell for key, cell in row.items() if cell} for row in _cells(table)]


def _network(kind: TrainType, segments: list[Segment]) -> nx.Graph:
    """The track that a type may use, with its running times rounded up to whole minutes."""
    graph = nx.Graph()
    for segment in segments:
        if not kind.barred_from(segment):
            minutes = ceil(60 * segment.length_km / min(segment.speed_kmh, kind.speed_kmh))
            graph.add_edge(segment.start, segment.end, segment=segment, minutes=minutes)
    return graph


def _fastest(graph: nx.Graph, origin: str, destination: str) -> list[Run]:
    stations = nx.shortest_path(graph, origin, destination, weight="minutes")
    return [Run(start=a, end=b, **graph[a][b]) for a, b in pairwise(stations)]


def workings() -> Iterator[Working]:
    """Every train of every service: odd numbers run down, and even numbers up."""
    segments = [Segment.model_validate(row) for row in _rows("segments")]
    kinds = {
        row["id"]: TrainType.model_validate(row | {"rail_types": row["rail_types"].split("|")})
        for row in _rows("train_types")
    }
    networks = {name: _network(kind, segments) for name, kind in kinds.items()}
    for row, service in enumerate(SERVICES.strip().splitlines()):
        first, kind, each_way, *stops = service.split()
        letter = first.rstrip("0123456789")
        for index in range(2 * int(each_way)):
            turn, is_up = divmod(index, 2)
            calls = stops[::-1] if is_up else stops
            # Steps of the golden ratio keep the services from all wanting the same times.
            offset = (2 * row + is_up) * 0.618 % 1
            yield Working(
                id=f"{letter}{int(first.removeprefix(letter)) + index}",
                kind=kinds[kind],
                legs=[_fastest(networks[kind], a, b) for a, b in pairwise(calls)],
                place=(turn + offset) / int(each_way),
            )


def _train_row(train: Working, path: list[Passage]) -> dict[str, object]:
    # Trains are 60% full at either end of the day and 95% full in the middle of it.
    share_full = 0.95 - 0.7 * abs(train.place - 0.5)
    return {
        "id": train.id,
        "type": train.kind.id,
        "origin": path[0].run.start,
        "destination": path[-1].run.end,
        "count": 1,
        "route": "|".join(passage.run.segment.id for passage in path),
        "passengers": train.kind.seats and 10 * round(train.kind.seats * share_full / 10),
        "max_delay_min": MAX_DELAY_MIN.get(train.kind.id),
        "accuracy": ACCURACY[train.kind.id],
    }


def _call_rows(train: Working, path: list[Passage]) -> Iterator[dict[str, object]]:
    for before, after in pairwise([None, *path, None]):
        passes = before and after and before.leaves == after.enters
        yield {
            "train": train.id,
            "station": before.run.end if before else after.run.start,
            "arrives": before and format_clock(before.leaves),
            "departs": after and format_clock(after.enters),
            "stops": "no" if passes else "yes",
        }


def _freight_runs(trains: list[Working], paths: dict[str, list[Passage]]) -> list[tuple]:
    ends = ((t.id, paths[t.id][0], paths[t.id][-1]) for t in trains if not t.kind.seats)
    return [(name, a.run.start, a.enters, b.run.end, b.leaves) for name, a, b in ends]


def make_tables() -> dict[str, str]:
    """The text of each generated file, by its name. The most important trains choose first."""
    trains, diagram = list(workings()), Diagram()
    paths = {t.id: diagram.book(t) for t in sorted(trains, key=lambda t: t.kind.priority)}
    train_rows = [_train_row(t, paths[t.id]) for t in trains]
    call_rows = [row for t in trains for row in _call_rows(t, paths[t.id])]
    segments = [Segment.model_validate(row) for row in _rows("segments")]
    stations, types = _cells("stations"), _cells("train_types")
    tables = {
        "trains.csv": train_rows,
        "timetable.csv": call_rows,
        **dispatching_tables(stations, segments, types, train_rows, call_rows),
        **yard_tables(_freight_runs(trains, paths)),
        **ridership_tables(),
    }
    return {name: as_csv(rows) for name, rows in tables.items()}


if __name__ == "__main__":
    write_tables(FOLDER, make_tables())
