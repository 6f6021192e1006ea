"""The view of how a timed plan follows the reopening."""

from collections.abc import Sequence

import plotly.graph_objects as go
from dash import html

from dashboard.components.actions import action, on_point
from dashboard.components.charts import View, plain, themed
from dashboard.components.theme import Palette, outcome_colours
from dashboard.components.widgets import empty
from dashboard.wording import OUTCOMES, money
from solvers.railway import Case, clock
from solvers.repathing import Outcome
from solvers.response import Reopening

_PATTERNS: dict[Outcome, str] = {"diverted": "", "held": ".", "turned": "/", "cancelled": "x"}


def view(case: Case, found: Sequence[Reopening], until: float | None, colours: Palette) -> View:
    """The trains of each outcome and the added cost, for each time of reopening."""
    if not found:
        return View(text=[empty("Give a closure an end to see how the plan follows it.")])
    places, tints = list(range(len(found))), outcome_colours(colours)
    clicks = [on_point(action("incident/state.change", _facts(each))) for each in found]
    bars = [
        go.Bar(
            x=places,
            y=trains,
            name=OUTCOMES[outcome].capitalize(),
            marker={
                "color": tints[outcome],
                "pattern": {"shape": pattern, "solidity": 0.15, "fillmode": "overlay"},
            },
            customdata=clicks,
            hovertemplate=f"%{{y}} {OUTCOMES[outcome]}<extra></extra>",
        )
        for outcome, pattern in _PATTERNS.items()
        if any(trains := [r.report.plan.trains(outcome) for r in found])
    ]
    added = [r.report.total.added.value for r in found]
    cost = go.Scatter(
        x=places,
        y=added,
        yaxis="y2",
        name="Added cost",
        line={"color": colours.ink, "width": 1.5},
        customdata=clicks,
        hovertext=[plain(money(case, value, signed=True)) for value in added],
    )
    times = [
        f"<b>{clock(r.until)}</b><br>in use" if r.until == until else clock(r.until) for r in found
    ]
    figure = themed(
        colours,
        *bars,
        cost,
        barmode="stack",
        legend_traceorder="normal",
        xaxis={"tickvals": places, "ticktext": times},
        yaxis={"title": "Trains"},
        yaxis2={
            "overlaying": "y",
            "side": "right",
            "showgrid": False,
            "rangemode": "tozero",
            "tickmode": "auto",
        },
    )
    return View(
        figure,
        [html.P("By the time at which the line reopens. Click one to plan for it.")],
        style="captioned",
    )


def _facts(reopening: Reopening) -> dict[str, list[object]]:
    return {
        "closures": [row.model_dump(exclude_none=True) for row in reopening.closures],
        "restrictions": [row.model_dump(exclude_none=True) for row in reopening.restrictions],
    }
