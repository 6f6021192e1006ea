"""What all Plotly figures share."""

from html import escape
from typing import Any

import plotly.graph_objects as go
from dash import dcc

from dashboard.components.theme import FONT, Palette


def graph(name: str) -> dcc.Graph:
    config: Any = {"displayModeBar": False, "showSendToCloud": False, "doubleClick": False}
    blank = {"layout": {"xaxis": {"visible": False}, "yaxis": {"visible": False}}}
    return dcc.Graph(id=name, figure=blank, config=config, responsive=True, className="chart")


def plain(text: str, most: int | None = None) -> str:
    """Users' text made safe for Plotly, which reads markup; cut to `most` letters if given."""
    if most and len(text) > most:
        text = f"{text[: most - 1]}…"
    return escape(text, quote=False).replace("%{", "%&#123;")


def themed(colours: Palette, *traces: Any, **layout: Any) -> go.Figure:
    axis = {
        "gridcolor": colours.rule,
        "zerolinecolor": colours.muted,
        "automargin": True,
        "fixedrange": True,
        "title": {"standoff": 6, "font": {"size": 11, "color": colours.muted}},
    }
    template = {
        "font": {"family": FONT, "size": 11, "color": colours.ink},
        "paper_bgcolor": colours.panel,
        "plot_bgcolor": colours.panel,
        "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
        "hoverlabel": {
            "bgcolor": colours.panel,
            "bordercolor": colours.rule,
            "font": {"family": FONT, "size": 12, "color": colours.ink},
        },
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemclick": False},
        "xaxis": axis,
        "yaxis": axis,
    }
    return go.Figure(traces, {"template": {"layout": template}, **layout})
