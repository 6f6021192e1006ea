"""The order in which a line plan sets out its stations."""

from collections.abc import Sequence

import networkx as nx

from solvers.holiday import Service
from solvers.railway import Case


def along_the_line(case: Case, trains: Sequence[Service]) -> list[str]:
    """The trains' stops from one end of the track to the other, with each branch kept together."""
    stops = {stop for train in trains for stop in train.stops}
    listed = [station.id for station in case.stations if station.id in stops]
    listed += sorted(stops.difference(listed))
    track, order = _track(case), list[str]()
    if not track:
        return listed
    track.add_nodes_from(listed)
    for stop in listed:
        if stop not in order:
            end = _farthest(track, stop, listed)
            start = min(end, _farthest(track, end, listed), key=listed.index)
            order += _walk(track, start, listed)
    return order


def _track(case: Case) -> nx.Graph:
    """Without segments, what a run costs is the only sign of how far it goes."""
    lengths = [(s.start, s.end, s.length_km) for s in case.segments]
    lengths = lengths or [(run.start, run.end, run.loaded_cost) for run in case.run_costs]
    track = nx.Graph()
    track.add_weighted_edges_from(sorted(lengths, key=lambda link: -link[2]))  # The least stays.
    return track


def _farthest(track: nx.Graph, start: str, stops: Sequence[str]) -> str:
    distance = nx.single_source_dijkstra_path_length(track, start)
    return max(stops, key=lambda stop: distance.get(stop, -1))


def _walk(track: nx.Graph, start: str, stops: Sequence[str]) -> list[str]:
    """The stops on the shortest ways from `start`. At a junction the shorter branch comes first."""
    distance, ways = nx.single_source_dijkstra(track, start)
    reached = sorted((stop for stop in stops if stop in ways), key=distance.__getitem__)
    # Each station is ranked by the farthest stop that lies beyond it.
    reach = {station: rank for rank, stop in enumerate(reached) for station in ways[stop]}
    return sorted(reached, key=lambda stop: [reach[station] for station in ways[stop]])
