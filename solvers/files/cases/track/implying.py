"""Stations, segments and routes for a case that has a timetable or kilometre posts instead."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import groupby, pairwise

import networkx as nx

from solvers.files.cases.completion import calls_by_train, make_segment_ids
from solvers.files.cases.lengths import marked_as_estimated, straight_km
from solvers.files.cases.names import unify_stations
from solvers.files.cases.track.hops import Hop, Pair, gather_hops, pair, station_sides
from solvers.files.cases.track.laying import lay_track
from solvers.files.problem_log import ProblemLog
from solvers.files.tables.rows import Row, Tables
from solvers.railway import Problem, Settings

_LEAST_IRREGULAR_SHARE = 0.25


def needs_track(tables: Tables, log: ProblemLog) -> bool:
    """Whether the files give no segments. A case being edited is taken as it stands."""
    rows = [*tables["stations"][:1], *tables["timetable"][:1]]
    is_edited = any(row.layout.sheet.is_own for row in rows)
    return not (tables["segments"] or "segments" in log.unread or is_edited)


def imply_stations(tables: Tables, log: ProblemLog) -> None:
    """Make absent stations from the timetable's calls, with their codes as ids if it has both."""
    if tables["stations"] or "stations" in log.unread:
        return
    calls = [row for row in tables["timetable"] if "station" in row.values]
    unify_stations(calls, log)
    codes = {c["station"]: c["station_code"] for r in calls if "station_code" in (c := r.values)}
    stations: dict[str, Row] = {}
    for row in calls:
        typed = row.values["station"]
        code = row.values["station"] = row.values.get("station_code", codes.get(typed, typed))
        station = stations.setdefault(code, Row(row.layout, row.number, {"id": code}))
        if (name := row.values.get("station_name", typed)) != code:
            station.values.setdefault("name", name)
    tables["stations"] = list(stations.values())


def imply_segments(
    tables: Tables, lines: Sequence[Sequence[Row]], settings: Settings, log: ProblemLog
) -> Settings:
    """Make the segments from `posted_lines` and the timetable, and route its trains over them."""
    stations = {row.values["id"]: row for row in tables["stations"] if "id" in row.values}
    runs = calls_by_train([r for r in tables["timetable"] if r.values.get("station") in stations])
    _complete_kilometres(list(runs.values()), {} if lines else stations, log)
    patterns = {train: _stations_of(run) for train, run in runs.items()}
    sequences = Counter([*map(_stations_of, lines), *patterns.values()])
    track = lay_track(_hops(lines, list(runs.values())), station_sides(sequences))
    if not track:
        return settings
    ways = _ways(track, set(sequences))
    first = lines[0][0] if lines else tables["timetable"][0]
    segments: dict[Pair, Row] = {}
    for a, b in dict.fromkeys(step for run in sequences for step in ways[run]):
        if pair(a, b) not in segments:
            link = track.edges[a, b]
            mapped = None if link["is_measured"] else straight_km(stations[a], stations[b])
            values = {"from": a, "to": b, "length_km": round(mapped or link["km"], 3)}
            doubt = {"doubt": link["doubt"]} if link["doubt"] else {}
            segments[pair(a, b)] = Row(first.layout, first.number, values | doubt)
    tables["segments"] = list(segments.values())
    make_segment_ids(tables["segments"])
    routes = {run: tuple(segments[pair(*s)].values["id"] for s in ways[run]) for run in ways}
    for train in (row.values for row in tables["trains"]):
        run = patterns.get(train.get("id", ""))
        if run and (run[0], run[-1]) == (train.get("origin"), train.get("destination")):
            train.setdefault("route", routes[run])
    estimated = sum(not track.edges[ends]["is_measured"] for ends in segments)
    evidence = "the stations' kilometre posts" if lines else "the order of the trains' calls"
    _note(tables["segments"], evidence, estimated, log)
    if (parts := nx.number_connected_components(track)) > 1:
        cause = f"The track is in {parts:,} parts that do not meet."
        remedy = "If they should, spell their junctions alike."
        log.notes.append(Problem(cause, remedy, first.layout.sheet.source))
    return marked_as_estimated(settings) if estimated else settings


def _hops(lines: Sequence[Sequence[Row]], runs: Sequence[Sequence[Row]]) -> dict[Pair, Hop]:
    """The hops along the lines, and those of the trains between stations that no lines join."""
    posted, joined = gather_hops(lines), nx.utils.UnionFind()
    for ends in posted:
        joined.union(*ends)
    others = gather_hops(runs).items()
    return posted | {(a, b): hop for (a, b), hop in others if joined[a] != joined[b]}


def _stations_of(run: Sequence[Row]) -> tuple[str, ...]:
    """A train's stations. One may have two rows, for the arrival and the departure."""
    return tuple(name for name, _ in groupby(row.values["station"] for row in run))


def _ways(track: nx.Graph, patterns: set[tuple[str, ...]]) -> dict[tuple[str, ...], list[Pair]]:
    """The links that each sequence of calls runs over."""

    @cache
    def between(a: str, b: str) -> list[Pair]:
        if track.has_edge(a, b):
            return [(a, b)]
        return list(pairwise(nx.bidirectional_dijkstra(track, a, b, "km")[1]))

    return {run: [link for hop in pairwise(run) for link in between(*hop)] for run in patterns}


def _complete_kilometres(
    runs: Sequence[Sequence[Row]], stations: Mapping[str, Row], log: ProblemLog
) -> None:
    """Let each row's `km` be a position along its train's way, wherever that can be known."""
    given = [run for run in runs if any("km" in row.values for row in run)]
    if all("km" not in run[0].values and "km" in run[-1].values for run in given):
        for run in given:
            run[0].values["km"] = 0
    if _are_from_previous_call(given):
        for run in given:
            run[0].values["km"] = 0
            for before, row in pairwise(run):
                row.values["km"] += before.values["km"]
        cause = "The distances neither rise nor fall, so each is taken to be from the row before."
        log.notes.append(given[0][0].problem("km", cause, "Check the segments' lengths."))
    posts = defaultdict(set)
    for call in (row.values for run in given for row in run if "km" in row.values):
        posts[call["station"]].add(call["km"])
    if not given:
        posts.update({n: {row.values["km"]} for n, row in stations.items() if "km" in row.values})
    if all(len(values) == 1 for values in posts.values()):
        for call in (row.values for run in runs for row in run):
            if call["station"] in posts:
                [call["km"]] = posts[call["station"]]


def _are_from_previous_call(runs: Sequence[Sequence[Row]]) -> bool:
    """Whether every train starts from nothing, and its later distances often fail to rise."""
    steps = []
    for run in runs:
        first, *later = (row.values.get("km", 0) for row in run)
        if first or not all(later) or len({row.values["station"] for row in run}) < len(run):
            return False
        steps += [b <= a for a, b in pairwise(later)]
    return sum(steps) > _LEAST_IRREGULAR_SHARE * len(steps)


def _note(segments: Sequence[Row], evidence: str, estimated: int, log: ProblemLog) -> None:
    for count, cause, remedy in (
        (
            len(segments),
            f"There are no segments, so they are made from {evidence}",
            "Add a segments table to describe the track.",
        ),
        (
            estimated,
            "Lengths are estimated, from running times or the stations' positions",
            "Add a km column to the timetable for the real ones.",
        ),
        (
            sum("doubt" in row.values for row in segments),
            "Segments that the timetable leaves in doubt",
            "Check them, or add a km column or a row for each station that a train passes.",
        ),
    ):
        if count:
            source = segments[0].layout.sheet.source
            log.notes.append(Problem(f"{cause}: {count:,}.", remedy, source))
