"""A slider with three handles for a fuzzy cost, under a drawing of its triangle."""

from math import ceil, floor, log10

from dash import dcc, html

from dashboard.components.widgets import button
from dashboard.wording import figure
from solvers.fuzzy import Triangle
from solvers.railway import CostRule, Scenario

_UNITS = {
    "km": "per km",
    "train": "per train",
    "minute": "per minute",
    "stop": "per stop",
    "passenger_minute": "per rider min",
}


def fuzzy_slider(index: int, rule: CostRule) -> html.Div:
    """The parts that stay. `scale` and `drawing` supply those that follow the scenario."""
    t = rule.triangle
    return html.Div(
        className="fuzzy",
        children=[
            html.Div(id={"fuzzy-drawing": index}),
            dcc.RangeSlider(
                *scale(rule, t),
                value=[t.low, t.mode, t.high],
                id={"fuzzy-slider": index},
                marks=None,
                allow_direct_input=False,
                tooltip={"placement": "bottom"},
            ),
        ],
    )


def scale(rule: CostRule, triangle: Triangle) -> tuple[float, float, float]:
    """The slider's least, most and step: round numbers well outside the case's own triangle.

    They move only when typed values fall outside, so that handles stay where they were let go.
    """
    own = rule.triangle
    reach = max(own.high - own.low, own.mode / 4) or 10
    step = 10.0 ** floor(log10(reach / 12))
    least, most = min(own.low - reach, triangle.low), max(own.high + reach, triangle.high)
    ends = max(0, floor(round(least / step, 6))), ceil(round(most / step, 6))
    return round(ends[0] * step, 9), round(ends[1] * step, 9), step


def drawing(index: int, rule: CostRule, scenario: Scenario) -> list[html.Div]:
    """The rule's name and figures, its triangle after widening, and a mark at the value in use."""
    entered, widened = scenario.costs.get(rule.id, rule.triangle), scenario.triangle(rule)
    least, most, _ = scale(rule, entered)
    price = scenario.price(rule)

    def at(value: float) -> str:
        return f"{100 * (value - least) / (most - least):.2f}%"

    points = {"low": widened.low, "mode": widened.mode, "high": widened.high, "used": price}
    values = " / ".join(map(_short, (entered.low, entered.mode, entered.high)))
    if factor := scenario.expand_by_cost.get(rule.id):
        values += f" × {factor:g}"
    edit = button(values, "menus.editCost", index, className="link", title="Type exact values")
    used = html.Span([html.B(figure(price)), f" {_UNITS[rule.per]}"], title="The value in use")
    return [
        html.Div(rule.name or rule.id.replace("-", " ").replace("_", " "), className="name"),
        html.Div([edit, used], className="figures"),
        html.Div(className="triangle", style={f"--{k}": at(v) for k, v in points.items()}),
    ]


def _short(value: float) -> str:
    """Three of these must fit on one line."""
    return f"{figure(value / 1000)}k" if value >= 10_000 else figure(value)
