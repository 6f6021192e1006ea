"""The Gantt view of one station's tracks, and the sets on them."""

from collections.abc import Collection, Iterator, Sequence

import plotly.graph_objects as go
from dash import html

from dashboard.components.actions import choose, on_point
from dashboard.components.charts import View, clock_axis, named_axis, plain, themed, train_label
from dashboard.components.theme import Palette, faded, outcome_colours
from dashboard.components.widgets import button, empty
from dashboard.state import Json, PageState
from dashboard.workspaces.repath.incident_span import incident_span, mark_now
from dashboard.workspaces.repath.station_orders import StationOrders, by_station
from dashboard.workspaces.repath.stays import Stay, on_tracks, stays_at
from solvers.railway import Case, Restriction, clock
from solvers.repathing import Outcome
from solvers.response import TimedPlan
from solvers.track import NetworkState, track_of
from solvers.words import counted

_DRAWN_BEYOND_MIN = 120
_LONGEST_VIEW_MIN = 180
_LETTERS_ACROSS = 99
"""How many letters of a label fit across the chart on the smallest screen."""
_LABEL_LINES = 3
_LINE_PX = 12
_TRACK_PX = 54
_BAR = 0.26
"""A bar's thickness, as a share of its track's row."""
_KINDS: dict[Outcome, str] = {
    "turned": "Turned short",
    "held": "Held or late",
    "diverted": "Diverted",
    "planned": "On time",
}


def view(
    page: PageState,
    plan: TimedPlan,
    station: str | None,
    selected: Collection[str],
    colours: Palette,
) -> View:
    """The station asked for, or else one with fewer tracks, or the one with most to do."""
    case, offered = page.case, by_station(page.case, plan)
    if station not in case.station:
        narrowed = [r.station for r in page.scenario.restrictions_in(case) if r.station]
        station = next(iter([*narrowed, *(s.station for s in offered)]), None)
    if station is None:
        return View(text=[empty("No train has to change. Click a station to see its tracks.")])
    closures = page.scenario.closures_in(case)
    since, until = incident_span(case, page.scenario, plan)
    drawn = since - _DRAWN_BEYOND_MIN, until + _DRAWN_BEYOND_MIN
    stays = stays_at(case, page.scenario, plan, station, drawn)
    state = NetworkState(case, page.scenario)
    limits = state.track_limits_at(track_of(case).station_number[station])
    tracks = on_tracks(stays, case.station[station].tracks, limits)
    # A long incident opens on the hours around now.
    first = max(since, min(plan.now - _LONGEST_VIEW_MIN / 3, until - _LONGEST_VIEW_MIN))
    seen = first, min(until, first + _LONGEST_VIEW_MIN)
    figure = _figure(tracks, drawn, seen, selected, colours)
    figure.add_traces(_out_of_use(limits, len(tracks), drawn, colours))
    for closure in (closure for closure in closures if closure.is_timed):
        start, end = max(closure.span[0], drawn[0]), min(closure.span[1], drawn[1])
        figure.add_shape(
            {"x0": start, "x1": end, "y0": 0, "y1": 1, "yref": "paper", "layer": "below"},
            fillcolor=faded(colours.closed, 0.11),
            line_width=0,
            name="While closed",
            legendgroup="closed",
            showlegend=not figure.layout.shapes,
        )
    mark_now(figure, plan.now, colours)
    figure.update_layout(uirevision=f"tracks {station} {since} {until}", legend_y=1.06)
    text = [_choice(case, offered, station), html.P(_caption(case, station))]
    return View(figure, text, height_px=50 + _TRACK_PX * len(tracks), style="captioned")


def _choice(case: Case, offered: Sequence[StationOrders], shown: str) -> html.Div:
    counts = {s.station: s.words or counted(s.orders, "order") for s in offered}
    if shown not in counts:
        counts = {shown: ""} | counts
    buttons = [
        button(
            [case.station[station].label, html.Small(words)],
            choose("station", station),
            aria_pressed=str(station == shown).lower(),
        )
        for station, words in counts.items()
    ]
    return html.Div(buttons, className="stations", role="group")


def _caption(case: Case, station: str) -> str:
    if case.station[station].tracks is None:
        return (
            "The case does not give this station’s tracks, so these are as many as the plan needs."
        )
    return "The plan counts the tracks; which one each train takes is a suggestion."


