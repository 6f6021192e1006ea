"""The Data tab's wiring."""

from collections.abc import Sequence
from typing import Any

from dash import Dash, Input, Output

from dashboard.components.widgets import on_page, problem_list
from dashboard.state import AppContext, Json
from dashboard.workspaces.data import grid, routes, status
from dashboard.workspaces.data.draft import Draft
from dashboard.workspaces.data.preview import preview
from dashboard.workspaces.data.uploads import Uploads
from solvers.railway import Case, InputError, Problem


def register(app: Dash, context: AppContext) -> None:
    uploads = Uploads(context)
    routes.register(app.server, context, uploads)
    on_page(app, "busy.answered", Input("data-shown", "data"))
    on_page(app, "editor.showFaults", Input("draft-faults", "data"))
    on_page(app, "editor.filter", Input("row-filter", "value"))

    @app.callback(Output("import", "children"), Input("upload", "data"), prevent_initial_call=True)
    def show_preview(asked: Json | None) -> Any:
        return preview(uploads, asked) if asked else None

    @app.callback(
        Output("editor", "columnDefs"),
        Output("editor", "rowData"),
        Input("table-request", "data"),
        prevent_initial_call=True,
    )
    def show_table(request: Json) -> tuple[list[Json], list[Json]]:
        try:
            draft = Draft(context.case(request), request["edits"])
        except InputError:
            return [], []  # The panel beside the grid has the cause.
        return grid.columns(draft, request["table"]), grid.rows(draft, request["table"])

    @app.callback(
        Output("draft", "children"),
        Output("table-list", "children"),
        Output("draft-faults", "data"),
        Output("data-shown", "data"),
        Input("data-request", "data"),
        prevent_initial_call=True,
    )
    def check_draft(request: Json) -> tuple[Any, ...]:
        try:
            draft = Draft(context.case(request), request["edits"])
        except InputError as error:
            return problem_list("This case cannot be edited", error.problems), [], [], request
        outcome: Case | Sequence[Problem]
        try:
            outcome, faults = draft.case(), []
        except InputError as error:
            outcome = error.problems
            faults = [cell for cell in map(draft.cell_of, outcome) if cell]
        cases, case_id = context.cases, request["case"]
        earlier = cases.before(case_id, request["version"])
        panel = status.status(draft, outcome, is_stored=cases.is_stored(case_id), earlier=earlier)
        return panel, status.table_list(draft), faults, request
