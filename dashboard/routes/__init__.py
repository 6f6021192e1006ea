"""What the page asks of the server: its tabs' answers, and saving, downloading and scanning.

Those that change anything take JSON or an unusual method,
which browsers do not let another site send.
"""

from collections.abc import Sequence

from flask import Flask, Response, jsonify

from dashboard.live import Poller
from dashboard.routes import corrections, exports, incident, live, panels, scans, scenarios
from dashboard.state import AppContext
from dashboard.store.database import ConflictError
from dashboard.workspaces.workspace import Workspace
from solvers.railway import InputError


def register(
    server: Flask, context: AppContext, workspaces: Sequence[Workspace], poller: Poller | None
) -> None:
    panels.register(server, context, workspaces)
    incident.register(server, context)
    scenarios.register(server, context)
    corrections.register(server, context)
    scans.register(server, context)
    live.register(server, context, poller)
    exports.register(server, context, workspaces)

    @server.get("/_jobs/<tab>")
    def progress(tab: str) -> Response:
        return jsonify(context.jobs.progress(tab))

    @server.delete("/_jobs/<tab>")
    def stop(tab: str) -> Response:
        context.jobs.stop(tab)
        return jsonify(None)

    @server.errorhandler(InputError)
    def refuse(error: InputError) -> Response:
        # A refusal is an ordinary answer here; an error status would also fill the console.
        return jsonify(refusal=str(error), isConflict=isinstance(error, ConflictError))
