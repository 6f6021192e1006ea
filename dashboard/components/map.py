"""The network in Cytoscape. Its elements never change: `assets/js/network.js` marks them."""

import re
from collections import Counter
from functools import lru_cache
from math import ceil, dist

import dash_cytoscape
import numpy as np
from dash import html
from scipy.spatial import KDTree

from dashboard.components.bends import bends
from dashboard.components.positions import MAP_SIZE, positions
from dashboard.components.restrictions import KINDS
from dashboard.components.track_layout import TrackLayout
from dashboard.components.widgets import empty
from dashboard.state import Json
from dashboard.wording import figure
from solvers.railway import Case, Segment, Station, local_time_words
from solvers.track import CASES_KEPT, Floats, prominence, track_of
from solvers.words import counted

_FAST_KMH = 200
_MOST_ELEMENTS = 1000
_FEW_STATIONS = 200
_MAIN_STATION = re.compile(r"\b(hbf|hauptbahnhof|hb|centra+le?|termini|główn[ay])\b", re.I)


def element_id(kind: str, name: str) -> str:
    """Stations and segments may share an id in the tables, but not on the map."""
    return f"{kind}:{name}"


def drawing(case: Case) -> Json:
    """What the page fills the map with. It goes past Dash, which would walk through all of it.

    The page paints a vast network's track itself, as Cytoscape would take seconds for a frame.
    """
    places = elements(case) if case.stations else []
    return {"elements": places, "isVast": len(places) > _MOST_ELEMENTS}


def network(name: str, case: Case, element: str = "map") -> html.Div:
    """The empty map. `name` differs for each case and version."""
    if not case.stations:
        return html.Div(empty("This case has no network. Add a segments table to see one here."))
    cytoscape = dash_cytoscape.Cytoscape(
        id=element,
        elements=[],
        layout={"name": "preset", "fit": False},
        autoRefreshLayout=False,
        wheelSensitivity=0.35,
        autoungrabify=True,
        autounselectify=True,
        style={"position": "absolute", "inset": 0},
    )
    note = html.P(case.settings.note, className="source") if case.settings.note else None
    # A new id makes a new Cytoscape: an old one misdraws edges whose ids return with other ends.
    return html.Div([html.Div(cytoscape, className="canvas"), note], id=f"map-of-{name}")


def legend() -> html.Ul:
    keys = {
        "closed": "Closed",
        "limited": "Reduced",
        **{str(kind): words for kind, words in KINDS.items()},
        "detour": "Detour",
        "full": "Full",
        "turning": "Trains turn",
        "holding": "Trains are held",
        "bus": "Buses",
        "doubted": "Doubtful",
        "fast": "High-speed",
        "chosen": "Selected",
    }
    entries = [html.Li(text, className=key) for key, text in keys.items()]
    weak = html.Li("Wider and redder lines would cost more to lose", className="weak")
    states = {"planned": "On time", "late": "Late", "turned": "Turned", "failed": "Failed"}
    entries += [html.Li(text, className=f"train is-{key}") for key, text in states.items()]
    return html.Ul([*entries, html.Li("Wider lines carry more trains"), weak], className="legend")


@lru_cache(maxsize=CASES_KEPT)
def elements(case: Case) -> list[Json]:
    ranks = _ranks(case).tolist()
    points = positions(case).round(2).tolist()
    at = dict(zip(case.station, points, strict=True))
    traffic: Counter[str] = Counter()
    for train in case.trains:
        for name in train.route:
            traffic[name] += train.count
    busiest = max([1, *traffic.values()])
    between = Counter(frozenset((s.start, s.end)) for s in case.segments)
    layout = TrackLayout(case)
    shapes = {s.id: own for s in case.segments if s.shape and (own := bends(case, s))}

    nodes = [
        {
            "data": {
                **_data("station", s, s.label),
                **layout.of_station(s),
                "facts": " · ".join(filter(None, (_limit(s, ""), local_time_words(case, s.id)))),
                "rank": rank,
            },
            "position": {"x": x, "y": y},
        }
        for s, rank, (x, y) in zip(case.stations, ranks, points, strict=True)
    ]
    edges = [
        {
            "data": {
                **_data("segment", s, case.segment_label(s.id)),
                **layout.of_segment(s),
                "source": element_id("station", s.start),
                "target": element_id("station", s.end),
                "facts": _facts(s, traffic[s.id]),
                "use": ceil(10 * (traffic[s.id] / busiest) ** 0.5) / 10,
                "span": round(dist(at[s.start], at[s.end]), 2),
                **({"bends": shapes[s.id]} if s.id in shapes else {}),
                **({"doubt": f"Doubtful: {s.doubt}"} if s.doubt else {}),
            },
            "classes": [
                name
                for name, applies in {
                    "fast": s.rail_type == "high-speed" or (s.speed_kmh or 0) > _FAST_KMH,
                    "parallel": between[frozenset((s.start, s.end))] > 1,
                    "one-way": s.one_way,
                    "bent": s.id in shapes,
                }.items()
                if applies
            ],
        }
        for s in case.segments
    ]
    return [*nodes, *edges]


def _ranks(case: Case) -> Floats:
    """Which stations to name first. On a large map a city shows as a crowd of points."""
    ranks = prominence(track_of(case))
    if len(ranks) <= _FEW_STATIONS:
        return ranks
    points = positions(case)
    crowd = KDTree(points).query_ball_point(points, MAP_SIZE / 70, return_length=True)
    is_main = np.array([bool(_MAIN_STATION.search(station.label)) for station in case.stations])
    return np.asarray(ranks + crowd * is_main)


def _data(kind: str, place: Station | Segment, label: str) -> Json:
    return {"id": element_id(kind, place.id), "label": label, "capacity": place.capacity}


def _limit(place: Station | Segment, basis: str) -> str:
    if place.capacity is None:
        return "no capacity limit"
    return f"room for {counted(place.capacity, 'train')}{basis}"


def _facts(segment: Segment, trains: int) -> str:
    facts = (
        f"{figure(segment.length_km)} km",
        segment.rail_type,
        "one way" if segment.one_way else "",
        "" if segment.electrified else "not electrified",
        _limit(segment, "" if segment.is_single or segment.one_way else " each way"),
        f"{counted(trains, 'train')} planned in all",
    )
    return " · ".join(filter(None, facts))
