"""The answer in a few lines."""

from dash import html
from dash.development.base_component import Component

from dashboard import wording
from dashboard.components.widgets import counts, missing, problem_list
from dashboard.desk import Desk
from dashboard.workspaces.repath.ripple import ripple
from solvers.railway import Case
from solvers.repathing import Report
from solvers.words import counted


def summary(desk: Desk, report: Report, *, is_final: bool) -> list[Component]:
    case = desk.case
    if not case.trains:
        return [missing("trains" if case.segments else "segments and trains"), *_warnings(case)]
    plan, total = report.plan, report.total
    tiles: dict[str, tuple[int, str, str]] = {
        outcome: (count, wording.OUTCOMES[outcome].removesuffix(" short"), outcome)
        for outcome, count in wording.outcome_counts(plan).items()
    }
    changes, span = wording.changes_by_kind(report), wording.span(total.added.range, signed=True)
    added = wording.money(case, total.added.value, signed=True) if changes else "No added cost"
    spread = f"range {span}" + " if it reopens as expected" * wording.is_timed(plan) if span else ""
    overall = html.Span(wording.money(case, total.after.value), id="total-cost")
    return [
        counts(tiles),
        html.P(
            [html.B(added, id="added-cost"), html.Span(spread)],
            className="headline" + " doubtful" * (total.added.value < 0),
            title="Compared with the same trains and costs when nothing is closed",
        ),
        html.P([html.Span(change) for change in changes], className="kinds"),
        html.P(
            [
                html.Span(wording.status(case, plan, is_final=is_final), className=plan.status),
                " · all trains ",
                overall,
            ],
            className="status",
        ),
        ripple(desk, report),
        *(html.P(caveat, className="caveat") for caveat in wording.caveats(case, report)),
        *_warnings(case),
    ]


def _warnings(case: Case) -> list[Component]:
    if not case.warnings:
        return []
    title = html.Summary(f"{counted(len(case.warnings), 'note')} on the case’s data")
    return [html.Details([title, problem_list("", case.warnings)])]
