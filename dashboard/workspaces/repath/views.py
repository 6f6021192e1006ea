"""The views below the map. Each draws a figure, some text, or both."""

from dataclasses import dataclass
from math import isfinite

from dash import html

from dashboard import wording
from dashboard.components import form
from dashboard.components.actions import action, choose, on_click
from dashboard.components.charts import View
from dashboard.components.marks import Highlight, highlight
from dashboard.components.theme import Palette, palette
from dashboard.components.widgets import button, empty, row, table, term
from dashboard.state import PageState
from dashboard.workspaces.repath import (
    buses,
    diagram,
    figures,
    passengers,
    queries,
    reopening,
    tracks,
    weights,
)
from dashboard.workspaces.repath.card import pin_button
from dashboard.workspaces.repath.requests import ViewRequest
from dashboard.workspaces.repath.selection import Selection
from solvers.repathing import Bottleneck, ListedRoute, Report, list_routes
from solvers.response import TimedPlan

_PAPER_FACTOR = 2.0
_ROUTE_TIPS = {
    "Detour": "How much longer than the shortest route when nothing is closed",
    "Capacity": "The trains that this route could take if no others ran",
    "Added up": "The capacities so far, summed as in the paper: shared track counts twice",
    "Together": "The trains that the routes so far can really take (their joint capacity)",
    "Cost": "For one train, at the weights in use",
}


@dataclass(frozen=True)
class Question:
    """All that a view may depend on."""

    page: PageState
    report: Report
    selection: Selection
    asked: ViewRequest

    @property
    def colours(self) -> Palette:
        return palette(self.page.theme)


def tools(asked: ViewRequest) -> form.Form:
    """The controls that some views have above them."""
    if asked.view == "grid":
        tip = (
            "The star needs costs this plausible: 1 at their most likely values, 0 at the ends "
            "of their ranges (the paper’s least membership)."
        )
        level, act = asked.least_membership, choose("leastMembership")
        control = form.field("slider", "Plausible from", level, act, scale=(0, 1, 0.05), tip=tip)
    elif asked.view == "routes":
        label = "List routes until their capacities add up to"
        control = form.field(
            "number", label, asked.required, choose("required"), placeholder="auto"
        )
    else:
        return ()
    return [form.section([], control)]


def draw(q: Question) -> View:
    if not q.report.plan.assignments:
        return View(text=[empty("With no trains there is nothing to chart.")])
    # A selection with a title is a group, which the timed views do not single out.
    picked = [] if q.selection.title else [entry.assignment for entry in q.selection.trains]
    match q.asked.view, q.report.plan:
        case "flows", _:
            return View(figures.flows(q.page.case, q.report, q.selection.trains, q.colours))
        case "costs", _:
            return View(figures.costs(q.page.case, q.report, q.colours))
        case "load", _:
            return _load(q)
        case "routes", _:
            return _routes(q)
        case "diagram", TimedPlan() as plan:
            return diagram.view(q.page, plan, picked[0] if picked else None, q.colours)
        case "tracks", TimedPlan() as plan:
            return tracks.view(q.page, plan, q.asked.station, [a.train for a in picked], q.colours)
        case "passengers", TimedPlan() as plan:
            return passengers.view(q.page, plan, q.asked.passenger_mode, q.colours)
        case "buses", TimedPlan() as plan:
            return buses.view(q.page, plan, q.colours)
        case "reopening", TimedPlan():
            return _reopening(q)
        case "grid", plan if not isinstance(plan, TimedPlan):
            return _grid(q)
        case "bottlenecks", plan if not isinstance(plan, TimedPlan):
            return _bottlenecks(q)
    # The page draws the scan itself, and leaves a view that does not suit the plan.
    return View()


def _reopening(q: Question) -> View:
    ends = (closure.span[1] for closure in q.page.scenario.closures_in(q.page.case))
    until = next(filter(isfinite, ends), None)
    return reopening.view(q.page.case, queries.reopenings(q.page), until, q.colours)


def _load(q: Question) -> View:
    if not (loads := figures.busiest(q.report)):
        return View(text=[empty("No load changes, and nothing is full.")])
    selected = {name for entry in q.selection.trains for name in entry.assignment.segments}
    return View(figures.load(loads, selected, q.colours), height_px=figures.load_height_px(loads))


def _grid(q: Question) -> View:
    case, scenario = q.page.case, q.page.scenario
    if q.asked.grid_mode in ("cost", "membership"):
        grid = queries.weight_grid(q.page)
        figure = weights.heat_map(
            case, scenario, grid, q.asked.grid_mode, q.asked.least_membership, q.colours
        )
        return View(figure, weights.plan_list(case, grid, q.asked.least_membership))
    factor = _PAPER_FACTOR if scenario.expand == 1 else scenario.expand
    sweeps = queries.sweep(q.page, 1.0), queries.sweep(q.page, factor), factor
    if q.asked.grid_mode == "sweep":
        return View(text=weights.sweep_table(*sweeps))
    return View(weights.curves(case, *sweeps, q.colours))


def _map_link(words: str, lit: Highlight) -> html.Button:
    return button(words, action("map.point", lit), className="link", title="Show on the map")


def _bottlenecks(q: Question) -> View:
    if not (found := queries.bottlenecks(q.page)):
        return View(text=[empty("No single extra train path would lower this plan’s cost.")])

    def describe(bottleneck: Bottleneck) -> html.Tr:
        lit = highlight(
            segments=[place.id for place in bottleneck.places if place.kind == "segment"],
            stations=[place.id for place in bottleneck.places if place.kind == "station"],
        )
        capacity = wording.whole(bottleneck.places[0].capacity)
        return row(
            (_map_link(bottleneck.label, lit), capacity, wording.saving(q.page.case, bottleneck))
        )

    headings = ("Full stretch, in the direction of travel", "Trains", "One more path would save")
    return View(text=[table(headings, map(describe, found), numbers=(1, 2))])


def _routes(q: Question) -> View:
    case, a = q.page.case, q.selection.subject(q.report)
    hint = "" if q.selection.trains else " Select another train in the table to see its routes."
    if not (routes := list_routes(case, q.page.scenario, a.train, q.asked.required)):
        return View(text=[empty(f"{a.train} has no open route to list.{hint}")])

    def describe(route: ListedRoute) -> html.Tr:
        lit = highlight(route.segments, instead_of=case.train[a.train].route)
        is_taken = route.segments == a.segments
        pin = pin_button("Pin", q.report, a, route.segments, className="small")
        last = "pinned" if is_taken and a.pinned else pin
        remark = html.Small(" in use" if is_taken else "")
        cells = ([_map_link(route.via, lit), remark], *wording.route_figures(route), last)
        return row(cells, **on_click(action("map.point", lit)))

    titles = f"Shortest open routes for {a.train}", *wording.ROUTE_HEADINGS, ""
    headings = [term(title, _ROUTE_TIPS.get(title)) for title in titles]
    return View(text=[table(headings, map(describe, routes), numbers=range(1, 8)), html.P(hint)])
