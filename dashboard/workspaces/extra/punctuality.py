"""The five accuracy terms: their triangles, and their fit to a file of delay records."""

import numpy as np
import plotly.graph_objects as go
from dash import html
from dash.development.base_component import Component
from flask import Flask, Response, jsonify, request

from dashboard.components.charts import View, themed
from dashboard.components.theme import Palette, faded
from dashboard.components.widgets import button, row, table
from dashboard.state import Json
from dashboard.wording import figure
from solvers.files import read_delays
from solvers.insertion import fit_terms, means_of
from solvers.railway import InsertionChanges
from solvers.words import counted

_MOST_GROUPS = 15


def register(server: Flask) -> None:
    @server.put("/_delays")
    def fit_delays() -> Response:
        """The server keeps nothing: the page holds the little that drawing the fit needs."""
        name = request.args.get("name", "delays.csv")
        records = read_delays(name, request.get_data())
        fit = fit_terms(records.minutes)
        edges = np.arange(0, min(60, max(10, np.percentile(fit.minutes, 98))) + 1)
        laws = fit.recorded_within, fit.fitted_within, fit.single_within
        few = {k: v for k, v in records.groups.items() if len(set(v)) <= _MOST_GROUPS}
        by = max(few, key=lambda heading: len(set(few[heading])), default=None)
        return jsonify(
            name=name,
            count=len(fit.minutes),
            terms={
                term: {"low": t.low, "mode": t.mode, "high": t.high}
                for term, t in fit.terms.items()
            },
            per_minute=[np.diff(law(edges[1:]), prepend=0).round(5).tolist() for law in laws],
            misfits=fit.misfits,
            by=by,
            groups=fit.classify(records.minutes, few[by]) if by else [],
            notes=list(map(str, records.notes[:5])),
        )


def view(changes: InsertionChanges, fit: Json | None, colours: Palette) -> View:
    means = means_of(changes)
    unit = "share of the gap" if changes.relative else "minutes"
    rows = [row((term, *map(figure, (t.low, t.mode, t.high)))) for term, t in means.items()]
    actions = [button("Fit to delay records", "extra.fitTerms"), button("Edit", "extra.editTerms")]
    if changes.terms:
        actions.append(button("Usual terms", "extra.set", "terms", None))
    text: list[Component] = [
        html.Div(actions, className="row"),
        table((f"Mean delay, {unit}", "Low", "Mode", "High"), rows, numbers=(1, 2, 3)),
    ]
    if fit:
        return View(_fit_chart(fit, colours), [*text, *_fit_told(fit)], style="wide-text")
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
    axes = {"xaxis": {"title": f"Mean delay, {unit}"}, "yaxis": {"title": "Membership"}}
    return View(themed(colours, *triangles, showlegend=False, **axes), text, style="wide-text")


def _fit_chart(fit: Json, colours: Palette) -> go.Figure:
    recorded, five, one = fit["per_minute"]
    minutes = np.arange(len(recorded)) + 0.5
    return themed(
        colours,
        go.Bar(x=minutes, y=recorded, name="Recorded", marker_color=colours.track),
        go.Scatter(x=minutes, y=five, name="Five terms", mode="lines", line_color=colours.detour),
        go.Scatter(
            x=minutes,
            y=one,
            name="One Erlang-2",
            mode="lines",
            line={"color": colours.closed, "dash": "dot"},
        ),
        xaxis={"title": "Minutes late"},
        yaxis={"title": "Share of the records", "tickformat": ".0%"},
    )


def _fit_told(fit: Json) -> list[Component]:
    five, one = fit["misfits"]
    words = (
        f"Fitted to {counted(fit['count'], 'delay')} from {fit['name']}. The share of trains "
        f"within any minute is off by at most {five:.1%}; with one Erlang-2 law, by {one:.1%}."
    )
    parts: list[Component] = [html.P(words, id="fit-told"), *map(html.P, fit["notes"])]
    if fit["groups"]:
        rows = (row((name, f"{n:,}", f"{mean:.1f}", term)) for name, n, mean, term in fit["groups"])
        parts.append(table((fit["by"], "Records", "Mean", "Term"), rows, numbers=(1, 2)))
    return parts
