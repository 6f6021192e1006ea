"""The weight grid: its heat map, its distinct plans, and the paper's table and curves."""

from collections.abc import Iterator
from itertools import product
from math import dist, isqrt

import plotly.graph_objects as go
from dash import html
from dash.development.base_component import Component

from dashboard.components.actions import action, on_click, on_point
from dashboard.components.charts import plain, themed
from dashboard.components.theme import Palette, faded
from dashboard.components.widgets import button, row, table, term
from dashboard.wording import in_money, money, whole
from solvers.railway import Case, Scenario
from solvers.repathing import PAPER_W_HIGH, GridCell, Plan, WeightGrid
from solvers.words import counted, listed

_MEMBERSHIP = "How near the costs are to their most likely values (the paper’s membership)"


def plan_name(index: int) -> str:
    """A, B, ... Z, A2, B2, ..."""
    lap, letter = divmod(index, 26)
    return chr(ord("A") + letter) + (str(lap + 1) if lap else "")


def heat_map(
    case: Case, scenario: Scenario, grid: WeightGrid, shade: str, level: float, colours: Palette
) -> go.Figure:
    """Cells shaded by `cost` or `membership`, with borders where the plan changes."""
    cells, half = grid.cells, _half_cell(grid)
    edge = cells[-1].w_low + half
    shading = go.Heatmap(
        x=[cell.w_low for cell in cells],
        y=[cell.w_high for cell in cells],
        z=[getattr(cell, shade) for cell in cells],
        customdata=[on_point(action("edits.setWeights", c.w_high, c.w_low)) for c in cells],
        hovertext=[_hover(case, cell) for cell in cells],
        colorscale=[[0, faded(colours.detour, 0.05)], [1, faded(colours.detour, 0.7)]],
        colorbar={"thickness": 8, "outlinewidth": 0, "xpad": 4, "ypad": 0, "nticks": 5},
    )

    def line(
        name: str, points: list[tuple[float | None, float | None]], **style: object
    ) -> go.Scatter:
        x, y = zip(*points, strict=True) if points else ((None,), (None,))
        return go.Scatter(name=name, x=x, y=y, mode="lines", line=style, hoverinfo="skip")

    def mark(name: str, at: GridCell | Scenario, **style: object) -> go.Scatter:
        point = {"x": [at.w_low], "y": [at.w_high], "cliponaxis": False}
        return go.Scatter(name=name, mode="markers", marker=style, hoverinfo="skip", **point)

    best = grid.recommended(level)
    star = {"symbol": "star", "size": 13, "color": colours.full, "line_width": 1}
    ring = {"symbol": "circle-open", "size": 13, "color": colours.chosen, "line_width": 2.5}
    middles = [_middle(grid, plan, avoid=best) for plan in range(len(grid.plans))]
    axis = {"range": [-half, edge], "showgrid": False, "zeroline": False, "dtick": 10 * half}
    return themed(
        colours,
        shading,
        line("Plan changes", list(_borders(grid)), color=colours.ink, width=1.5).update(
            showlegend=False
        ),
        line("Sum of 1", [(0, 1), (1, 0)], color=colours.muted, width=1, dash="dot"),
        mark("Yours", scenario, **ring),
        *([mark("Suggested", best, **star)] if best else []),
        legend={"font_size": 10, "x": -0.08},
        margin={"t": 26},
        xaxis={"title": "Costs lower →", **axis},
        yaxis={"title": "Costs higher →", **axis},
        annotations=[
            {"x": c.w_low, "y": c.w_high, "text": f"<b>{plan_name(c.plan)}</b>", "showarrow": False}
            for c in middles
        ],
    )


def _hover(case: Case, cell: GridCell) -> str:
    lines = (
        f"<b>Plan {plan_name(cell.plan)}</b>, {plain(money(case, cell.cost))}",
        f"Higher {cell.w_high:g}, lower {cell.w_low:g}; plausibility {cell.membership:.2f}",
        "The weights add up to more than 1" if cell.extrapolates else "",
        "" if cell.is_proven else "Not proven best: time ran out",
    )
    return "<br>".join(filter(None, lines))


def _half_cell(grid: WeightGrid) -> float:
    return (grid.cells[1].w_low - grid.cells[0].w_low) / 2


def _borders(grid: WeightGrid) -> Iterator[tuple[float | None, float | None]]:
    """The cell edges with a different plan on each side, as one line with gaps."""
    size, half = isqrt(len(grid.cells)), _half_cell(grid)
    for high, low in product(range(size), repeat=2):
        cell = grid.cells[high * size + low]
        x, y = cell.w_low + half, cell.w_high + half
        if low + 1 < size and grid.cells[high * size + low + 1].plan != cell.plan:
            yield from ((x, y - 2 * half), (x, y), (None, None))
        if high + 1 < size and grid.cells[(high + 1) * size + low].plan != cell.plan:
            yield from ((x - 2 * half, y), (x, y), (None, None))


def _middle(grid: WeightGrid, plan: int, avoid: GridCell | None) -> GridCell:
    own = [cell for cell in grid.cells if cell.plan == plan]

    def remoteness(cell: GridCell) -> tuple[bool, float]:
        here = cell.w_low, cell.w_high
        return cell == avoid, sum(dist(here, (other.w_low, other.w_high)) for other in own)

    return min(own, key=remoteness)