def _figure(
    tracks: Sequence[Sequence[Stay]],
    drawn: tuple[float, float],
    seen: tuple[float, float],
    selected: Collection[str],
    colours: Palette,
) -> go.Figure:
    placed = [(row, stay) for row, stays in enumerate(tracks) for stay in stays]
    tints = outcome_colours(colours)
    bars = [
        _bars(kind, own, tints[outcome], selected, colours)
        for outcome, kind in _KINDS.items()
        if (own := [(row, stay) for row, stay in placed if stay.outcome == outcome])
    ]
    labels = [
        label | {"y": row - _BAR / 2}
        for row, stays in enumerate(tracks)
        for label in _labels(stays, seen, colours)
    ]
    names = [f"Track {row + 1} " for row in range(len(tracks))]
    return themed(
        colours,
        *bars,
        barmode="overlay",
        showlegend=True,
        xaxis=clock_axis(*drawn, window=seen[1] - seen[0]) | {"range": seen, "fixedrange": False},
        yaxis=named_axis(names, range=[len(tracks) - 1 + _BAR, _BAR / 2 - 1]),
        annotations=labels,
        dragmode="pan",
    )


def _bars(
    kind: str,
    placed: Sequence[tuple[int, Stay]],
    tint: str,
    selected: Collection[str],
    colours: Palette,
) -> go.Bar:
    rows, stays = zip(*placed, strict=True)
    is_chosen = [stay.train in selected or stay.forms in selected for stay in stays]
    return go.Bar(
        name=kind,
        orientation="h",
        y=rows,
        base=[stay.arrives for stay in stays],
        x=[stay.clears - stay.arrives for stay in stays],
        width=_BAR,
        marker={
            "color": tint,
            "line": {
                "color": [colours.chosen if chosen else colours.panel for chosen in is_chosen],
                "width": [3 if chosen else 0.5 for chosen in is_chosen],
            },
        },
        customdata=[on_point(choose("picked", {"train": stay.train})) for stay in stays],
        hovertext=[_hover(stay) for stay in stays],
    )


def _out_of_use(
    limits: Sequence[Restriction], tracks: int, drawn: tuple[float, float], colours: Palette
) -> list[go.Bar]:
    """Hatched bars on the last tracks, for as long as the station has fewer."""
    spans = [(r, max(r.span[0], drawn[0]), min(r.span[1], drawn[1])) for r in limits]
    out = [(row, a, b) for r, a, b in spans if a < b for row in range(r.tracks or tracks, tracks)]
    if not out:
        return []
    hatch = {"shape": "x", "size": 7, "solidity": 0.2, "fgcolor": colours.restricted}
    bars = go.Bar(
        name="Out of use",
        orientation="h",
        y=[row for row, _, _ in out],
        base=[since for _, since, _ in out],
        x=[until - since for _, since, until in out],
        width=1.6 * _BAR,
        marker={
            "color": faded(colours.restricted, 0.12),
            "pattern": hatch | {"fillmode": "overlay"},
        },
        hoverinfo="skip",
        zorder=-1,
    )
    return [bars]


def _hover(stay: Stay) -> str:
    train, arrives, departs = plain(stay.train), clock(stay.arrives), clock(stay.departs)
    if stay.forms:
        return f"{train} arrives at {arrives}<br>and leaves as {plain(stay.forms)} at {departs}"
    return f"{train}, {arrives}" if arrives == departs else f"{train}, {arrives} to {departs}"


def _labels(stays: Sequence[Stay], seen: tuple[float, float], colours: Palette) -> Iterator[Json]:
    """Each name in the lowest line above its bar that has room. Changed trains choose first."""
    letter_min = (seen[1] - seen[0]) / _LETTERS_ACROSS
    lines: list[list[tuple[float, float]]] = [[] for _ in range(_LABEL_LINES)]
    for stay in sorted(stays, key=lambda stay: stay.outcome == "planned"):
        name = " → ".join(map(train_label, filter(None, (stay.train, stay.forms))))
        width_min = (len(name) + 0.5) * letter_min
        x = max(stay.arrives, seen[0]) if stay.clears > seen[0] else stay.arrives
        is_at_the_edge = x < seen[1] < x + width_min
        start, end = (x - width_min, x) if is_at_the_edge else (x, x + width_min)
        for level, taken in enumerate(lines):
            if all(end <= since or until <= start for since, until in taken):
                taken.append((start, end))
                tint = colours.muted if stay.outcome == "planned" else colours.ink
                yield {
                    "x": x,
                    "text": plain(name),
                    "font": {"size": 10, "color": tint},
                    "borderpad": 0,
                    "xanchor": "right" if is_at_the_edge else "left",
                    "yanchor": "bottom",
                    # A thin line leads from a raised name down to its bar.
                    "ax": 0,
                    "ay": -level * _LINE_PX,
                    "arrowcolor": faded(colours.muted, 0.5),
                    "arrowwidth": 1,
                    "arrowhead": 0,
                }
                break
