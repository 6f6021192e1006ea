"""The Repath tab's controls: the weights, and a slider with three handles for each fuzzy cost."""

from math import ceil, floor, log10

from dashboard.components import form
from dashboard.components.actions import action, setting
from dashboard.wording import figure
from solvers.fuzzy import Triangle
from solvers.railway import Case, CostRule, Scenario

_MOST_SLIDERS = 60
_UNITS = {
    "km": "per km",
    "train": "per train",
    "minute": "per minute",
    "stop": "per stop",
    "passenger_minute": "per rider min",
}


def cost_controls(case: Case, scenario: Scenario) -> form.Form:
    own = form.Fields(scenario, setting)
    lean = "At 0 each cost is at its most likely value, and at 1 at its {} (the paper’s weight {})."
    higher, lower = lean.format("highest", "on high"), lean.format("lowest", "on low")
    widen = "Stretches every cost’s range; 1 leaves it as entered (the paper’s widening factor)."
    fuzzy_first = sorted(enumerate(case.cost_rules), key=lambda entry: entry[1].triangle.is_crisp)
    left_out = len(fuzzy_first) - _MOST_SLIDERS
    return [
        form.section([], own.field("tick", "Unaffected trains may move too", "move_any")),
        form.section(
            ["Weights", "what if costs are…"],
            own.field("slider", "Higher", "w_high", scale=(0, 1.5, 0.01), tip=higher),
            own.field("slider", "Lower", "w_low", scale=(0, 1.5, 0.01), tip=lower),
            own.field("slider", "Less sure", "expand", scale=(0, 3, 0.01), tip=widen),
        ),
        form.section(
            ["Costs", "low / likely / high", "in use"],
            *(_cost(index, rule, scenario) for index, rule in fuzzy_first[:_MOST_SLIDERS]),
            form.note(f"{left_out} more rules have no slider.") if left_out > 0 else None,
        ),
    ]


def _cost(index: int, rule: CostRule, scenario: Scenario) -> form.Field:
    """The handles are at the values entered, and the triangle is drawn after widening."""
    entered, widened = scenario.costs.get(rule.id, rule.triangle), scenario.triangle(rule)
    corners, price = (entered.low, entered.mode, entered.high), scenario.price(rule)
    figures = " / ".join(map(_short, corners))
    if factor := scenario.expand_by_cost.get(rule.id):
        figures += f" × {factor:g}"
    return form.field(
        "triangle",
        rule.name or rule.id.replace("-", " ").replace("_", " "),
        corners,
        action("edits.moveCost", index),
        scale=_scale(rule.triangle, entered),
        drawn=(widened.low, widened.mode, widened.high, price),
        link=(figures, action("menus.editCost", index)),
        remark=f"{figure(price)} {_UNITS[rule.per]}",
    )


def _scale(own: Triangle, entered: Triangle) -> tuple[float, float, float]:
    """The slider's least, most and step: round numbers well outside the case's own triangle.

    They move only when typed values fall outside, so that handles stay where they were let go.
    """
    reach = max(own.high - own.low, own.mode / 4) or 10
    step = 10.0 ** floor(log10(reach / 12))
    least, most = min(own.low - reach, entered.low), max(own.high + reach, entered.high)
    ends = max(0, floor(round(least / step, 6))), ceil(round(most / step, 6))
    return round(ends[0] * step, 9), round(ends[1] * step, 9), step


def _short(value: float) -> str:
    """Three of these must fit on one line."""
    return f"{figure(value / 1000)}k" if value >= 10_000 else figure(value)
