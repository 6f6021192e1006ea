"""The short cuts that make the network small and quick to set up, against the long way."""

from dataclasses import replace
from math import inf

import networkx as nx
import numpy as np
import pytest

from solvers.railway import Case
from solvers.track.link_graph import LinkGraph
from solvers.track.router import Charges, Routers
from solvers.track.track import track_of
from solvers.track.traffic import Journey, traffic_of
from tests.repathing.tiny import random_case, segment, triangle


@pytest.mark.parametrize("seed", range(30))
def test_merged_links_keep_every_distance(seed):
    case, _ = random_case(seed, stations=30, segments=29 + seed % 12)
    # Dropping the first few segments leaves parts that are not joined.
    track = track_of(Case(stations=case.stations, segments=case.segments[seed % 4 :]))
    whole = nx.MultiDiGraph()
    whole.add_nodes_from(range(30))
    whole.add_weighted_edges_from(zip(track.tail, track.head, track.km, strict=True))
    kept = np.random.default_rng(seed).choice(30, 4, replace=False).tolist()
    links = LinkGraph(track, kept)
    journeys = [Journey("", a, b, (), (), (), None) for a in kept for b in kept if a != b]
    limits = [inf if i % 2 else 60 for i in range(len(journeys))]

    routes = Routers(links).best(journeys, Charges(links.total(track.km), 0, 0), limits)
    for journey, limit, found in zip(journeys, limits, routes, strict=True):
        km = nx.single_source_dijkstra_path_length(whole, journey.origin, limit)
        assert (found and found.bound) == km.get(journey.destination)
        if found:
            arcs = list(found.arcs)
            assert track.km[arcs].sum() == found.bound
            assert [*track.tail[arcs], journey.destination] == [journey.origin, *track.head[arcs]]


def test_dead_ends_and_rings_count_only_where_a_station_is_asked_for():
    names = "AB", "BC", "CA", "CD", "DE"
    track = track_of(replace(triangle(), segments=[segment(name, 1) for name in names]))
    assert LinkGraph(track, []).count == 0
    assert (LinkGraph(track, [0, 1]).node_count, LinkGraph(track, [0, 1]).count) == (2, 4)
    assert (LinkGraph(track, [0, 4]).node_count, LinkGraph(track, [0, 4]).count) == (3, 6)


@pytest.mark.parametrize("seed", range(10))
def test_arrays_equal_asking_each_segment_and_train(seed):
    case, _ = random_case(seed, stations=12, segments=60, trains=16)
    track = track_of(case)
    for kind in case.train_types:
        fits = [kind.barred_from(line) is None for line in case.segments]
        assert track.allowed(kind.id)[::2].tolist() == fits
    assert traffic_of(case).planned == [track.arcs(t.origin, t.route) for t in case.trains]
