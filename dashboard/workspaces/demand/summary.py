"""The train plan in a few lines, and its trains."""

from collections import defaultdict

from dash import html
from dash.development.base_component import Component

from dashboard.components import response
from dashboard.components.actions import action, setting
from dashboard.components.widgets import button, counts, row, table
from dashboard.state import PageState
from dashboard.wording import day_name, journey, money, whole
from dashboard.workspaces.demand.controls import SOURCES
from dashboard.workspaces.demand.queries import DemandToPlan
from solvers.holiday import Plan, Service
from solvers.repathing import LOST
from solvers.response import TimedAssignment
from solvers.track import busy_hour, planned_runs, track_of, via

_MOST_LIMITS = 3


def summary(page: PageState, demand: DemandToPlan, plan: Plan) -> list[Component]:
    case, asked = page.case, page.scenario.demand
    trains = sum(train.loaded + train.empty for train in plan.trains)
    tiles = {
        "trains": (trains, "train" if trains == 1 else "trains", ""),
        "served": (round(sum(pair.served for pair in plan.pairs)), "carried", "diverted"),
        "unserved": (round(plan.unserved), "left behind", "cancelled"),
    }
    basis = SOURCES[demand.source] + (f", {day_name(demand.day)}" if demand.day else "")
    proof = {"optimal": "Best possible plan", "feasible": "Best found in the time; not proven"}
    parts: list[Component] = [
        counts(tiles),
        html.P(html.B(money(case, plan.cost), id="plan-cost"), className="headline"),
        html.P(
            [html.Span(proof[plan.status], className=plan.status), f" · {basis}"],
            className="status",
        ),
    ]
    if demand.stranded and demand.source != "relief":
        words = f"This includes {whole(demand.stranded)} passengers stranded by the incident. "
        relief = button("Plan for them alone", action("ripple.toRelief"), className="link anchor")
        parts.append(html.P([words, relief], className="caveat"))
    if demand.reopened:
        words = "Not all can be reached while the line is closed, so their trains wait for it."
        parts.append(html.P(words, className="caveat"))
    if asked.max_unserved is not None:
        words = f"You let up to {whole(asked.max_unserved)} passengers be left behind. "
        parts.append(html.P([words, serve_all()], className="caveat"))
    if binding := [limit.label for limit in plan.limits if limit.is_binding]:
        more = f", and {len(binding) - _MOST_LIMITS} more" if len(binding) > _MOST_LIMITS else ""
        words = f"More cannot be carried because of: {'; '.join(binding[:_MOST_LIMITS])}{more}."
        parts.append(html.P(words, className="caveat"))
    return [*parts, *(html.P(note, className="caveat") for note in plan.notes)]


def serve_all() -> html.Button:
    return button(
        "Carry as many as possible",
        (*setting("demand", "max_unserved"), None),
        className="link anchor",
    )


def services(page: PageState, demand: DemandToPlan, plan: Plan) -> list[Component]:
    case = page.case

    routes = defaultdict(set)
    for train in plan.trains:
        routes[train.origin, train.destination].add(train.segments)

    def way(train: Service) -> str:
        if len(routes[train.origin, train.destination]) == 1:
            return ""
        track = track_of(case)
        return via(track, (), track.arcs(train.origin, train.segments))

    def line(train: Service) -> html.Tr:
        kind = case.train_type[train.type].label if len(case.train_types) > 1 else ""
        empty = f"{train.empty} more run empty" if train.empty else ""
        about: list[Component | str] = [", ".join(filter(None, (kind, way(train), empty)))]
        if case.timetable and train.segments:
            slot = {"origin": train.origin, "destination": train.destination, "type": train.type}
            asked = slot | {"earliest": _wanted_at(page, demand, train.origin)}
            about += [
                " ",
                button("Find a slot", action("ripple.findSlot", asked), className="link anchor"),
            ]
        name = [journey(case, train.origin, train.destination), html.Small(about)]
        return row((name, train.loaded, whole(train.cost)))

    rows = list(map(line, plan.trains))
    return [table(("Trains", "Loaded", "Cost"), rows, numbers=(1, 2))] if rows else []


def _wanted_at(page: PageState, demand: DemandToPlan, station: str) -> float:
    """When the first stranded passengers are at a station, or else a busy hour."""
    case, times = page.case, []
    for a in response.report(page).plan.assignments if demand.stranded else ():
        if isinstance(a, TimedAssignment):
            ends = (o for o in a.orders if o.action in ("end", "cancel") and a.outcome in LOST)
            times += [order.time for order in ends if order.station == station]
        elif a.outcome == "cancelled" and case.train[a.train].origin == station:
            run = planned_runs(case).get(a.train)
            times += [float(run.departs[0])] if run else []
    return max(0.0, min(times, default=busy_hour(case)))
