"""The extra train's path in words and tables."""

from collections.abc import Collection, Sequence
from itertools import count

from dash import html
from dash.development.base_component import Component

from dashboard.components.actions import action, choose
from dashboard.components.marks import highlight
from dashboard.components.widgets import button, removable, row, table
from dashboard.state import PageState
from dashboard.wording import chance, journey, money, most_at_risk, path_times, span, spread
from dashboard.workspaces.extra.queries import Insertion
from solvers.fuzzy import Triangle
from solvers.insertion import Path, Timing
from solvers.railway import AcceptedTrain, Case, clock


def summary(page: PageState, found: Insertion, path: Path | None) -> list[Component]:
    case, train, plan = page.case, found.train, found.plan
    title = html.H3(journey(case, train.origin, train.destination))
    notes = [html.P(note, className="caveat") for note in plan.notes]
    if not path:
        end = plan.dead_end
        reason, advice = (end.reason, end.remedy) if end else ("", "")
        words = html.P(html.B("There is no path"), className="headline")
        return [title, words, html.P(reason), html.P(advice, className="status"), *notes]
    times = f"{clock(path.calls[0].departs)} → {clock(path.calls[-1].arrives)}"
    ends = span(Triangle(path.cost.low, path.cost.mode, path.cost.high))
    loss = f"Expected loss {money(case, path.cost.mode)}" + (f" ({ends})" if ends else "")
    offer = path.accepted(train, _free_name(page)).model_dump()
    accept = button("Accept this path", action("extra/train.accept", offer), className="primary")
    return [
        title,
        html.P([html.B(times, id="path-times"), accept], className="headline spread"),
        html.P(f"{loss} · certainty {path.certainty:.2f}", className="status"),
        *notes,
    ]


def accepted(trains: Sequence[AcceptedTrain], unfit: Collection[str]) -> list[html.Li]:
    def entry(train: AcceptedTrain) -> html.Li:
        style, state = ("closed", "no longer fits") if train.id in unfit else ("pinned", "accepted")
        times = f"{clock(train.times[0][1])} to {clock(train.times[-1][0])}, {state}"
        show = action("map.point", highlight(train.segments))
        withdraw = action("extra/train.withdraw", train.id)
        return removable(style, train.id, times, show, f"Remove {train.id}", withdraw)

    return list(map(entry, trains))


def alternatives(found: Insertion, chosen: Path | None) -> list[html.Li]:
    return [
        html.Li(
            button(
                [html.B([path.name, html.Small(f" loss {spread(path.cost)}")]), path_times(path)],
                choose("path", index),
                aria_current=str(path is chosen).lower(),
            )
        )
        for index, path in enumerate(found.plan.paths)
    ]


def details(case: Case, found: Insertion, path: Path | None) -> list[Component]:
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


def _free_name(page: PageState) -> str:
    taken = {*page.case.train, *(train.id for train in page.scenario.insertion.accepted)}
    return next(name for number in count(1) if (name := f"X{number}") not in taken)
