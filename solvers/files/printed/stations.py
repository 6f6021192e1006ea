"""What the printed lists of stations tell: their names, and which a train passes on its way."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher
from itertools import combinations, pairwise

import networkx as nx

from solvers.files.printed.grid import Findings, Remark
from solvers.files.printed.trains import ListedStation, Listing, PrintedCall, PrintedTrain
from solvers.files.problem_log import quoted
from solvers.files.schema.vocabulary import key

_RESPELT = Remark(
    "Names that differ only in case or punctuation are one station",
    "Rename one if they are two.",
)
_ALIKE = Remark(
    "These names stand in the same place in two lists, but are read as two stations",
    "Spell them alike if they are one.",
)
_UNSERVED = Remark(
    "No train calls at these, so they are taken for stations that trains pass",
    "Remove any that is not a station.",
)
_OFF_LINE = Remark(
    "No train calls at these or is known to pass them, so they are left out",
    "Add a segments table to keep them.",
)
_LEAST_LIKENESS = 0.6


def unify_names(listings: Sequence[Listing], findings: Findings) -> None:
    """Spell each station as the first list does, unless some list has both spellings."""
    usual: dict[str, str] = {}
    distinct: set[str] = set()
    for listing in listings:
        keys = [key(name) for name in {station.name for station in listing.stations}]
        distinct |= {plain for plain in keys if keys.count(plain) > 1 or not plain}
    between: dict[frozenset[str], dict[str, ListedStation]] = defaultdict(dict)
    for listing in listings:
        for station in listing.stations:
            name = usual.setdefault(key(station.name), station.name)
            if name != station.name and key(name) not in distinct:
                findings.note(_RESPELT, f"{quoted(station.name)} is {quoted(name)}", station.place)
                station.name = name
        names = ["", *(station.name for station in listing.stations), ""]
        for before, station, after in zip(names, listing.stations, names[2:], strict=False):
            between[frozenset((before, after))].setdefault(station.name, station)
    lists = [{station.name for station in listing.stations} for listing in listings]
    for rivals in between.values():
        for one, other in combinations(rivals, 2):
            is_alike = SequenceMatcher(None, key(one), key(other)).ratio() >= _LEAST_LIKENESS
            if is_alike and not any({one, other} <= listed for listed in lists):
                findings.note(_ALIKE, f"{quoted(other)} and {quoted(one)}", rivals[other].place)


def add_passed_stations(listings: Sequence[Listing], findings: Findings) -> None:
    """Let a train pass the stations listed between its calls, other than those of a branch."""
    hops = nx.Graph()
    for train in (train for listing in listings for train in listing.trains):
        hops.add_edges_from(pairwise(call.station.name for call in train.calls))
    for listing in listings:
        position = {station: at for at, station in enumerate(listing.stations)}
        if _marks_passing(listing, position):
            continue
        reach = _reach(listing.stations, hops)
        for train in listing.trains:
            train.calls = _with_passed(train, listing.stations, position, reach)
    passed = {c.station.name for x in listings for train in x.trains for c in train.calls}
    unserved = {s.name: s for x in reversed(listings) for s in x.stations if s.name not in hops}
    for name, station in unserved.items():
        findings.note(_UNSERVED if name in passed else _OFF_LINE, name, station.place)


def _marks_passing(listing: Listing, position: Mapping[ListedStation, int]) -> bool:
    """Whether a block has a mark for passing, so that a blank there means another way."""
    calls = [train.calls for train in listing.trains if train.calls]
    marks = sum(not call.stops for run in calls for call in run)
    spanned = sum(abs(position[run[-1].station] - position[run[0].station]) + 1 for run in calls)
    return 2 * marks > spanned - sum(map(len, calls))


def _reach(stations: Sequence[ListedStation], hops: nx.Graph) -> list[tuple[int, int]]:
    """How far up and down the list trains lead from each station, without turning back."""
    last = len(stations) - 1
    places = defaultdict(list)
    for at, station in enumerate(stations):
        places[station.name].append(at)
    linked = [[at for n in hops.adj.get(s.name, ()) for at in places[n]] for s in stations]
    up, down = list(range(last + 1)), list(range(last + 1))
    for at in range(last + 1):
        up[at] = min([at, *(up[other] for other in linked[at] if other < at)])
        back = last - at
        down[back] = max([back, *(down[other] for other in linked[back] if other > back)])
    return [(up[at], down[at]) if s.name in hops else (0, last) for at, s in enumerate(stations)]


def _with_passed(
    train: PrintedTrain,
    stations: Sequence[ListedStation],
    position: Mapping[ListedStation, int],
    reach: Sequence[tuple[int, int]],
) -> list[PrintedCall]:
    calls = train.calls[:1]
    own = {call.station.name for call in train.calls}
    for before, call in pairwise(train.calls):
        start, end = position[before.station], position[call.station]
        step = 1 if start < end else -1
        between = range(start + step, end, step)
        if train.avoided.isdisjoint(stations[at] for at in between):
            calls += [
                PrintedCall(stations[at], call.place, stops=False)
                for at in between
                if reach[at][0] <= min(start, end)
                and reach[at][1] >= max(start, end)
                and stations[at].name not in own
            ]
        calls.append(call)
    return calls
