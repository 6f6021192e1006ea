"""The answer in a few lines."""

from dash import html
from dash.development.base_component import Component

from dashboard import wording
from dashboard.components.actions import choose
from dashboard.components.refinement import SearchResult
from dashboard.components.widgets import button, counts, missing, problem_list, term
from dashboard.state import PageState
from dashboard.workspaces.repath.ripple import ripple
from solvers.railway import Case, clock
from solvers.repathing import Plan, Report
from solvers.response import TimedPlan, uncertain_end
from solvers.words import counted

_TIPS = {
    "passenger-min": "How much later all passengers arrive than under the timetable",
    "normal-at": "From then on, every train runs to the timetable again",
}


def summary(page: PageState, found: SearchResult[Report]) -> list[Component]:
    case, report = page.case, found.best
    if not case.trains:
        return [missing("trains" if case.segments else "segments and trains"), *_warnings(case)]
    plan = report.plan
    tiles: dict[str, tuple[int, str, str]] = {
        outcome: (count, wording.OUTCOMES[outcome].removesuffix(" short"), outcome)
        for outcome, count in wording.outcome_counts(plan).items()
    }
    words = wording.status(case, plan, is_final=found.is_final, added=report.total.added.value)
    status = html.Span(words, className=plan.status)
    if isinstance(plan, TimedPlan):
        figures = [
            _headlines(plan),
            counts(tiles),
            html.P(wording.gain_over_holding(case, plan), className="gain"),
            _added_cost(case, report),
            html.P([status, *_late_end(page, plan)], className="status"),
        ]
    else:
        overall = html.Span(wording.money(case, report.total.after.value), id="total-cost")
        kinds = [
            term(words, wording.KIND_TIPS[kind])
            for kind, words in wording.changes_by_kind(report).items()
        ]
        figures = [
            counts(tiles),
            _added_cost(case, report),
            html.P(kinds, className="kinds"),
            html.P([status, " · all trains ", overall], className="status"),
            *_times_hint(case, plan),
        ]
    return [
        *figures,
        ripple(page, report),
        *(html.P(caveat, className="caveat") for caveat in wording.caveats(case, report)),
        *_warnings(case),
    ]


def _times_hint(case: Case, plan: Plan) -> list[Component]:
    if not case.timetable or plan.trains("cancelled") <= plan.trains("diverted"):
        return []
    words = "This is for the whole day. To hold or turn trains instead, set the closure’s times."
    return [html.P(words, className="caveat")]


def _headlines(plan: TimedPlan) -> html.Div:
    entries = [
        html.P([html.B(figure, id=name), " ", words], title=_TIPS[name])
        for name, (figure, words) in wording.timed_headlines(plan).items()
    ]
    return html.Div(entries, className="leads")


def _late_end(page: PageState, plan: TimedPlan) -> list[Component | str]:
    if not (end := uncertain_end(page.case, page.scenario, plan.now)):
        return []
    words = f"What if it lasts until {clock(end.high)}?"
    return [". ", button(words, choose("asksLateEnd", True), className="link anchor")]


def _added_cost(case: Case, report: Report) -> html.P:
    added = report.total.added
    changes, span = wording.changes_by_kind(report), wording.span(added.range, signed=True)
    amount = wording.money(case, added.value, signed=True) if changes else "No added cost"
    tip = "Compared with the same trains and costs when nothing is closed"
    remark = f"range {span}" if span else ""
    if wording.is_timed(report.plan):
        remark = ", ".join(filter(None, ("added" if changes else "", remark)))
        tip = ". ".join([f"{tip}, if the line reopens as expected", *changes.values()])
    return html.P(
        [html.B(amount, id="added-cost"), html.Span(remark)],
        className="headline doubtful" if added.value < 0 else "headline",
        title=tip,
    )


def _warnings(case: Case) -> list[Component]:
    if not case.warnings:
        return []
    title = html.Summary(f"{counted(len(case.warnings), 'note')} on the case’s data")
    return [html.Details([title, problem_list("", case.warnings)])]
