"""Finding a station or a segment by name, which also opens the map to the keyboard."""

from functools import lru_cache

from flask import Flask, Response, jsonify, request

from dashboard.components.map import element_id
from dashboard.state import AppContext, CaseRequest
from dashboard.wording import folded
from solvers.railway import Case
from solvers.track import CASES_KEPT

_MOST_MATCHES = 40


class SearchRequest(CaseRequest):
    query: str


def register(server: Flask, context: AppContext) -> None:
    """Answers the box that `assets/js/frame/search.js` draws."""

    @server.post("/_search")
    def search() -> Response:
        asked = SearchRequest.read(request.json)
        return jsonify(matches=matches(context.case(asked), asked.query))


def matches(case: Case, query: str) -> list[tuple[str, str]]:
    """The map id and label of the places that have every word of `query`, an exact id first."""
    words = folded(query).replace("–", " ").split()
    found = [entry for entry in _index(case) if all(word in entry[2] for word in words)]
    found.sort(key=lambda entry: entry[0].partition(":")[2] != query.strip())
    return [(element, label) for element, label, _ in found[:_MOST_MATCHES]]


@lru_cache(maxsize=CASES_KEPT)
def _index(case: Case) -> list[tuple[str, str, str]]:
    """Each place's map id, its label, and the words by which it is found."""
    entries = [
        (element_id("station", s.id), f"{s.label} (station)", folded(f"{s.name} {s.id}"))
        for s in sorted(case.stations, key=lambda station: station.label)
    ]
    for s in case.segments:
        ends = " - ".join(case.station[end].name or end for end in (s.start, s.end))
        words = folded(f"{ends} {s.id}")
        entries.append((element_id("segment", s.id), case.segment_label(s.id), words))
    return entries
