"""The Data tab's answers: whether the edits are sound, and then the table that is shown."""

from collections.abc import Sequence
from typing import Annotated

from dash import Output

from dashboard.components.map import element_id
from dashboard.components.panels import Answer, Calls, Content
from dashboard.components.widgets import problem_list
from dashboard.state import AppContext, Json, Request
from dashboard.workspaces.data import grid, status
from dashboard.workspaces.data.doubts import doubtful_links
from dashboard.workspaces.data.draft import CellPlace, Draft, DraftRequest
from solvers.railway import Case, InputError, Problem


class CheckRequest(DraftRequest):
    revision: int
    """Makes the page ask on every visit, since the list of earlier saves may have grown."""


class TableOfDraft(DraftRequest):
    table: str


class TableRequest(Request):
    grid: TableOfDraft | None = None
    """The page leaves it as it is after an edit of a cell, which the grid shows already."""


class CheckAnswer(Answer):
    status: Annotated[Content, Output("draft", "children")] = ()
    tables: Annotated[Content, Output("table-list", "children")] = ()
    faults: Annotated[Sequence[CellPlace], Calls("editor.showFaults")] = ()
    doubtful: Annotated[Sequence[str] | None, Calls("map.showDoubts")] = None


class TableAnswer(Answer):
    columns: Annotated[Sequence[Json], Output("editor", "columnDefs")] = ()
    rows: Annotated[Sequence[Json], Output("editor", "rowData")] = ()


def check(context: AppContext, asked: CheckRequest) -> CheckAnswer:
    try:
        draft = Draft(context.case(asked), asked.edits)
    except InputError as error:
        return CheckAnswer([problem_list("This case cannot be edited", error.problems)])
    outcome: Case | Sequence[Problem]
    try:
        outcome, faults = draft.case(), []
    except InputError as error:
        outcome = error.problems
        faults = [cell for cell in map(draft.cell_of, outcome) if cell]
    is_stored = context.cases.is_stored(asked.case)
    earlier = context.cases.before(asked.case, asked.version)
    overview = status.status(draft, outcome, is_stored=is_stored, earlier=earlier)
    doubtful = [element_id("segment", name) for name in doubtful_links(draft).values()]
    return CheckAnswer(overview, status.table_list(draft), faults, doubtful)


def table(context: AppContext, asked: TableRequest) -> TableAnswer:
    if not asked.grid:
        return TableAnswer()
    draft, name = Draft(context.case(asked.grid), asked.grid.edits), asked.grid.table
    return TableAnswer(grid.columns(draft, name), grid.rows(draft, name))


PANELS = check, table
