"""The views of one flow: its routes, the rounds, and its trains before and after."""

from collections import Counter
from dataclasses import replace
from math import isinf

import plotly.graph_objects as go
from dash import html
from dash.development.base_component import Component

from dashboard.components import map as network_map
from dashboard.components.actions import action, choose, on_click
from dashboard.components.charts import plain, themed
from dashboard.components.marks import Highlight, Marks, highlight, marks
from dashboard.components.theme import Palette
from dashboard.components.widgets import button, row, table, term
from dashboard.wording import figure, flow_name, round_told, whole
from dashboard.workspaces.parallel.queries import Focus
from solvers.parallel import ParallelRoute
from solvers.railway import Case
from solvers.words import counted

_HEADINGS = {
    "Route": "",
    "km": "",
    "Detour": "How much longer than the shortest route when nothing is closed",
    "Rating, t": "The heaviest train that it takes without detaching wagons",
    "Room before": "The trains it has room for before any is moved",
    "× detour": "Grows with the detour rate, and faster for short trips",
    "× deadline": "At least 2 if the route makes the trains later than they may be",
    "× tonnage": "Grows with the time lost in detaching wagons",
    "× priority": "Higher for less important train types, which therefore choose later",
    "Penalty": "The product of the factors, unless a value is given (the paper’s damping)",
    "Weighted": "Weighted km, length times penalty: the least is filled first (generalised km)",
    "Trains": "On this route, planned step by step / all at once",
}
SOURCES = {"derived": "", "table": "from the routes table", "scenario": "set by you"}


def routes_table(case: Case, focus: Focus) -> list[Component]:
    def describe(route: ParallelRoute, exact: ParallelRoute) -> html.Tr:
        f, is_given = route.factors, route.source != "derived"
        factors = (f.detour, f.deadline, f.tonnage, f.priority)
        cells = (
            html.B(route.name, title=route.via),
            whole(route.length_km),
            f"{route.detour_rate:+.0%}",
            *("any" if isinf(limit) else whole(limit) for limit in (route.max_tonnes, route.spare)),
            *(
                html.Span(f"{x:.2f}", className="quiet" if is_given or x == 1 else "")
                for x in factors
            ),
            html.B(f"{route.damping:.2f}" + ("*" if is_given else ""), title=SOURCES[route.source]),
            whole(route.generalised_km),
            f"{route.trains} / {exact.trains}",
        )
        lit = replace(highlight(route.segments), badges=_badges(focus))
        return row(cells, **on_click(action("map.point", lit)))

    pairs = [plan.flows[focus.flow_index].routes for plan in (focus.both.damping, focus.both.exact)]
    headings = [term(heading, tip) for heading, tip in _HEADINGS.items()]
    has_given = any(route.source != "derived" for route in pairs[0])
    footnote = "* Given, in place of the factors." if has_given else ""
    rows = table(headings, map(describe, *pairs), numbers=range(1, len(headings)))
    caption = html.P(f"{flow_name(case, focus.flow)}. {footnote}")
    return [caption, html.Div(rows, className="dense")]


def rounds(case: Case, focus: Focus) -> list[Component]:
    plan = focus.plan
    opening = f"{counted(plan.placed + plan.cancelled, 'train')} no longer fit."
    lines = [(opening, "Each round fills the route with room whose length times penalty is least.")]
    for step in plan.rounds:
        route = step.route
        sum_done = (
            f"{figure(route.damping)} × {whole(route.length_km)} km = {whole(route.generalised_km)}"
        )
        flow = flow_name(case, plan.flows[step.flow])
        lines.append((round_told(step), f"{flow}, {route.via}: {sum_done}. {step.waiting} left."))

    def entry(number: int, title: str, detail: str) -> html.Li:
        state = "later" if number > (focus.step or 0) else ""
        words = [html.B(str(number or "")), title, html.Small(detail)]
        is_current = "true" if number == focus.step else "false"
        return html.Li(
            button(words, choose("step", number), className=state, aria_current=is_current)
        )

    end = (
        f"No route is left for {counted(plan.cancelled, 'train')}."
        if plan.cancelled
        else "All fit."
    )
    entries = [entry(number, *line) for number, line in enumerate(lines)]
    return [html.Ul(entries, className="rounds"), html.P(end)]


def before_and_after(case: Case, focus: Focus, colours: Palette) -> go.Figure:
    damped, exact = (p.flows[focus.flow_index] for p in (focus.both.damping, focus.both.exact))
    names = [plain(route_title(route), 16) for route in damped.routes]
    hovers = [*(plain(route.via) for route in damped.routes), "No route has room"]

    def bars(name: str, trains: list[int], colour: str, pattern: str = "") -> go.Bar:
        marker = {"color": colour, "pattern": {"shape": pattern}}
        text = {
            "text": [str(n or "") for n in trains],
            "textposition": "outside",
            "cliponaxis": False,
        }
        return go.Bar(name=name, y=trains, marker=marker, hovertext=hovers, **text)

    tallest = max(damped.moved, *(r.trains_before for r in damped.routes))
    ticks = [*names, "Cancelled"]
    return themed(
        colours,
        bars("Before", [*(r.trains_before for r in damped.routes), 0], colours.track),
        bars(
            "Step by step", [*(r.trains for r in damped.routes), damped.cancelled], colours.detour
        ),
        bars(
            "All at once", [*(r.trains for r in exact.routes), exact.cancelled], colours.good, "/"
        ),
        legend={"x": 1, "xanchor": "right"},
        title={"text": plain(flow_name(case, damped), 60), "font_size": 12, "x": 0.01},
        margin={"t": 34},
        xaxis={"tickvals": list(range(len(ticks))), "ticktext": ticks, "tickangle": 0},
        yaxis={"title": "Trains", "tickformat": ",d", "dtick": max(1, tallest // 4)},
    )


def on_map(case: Case, focus: Focus) -> tuple[Marks, Highlight]:
    """The plan, or the rounds so far; and the chosen flow's routes, each with its name."""
    plan = focus.plan
    chosen: tuple[str, ...] = ()
    if focus.step is None:
        moved = [(flow, r, r.trains) for flow in plan.flows for r in flow.routes if r.trains]
        full = list(plan.full)
    else:
        done = plan.rounds[: focus.step]
        moved = [(plan.flows[step.flow], step.route, step.count) for step in done]
        full = [place for step in done for place in step.filled]
        chosen = done[-1].route.segments if done else ()
    detours = [(r.segments, case.train[flow.trains[0]].route, n) for flow, r, n in moved]
    in_use = {name for route, planned, _ in detours for name in set(route) - set(planned)}
    others = {name for r in focus.flow.routes if not r.trains_before for name in r.segments}
    ends = focus.flow.origin, focus.flow.destination
    lit = highlight(chosen, others - in_use - set(case.train[focus.flow.trains[0]].route), ends)
    return marks(detours, full), replace(lit, badges=_badges(focus), keeps_others=True)


def route_title(route: ParallelRoute) -> str:
    return "Planned route" if route.name == "planned" else f"Route {route.name}"


def _badges(focus: Focus) -> dict[str, str]:
    """Each route's name, on a segment that as few of the others as possible share."""
    routes = [route for route in focus.flow.routes if route.name != "planned"]
    users = Counter(name for route in focus.flow.routes for name in route.segments)
    badges: dict[str, list[str]] = {}
    for route in routes:
        fewest = min(users[name] for name in route.segments)
        own = [name for name in route.segments if users[name] == fewest]
        badges.setdefault(network_map.element_id("segment", own[len(own) // 3]), []).append(
            route.name
        )
    return {place: ", ".join(names) for place, names in badges.items()}
