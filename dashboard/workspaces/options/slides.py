"""The options in large type, one thought to a screen."""

from collections.abc import Iterable, Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from dashboard.briefing import Remarks, money
from dashboard.briefing.content import figure_rows, verdict
from dashboard.briefing.opening import Section, opening
from dashboard.briefing.people import People
from dashboard.components.theme import Palette
from dashboard.components.widgets import problem_list, row, table
from dashboard.state import PageState
from dashboard.wording import caveats, headline
from dashboard.workspaces.options import views
from solvers.railway import InputError
from solvers.response import Option, Options

_MAP_SIZE = 560, 420


def slides(
    page: PageState, found: Options, remarks: Remarks, colours: Palette
) -> list[html.Section]:
    case, options, best = page.case, found.options, found.recommended
    people = People(case, best.scenario, best.report.plan)
    first = opening(case, page.scenario, found, remarks, people)

    compared_rows = figure_rows(case, found, with_regret=False)

    def beside_map(option: Option, *words: Component) -> list[Component]:
        return [html.Div(list(words)), views.picture(case, found, option, colours, _MAP_SIZE, 13)]

    def body(index: int, option: Option) -> list[Component]:
        rows = [row((r.label, r.cells[index].text)) for r in compared_rows]
        figures = html.Table(html.Tbody(rows), className="plain number-2")
        return beside_map(
            option, html.P(html.B(option.purpose)), html.P(html.Small(option.sentence)), figures
        )

    still: Any = {"staticPlot": True}
    chart = dcc.Graph(
        figure=views.triangles(case, found, colours, 22), config=still, responsive=True
    )
    names = ["", *(option.name for option in options)]
    compared: list[Component] = [table(names, views.figures(case, found))]
    notes = [
        html.P(html.Small(note))
        for note in (case.settings.note, *caveats(case, best.report))
        if note
    ]
    title = ": ".join(filter(None, (first.as_at, headline(case, page.scenario))))
    *doing, normal = first.response
    marks = (html.P(html.B(line)) for line in money.warnings(case, page.scenario, best))
    amounts = map(html.P, money.lines(case, page.scenario, best))
    contents: list[tuple[str, list[Component]]] = [
        (title, beside_map(best, _told(first.situation))),
        ("The response", [_told(doing), _told([normal, *first.sign_off])]),
        *((f"Option {i + 1}: {option.name}", body(i, option)) for i, option in enumerate(options)),
        *([("Side by side", compared)] if len(options) > 1 else []),
        ("What it costs", [html.Div([*marks, *amounts])]),
        ("How sure the costs are", [chart]),
        (
            f"{verdict(found)}: {found.recommended.name}",
            beside_map(found.recommended, *map(html.P, views.conclusion(case, found)), *notes),
        ),
    ]
    return _numbered(contents)


def refusal(error: InputError) -> list[html.Section]:
    """One slide in place of them all."""
    return _numbered(
        [("There are no slides", [problem_list("Press Esc, and present again", error.problems)])]
    )


def _numbered(contents: Sequence[tuple[str, list[Component]]]) -> list[html.Section]:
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


def _told(sections: Iterable[Section]) -> html.Div:
    parts: list[Component] = []
    for section in sections:
        lead = [html.P(html.B(section.lead))] if section.lead else []
        parts += [html.H3(section.heading), *lead, *map(html.P, section.lines)]
    return html.Div(parts, className="told", tabIndex="0")
