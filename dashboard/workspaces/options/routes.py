"""The briefings to download."""

from dash import Dash
from flask import Response, request

from dashboard import briefing
from dashboard.components.exporting import download
from dashboard.state import AppContext
from dashboard.workspaces.options.queries import BriefingRequest, options


def register(app: Dash, context: AppContext) -> None:
    @app.server.post("/_exports/briefing.<any(html, pptx):suffix>")
    def export_briefing(suffix: str) -> Response:
        page, asked = context.page(request.json), BriefingRequest.read(request.json)
        write = briefing.deck if suffix == "pptx" else briefing.html_briefing
        found = options(page, asked, as_shown=True)
        content = write(page.case, page.scenario, found, asked.writer.remarks)
        return download(content, f"briefing.{suffix}")
