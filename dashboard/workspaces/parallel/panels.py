"""The Parallel routes tab's one answer."""

from typing import Annotated

from dash import Output

from dashboard.components import form
from dashboard.components.charts import View
from dashboard.components.marks import NO_HIGHLIGHT, NO_MARKS, Highlight, Marks
from dashboard.components.panels import Answer, Calls, Content
from dashboard.components.theme import palette
from dashboard.components.widgets import empty
from dashboard.state import PageState
from dashboard.workspaces.parallel import views
from dashboard.workspaces.parallel.controls import dampers
from dashboard.workspaces.parallel.layout import PANE
from dashboard.workspaces.parallel.queries import Focus, ParallelRequest, search
from dashboard.workspaces.parallel.summary import flow_list, summary


class ParallelAnswer(Answer):
    summary: Annotated[Content, Output("parallel-summary", "children")] = ()
    flows: Annotated[Content, Output("flow-list", "children")] = ()
    view: Annotated[View | None, PANE] = None
    controls: Annotated[form.Form | None, form.form_in("parallel-form")] = None
    marks: Annotated[Marks, Calls("map.mark")] = NO_MARKS
    highlight: Annotated[Highlight, Calls("map.highlight")] = NO_HIGHLIGHT
    rounds: Annotated[tuple[int | None, int], Calls("parallel/rounds.show")] = (None, 0)
    """The rounds done so far, if they are being stepped through, and how many there are."""


def plan(page: PageState, asked: ParallelRequest) -> ParallelAnswer:
    case, found = page.case, search(page).refined()
    overview = summary(case, page.scenario, found.best, is_final=found.is_final)
    if not found.best.damping.flows:
        nothing = View(text=[empty("No train has to move.")])
        return ParallelAnswer(overview, view=nothing, controls=dampers(page, None))
    focus = Focus.read(found.best, asked)
    draw = {
        "table": lambda: View(text=views.routes_table(case, focus)),
        "rounds": lambda: View(text=views.rounds(case, focus), style="is-rounds"),
        "flows": lambda: View(views.before_and_after(case, focus, palette(page.theme))),
    }
    return ParallelAnswer(
        overview,
        flow_list(case, focus),
        draw[asked.view](),
        dampers(page, focus),
        *views.on_map(case, focus),
        rounds=(focus.step, len(found.best.damping.rounds)),
        next_search=found.next_search,
    )
