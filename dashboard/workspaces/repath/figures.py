"""The figures of one plan: flows, load and costs."""

from collections import Counter
from math import isfinite

import plotly.graph_objects as go

from dashboard.components.actions import action, choose, on_point
from dashboard.components.charts import named_axis, plain, themed
from dashboard.components.theme import Palette, faded, outcome_colours
from dashboard.wording import KIND_NAMES, OUTCOMES, in_money, span, whole
from dashboard.workspaces.repath.trains import corridor
from solvers.railway import Case
from solvers.repathing import Cost, Explanation, Report
from solvers.track import Load

_MOST_ROUTES = 7
_MOST_LOADS = 24
_LOAD_ROW_PX = 24

_Node = tuple[int, str, str]
"""A node of the flow diagram: its column, name and colour."""


def flows(case: Case, report: Report, selected: list[Explanation], colours: Palette) -> go.Figure:
    """Train types to routes to outcomes. Unchanged trains are left out if they swamp the rest."""
    changed = [entry for entry in report.explanations if entry.assignment.outcome != "planned"]
    count = sum(entry.assignment.count for entry in changed)
    shown = changed if 0 < 2 * count < report.plan.trains("planned") else report.explanations
    named = _main_detours(changed)

    tint = outcome_colours(colours)
    sizes: Counter[_Node] = Counter()
    harm: Counter[_Node] = Counter()
    links: Counter[tuple[_Node, _Node, str, str]] = Counter()
    for entry in shown:
        a, colour = entry.assignment, tint[entry.assignment.outcome]
        via = named.get(corridor(entry.via), "") if a.outcome == "diverted" else ""
        other = {"planned": "Planned route", "diverted": "Other detours", "cancelled": "Not run"}
        other |= {"held": "Waiting for the line", "turned": "Part of the way"}
        kind = (0, case.train_type[case.train[a.train].type].label, colours.muted)
        route, outcome = (1, via or other[a.outcome], colour), (2, OUTCOMES[a.outcome], colour)
        band = faded(colours.chosen, 0.7) if entry in selected else faded(colour, 0.22)
        links[kind, route, band, via] += a.count
        links[route, outcome, band, via] += a.count
        for node in (kind, route, outcome):
            sizes[node] += a.count
            harm[node] += a.count * list(OUTCOMES).index(a.outcome)

    # The worse a node's trains fare, the lower it lies, so that few bands cross.
    nodes = sorted(sizes, key=lambda node: (harm[node] / sizes[node], -sizes[node]))
    number = {node: index for index, node in enumerate(nodes)}
    sankey = go.Sankey(
        arrangement="fixed",
        valueformat=",d",
        textfont={"size": 11, "color": colours.ink, "shadow": "none"},
        node={
            "label": [f"{plain(node[1], 44)}  <b>{sizes[node]}</b>" for node in nodes],
            "color": [colour for _, _, colour in nodes],
            "sort": "input",
            "pad": 11,
            "thickness": 9,
            "line": {"width": 0},
            "hoverinfo": "skip",
        },
        link={
            "source": [number[source] for source, *_ in links],
            "target": [number[target] for _, target, *_ in links],
            "value": list(links.values()),
            "color": [band for *_, band, _ in links],
            "customdata": [on_point(choose("picked", {"via": via})) for *_, via in links],
            "hovertemplate": "%{value} trains<extra></extra>",
        },
    )
    return themed(colours, sankey)


def _main_detours(changed: list[Explanation]) -> dict[frozenset[str], str]:
    """The words for each of the busiest corridors."""
    diverted = [entry for entry in changed if entry.assignment.outcome == "diverted"]
    trains: Counter[frozenset[str]] = Counter()
    for entry in diverted:
        trains[corridor(entry.via)] += entry.assignment.count
    words = {corridor(entry.via): entry.via for entry in reversed(diverted)}
    return {way: words[way] for way, _ in trains.most_common(_MOST_ROUTES)}


def busiest(report: Report) -> list[Load]:
    """The loads worth a bar: closures first, then the fullest. Alike ones in a row appear once."""

    def urgency(load: Load) -> tuple[bool, bool, float, int]:
        use = load.after / load.capacity if load.capacity else 1.0
        change = abs(load.after - load.before)
        return load.before <= load.capacity, not change, -use, -change

    alike = {(x.kind, x.capacity, x.before, x.after): x for x in reversed(report.loads)}
    loads = report.loads if len(report.loads) <= 4 * _MOST_LOADS else alike.values()
    return sorted(loads, key=urgency)[:_MOST_LOADS]


def load_height_px(loads: list[Load]) -> int:
    return 50 + _LOAD_ROW_PX * len(loads)


