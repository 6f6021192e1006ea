"""Finding a station or a segment by name, which also opens the map to the keyboard."""

from functools import lru_cache

from dash import Dash, Input, Output, dcc, html

from dashboard.components.actions import action, on_change
from dashboard.components.map import element_id
from dashboard.state import AppContext, CaseRequest, Json
from dashboard.wording import folded
from solvers.railway import Case
from solvers.track import CASES_KEPT

_MOST_MATCHES = 40


def box() -> html.Div:
    dropdown = dcc.Dropdown(
        id="search",
        placeholder="Find a station or segment",
        labels={"no_options_found": "Nothing has that name"},
        search_order="original",
        clearable=False,
        maxHeight=320,
    )
    return html.Div(dropdown, className="search")


def register(app: Dash, context: AppContext) -> None:
    on_change(app, Input("search", "value"), action("menus.found"))

    @app.callback(
        Output("search", "options"),
        Input("search", "search_value"),
        Input("case-settled", "data"),
        prevent_initial_call=True,
    )
    def suggest(query: str | None, facts: object) -> list[Json]:
        found = matches(context.case(CaseRequest.read(facts)), query or "") if facts else []
        # The box filters again by `search`, and knows nothing of accents or ids.
        return [{"value": value, "label": label, "search": query or ""} for value, label in found]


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
