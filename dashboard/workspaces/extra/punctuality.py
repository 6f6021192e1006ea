"""The five accuracy terms: their triangles, and their fit to a file of delay records."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go
from dash import Dash, html
from dash.development.base_component import Component
from flask import Response, jsonify, request

from dashboard.components.actions import action, setting
from dashboard.components.charts import View, themed
from dashboard.components.theme import Palette, faded
from dashboard.components.widgets import button, row, table
from dashboard.state import AppContext, Request
from dashboard.wording import figure
from solvers.files import read_delays
from solvers.fuzzy import Triangle
from solvers.insertion import USUAL_MEANS_MIN, fit_terms, means_of
from solvers.railway import Accuracy, InsertionChanges
from solvers.words import counted

_MOST_GROUPS = 15


class Fit(Request):
    """The server keeps nothing of a file of delays: the page holds what drawing the fit needs."""

    name: str
    count: int
    terms: Mapping[Accuracy, Triangle]
    per_minute: Sequence[list[float]]
    """The share of the delays in each minute: as recorded, by the five terms, and by one law."""
    misfits: tuple[float, float]
    by: str | None
    groups: Sequence[tuple[str, int, float, str]]
    notes: Sequence[str]


def register(app: Dash, _: AppContext) -> None:
    @app.server.put("/_delays")
    def fit_delays() -> Response:
        fit = _fitted(request.args.get("name", "delays.csv"), request.get_data())
        return jsonify(fit.model_dump(mode="json"))


def _fitted(name: str, content: bytes) -> Fit:
    records = read_delays(name, content)
    fit = fit_terms(records.minutes)
    edges = np.arange(0, min(60, max(10, np.percentile(fit.minutes, 98))) + 1)
    laws = fit.recorded_within, fit.fitted_within, fit.single_within
    few = {k: v for k, v in records.groups.items() if len(set(v)) <= _MOST_GROUPS}
    by = max(few, key=lambda heading: len(set(few[heading])), default=None)
    return Fit(
        name=name,
        count=len(fit.minutes),
        terms=fit.terms,
        per_minute=[np.diff(law(edges[1:]), prepend=0).round(5).tolist() for law in laws],
        misfits=fit.misfits,
        by=by,
        groups=fit.classify(records.minutes, few[by]) if by else [],
        notes=list(map(str, records.notes[:5])),
    )


def view(changes: InsertionChanges, fit: Fit | None, colours: Palette) -> View:
    means = means_of(changes)
    unit = "share of the gap" if changes.relative else "minutes"
    rows = [row((term, *map(figure, (t.low, t.mode, t.high)))) for term, t in means.items()]
    in_minutes = {
        term: (t.low, t.mode, t.high) for term, t in {**USUAL_MEANS_MIN, **changes.terms}.items()
    }
    actions = [
        button("Fit to delay records", action("extra/terms.fit")),
        button("Edit", action("extra/terms.edit", in_minutes)),
    ]
    if changes.terms:
        actions.append(button("Usual values", (*setting("insertion", "terms"), None)))
    text: list[Component] = [
        html.Div(actions, className="row"),
        table((f"Mean delay, {unit}", "Low", "Likely", "High"), rows, numbers=(1, 2, 3)),
    ]
    if fit and fit.terms == changes.terms:
        return View(_fit_chart(fit, colours), [*text, *_fit_summary(fit)], style="wide-text")
    triangles = [
        go.Scatter(
            x=(t.low, t.mode, t.high),
            y=(0, 1, 0),
            name=term,
            mode="lines",
            fill="tozeroy",
            fillcolor=faded(colours.detour, 0.06 + 0.05 * index),
            line={"color": colours.detour, "width": 1.2},
            hoverinfo="name+x",
        )
        for index, (term, t) in enumerate(means.items())
    ]
    axes = {"xaxis": {"title": f"Mean delay, {unit}"}, "yaxis": {"title": "Plausibility"}}
    return View(themed(colours, *triangles, showlegend=False, **axes), text, style="wide-text")


def _fit_chart(fit: Fit, colours: Palette) -> go.Figure:
    recorded, five, one = fit.per_minute
    minutes = np.arange(len(recorded)) + 0.5
    return themed(
        colours,
        go.Bar(x=minutes, y=recorded, name="Recorded", marker_color=colours.track),
        go.Scatter(x=minutes, y=five, name="Five classes", mode="lines", line_color=colours.detour),
        go.Scatter(
            x=minutes,
            y=one,
            name="One class for all",
            mode="lines",
            line={"color": colours.closed, "dash": "dot"},
        ),
        xaxis={"title": "Minutes late"},
        yaxis={"title": "Share of the records", "tickformat": ".0%"},
    )


def _fit_summary(fit: Fit) -> list[Component]:
    five, one = fit.misfits
    words = (
        f"Fitted to {counted(fit.count, 'delay')} from {fit.name}. The share of trains "
        f"within any minute is off by at most {five:.1%}; with one class for all, by {one:.1%}."
    )
    parts: list[Component] = [
        html.P(words, id="fit-told", title="Each class is an Erlang-2 law"),
        *map(html.P, fit.notes),
    ]
    if fit.groups:
        rows = (row((name, f"{n:,}", f"{mean:.1f}", term)) for name, n, mean, term in fit.groups)
        parts.append(table((fit.by, "Records", "Mean", "Class"), rows, numbers=(1, 2)))
    return parts
