"""The replacement buses: their controls, their links on the map, and how many to order."""

import plotly.graph_objects as go
from dash import html

from dashboard.components import form
from dashboard.components.actions import on_point, setting
from dashboard.components.charts import View, plain, themed
from dashboard.components.map import element_id
from dashboard.components.marks import BusMark
from dashboard.components.theme import Palette
from dashboard.components.widgets import empty
from dashboard.state import PageState
from dashboard.wording import money, whole
from dashboard.workspaces.repath import queries
from solvers.railway import Case, Scenario
from solvers.repathing import Plan
from solvers.rescheduling import bus_links, bus_words
from solvers.response import BusPoint, TimedPlan, is_on_the_clock

_LEAST_SHOWN, _MOST_BUSES = 60, 200


def controls(case: Case, scenario: Scenario) -> form.Form:
    """None where no bus could be planned."""
    if not (case.journeys and is_on_the_clock(case, scenario)):
        return []
    fleet = scenario.buses
    own = form.Fields(fleet, lambda name: setting("buses", name))
    cost = fleet.per_hour
    details = [
        own.field("slider", "Seats", "seats", scale=(10, 100, 1), typed=(1, 300)),
        own.field(
            "slider",
            "km/h",
            "speed_kmh",
            scale=(10, 80, 1),
            typed=(1, 150),
            tip="On the road, which is taken to be as long as the line",
        ),
        own.field(
            "slider",
            "Come in",
            "ready_min",
            scale=(0, 120, 5),
            typed=(0, 1440),
            tip="The minutes from calling a bus until it can leave",
        ),
        form.field(
            "triangle",
            "An hour of one bus",
            cost,
            setting("buses", "per_hour"),
            scale=(0, max(500, cost[2]), 10),
            drawn=(*cost, scenario.price(fleet.rule)),
            remark=" / ".join(map(whole, cost)),
        ),
    ]
    tip = "Passengers for each one on an ordinary day, as on a holiday"
    crowd = form.field(
        "slider",
        "Crowd ×",
        scenario.crowd,
        setting("crowd"),
        scale=(0.1, 3, 0.05),
        typed=(0.01, 100),
        tip=tip,
    )
    count = own.field("slider", "Buses", "count", scale=(0, 40, 1), typed=(0, _MOST_BUSES))
    return [form.section("Passengers and buses", crowd, count, *(details if fleet.count else ()))]


def map_marks(plan: Plan) -> list[BusMark]:
    found: list[BusMark] = []
    for runs in bus_links(plan) if isinstance(plan, TimedPlan) else []:
        first, count = runs[0].run, len({loaded.run.bus for loaded in runs})
        ends = [element_id("station", end) for end in (first.origin, first.destination)]
        found.append({"ends": ends, "words": f"{count} {'bus' if count == 1 else 'buses'}"})
    return found


def view(page: PageState, plan: TimedPlan, colours: Palette) -> View:
    """The minutes that passengers lose, against the number of buses."""
    at_hand = page.scenario.buses.count
    points = queries.bus_curve(page, plan, min(_MOST_BUSES, max(_LEAST_SHOWN, at_hand + 10)))
    if not points:
        return View(text=[empty("Buses need the case’s journeys. Add them in the Data tab.")])
    if points[-1].passenger_min == points[0].passenger_min and not plan.buses:
        return View(text=[empty("No bus would save passengers clearly more than it costs.")])
    best = max(points, key=lambda point: point.net_saving)
    nearest = min(points, key=lambda point: abs(point.buses - at_hand))
    curve = go.Scatter(
        x=[point.buses for point in points],
        y=[point.passenger_min for point in points],
        mode="lines+markers",
        line={"color": colours.ink, "width": 1.5},
        marker={"size": [13 if point is nearest else 6 for point in points]},
        customdata=[on_point((*setting("buses", "count"), point.buses)) for point in points],
        hovertext=[plain(_described(page.case, point)) for point in points],
    )
    figure = themed(
        colours,
        curve,
        showlegend=False,
        xaxis={"title": "Buses at hand"},
        yaxis={"title": "Minutes lost", "rangemode": "tozero"},
    )
    words = [*bus_words(page.case, plan)[:2], _verdict(page.case, best, points[-1])]
    return View(figure, [html.P(" ".join(words))], style="captioned")


def _described(case: Case, point: BusPoint) -> str:
    lost = f"{whole(point.passenger_min)} minutes lost"
    return f"{point.buses} at hand: {lost}, for {money(case, point.hire)}. Click to plan with them."


def _verdict(case: Case, best: BusPoint, last: BusPoint) -> str:
    if best.net_saving <= 0:
        return "At these prices, no bus saves as much as it costs."
    gain = f"{money(case, best.net_saving)} more than the hire"
    if best is last:
        return f"Every bus shown pays: the minutes that {last.buses} save are worth {gain}."
    return f"Ordering {best.buses} pays best: the minutes saved are worth {gain}."
