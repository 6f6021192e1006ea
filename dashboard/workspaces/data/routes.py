"""What the Data tab changes on the server: uploads, and the stored cases."""

from dataclasses import replace

from dash import Dash, Input, Output, html
from flask import Response, jsonify, request

from dashboard.components.actions import action, on_change
from dashboard.state import AppContext, CaseRequest
from dashboard.workspaces.data.draft import Draft, DraftRequest
from dashboard.workspaces.data.preview import preview
from dashboard.workspaces.data.uploads import MOST_UPLOAD_MB, UploadRequest, Uploads, too_large
from solvers.files import scale_journeys
from solvers.railway import Case, InputError, Problem


class SaveRequest(DraftRequest):
    restore: str | None = None
    """An earlier version to go back to."""
    name: str | None = None
    as_copy: bool = False
    daily_trips: float | None = None
    """A total to scale the journeys to."""


def register(app: Dash, context: AppContext) -> None:
    server, cases, uploads = app.server, context.cases, Uploads(context)
    on_change(app, Input("row-filter", "value"), action("editor.filter"))

    @app.callback(Output("import", "children"), Input("upload", "data"), prevent_initial_call=True)
    def show_preview(sent: object) -> html.Div | None:
        return preview(uploads, UploadRequest.read(sent)) if sent else None

    def now_showing(case_id: str, **more: str) -> Response:
        return jsonify(id=case_id, cases=cases.titles(), **more)

    def add(case: Case, **more: str) -> Response:
        """Store a new case, numbering its name if another has it."""
        taken, name = {title for _, title in cases.titles()}, case.settings.name
        names = (name, *(f"{name} ({number})" for number in range(2, len(taken) + 3)))
        named = _renamed(case, next(n for n in names if n not in taken))
        return now_showing(cases.add(named), **more)

    def save(over: CaseRequest, case: Case, **more: str) -> Response:
        """Store the next version of a stored case, or a copy of any other."""
        if not cases.is_stored(over.case):
            return add(case, **more)
        cases.replace(over.case, over.version or cases.latest(over.case), case)
        return now_showing(over.case, **more)

    @server.put("/_uploads/<token>")
    def upload_file(token: str) -> Response:
        if (request.content_length or 0) > MOST_UPLOAD_MB * 2**20:
            raise too_large()
        uploads.add(token, request.args["name"], request.get_data())
        return jsonify({})

    @server.delete("/_uploads/<token>")
    def forget_upload(token: str) -> Response:
        uploads.forget(token)
        return jsonify({})

    @server.post("/_cases")
    def accept_upload() -> Response:
        asked = UploadRequest.read(request.json)
        case = uploads.read(asked)
        if asked.open and uploads.matrix(asked):
            return save(asked.open, case, workspace="data")
        is_for_demand = (case.ridership or case.demand) and not case.trains
        return add(case, workspace="demand" if is_for_demand else "repath")

    @server.get("/_cases/<case_id>/latest")
    def latest_version(case_id: str) -> Response:
        return jsonify(version=cases.latest(case_id) if cases.is_stored(case_id) else None)

    @server.put("/_cases")
    def save_case() -> Response:
        """Save edits, a new name, or an earlier version: in place, or as a copy."""
        asked = SaveRequest.read(request.json)
        base = cases.get(asked.case, asked.restore or asked.version)
        case = Draft(base, asked.edits).case()
        case = _renamed(case, case.settings.name if asked.name is None else asked.name)
        if asked.daily_trips is not None:
            case = scale_journeys(case, asked.daily_trips)
        return add(case) if asked.as_copy else save(asked, case)

    @server.delete("/_cases")
    def delete_case() -> Response:
        asked = DraftRequest.read(request.json)
        if cases.is_stored(asked.case):
            cases.database.delete_case(asked.case, int(asked.version))
        return now_showing(cases.opening)


def _renamed(case: Case, name: str) -> Case:
    if not (name := name.strip()):
        raise InputError([Problem("The case has no name.", "Give it one.")])
    if name == case.settings.name:
        return case
    return replace(case, settings=case.settings.model_copy(update={"name": name}))
