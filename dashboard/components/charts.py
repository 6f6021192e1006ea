"""What all Plotly figures share."""

from html import escape
from typing import Any

import plotly.graph_objects as go
from dash import dcc

from dashboard.components.theme import FONT, Palette

_NO_AXES = {"xaxis": {"visible": False}, "yaxis": {"visible": False}}


def graph(name: str, *, can_zoom: bool = False) -> dcc.Graph:
    config: Any = {"displayModeBar": False, "showSendToCloud": False, "showTips": False}
    config["doubleClick"] = can_zoom and "reset"
    unseen = {
        "layout": {"paper_bgcolor": "rgba(0,0,0,0)", "plot_bgcolor": "rgba(0,0,0,0)", **_NO_AXES}
    }
    return dcc.Graph(id=name, figure=unseen, config=config, responsive=True, className="chart")


def blank(colours: Palette) -> go.Figure:
    return themed(colours, **_NO_AXES)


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
