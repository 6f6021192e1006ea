"""The yard plan in a few lines, and its departures."""

from collections.abc import Mapping, Sequence

from dash import html
from dash.development.base_component import Component

from dashboard.components.actions import action
from dashboard.components.widgets import button, problem_list, row, table, term
from dashboard.wording import wagons_told, whole
from dashboard.workspaces.yard.gantt import pick
from solvers.railway import Case, clock
from solvers.response import Effects, WorseDeparture
from solvers.words import counted
from solvers.yard import USUAL, Assembly, Plan, Unformed

_SHAKY = 0.9


def summary(case: Case, plan: Plan, *, is_final: bool) -> list[Component]:
    def line(label: str, tip: str, field: str, form: str) -> html.Tr:
        ours, theirs = (format(getattr(result, field), form) for result in (plan, plan.baseline))
        return row((term(label, tip), html.B(ours), theirs), id=f"yard-{field}")

    lines = [
        line(
            "Size score",
            "1 for each train of just the right size (the paper’s satisfaction)",
            "satisfaction",
            ".2f",
        ),
        line(
            "Wagon-minutes",
            "The time that all wagons spend in the yard (their residence)",
            "residence_min",
            ",.0f",
        ),
    ]
    leaving = sum(train.size for train in plan.departures)
    facts = (
        f"{len(plan.departures)} of {counted(len(case.yard_departures), 'departure')} formed. "
        f"{whole(leaving)} wagons leave and {whole(sum(cut.count for cut in plan.left))} stay."
    )
    proof = {
        "optimal": "Best possible plan",
        "feasible": "Best found; not proven" if is_final else "Still searching…",
    }
    parts = [
        table(("", "This plan", "Arrival order"), lines, numbers=(1, 2)),
        html.P(facts, className="verdict"),
        html.P(html.Span(proof[plan.status], className=plan.status), className="status"),
    ]
    if unset := [
        name for name in USUAL if getattr(case.settings, name) is None and "engines" not in name
    ]:
        words = f"The settings leave {counted(len(unset), 'yard time')} at Turnout's usual values."
        parts.append(html.P(words, className="caveat", title=", ".join(unset)))
    if notes := [note for note in case.warnings if note.source.startswith("yard")]:
        parts.append(html.Div(problem_list("", notes), className="notes"))
    return parts


def incident(effects: Effects, worse: Sequence[WorseDeparture]) -> list[Component]:
    """What the closures on the line do to the yard."""
    arrivals = [f"{name} is {late:g} min late" for name, late in effects.late_arrivals_min.items()]
    arrivals += [f"{name} does not come" for name in effects.lost_arrivals]
    departures = [
        f"{s.train} leaves with {s.wagons} wagons, not {s.wagons_before}"
        if s.wagons
        else f"{s.train} is not formed"
        for s in worse
    ]
    outcome = f"So {'; '.join(departures)}." if worse else "No departure suffers."
    unlink = button(
        "Leave the incident out", action("ripple.link", "yard", False), className="link anchor"
    )
    words: list[Component | str] = [
        html.B("From the incident: "),
        f"{'; '.join(arrivals)}. ",
        html.B(outcome),
        " ",
        unlink,
    ]
    return [html.P(words, id="yard-incident", className="caveat")]


def departure_list(plan: Plan, chances: Mapping[str, float], picked: str | None) -> list[html.Li]:
    """The departures that cannot be formed, then the rest by the clock."""

    def entry(train: Assembly | Unformed) -> html.Li:
        lines: list[Component] = [
            html.B([train.train, html.Small(f" leaves {clock(train.departs)}")])
        ]
        if isinstance(train, Unformed):
            lines.append(html.Span(f"Not formed. {train.reason}", className="cancelled"))
        else:
            chance = chances[train.train]
            on_time = html.Span(
                f"{min(chance, 0.99) if chance < 1 else 1:.0%} on time",
                className="cancelled" if chance < _SHAKY else "",
            )
            size = f"{train.size} wagons, size score {train.satisfaction:.2f} · "
            lines += [html.Span([size, on_time]), html.Small(wagons_told(train))]
        is_current = "true" if train.train == picked else "false"
        return html.Li(button(lines, pick(train.train, picked), aria_current=is_current))

    return [
        *map(entry, plan.unformed),
        *map(entry, sorted(plan.departures, key=lambda t: t.departs)),
    ]
