"""The extra train's path in words and tables."""

from dash import html
from dash.development.base_component import Component

from dashboard.components.widgets import button, row, table
from dashboard.wording import chance, journey, money, most_at_risk, path_times, span, spread
from dashboard.workspaces.extra.queries import Answer
from solvers.fuzzy import Triangle
from solvers.insertion import Path, Timing
from solvers.railway import Case, clock


def summary(case: Case, found: Answer, path: Path | None) -> list[Component]:
    train, plan = found.train, found.plan
    title = html.H3(journey(case, train.origin, train.destination))
    notes = [html.P(note, className="caveat") for note in plan.notes]
    if not path:
        end = plan.dead_end
        reason, advice = (end.reason, end.remedy) if end else ("", "")
        words = html.P(html.B("There is no path"), className="headline")
        return [title, words, html.P(reason), html.P(advice, className="status"), *notes]
    times = f"{clock(path.calls[0].departs)} → {clock(path.calls[-1].arrives)}"
    ends = span(Triangle(path.cost.low, path.cost.mode, path.cost.high))
    loss = f"Expected loss {money(case, path.cost.mode)}{f' ({ends})' * bool(ends)}"
    accept = button("Accept this path", "extra.accept", className="primary")
    return [
        title,
        html.P([html.B(times, id="path-times"), accept], className="headline spread"),
        html.P(f"{loss} · certainty {path.certainty:.2f}", className="status"),
        *notes,
    ]


def alternatives(found: Answer, chosen: Path | None) -> list[html.Li]:
    return [
        html.Li(
            button(
                [html.B([path.name, html.Small(f" loss {spread(path.cost)}")]), path_times(path)],
                "extra.pick",
                index,
                aria_current=str(path is chosen).lower(),
            )
        )
        for index, path in enumerate(found.plan.paths)
    ]


def details(case: Case, found: Answer, path: Path | None) -> list[Component]:
    """The trains most at risk, and the timetable: of the path, or as far as the train gets."""
    parts: list[Component] = []
    if path and (risks := most_at_risk(case, path)):
        rows = (
            row(([html.B(h.train), html.Small(why)], chance(h.chance.mode))) for h, why in risks
        )
        parts.append(table(("Trains most at risk", "Chance"), rows, numbers=(1,)))
    end = path or found.plan.dead_end
    calls = end.calls if end else ()

    def line(call: Timing) -> html.Tr:
        passes = call.arrives == call.departs and call is not calls[-1]
        name = [case.station[call.station].label, html.Small(call.reason)]
        return row(
            (
                name,
                "" if passes else clock(call.arrives),
                "" if call is calls[-1] else clock(call.departs),
            )
        )

    return [*parts, table(("Timetable", "Arrives", "Departs"), map(line, calls), numbers=(1, 2))]
