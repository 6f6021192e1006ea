"""The answer in a few lines."""

from dash import html
from dash.development.base_component import Component

from dashboard import wording
from dashboard.components.widgets import missing, problem_list
from solvers.railway import Case
from solvers.repathing import Report
from solvers.repathing.plan import Outcome

OUTCOMES: dict[Outcome, str] = {
    "planned": "as planned",
    "diverted": "diverted",
    "cancelled": "cancelled",
}


def summary(case: Case, report: Report) -> list[Component]:
    if not case.trains:
        return [missing("trains" if case.segments else "segments and trains"), *_warnings(case)]
    plan, total = report.plan, report.total
    counts = [
        html.Div(
            [html.B(f"{count:,}", id=f"count-{outcome}"), label],
            className=outcome if count else "none",
        )
        for outcome, label in OUTCOMES.items()
        for count in [plan.trains(outcome)]
    ]
    changes, span = wording.changes_by_kind(report), wording.span(total.added.range, signed=True)
    added = wording.money(case, total.added.value, signed=True) if changes else "No added cost"
    overall = html.Span(wording.money(case, total.after.value), id="total-cost")
    return [
        html.Div(counts, className="counts"),
        html.P(
            [html.B(added, id="added-cost"), html.Span(span and f"range {span}")],
            className="headline" + " doubtful" * (total.added.value < 0),
            title="Compared with the same trains and costs when nothing is closed",
        ),
        html.P([html.Span(change) for change in changes], className="kinds"),
        html.P(
            [
                html.Span(wording.status(case, plan), className=plan.status),
                " · all trains ",
                overall,
            ],
            className="status",
        ),
        *(html.P(caveat, className="caveat") for caveat in wording.caveats(case, report)),
        *_warnings(case),
    ]


def _warnings(case: Case) -> list[Component]:
    if not case.warnings:
        return []
    title = html.Summary(f"{wording.counted(len(case.warnings), 'note')} on the case’s data")
    return [html.Details([title, problem_list("", case.warnings)])]
