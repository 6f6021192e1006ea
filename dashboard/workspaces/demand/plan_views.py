"""The views of the train plan."""

from collections.abc import Sequence

import plotly.graph_objects as go
from dash import html

from dashboard.components.actions import on_point, setting
from dashboard.components.charts import View, named_axis, plain, themed
from dashboard.components.theme import Palette, faded
from dashboard.components.widgets import empty, row, table
from dashboard.wording import in_money, journey, money, station_name, whole
from dashboard.workspaces.demand.line_order import along_the_line
from solvers.holiday import Plan
from solvers.railway import Case

_ROW_PX = 17


def trade_off(case: Case, curve: Sequence[Plan], plan: Plan, colours: Palette) -> View:
    def points(plans: Sequence[Plan], **style: object) -> go.Scatter:
        return go.Scatter(
            x=[p.unserved for p in plans],
            y=[p.cost for p in plans],
            customdata=[on_point((*setting("demand", "max_unserved"), p.unserved)) for p in plans],
            hovertext=[
                f"{whole(p.unserved)} left behind: {plain(money(case, p.cost))}, "
                f"{sum(t.loaded + t.empty for t in p.trains)} trains"
                + ("" if p.status == "optimal" else ", not proven best")
                for p in plans
            ],
            cliponaxis=False,
            **style,
        )

    symbols = ["circle" if p.status == "optimal" else "circle-open" for p in curve]
    others = points(
        curve,
        name="Click a plan to take it",
        mode="lines+markers",
        line={"color": colours.detour, "width": 1.5},
        marker={"size": 9, "symbol": symbols},
    )
    ring = {"size": 17, "symbol": "circle-open", "color": colours.chosen, "line_width": 2.5}
    chosen = points([plan], name="This plan", mode="markers", marker=ring)
    axes = {
        "xaxis": {"title": "Passengers left behind", "tickformat": ",d", "zeroline": False},
        "yaxis": {"title": plain(in_money(case, "Cost"))},
    }
    return View(themed(colours, others, chosen, **axes))


def lines(case: Case, plan: Plan, colours: Palette) -> View:
    """One arrow for each service, across the stations in the order of the line."""
    if not plan.trains:
        return View(text=[empty("No train runs.")])
    order = along_the_line(case, plan.trains)
    column = {station: index for index, station in enumerate(order)}
    trains = sorted(plan.trains, key=lambda t: sorted((column[t.origin], column[t.destination])))
    most = max(t.loaded + t.empty for t in trains)
    traces, notes = [], []
    for height, train in enumerate(trains):
        across = [column[stop] for stop in train.stops]
        colour = colours.detour if train.loaded else colours.fast_track
        head = "triangle-right" if across[-1] > across[-2] else "triangle-left"
        numbers = (train.loaded, ""), (train.empty, " empty")
        count = " + ".join(f"{number}{words}" for number, words in numbers if number)
        kind = plain(case.train_type[train.type].label, 14) if len(case.train_types) > 1 else ""
        traces.append(
            go.Scatter(
                x=across,
                y=[height] * len(across),
                line={"color": colour, "width": 1 + 4 * (train.loaded + train.empty) / most}
                | {"dash": "solid" if train.loaded else "dot"},
                marker={
                    "symbol": ["circle"] * (len(across) - 1) + [head],
                    "size": [8] * (len(across) - 1) + [13],
                },
                hovertext=f"{plain(journey(case, train.origin, train.destination))}: {count}",
            )
        )
        notes.append({"x": max(across), "y": height, "text": f"<b>{count}</b> {kind}"})
    names = [plain(station_name(case, station), 18) for station in order]
    figure = themed(
        colours,
        *traces,
        showlegend=False,
        annotations=[n | {"showarrow": False, "xanchor": "left", "xshift": 9} for n in notes],
        xaxis=named_axis(names, side="top", range=[-0.3, (len(order) - 1) * 1.12 + 0.25]),
        yaxis={"visible": False, "range": [len(trains) - 0.3, -0.7]},
    )
    return View(figure, height_px=50 + _ROW_PX * len(trains))


def loads(case: Case, plan: Plan, colours: Palette) -> View:
    """Each pair's passengers, carried and left behind, over the seats that it has."""
    pairs = sorted(plan.pairs, key=lambda pair: (pair.served - pair.passengers, -pair.passengers))
    names = [plain(journey(case, pair.origin, pair.destination), 44) for pair in pairs]
    rows = list(range(len(pairs)))

    def bars(name: str, lengths: list[float], colour: str, **more: object) -> go.Bar:
        hover = f"{name}: %{{x:,.0f}}<extra></extra>"
        return go.Bar(
            x=lengths,
            y=rows,
            name=name,
            orientation="h",
            marker_color=colour,
            hovertemplate=hover,
            **more,
        )

    free = [max(0, pair.seats - pair.served) for pair in pairs]
    factors = [f"{pair.load_factor:.0%} full" if pair.seats else "no seats" for pair in pairs]
    figure = themed(
        colours,
        bars("Carried", [pair.served for pair in pairs], colours.detour),
        bars(
            "Left behind",
            [p.passengers - p.served for p in pairs],
            colours.closed,
            marker_pattern_shape="/",
        ),
        bars(
            "Empty seats",
            free,
            faded(colours.track, 0.6),
            text=factors,
            textposition="outside",
            cliponaxis=False,
        ),
        barmode="stack",
        legend_traceorder="normal",
        margin={"r": 60},
        xaxis={"tickformat": ",d"},
        yaxis=named_axis(names, range=[len(rows) - 0.5, -0.5]),
    )
    return View(figure, height_px=60 + _ROW_PX * len(rows))


def limits(case: Case, plan: Plan) -> View:
    """The capacities, those that stop more being carried first; and who is left behind."""
    ranked = sorted(plan.limits, key=lambda x: (not x.is_binding, x.capacity - x.used))
    rows = [
        row(
            (
                x.label,
                whole(x.used),
                whole(x.capacity),
                html.B("stops more being carried" if x.is_binding else ""),
            )
        )
        for x in ranked
    ]
    reasons = [
        html.P(f"{journey(case, pair.origin, pair.destination)}: {pair.reason}")
        for pair in plan.pairs
        if pair.reason
    ]
    if not (rows or reasons):
        return View(text=[empty("No capacity limits these trains.")])
    return View(text=[table(("Limit", "Trains", "Room for", ""), rows, numbers=(1, 2)), *reasons])
