"""What all Plotly figures share."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from math import ceil, floor
from typing import Any

import plotly.graph_objects as go
from dash import dcc, html
from dash.development.base_component import Component

from dashboard.components.theme import FONT, Palette
from dashboard.state import Json
from solvers.railway import clock

NO_FIGURE = {
    "layout": {
        **dict.fromkeys(("paper_bgcolor", "plot_bgcolor"), "rgba(0,0,0,0)"),
        "xaxis": {"visible": False},
        "yaxis": {"visible": False},
    }
}
_MOST_TICKS = 14


@dataclass(frozen=True)
class View:
    """What a pane shows: a figure, some text, or both."""

    figure: go.Figure | None = None
    text: Sequence[Component] = ()
    height_px: int = 0
    """What the figure needs. If the pane has less, it scrolls."""
    style: str = ""
    """Further classes for the pane."""


@dataclass(frozen=True)
class Pane:
    """The place for a `View`."""

    name: str

    @property
    def id(self) -> str:
        return f"{self.name}-pane"

    def element(self, *tools: Component, can_zoom: bool = False) -> html.Div:
        figure = graph(f"{self.name}-chart", can_zoom=can_zoom)
        chart = html.Div(figure, className="view-chart", tabIndex="0")
        text = html.Div(id=f"{self.name}-text", className="view-text", tabIndex="0")
        return html.Div([*tools, chart, text], id=self.id, className="view")

    def properties(self, view: View | None) -> Iterator[tuple[str, str, object]]:
        """Each element, property and value that showing a view changes."""
        view = view or View()
        classes = ["view", view.style]
        if view.figure:
            classes.append("has-chart")
            yield f"{self.name}-chart", "figure", view.figure
            yield f"{self.name}-chart", "style", {"minHeight": view.height_px}
        if view.text:
            classes.append("has-text")
        yield f"{self.name}-text", "children", list(view.text)
        yield self.id, "className", " ".join(classes)


def graph(name: str, *, can_zoom: bool = False) -> dcc.Graph:
    """A click on one of its points runs the action in the point's `customdata`."""
    config: Any = {"displayModeBar": False, "showSendToCloud": False, "showTips": False}
    config["doubleClick"] = can_zoom and "reset"
    return dcc.Graph(id=name, figure=NO_FIGURE, config=config, responsive=True, className="chart")


def plain(text: str, most: int | None = None) -> str:
    """Users' text made safe for Plotly, which reads markup; cut to `most` letters if given."""
    if most and len(text) > most:
        text = f"{text[: most - 1]}…"
    return escape(text, quote=False).replace("%{", "%&#123;")


def train_label(train: str) -> str:
    """A name short enough for a chart. It keeps its end, where long names have their time."""
    return train if len(train) <= 12 else f"{train[:5].rstrip()}…{train[-5:].lstrip()}"


def themed(colours: Palette, *traces: Any, **layout: Any) -> go.Figure:
    """A figure in the page's colours. A trace with `hovertext` shows only that on hover."""
    for trace in traces:
        if getattr(trace, "hovertext", None) is not None:
            trace.hoverinfo = "text"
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


def named_axis(names: Iterable[str], at: Iterable[float] | None = None, **more: object) -> Json:
    """An axis with names in place of numbers: at 0, 1, 2 and so on, unless `at` says where."""
    words = list(names)
    ticks = list(range(len(words)) if at is None else at)
    return {"tickvals": ticks, "ticktext": words, "zeroline": False, **more}


def clock_axis(start: float, end: float, window: float | None = None) -> Json:
    """An axis of minutes with round clock times, of which `window` minutes are seen at once."""
    seen = window or end - start
    steps = (15, 30, 60, 120, 240, 480, 1440)
    step = next((s for s in steps if seen / s <= _MOST_TICKS), ceil(seen / _MOST_TICKS))
    ticks = list(range(step * floor(start / step), ceil(end) + step, step))
    return named_axis(map(clock, ticks), ticks, range=[start, end])
