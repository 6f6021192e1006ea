"""The one route by which every tab is answered."""

from collections.abc import Sequence

from flask import Flask, Response, abort, request
from plotly.io.json import to_json_plotly

from dashboard.components.panels import Handler
from dashboard.state import AppContext
from dashboard.workspaces.workspace import Workspace
from solvers.railway import InputError


def register(server: Flask, context: AppContext, workspaces: Sequence[Workspace]) -> None:
    panels = {(w.id, panel.__name__): Handler(panel) for w in workspaces for panel in w.panels}

    @server.post("/_panels/<workspace>/<name>")
    def answer_panel(workspace: str, name: str) -> Response:
        panel = panels.get((workspace, name)) or abort(404)
        try:
            answer = panel(context, request.get_json())
        except InputError as error:
            answer = panel.result.failure(error)
        return Response(to_json_plotly(answer.for_page()), mimetype="application/json")
