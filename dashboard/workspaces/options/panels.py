"""The Options tab's answers: the comparison, and then the view below it and the slides."""

from typing import Annotated, Literal

from dash import Output
from pydantic import Field

from dashboard.components.actions import action
from dashboard.components.charts import View
from dashboard.components.panels import UNTIL_CHANGE, Answer, Calls, Content
from dashboard.components.theme import palette
from dashboard.components.widgets import button, empty, missing, no_plan
from dashboard.state import Json, PageState
from dashboard.workspaces.options import views
from dashboard.workspaces.options.adoption import as_adopted
from dashboard.workspaces.options.layout import PANE
from dashboard.workspaces.options.queries import BriefingRequest, OptionsRequest, options
from dashboard.workspaces.options.slides import refusal, slides
from solvers.railway import InputError


class ViewRequest(OptionsRequest):
    view: Literal["triangles", "trains"] = Field("triangles", alias="options-view")


class SlidesRequest(BriefingRequest):
    is_presenting: Annotated[bool, UNTIL_CHANGE] = False


class ComparisonAnswer(Answer):
    summary: Annotated[Content, Output("options-summary", "children")] = ()
    table: Annotated[Content, Output("comparison", "children")] = ()
    adoptions: Annotated[tuple[Json, ...], Calls("options/options.prepare")] = ()
    """For each option, the fields of the scenario that make it the plan."""


class ViewAnswer(Answer):
    view: Annotated[View | None, PANE] = None


class SlidesAnswer(Answer):
    slides: Annotated[Content, Output("slides", "children")] = ()


def comparison(page: PageState, asked: OptionsRequest) -> ComparisonAnswer:
    if not page.case.trains:
        return ComparisonAnswer([missing("trains")])
    names = [saved.name for saved in asked.saved]
    try:
        found = options(page, asked)
    except InputError as error:
        removals = (button(f"Remove {n}", action("options/compared.remove", n)) for n in names)
        return ComparisonAnswer([no_plan(error), *removals])
    return ComparisonAnswer(
        views.summary(page.case, found),
        [views.comparison(page.case, found, names, palette(page.theme))],
        tuple(as_adopted(page, option) for option in found.options),
    )


def view(page: PageState, asked: ViewRequest) -> ViewAnswer:
    if not page.case.trains:
        return ViewAnswer()
    found = options(page, asked, as_shown=True)
    if asked.view == "trains":
        return ViewAnswer(views.differences(found))
    if not any(option.spread.low or option.spread.high for option in found.options):
        return ViewAnswer(View(text=[empty("No option adds to the cost of the timetable.")]))
    return ViewAnswer(View(views.triangles(page.case, found, palette(page.theme))))


def presentation(page: PageState, asked: SlidesRequest) -> SlidesAnswer:
    if not asked.is_presenting:
        return SlidesAnswer()
    found = options(page, asked, as_shown=True)
    try:
        return SlidesAnswer(slides(page, found, asked.writer.remarks, palette(page.theme)))
    except InputError as error:
        return SlidesAnswer(refusal(error))


PANELS = comparison, view, presentation
