"""Options side by side: their maps, figures and costs."""

from base64 import b64encode
from collections.abc import Collection

import plotly.graph_objects as go
from dash import html
from dash.development.base_component import Component

from dashboard.briefing import money as costs
from dashboard.briefing import timed
from dashboard.briefing.content import figure_rows, verdict
from dashboard.components import minimap
from dashboard.components.actions import action
from dashboard.components.charts import View, named_axis, plain, themed
from dashboard.components.restrictions import restricted
from dashboard.components.theme import Palette, faded
from dashboard.components.widgets import button, empty, icon_button, row, table, term
from dashboard.wording import is_timed, money, span, whole
from solvers.railway import Case
from solvers.response import Option, Options
from solvers.words import counted

_MOST_DIFFERENCES = 300


def conclusion(case: Case, found: Options) -> list[str]:
    """Why an option is recommended. On the clock, also what it gains."""
    plan = found.recommended.report.plan
    if not is_timed(plan):
        return [found.why]
    # Beside an option that holds the trains, a second figure for holding them would confuse.
    is_holding_shown = any(not option.figures.rerouted for option in found.options)
    gain = () if is_holding_shown else timed.gain_over_holding(case, plan)
    return [found.why, *timed.recovery(plan), *gain]


def summary(case: Case, found: Options) -> list[Component]:
    marks = costs.caveats(case, found.recommended.scenario, found.recommended)
    return [
        html.H2(verdict(found)),
        html.P(html.B(found.recommended.name, id="recommended-option"), className="headline"),
        *map(html.P, conclusion(case, found)),
        *(html.P(note, className="caveat") for note in (*found.notes, *marks)),
    ]


def picture(
    case: Case,
    found: Options,
    option: Option,
    colours: Palette,
    size: minimap.Spot,
    font_size: float = 10,
) -> html.Img:
    framing = [other.report.plan for other in found.options]
    closures = option.scenario.closures_in(case)
    drawing = minimap.draw(
        case,
        closures,
        option.report.plan,
        framing,
        size,
        font_size,
        restrictions=restricted(case, option.scenario),
    )
    encoded = b64encode(minimap.svg(drawing, colours).encode()).decode()
    return html.Img(src=f"data:image/svg+xml;base64,{encoded}", alt=f"The map of {option.name}")


def comparison(
    case: Case, found: Options, removable: Collection[str], colours: Palette
) -> html.Table:
    options = found.options
    size = min(520, 880 // len(options)), 135

    def heading(index: int, option: Option) -> list[Component | str]:
        parts: list[Component | str] = [html.B(option.name)]
        is_on_the_clock = is_timed(option.report.plan)
        if option is found.recommended and not is_on_the_clock:
            parts.append(html.Span("★", title="Recommended", className="star"))
        if option.is_in_use:
            parts.append(
                html.Span("In use", title="The plan on the Repath tab", className="in-use")
            )
            if is_on_the_clock:
                return parts
        if option.name in removable:
            parts.append(
                icon_button(
                    "cross", f"Remove {option.name}", action("options/compared.remove", option.name)
                )
            )
        use = button(
            "Use",
            action("options/options.use", index),
            className="small",
            aria_label=f"Use {option.name}",
        )
        return [*parts, use]

    head = html.Tr(
        [html.Th(), *(html.Th(html.Div(heading(*entry))) for entry in enumerate(options))]
    )
    maps = row(["", *(picture(case, found, option, colours, size) for option in options)])
    told = (html.Div([html.B(f"{o.purpose}. " if o.purpose else ""), o.sentence]) for o in options)
    words = row(["", *told], className="words")
    return html.Table(
        [html.Thead(head), html.Tbody([maps, words, *figures(case, found)])], className="plain"
    )


def figures(case: Case, found: Options) -> list[html.Tr]:
    rows = []
    for line in figure_rows(case, found):
        cells = (
            html.Td(
                [cell.text, html.Small(cell.difference)], className="best" if cell.is_best else ""
            )
            for cell in line.cells
        )
        rows.append(html.Tr([html.Td(term(line.label, line.tip)), *cells]))
    return rows


def triangles(case: Case, found: Options, colours: Palette, font_size: int = 11) -> go.Figure:
    """Each option's cost above its name, all on one axis."""
    traces = []
    for level, option in enumerate(reversed(found.options)):
        total = option.report.total
        t = option.spread
        colour = colours.good if option is found.recommended else colours.detour
        words = f"{money(case, t.mode, signed=True)} ({span(t, signed=True) or 'exactly'})"
        words += f"; all trains {whole(total.after.range.mode)}"
        traces.append(
            go.Scatter(
                x=(t.low, t.mode, t.high, t.low),
                y=(level, level + 0.85, level, level),
                mode="lines",
                fill="toself",
                fillcolor=faded(colour, 0.25),
                line={"color": colour, "width": 1.5},
                hovertext=plain(words),
            )
        )
    names = [plain(option.name, 56) for option in reversed(found.options)]
    outlooks = "if things turn out well, as expected, and badly"
    across = plain(f"{costs.label(case, 'Total added cost')}: {outlooks}")
    return themed(
        colours,
        *traces,
        showlegend=False,
        font_size=font_size,
        xaxis={"title": {"text": across, "font_size": font_size}, "zeroline": False},
        yaxis=named_axis(names, [level + 0.3 for level in range(len(names))], showgrid=False),
    )


def differences(found: Options) -> View:
    if not found.differences:
        return View(text=[empty("No train is treated differently.")])
    rows = [row((html.B(train), *cells)) for train, cells in found.differences[:_MOST_DIFFERENCES]]
    headings = counted(len(found.differences), "train"), *(option.name for option in found.options)
    is_cut = len(rows) < len(found.differences)
    more = [html.P(f"The first {len(rows)} are shown.")] if is_cut else []
    return View(text=[table(headings, rows), *more])
