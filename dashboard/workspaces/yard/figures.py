"""The views under the Gantt chart."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import astuple
from itertools import cycle

import plotly.graph_objects as go
from plotly.colors import qualitative

from dashboard.components.actions import on_point, setting
from dashboard.components.charts import clock_axis, plain, themed
from dashboard.components.theme import Palette, faded
from dashboard.wording import whole
from dashboard.workspaces.yard.gantt import pick
from solvers.yard import Plan, TradeOff, stock_over_time

_MOST_IN_FLOWS = 16
_MOST_NAMED = 2
_NAMED_SHARE = 0.045


def flows(plan: Plan, picked: str | None, colours: Palette) -> go.Figure:
    """Wagons from arrivals to departures: in a long stage, those around the picked departure."""
    trains = sorted(plan.departures, key=lambda train: train.departs)
    at = next((index for index, train in enumerate(trains) if train.train == picked), 0)
    first = max(0, min(at - _MOST_IN_FLOWS // 2, len(trains) - _MOST_IN_FLOWS))
    shown = trains[first : first + _MOST_IN_FLOWS]
    cuts = [(cut, train.train) for train in shown for cut in train.wagons]
    if len(shown) == len(trains):
        cuts += [(cut, "") for cut in plan.left]
    links: Counter[tuple[str, str]] = Counter()
    for cut, train in cuts:
        links[cut.source, train] += cut.count
    nodes = list(dict.fromkeys([*((0, a) for a, _ in links), *((1, b) for _, b in links)]))

    names = [plain(name, 12) or "stay" for _, name in nodes]

    def is_wide(node: tuple[int, str]) -> bool:
        side, name = node
        return (
            sum(n for ends, n in links.items() if ends[side] == name) > _NAMED_SHARE * links.total()
        )

    def tint(train: str) -> str:
        return colours.chosen if train == picked else colours.detour if train else colours.track

    sankey = go.Sankey(
        orientation="v",
        arrangement="fixed",
        valueformat=",d",
        textfont={"size": 10, "color": colours.ink, "shadow": "none"},
        node={
            "label": [
                name if is_wide(node) else "" for node, name in zip(nodes, names, strict=True)
            ],
            "customdata": names,
            "color": [
                faded(tint(name) if side else colours.fast_track, 0.45) for side, name in nodes
            ],
            "thickness": 18,
            "pad": 4,
            "line": {"width": 0},
            "hovertemplate": "%{customdata}: %{value} wagons<extra></extra>",
        },
        link={
            "source": [nodes.index((0, source)) for source, _ in links],
            "target": [nodes.index((1, train)) for _, train in links],
            "value": list(links.values()),
            "color": [faded(tint(train), 0.6 if train == picked else 0.2) for _, train in links],
            "customdata": [on_point(pick(train, picked)) for _, train in links],
            "hovertemplate": "%{source.customdata} → %{target.customdata}: %{value}<extra></extra>",
        },
    )
    part = f" ({len(shown)} of {len(trains)} departures)" if len(shown) < len(trains) else ""
    title = {
        "text": f"From arrivals, above, to departures, below{part}",
        "font_size": 11,
        "x": 0.015,
    }
    return themed(colours, sankey, title=title, margin={"t": 26})


def sizes(plan: Plan, picked: str | None, colours: Palette) -> go.Figure:
    """Each train as a point on its trapezoid."""
    outlines = [
        go.Scatter(
            x=astuple(shape),
            y=(0, 1, 1, 0),
            mode="lines",
            line_color=colours.fast_track,
            hoverinfo="skip",
        )
        for shape in dict.fromkeys(train.sizes for train in plan.departures)
    ]
    alike = defaultdict(list)
    for train in plan.departures:
        alike[train.size, train.satisfaction].append(train.train)
    points = go.Scatter(
        x=[size for size, _ in alike],
        y=[satisfaction for _, satisfaction in alike],
        mode="markers+text",
        marker={
            "size": [9 + 3 * len(names) ** 0.5 for names in alike.values()],
            "color": [
                colours.chosen if picked in names else colours.detour for names in alike.values()
            ],
            "opacity": 1,
        },
        text=[
            plain(", ".join(n)) if len(n) <= _MOST_NAMED else f"{len(n)} trains"
            for n in alike.values()
        ],
        textposition="top center",
        customdata=[on_point(pick(names[0], picked)) for names in alike.values()],
        hovertext=[
            f"{size} wagons: {plain(', '.join(names), 120)}" for (size, _), names in alike.items()
        ],
    )
    axes = {
        "xaxis": {"title": "Wagons"},
        "yaxis": {"title": "Size score", "range": [-0.1, 1.3], "dtick": 0.5},
    }
    return themed(colours, *outlines, points, showlegend=False, **axes)


def stock(plan: Plan, colours: Palette) -> go.Figure:
    levels = stock_over_time(plan)
    end = max([plan.rules.end, plan.rules.start + 60, *(steps[-1][0] for steps in levels.values())])
    styles = zip(cycle(qualitative.D3), cycle(("solid", "dash", "dot")))
    lines = [
        go.Scatter(
            name=plain(direction, 16),
            x=[*(time for time, _ in steps), end],
            y=[*(level for _, level in steps), steps[-1][1]],
            mode="lines",
            line={"shape": "hv", "color": colour, "dash": dash, "width": 1.6},
            hovertemplate="%{y} wagons",
        )
        for (direction, steps), (colour, dash) in zip(levels.items(), styles, strict=False)
    ]
    legend = {"orientation": "v", "x": 1, "y": 1, "yanchor": "top", "itemclick": "toggleothers"}
    yaxis = {"title": "Sorted wagons waiting"}
    return themed(
        colours, *lines, legend=legend, xaxis=clock_axis(plan.rules.start, end), yaxis=yaxis
    )


def search(plan: Plan, colours: Palette) -> go.Figure:
    """Both objectives as the search went on, beside arrival order."""
    steps = [*plan.progress, plan.progress[-1]]
    seconds = [*(step.seconds for step in plan.progress), plan.seconds]

    def pair(field: str, axis: str) -> list[go.Scatter]:
        where = {"xaxis": f"x{axis}", "yaxis": f"y{axis}", "mode": "lines", "showlegend": not axis}
        ours, base = [getattr(step, field) for step in steps], getattr(plan.baseline, field)
        dashed = {"color": colours.fast_track, "dash": "dash"}
        return [
            go.Scatter(
                name="Best so far",
                x=seconds,
                y=ours,
                line={"shape": "hv", "color": colours.detour},
                **where,
            ),
            go.Scatter(
                name="Arrival order", x=[0, plan.seconds], y=[base, base], line=dashed, **where
            ),
        ]

    return _side_by_side(
        colours,
        [*pair("satisfaction", ""), *pair("residence_min", "2")],
        ("Seconds", "Size score"),
        ("Seconds", "Wagon-minutes"),
    )


def risk(points: Sequence[TradeOff], confidence: float, colours: Palette) -> go.Figure:
    """What a higher confidence buys in punctuality, and what it costs in residence."""
    levels = [point.confidence for point in points]
    hovers = [
        f"Confidence {p.confidence:g}: {p.formed} trains formed, size score {p.satisfaction:.2f}"
        f"<br>{whole(p.residence_min)} wagon-minutes; {p.mean_chance:.0%} on time on average"
        for p in points
    ]

    def line(name: str, field: str, colour: str, axis: str = "") -> go.Scatter:
        return go.Scatter(
            name=name,
            x=levels,
            y=[getattr(point, field) for point in points],
            xaxis=f"x{axis}",
            yaxis=f"y{axis}",
            mode="lines+markers",
            line_color=colour,
            hovertext=hovers,
            customdata=[on_point((*setting("yard", "confidence"), c)) for c in levels],
        )

    traces = [
        line("Average departure", "mean_chance", colours.detour),
        line("Worst departure", "least_chance", colours.full).update(line_dash="dash"),
        line("Time in the yard", "residence_min", colours.fast_track, "2"),
    ]
    figure = _side_by_side(
        colours,
        traces,
        ("Confidence", "On time, simulated"),
        ("Confidence; each point is a one-second plan", "Wagon-minutes"),
    )
    now = {"type": "line", "x0": confidence, "x1": confidence, "y0": 0, "y1": 1, "yref": "paper"}
    marks = [
        now | {"xref": x, "line": {"color": colours.chosen, "width": 1, "dash": "dot"}}
        for x in ("x", "x2")
    ]
    return figure.update_layout(yaxis_tickformat=".0%", shapes=marks)


def _side_by_side(
    colours: Palette, traces: Sequence[go.Scatter], left: tuple[str, str], right: tuple[str, str]
) -> go.Figure:
    return themed(
        colours,
        *traces,
        xaxis={"domain": [0, 0.44], "title": left[0]},
        yaxis={"title": left[1]},
        xaxis2={"domain": [0.57, 1], "anchor": "y2", "title": right[0]},
        yaxis2={"anchor": "x2", "title": right[1]},
    )
