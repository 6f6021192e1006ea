"""Why a link of the inferred track may not exist."""

from collections.abc import Mapping
from statistics import median

import networkx as nx

from solvers.files.gtfs.hops import Hop, Pair, pair
from solvers.files.gtfs.routing import Router
from solvers.words import counted

_FEW_TRIPS = 2
_LONG_GAP_IN_LINKS = 5
_SIMILAR_STRETCH = 1.3


def find_doubts(
    track: nx.Graph, hops: Mapping[Pair, Hop], trips: Mapping[Pair, int]
) -> dict[Pair, str]:
    """A sentence for each weak link, given the number of trips over each.

    A link that a shape shows is sure. So is the only one between two parts of the railway.
    """
    sure = {pair(*link) for link in nx.bridges(track)}
    links = [link for link in trips if link not in sure and not track.edges[link].get("line")]
    long_km = _LONG_GAP_IN_LINKS * median(km for *_, km in track.edges(data="straight_km"))
    router = Router(track, "straight_km")
    doubts = {
        link: _doubt_of_hop(track, router, link, hops[link])
        if link in hops
        else _doubt_of_gap(track.edges[link]["straight_km"] > long_km, trips[link])
        for link in links
    }
    return {link: doubt for link, doubt in doubts.items() if doubt}


def _doubt_of_gap(is_long: bool, trips: int) -> str:
    if trips <= _FEW_TRIPS:
        return f"No train calls at its ends in turn. It fills a gap for {counted(trips, 'trip')}."
    return (
        "No train calls at its ends in turn, and the gap that it fills is long." if is_long else ""
    )


def _doubt_of_hop(track: nx.Graph, router: Router, link: Pair, hop: Hop) -> str:
    if hop.has_dummy_time:
        return "No train could run it in the time given, so a time or a position is wrong."
    if hop.trips > _FEW_TRIPS:
        return ""
    facts = track.edges[link]
    track.remove_edge(*link)
    other_way = router.shortest(link, longest=_SIMILAR_STRETCH * hop.straight_km)
    track.add_edge(*link, **facts)
    if other_way:
        return f"It rests on {counted(hop.trips, 'trip')}, which may use the line beside it."
    return ""
