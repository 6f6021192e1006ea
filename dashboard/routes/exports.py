"""Downloads: the case, the tables of results, and the template."""

from collections.abc import Sequence

from flask import Flask, Response, abort, jsonify, request

from dashboard.briefing.timetable import timetable_bytes
from dashboard.components import response
from dashboard.components.exporting import download
from dashboard.components.panels import Handler
from dashboard.state import AppContext, CaseRequest, Request
from dashboard.workspaces.workspace import Workspace
from solvers.files import writing
from solvers.railway import InputError, Problem

_FORMER_TITLES = {"Damping rounds": "Rounds"}


class ExportRequest(Request):
    table: str


def register(server: Flask, context: AppContext, workspaces: Sequence[Workspace]) -> None:
    results = {name: Handler(make) for w in workspaces for name, make in w.tables.items()}
    results |= {old: results[new] for old, new in _FORMER_TITLES.items() if new in results}
    tabs = {workspace.id: workspace for workspace in workspaces}

    @server.post("/_exports/offered/<tab>")
    def offered(tab: str) -> Response:
        """The titles of a tab's tables that have something in them."""
        workspace = tabs.get(tab) or abort(404)
        find = workspace.tables_with_rows
        filled = Handler(find)(context, request.json) if find else workspace.tables
        return jsonify(titles=[title for title in workspace.tables if title in filled])

    @server.get("/_exports/template.xlsx")
    def export_template() -> Response:
        return download(writing.template_bytes(), "turnout-template.xlsx")

    @server.post("/_exports/case.<any(zip, xlsx):suffix>")
    def export_case(suffix: str) -> Response:
        case = context.case(CaseRequest.read(request.json))
        return download(writing.case_bytes(case, f".{suffix}"), f"case.{suffix}")

    @server.post("/_exports/timetable.<any(csv, xlsx):suffix>")
    def export_timetable(suffix: str) -> Response:
        case = context.case(CaseRequest.read(request.json))
        return download(timetable_bytes(case, None, f".{suffix}"), f"timetable.{suffix}")

    @server.post("/_exports/changed-timetable.<any(csv, xlsx):suffix>")
    def export_changed_timetable(suffix: str) -> Response:
        page = context.page(request.json)
        content = timetable_bytes(page.case, response.report(page).plan, f".{suffix}")
        return download(content, f"changed-timetable.{suffix}")

    @server.post("/_exports/result.<any(csv, xlsx):suffix>")
    def export_result(suffix: str) -> Response:
        title = ExportRequest.read(request.json).table
        table = (results.get(title) or abort(404))(context, request.json)
        if not table.rows:
            cause = f"There is nothing in “{title}” for this case and scenario."
            raise InputError([Problem(cause, "Open its tab to see why.")])
        if suffix == "csv":
            return download(writing.csv_bytes(table), "result.csv")
        return download(writing.workbook_bytes({title: table}), "result.xlsx")
