"""The Extra train tab's figures."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import plotly.graph_objects as go
from dash import html

from dashboard.components import map as network_map
from dashboard.components.actions import action, on_click
from dashboard.components.charts import View, plain, themed
from dashboard.components.diagram import Point, TimeDistance
from dashboard.components.marks import Highlight, highlight
from dashboard.components.theme import Palette, faded
from dashboard.components.widgets import button, empty, row, table, term
from dashboard.state import PageState
from dashboard.wording import chance, in_money, most_at_risk, span, whole
from dashboard.workspaces.extra.queries import Insertion
from solvers.fuzzy import MEMBERSHIPS
from solvers.insertion import NetworkRoute, Path, Timing, obstacles_in
from solvers.railway import Case, clock

# The least chance of trouble on a section, for each class of line.
_RISK_CLASSES = {"High risk": 0.25, "Some risk": 0.05, "Low risk": 0.0}
_AIMS = {
    "cheapest": "Cheapest",
    "minimum": "Surest at its weakest place",
    "product": "Surest over all places",
}


def diagram(page: PageState, found: Insertion, path: Path | None, colours: Palette) -> View:
    case, shown = page.case, path or found.plan.dead_end
    assert shown is not None
    obstacles = obstacles_in(case, page.scenario, found.changed)
    arcs = obstacles.diagram.track.arcs(found.train.origin, shown.segments)
    times = shown.calls[0].departs, shown.calls[-1].arrives + (0 if path else 90)
    chart = TimeDistance(obstacles.diagram, arcs, times, colours)

    extras = {train.id for train in page.scenario.insertion.accepted}
    at_risk = {hazard.train for hazard, _ in most_at_risk(case, path)} if path else set()
    quiet, own = chart.trains(
        run for run in obstacles.diagram.runs if run.train in extras | at_risk
    )

    def together(names: set[str]) -> list[Point]:
        return [point for name in names & own.keys() for point in own[name]]

    traces = [
        quiet,
        chart.line("At risk", together(at_risk - extras), color=colours.ink, width=1.5),
        chart.line("Accepted", together(extras), color=colours.chosen, width=2.2),
        *_own_line(case, chart, shown.calls, path),
    ]
    if path:
        traces.insert(0, chart.areas("Free gaps", _gaps(chart, path), faded(colours.good, 0.11)))
    return View(chart.figure(obstacles.closures, *traces, named=own))


def _gaps(chart: TimeDistance, path: Path) -> list[list[tuple[float, float]]]:
    sections = zip(path.gaps, pairwise(path.calls), pairwise(chart.km), strict=True)
    areas = []
    for gaps, (here, there), (top, bottom) in sections:
        run_min = there.arrives - here.departs
        areas += [
            [(since, top), (until, top), (until + run_min, bottom), (since + run_min, bottom)]
            for since, until in gaps
        ]
    return areas


def _own_line(
    case: Case, chart: TimeDistance, calls: Sequence[Timing], path: Path | None
) -> list[go.Scatter]:
    """The new path, each section in the class of its greatest chance of trouble."""
    classes: dict[str, list[Point]] = {name: [] for name in reversed(_RISK_CLASSES)}
    for index, (here, there) in enumerate(pairwise(calls)):
        worst = max(
            [0, *(h.chance.mode for h in (path.hazards if path else ()) if h.section == index)]
        )
        name = next(name for name, least in _RISK_CLASSES.items() if worst >= least)
        for call, time, km in (
            (here, here.arrives, 0),
            (here, here.departs, 0),
            (there, there.arrives, 1),
        ):
            words = plain(f"{case.station[call.station].label}, {clock(time)}")
            words += plain(f": {chance(worst)} risk on this section")
            classes[name].append((time, chart.km[index + km], words))
        classes[name].append((None, None, ""))
    colours = chart.colours
    styles = (colours.detour, 3), (colours.full, 4), (colours.closed, 5.5)
    return [
        chart.line(name, points, color=colour, width=width)
        for (name, points), (colour, width) in zip(classes.items(), styles, strict=True)
    ]


def loss(case: Case, path: Path, colours: Palette) -> go.Figure:
    """The membership curves of the fuzzy cost and of its parts."""
    parts = {
        "Delays others": (path.hindering.points, colours.closed, "dash"),
        "Is stopped": (path.stopping.points, colours.full, "dot"),
        "Waiting": ((path.waiting,) * len(MEMBERSHIPS), colours.fast_track, "solid"),
        "Total": (path.cost.points, colours.detour, "solid"),
    }
    curves = [
        go.Scatter(
            x=points,
            y=MEMBERSHIPS,
            name=name,
            mode="lines",
            showlegend=name != "Total",
            line={"color": colour, "dash": dash, "width": 1.8},
            fill="toself" if name == "Total" else None,
            fillcolor=faded(colour, 0.14),
            hovertemplate=f"{name}: %{{x:,.0f}}, plausibility %{{y:.1f}}<extra></extra>",
        )
        for name, (points, colour, dash) in parts.items()
    ]
    return themed(
        colours,
        *curves,
        legend={"font_size": 10, "traceorder": "normal"},
        xaxis={
            "title": plain(in_money(case, "Loss") + "; the total is shaded"),
            "rangemode": "tozero",
        },
        yaxis={"tickvals": [0, 1], "range": [0, 1.05]},
    )


def routes(case: Case, found: Sequence[NetworkRoute], logic: str) -> tuple[View, Highlight]:
    """The table of routes; and on the map the most certain, with the cheapest dotted beside it."""
    if not found:
        return View(text=[empty("No route is open all day.")]), highlight()
    cheapest = found[0]

    def lit(route: NetworkRoute) -> Highlight:
        badges = {}
        for one, other in ((cheapest, route), (route, cheapest)):
            own = [name for name in one.segments if name not in other.segments] or one.segments
            is_product = (logic if one is cheapest else one.aim) == "product"
            share = one.by_product if is_product else one.by_minimum
            badges[network_map.element_id("segment", own[len(own) // 2])] = f"{share:.2f}"
        return replace(highlight(route.segments, instead_of=cheapest.segments), badges=badges)

    def line(route: NetworkRoute) -> html.Tr:
        name = button(_AIMS[route.aim], action("map.point", lit(route)), className="link")
        cost = [whole(route.cost.mode), html.Small(f" {span(route.cost)}")]
        figures = whole(route.length_km), cost, f"{route.by_minimum:.2f}", f"{route.by_product:.2f}"
        return row((name, *figures), **on_click(action("map.point", lit(route))))

    headings = (
        "Route",
        "km",
        "Cost of running",
        term("Weakest place", "The certainty that it is open, by minimum"),
        term("All places", "The certainty that it is open, by product"),
    )
    words = (
        "Click a route to see it on the map with its certainty. The cheapest is dotted beside it."
    )
    if all(place.certainty == 1 for places in (case.stations, case.segments) for place in places):
        words = "Every station and segment has a certainty of 1. Set others in the Data tab."
    certain = next(route for route in found if route.aim == logic)
    return View(text=[table(headings, map(line, found), range(1, 5)), html.P(words)]), lit(certain)
