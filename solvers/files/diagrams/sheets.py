"""A train diagram as the sheets of a case, which the one reader then checks like any others."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from pathlib import PurePosixPath

import networkx as nx

from solvers.files.diagrams.document import TrainDiagram, parse_diagram
from solvers.files.diagrams.runs import DiagramRun, RunReader
from solvers.files.diagrams.track import Link, links_of
from solvers.files.problem_log import refusal
from solvers.files.sheets.decoding import decode
from solvers.files.sheets.sheet import Sheet
from solvers.railway import Problem
from solvers.railway.times import format_clock

DIAGRAM_SUFFIXES = {".pyetgr", ".json"}

_Rows = Iterable[Sequence[str]]
_Working = tuple[DiagramRun, DiagramRun]
"""A train, and the one that its set forms."""
_PLAIN_TYPE = "train"
_TURN_MIN = "20"
_NOTE = "From a train diagram, which gives the line, its kilometres and the trains' times."


def is_diagram(file: str, data: bytes) -> bool:
    """Other JSON has no stations by that key."""
    suffix = PurePosixPath(file).suffix.lower()
    has_key = b'"zhanming"' in data.replace(b"\0", b"")
    return suffix == ".pyetgr" or (suffix == ".json" and has_key)


def read_diagram(file: str, data: bytes) -> list[Sheet]:
    """Raises `InputError` if the file is damaged, or has no line."""
    text, notes = decode(data, file)
    diagram = parse_diagram(text, file)
    reader = RunReader(diagram, file)
    runs, links = reader.runs, links_of(diagram.lines, reader.runs)
    if not links:
        remedy = "Give its line at least two stations in pyETRC or qETRC."
        raise refusal(file, "The train diagram has no line.", remedy)
    workings = list(_workings(diagram, runs))
    name = ", ".join(filter(None, (line.name for line in diagram.lines)))
    settings = [("key", "value"), ("name", name or PurePosixPath(file).stem), ("note", _NOTE)]
    return [
        _sheet(file, "settings", settings, [*notes, *reader.notes()]),
        _sheet(file, "stations", _stations(diagram, links)),
        _sheet(file, "segments", _segments(links)),
        _sheet(file, "train_types", _types(runs, workings)),
        _sheet(file, "trains", _trains(runs, workings)),
        _sheet(file, "timetable", _calls(runs)),
    ]


def _sheet(file: str, table: str, rows: _Rows, notes: Sequence[Problem] = ()) -> Sheet:
    lines = partial(iter, list(enumerate(rows, 1)))
    source = f"{file}, {table.replace('_', ' ')}"
    return Sheet(source=source, name=table, lines=lines, notes=notes, is_from_timetable=True)


def _stations(diagram: TrainDiagram, links: Sequence[Link]) -> _Rows:
    linked = {name for link in links for name in (link.start, link.end)}
    names = dict.fromkeys(station.name for line in diagram.lines for station in line.stations)
    return [("id",), *((name,) for name in names if name in linked)]


def _segments(links: Sequence[Link]) -> _Rows:
    """A file that marks no single track may be too old to say, so its tracks are left blank."""
    tells_tracks = any(link.is_single for link in links)
    yield "from", "to", "length_km", "one_way", "tracks"
    for link in links:
        tracks = "1" if link.is_single else "2" if tells_tracks else ""
        yield link.start, link.end, f"{link.length_km:.12g}", _yes_no(link.is_one_way), tracks


def _types(runs: Sequence[DiagramRun], workings: Sequence[_Working]) -> _Rows:
    """Sets are counted for the types that circuits link. Passenger trains go first."""
    sharing = nx.Graph((_type(run), _type(onward)) for run, onward in workings)
    stock = {name: min(types) for types in nx.connected_components(sharing) for name in types}
    with_passengers = {_type(run) for run in runs if run.has_passengers}
    yield "id", "priority", "stock", "turn_min"
    for name in dict.fromkeys(map(_type, runs)):
        sets = (stock[name], _TURN_MIN) if name in stock else ("", "")
        yield name, "1" if name in with_passengers else "2", *sets


def _trains(runs: Sequence[DiagramRun], workings: Sequence[_Working]) -> _Rows:
    forms = {run.id: onward.id for run, onward in workings}
    yield "id", "type", "origin", "destination", "passengers", "next"
    for run in runs:
        ends = run.timings[0].station, run.timings[-1].station
        yield run.id, _type(run), *ends, "" if run.has_passengers else "0", forms.get(run.id, "")


def _calls(runs: Sequence[DiagramRun]) -> _Rows:
    yield "train", "station", "arrives", "departs", "stops"
    for run in runs:
        first, last = run.timings[0], run.timings[-1]
        for timing in run.timings:
            stands = timing.departs > timing.arrives
            is_for_traffic = run.has_passengers if timing.is_public is None else timing.is_public
            yield (
                run.id,
                timing.station,
                "" if timing is first else format_clock(timing.arrives),
                "" if timing is last else format_clock(timing.departs),
                _yes_no(timing is first or timing is last or (stands and is_for_traffic)),
            )


def _workings(diagram: TrainDiagram, runs: Sequence[DiagramRun]) -> Iterator[_Working]:
    """Trains in a row of one circuit, if the second starts where the first ends."""
    by_number = {run.id: run for run in runs}
    for circuit in diagram.circuits:
        own = [by_number.pop(w.number) for w in circuit.order if w.number in by_number]
        for run, onward in pairwise(own):
            if run.timings[-1].station == onward.timings[0].station:
                yield run, onward


def _type(run: DiagramRun) -> str:
    return run.train.type or _PLAIN_TYPE


def _yes_no(answer: bool) -> str:
    return "yes" if answer else "no"
