"""Downloads: the case, the tables of results, and the template."""

from collections.abc import Sequence
from io import BytesIO

from flask import Flask, Response, request, send_file

from dashboard.state import AppContext
from dashboard.workspaces.workspace import Workspace
from solvers.files import writing
from solvers.railway import InputError, Problem


def register(server: Flask, context: AppContext, workspaces: Sequence[Workspace]) -> None:
    results = {name: make for w in workspaces for name, make in w.tables.items()}

    @server.get("/_exports/template.xlsx")
    def export_template() -> Response:
        return _download(writing.template_bytes(), "turnout-template.xlsx")

    @server.post("/_exports/case.<any(zip, xlsx):suffix>")
    def export_case(suffix: str) -> Response:
        case = context.case(request.get_json())
        return _download(writing.case_bytes(case, f".{suffix}"), f"case.{suffix}")

    @server.post("/_exports/result.<any(csv, xlsx):suffix>")
    def export_result(suffix: str) -> Response:
        asked = request.get_json()
        table = results[asked["table"]](context.page(asked), asked)
        if not table.rows:
            cause = f"There is nothing in “{asked['table']}” for this case and scenario."
            raise InputError([Problem(cause, "Open its tab to see why.")])
        if suffix == "csv":
            return _download(writing.csv_bytes(table), "result.csv")
        return _download(writing.workbook_bytes({asked["table"]: table}), "result.xlsx")


def _download(content: bytes, name: str) -> Response:
    return send_file(BytesIO(content), as_attachment=True, download_name=name)
