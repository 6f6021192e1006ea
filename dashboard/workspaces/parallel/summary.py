"""The two methods side by side, and the list of flows."""

from dash import html
from dash.development.base_component import Component

from dashboard.components.actions import choose_all
from dashboard.components.widgets import button, missing, row, table, term
from dashboard.wording import estimates, flow_name, whole
from dashboard.workspaces.parallel.layout import METHODS
from dashboard.workspaces.parallel.queries import Focus
from solvers.parallel import Comparison, Flow
from solvers.railway import Case, Scenario
from solvers.words import counted, listed


def summary(case: Case, scenario: Scenario, both: Comparison, *, is_final: bool) -> list[Component]:
    if not case.trains:
        return [missing("trains" if case.segments else "segments and trains")]
    if not both.damping.flows:
        advice = "Close a segment, or right-click one to cut its capacity."
        return [
            html.H3("Every train still fits on its planned route"),
            html.P(advice),
            *(html.P(note, className="caveat") for note in scenario.closures_only_notes(case)),
        ]

    def line(label: object, field: str) -> html.Tr:
        a, b = (round(getattr(plan, field)) for plan in (both.damping, both.exact))
        cells = label, html.B(whole(a)), html.B(whole(b)), whole(b - a, signed=True)
        return row(cells, id=f"compare-{field}")

    tip = "Each moved train's route length times its penalty (the paper’s generalised km)."
    lines = [
        line("Trains moved", "placed"),
        line("Cancelled", "cancelled"),
        line(term("Weighted km", tip), "generalised_km"),
    ]
    proof = {
        "optimal": "“All at once” is the best on the routes found",
        "feasible": "“All at once” is not proven best" if is_final else "Still searching…",
    }
    caveats = *scenario.untimed_notes(case), *estimates(case)
    status = html.Span(proof[both.exact.status], className=both.exact.status)
    return [
        table(
            ("", *(term(*words) for words in METHODS.values()), "Difference"),
            lines,
            numbers=(1, 2, 3),
        ),
        html.P(_verdict(both), className="verdict"),
        html.P(status, className="status"),
        *(html.P(caveat, className="caveat") for caveat in caveats),
    ]


def _verdict(both: Comparison) -> str:
    why = "Step by step gives scarce track to whichever flow comes first, and never takes it back."
    if both.trains_gained:
        return f"Planning all at once places {counted(both.trains_gained, 'more train')}. {why}"
    if saved := round(both.damping.generalised_km) - round(both.exact.generalised_km):
        return f"Planning all at once saves {whole(saved)} weighted km. {why}"
    return "The two methods do equally well."


def flow_list(case: Case, focus: Focus) -> list[html.Li]:
    """Each flow with where its trains go; those with cancellations first."""
    reasons = {a.train: a.reason for a in focus.plan.assignments if not a.segments}

    def entry(index: int, flow: Flow) -> html.Li:
        lines = [
            html.B(flow_name(case, flow)),
            html.Small(f"{listed(flow.trains)}: {flow.moved} to move. {flow.cause}"),
            *(
                html.Span(
                    f"{route.trains} by route {route.name}, {route.via}", className="diverted"
                )
                for route in flow.routes
                if route.trains and not route.trains_before
            ),
        ]
        if gone := [name for name in flow.trains if name in reasons]:
            why = reasons[gone[0]].removeprefix(flow.cause)
            words = f"{flow.cancelled} cancelled ({', '.join(gone)}).{why}"
            lines.append(html.Span(words, className="cancelled"))
        is_current = "true" if index == focus.flow_index else "false"
        pick = choose_all(flowOf=flow.trains[0], step=None if focus.step is None else 0)
        return html.Li(button(lines, pick, aria_current=is_current))

    ordered = sorted(enumerate(focus.plan.flows), key=lambda entry: not entry[1].cancelled)
    return [entry(index, flow) for index, flow in ordered]
