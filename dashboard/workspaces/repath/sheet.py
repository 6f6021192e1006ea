"""The order sheet and the log."""

from typing import TypedDict

from dash import html
from dash.development.base_component import Component

from dashboard.components.widgets import empty
from solvers.railway import DAY_MIN, Case, LogEntry, Scenario, clock, local_lead_min
from solvers.repathing import Plan
from solvers.response import SheetLine, TimedPlan, order_sheet


class Line(TypedDict):
    key: str
    train: str
    other: str | None
    """The train that it forms, or whose set it takes."""
    time: str
    station: str
    words: str
    why: str
    status: str
    isIssued: bool
    remark: str


class Sheet(TypedDict):
    lines: list[Line]
    issuedAt: str | None
    isIssued: bool
    """Whether there is nothing to issue: neither an order, nor a fact for the log."""


def sheet(case: Case, scenario: Scenario, plan: Plan) -> Sheet:
    lines = order_sheet(case, scenario, plan) if isinstance(plan, TimedPlan) else []
    issued, are_out = scenario.issued, all(line.is_issued for line in lines)
    return {
        "lines": [_line(case, line) for line in lines],
        "issuedAt": clock(issued.time) if issued else None,
        "isIssued": bool(issued and are_out and issued.basis == scenario.basis_in(case)),
    }


def no_sheet() -> Sheet:
    return {"lines": [], "issuedAt": None, "isIssued": False}


def _line(case: Case, line: SheetLine) -> Line:
    order, remark = line.order, f"Was: {line.was}" if line.was else ""
    is_to_decide = line.status == "new" and order.action in ("end", "cancel", "divert")
    if is_to_decide and line.decide_by is not None:
        remark = f"Decide by {clock(line.decide_by)}"
    if lead_min := local_lead_min(case, order.station):
        local = f"{clock((order.time + lead_min) % DAY_MIN)} local time"
        remark = " · ".join(filter(None, (local, remark)))
    return {
        "key": line.key,
        "train": order.train,
        "other": order.other,
        "time": clock(order.time),
        "station": line.station,
        "words": line.words,
        "why": line.why,
        "status": line.status,
        "isIssued": line.is_issued,
        "remark": remark,
    }


def log(scenario: Scenario) -> list[Component]:
    """The latest entry first."""
    if not (entries := scenario.log.entries):
        return [empty("Each time that you issue a plan, what was known and ordered is kept here.")]
    return [_entry(entry) for entry in reversed(entries)]


def _entry(entry: LogEntry) -> html.Section:
    kinds = {"new": entry.new, "changed": entry.changed, "withdrawn": entry.withdrawn}
    orders = (
        html.Details([html.Summary(f"{len(lines)} {kind}"), html.Pre("\n".join(lines))])
        for kind, lines in kinds.items()
        if lines
    )
    known = html.Pre("\n".join(f"{fact}." for fact in entry.known) or "Nothing is closed.")
    return html.Section(
        [html.H3(f"Issued at {clock(entry.time)}"), known, html.P(entry.outlook), *orders]
    )