def load(loads: list[Load], selected: set[str], colours: Palette) -> go.Figure:
    """Trains before and after, against capacity. `selected` holds segment ids."""
    places = list(range(len(loads)))
    widest = 1.3 * max(max(x.before, x.after) for x in loads)

    def bars(name: str, trains: list[int], colour: str | list[str]) -> go.Bar:
        return go.Bar(
            name=name,
            x=trains,
            y=places,
            orientation="h",
            marker_color=colour,
            customdata=[on_point(action("repath/selection.pick", {x.kind: x.id})) for x in loads],
            hovertext=[
                f"{plain(x.label)}<br>{x.before} before, {x.after} after"
                f"<br>capacity: {whole(x.capacity)}"
                for x in loads
            ],
        )

    def colour(x: Load) -> str:
        if x.kind == "segment" and x.id in selected:
            return colours.chosen
        return colours.full if x.is_full else colours.detour

    def state(x: Load) -> str:
        if x.capacity == 0:
            return " closed"
        return " full" if x.is_full else ""

    after = bars("After", [x.after for x in loads], [colour(x) for x in loads])
    limits = go.Scatter(
        name="Capacity",
        x=[x.capacity if isfinite(x.capacity) else None for x in loads],
        y=places,
        mode="markers",
        marker={"symbol": "line-ns", "size": 14, "line": {"width": 2, "color": colours.ink}},
        hoverinfo="skip",
    )
    names = [f"{plain(x.label, 46)}<b>{state(x)}</b>  " for x in loads]
    meanings = {"After": colours.detour, "Full": colours.full}
    if selected:
        meanings["On the selected route"] = colours.chosen
    keys = [
        go.Bar(name=name, x=[None], marker_color=colour, orientation="h", offsetgroup="after")
        for name, colour in meanings.items()
    ]
    return themed(
        colours,
        bars("Before", [x.before for x in loads], colours.track).update(offsetgroup="before"),
        after.update(showlegend=False, offsetgroup="after"),
        *keys,
        limits,
        bargap=0.25,
        legend={"x": 0, "xref": "container", "y": 1, "yref": "container", "yanchor": "top"},
        margin={"t": 28},
        xaxis={
            "side": "top",
            "ticksuffix": " trains",
            "showticksuffix": "last",
            "range": [0, widest],
        },
        yaxis=named_axis(names, range=[len(loads) - 0.5, -0.5], showgrid=False),
    )


def costs(case: Case, report: Report, colours: Palette) -> go.Figure:
    """Each kind of cost before and after, and the difference, with whiskers for the fuzzy range."""
    changes = {KIND_NAMES[kind]: change for kind, change in report.by_kind.items()}
    changes["Total"] = report.total

    def bars(name: str, amounts: list[Cost], colour: str, axis: str) -> list[go.Bar | go.Scatter]:
        signed = axis == "x2"
        place = {"y": list(changes), "xaxis": axis, "orientation": "h"}
        place |= {"offsetgroup": name, "alignmentgroup": axis}
        bar = go.Bar(
            name=name,
            x=[amount.value for amount in amounts],
            marker_color=colour,
            hovertext=[
                f"{name}: {whole(a.value, signed=signed)}<br>{span(a.range, signed=signed)}"
                for a in amounts
            ],
            **place,
        )
        # Drawn apart from the bar, since extrapolating weights can put a value outside its range.
        whiskers = go.Scatter(
            x=[None if a.range.is_crisp else a.range.mode for a in amounts],
            error_x={
                "array": [a.range.high - a.range.mode for a in amounts],
                "arrayminus": [a.range.mode - a.range.low for a in amounts],
                "color": colours.ink,
                "thickness": 1,
                "width": 3,
            },
            name="Low to high",
            mode="markers",
            marker={"size": 3, "color": colours.ink},
            showlegend=signed,
            hoverinfo="skip",
            **place,
        )
        return [bar, whiskers]

    added = [change.added for change in changes.values()]
    return themed(
        colours,
        *bars("Nothing closed", [c.before for c in changes.values()], colours.track, "x"),
        *bars("This plan", [c.after for c in changes.values()], colours.detour, "x"),
        *bars("Difference", added, colours.full, "x2"),
        scattermode="group",
        xaxis={"domain": [0, 0.5], "title": plain(in_money(case, "Cost of all trains"))},
        xaxis2={"domain": [0.56, 1], "anchor": "y", "title": plain(in_money(case, "Difference"))},
        yaxis={"autorange": "reversed", "ticksuffix": "  "},
        margin={"r": 80},
        annotations=[
            {"x": 1, "xref": "paper", "xanchor": "left", "y": kind, "showarrow": False}
            | {"text": whole(amount.value, signed=True)}
            for kind, amount in zip(changes, added, strict=True)
        ],
    )
