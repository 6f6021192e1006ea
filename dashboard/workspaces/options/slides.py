"""The options in large type, one thought to a screen."""

from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from dashboard.briefing.content import figure_rows, verdict
from dashboard.components.theme import Palette
from dashboard.components.widgets import row, table
from dashboard.state import PageState
from dashboard.wording import caveats, incident_lines, is_timed, whole
from dashboard.workspaces.options import views
from solvers.railway import Case
from solvers.response import Option, Options, TimedPlan, effects_of
from solvers.words import counted

_MAP_SIZE = 560, 420


def slides(page: PageState, found: Options, colours: Palette) -> list[html.Section]:
    case, options = page.case, found.options

    def beside_map(option: Option, *words: Component) -> list[Component]:
        return [html.Div(list(words)), views.picture(case, found, option, colours, _MAP_SIZE, 13)]

    def body(index: int, option: Option) -> list[Component]:
        rows = [row((r.label, r.cells[index].text)) for r in figure_rows(case, found)]
        figures = html.Table(html.Tbody(rows), className="plain number-2")
        return beside_map(option, html.P(option.sentence), figures)

    shown = found.recommended if is_timed(found.recommended.report.plan) else options[0]
    hit = html.P(_hit(case, shown))
    closures = [html.P(html.B(line)) for line in incident_lines(case, page.scenario)]
    still: Any = {"staticPlot": True}
    chart = dcc.Graph(
        figure=views.triangles(case, found, colours, 22), config=still, responsive=True
    )
    names = ["", *(option.name for option in options)]
    compared: list[Component] = [table(names, views.figures(case, found))]
    notes = [
        html.P(html.Small(note))
        for note in (case.settings.note, *caveats(case, shown.report))
        if note
    ]
    contents: list[tuple[str, list[Component]]] = [
        (f"The incident: {case.settings.name}", beside_map(shown, *closures, hit)),
        *((f"Option {i + 1}: {option.name}", body(i, option)) for i, option in enumerate(options)),
        *([("Side by side", compared)] if len(options) > 1 else []),
        ("How sure the costs are", [chart]),
        (
            f"{verdict(found)}: {found.recommended.name}",
            beside_map(found.recommended, *map(html.P, views.conclusion(case, found)), *notes),
        ),
    ]
    return [
        html.Section(
            [
                html.H2(title),
                html.Div(body),
                html.Footer(f"{number} / {len(contents)} · ← → step · Esc leaves"),
            ]
        )
        for number, (title, body) in enumerate(contents, 1)
    ]


def _hit(case: Case, option: Option) -> str:
    plan = option.report.plan
    effects = effects_of(case, plan)
    trains = f"{counted(effects.trains, 'train')} cannot run as planned"
    if isinstance(plan, TimedPlan) and plan.passenger_min is not None:
        return f"{trains}, and passengers lose {counted(round(plan.passenger_min), 'minute')}."
    if effects.passengers:
        return f"{trains}, with {whole(effects.passengers)} passengers."
    return f"{trains}."