def verdict(grid: WeightGrid) -> tuple[str, str]:
    """Whether the decision depends on the weights, and the rest of that sentence."""
    if len(grid.plans) == 1:
        if all(cell.is_proven for cell in grid.cells):
            return "The decision does not depend on the weights", "one plan is best for them all"
        return "The decision may depend on the weights", "no other plan was found in the time"
    others = {train for plan in grid.plans[1:] for train in _differing(plan, grid.plans[0])}
    trains = listed(sorted(others), most=2)
    if len({cell.plan for cell in grid.cells if not cell.extrapolates}) == 1:
        return (
            "The decision hardly depends on the weights",
            f"only past the dotted line, for {trains}",
        )
    return "The decision depends on the weights", f"{len(grid.plans)} plans differ for {trains}"


def plan_list(case: Case, grid: WeightGrid, level: float) -> list[Component]:
    """The verdict, the recommendation, and each distinct plan. A click applies its weights."""
    if best := grid.recommended(level):
        text = (
            f"★ Plan {plan_name(best.plan)} at higher {best.w_high:g}, lower {best.w_low:g}: "
            f"{money(case, best.cost)}"
        )
        tip = "Use the cheapest weights that are plausible enough"
        advice: Component = _apply(text, best, title=tip, id="recommended", className="wide")
    else:
        advice = html.P("No weights are that plausible. Lower the slider to get a suggestion.")

    def describe(index: int, plan: Plan) -> html.Li:
        cells = sum(cell.plan == index for cell in grid.cells)
        counts = f"{plan.trains('diverted')} diverted, {plan.trains('cancelled')} cancelled"
        words = [html.B(plan_name(index)), f" {counts} · {counted(cells, 'cell')}"]
        if index:
            words.append(
                html.Small(f"Unlike A for {listed(_differing(plan, grid.plans[0]), most=2)}")
            )
        return html.Li(_apply(words, grid.most_plausible(index), className="link"))

    plans = [describe(index, plan) for index, plan in enumerate(grid.plans)]
    answer, reason = verdict(grid)
    sentence = html.P([html.B(answer), f": {reason}."], id="grid-verdict")
    notes = []
    if unproven := sum(not cell.is_proven for cell in grid.cells):
        notes = [
            f"The search was cut short, so {counted(unproven, 'cell')} may have a better plan."
        ]
    return [sentence, advice, *map(html.P, notes), html.Ul(plans, className="plans")]


def _apply(label: object, cell: GridCell, **attributes: str) -> html.Button:
    return button(label, action("edits.setWeights", cell.w_high, cell.w_low), **attributes)


def _differing(plan: Plan, first: Plan) -> list[str]:
    """The trains that two plans treat differently."""
    usual = {(a.train, a.segments, a.count) for a in first.assignments}
    others = (a.train for a in plan.assignments if (a.train, a.segments, a.count) not in usual)
    return list(dict.fromkeys(others))


def sweep_table(original: WeightGrid, widened: WeightGrid, factor: float) -> list[Component]:
    """Meng and Cui's Table 3: the weight on low from 0.1 to 1.5, as entered and widened."""

    def figures(grid: WeightGrid, cell: GridCell) -> tuple[str, ...]:
        plan = grid.plans[cell.plan]
        outcome = f"{plan.trains('diverted')} / {plan.trains('cancelled')}"
        return f"{cell.membership:.2f}", outcome, whole(cell.cost) + ("" if cell.is_proven else "?")

    rows = [
        row(
            (f"{a.w_low:.1f}", *figures(original, a), *figures(widened, b)),
            **on_click(action("edits.setWeights", a.w_high, a.w_low)),
        )
        for a, b in zip(original.cells, widened.cells, strict=True)
    ]
    headings = (term("Plausibility", _MEMBERSHIP), "Diverted / cancelled")
    columns = ("Lower", *headings, "Cost", *headings, f"Cost, {factor:g} × less sure")
    caption = (
        f"Costs are lowered step by step, with Higher at {PAPER_W_HIGH}. Click a row to use it."
    )
    return [html.P(caption), table(columns, rows, numbers=range(len(columns)))]


def curves(
    case: Case, original: WeightGrid, widened: WeightGrid, factor: float, colours: Palette
) -> go.Figure:
    """Meng and Cui's Figure 4: cost along the sweep, as entered and widened."""

    def curve(name: str, grid: WeightGrid, colour: str, dash: str) -> go.Scatter:
        return go.Scatter(
            name=name,
            x=[cell.w_low for cell in grid.cells],
            y=[cell.cost for cell in grid.cells],
            mode="lines+markers",
            line={"color": colour, "dash": dash},
            hovertext=[_hover(case, cell) for cell in grid.cells],
        )

    return themed(
        colours,
        curve("Ranges as entered", original, colours.detour, "solid"),
        curve(f"{factor:g} × less sure", widened, colours.full, "dash"),
        xaxis={"title": f"Costs lower →, with Higher at {PAPER_W_HIGH}", "dtick": 0.1},
        yaxis={"title": plain(in_money(case, "Cost"))},
    )
