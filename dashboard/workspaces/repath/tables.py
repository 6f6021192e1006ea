"""The Repath tab's results as tables to export."""

from dashboard.briefing.order_sheet import sheet_table
from dashboard.components import response
from dashboard.components.exporting import result_table
from dashboard.state import PageState
from dashboard.workspaces.repath import passenger_tables, queries
from dashboard.workspaces.repath.requests import RoutesRequest
from dashboard.workspaces.repath.selection import Selection
from dashboard.workspaces.repath.weights import plan_name
from dashboard.workspaces.workspace import Tables
from solvers import repathing
from solvers.files.writing import Table
from solvers.railway import DAY_MIN, format_clock
from solvers.repathing import Plan, list_routes
from solvers.response import TimedPlan, is_on_the_clock, order_sheet


def trains(page: PageState) -> Table:
    case, rows = page.case, []
    for entry in response.report(page).explanations:
        a, train = entry.assignment, case.train[entry.assignment.train]
        ends = (case.station[end].label for end in (train.origin, train.destination))
        missed = "|".join(case.station[stop].label for stop in a.missed_stops)
        what = a.train, a.count, case.train_type[train.type].label, *ends, a.outcome, entry.via
        rows.append((*what, a.added_km, a.added_min, missed, entry.reason, "|".join(a.segments)))
    what_headings = "train count type origin destination outcome via"
    return result_table(f"{what_headings} added_km added_min missed_stops reason route", rows)


def new_times(page: PageState) -> Table:
    """As in the timetable, a train's times count from the midnight before it leaves."""
    plan, rows = response.report(page).plan, []
    for a in plan.changed if isinstance(plan, TimedPlan) else ():
        for number, part in enumerate(a.parts, 1):
            for c in part.calls:
                place = c.station, page.case.station[c.station].label
                times = (format_clock(time - a.day * DAY_MIN) for time in (c.arrives, c.departs))
                rows.append((a.train, a.outcome, *place, *times, c.reason, number, part.formed_by))
    return result_table("train outcome station name arrives departs remark part formed_by", rows)


def orders(page: PageState) -> Table:
    plan = response.report(page).plan
    lines = order_sheet(page.case, page.scenario, plan) if isinstance(plan, TimedPlan) else []
    return sheet_table(page.scenario, lines)


def loads(page: PageState) -> Table:
    return result_table(
        "kind id place capacity before after full",
        [
            (x.kind, x.id, x.label, x.capacity, x.before, x.after, x.is_full)
            for x in response.report(page).loads
        ],
    )


def costs(page: PageState) -> Table:
    report = response.report(page)
    # The kinds are named as in the case's table of costs.
    changes = {
        "Cancelling" if kind == "cancel" else kind.title(): change
        for kind, change in report.by_kind.items()
    }
    rows = [
        (name, c.before.value, c.after.value, c.added.value, c.added.range.low, c.added.range.high)
        for name, c in (changes | {"Total": report.total}).items()
    ]
    return result_table("kind nothing_closed this_plan added added_low added_high", rows)


def bottlenecks(page: PageState) -> Table:
    return result_table(
        "bottleneck capacity one_more_path_saves cancellations_saved exact",
        [
            (b.label, b.places[0].capacity, b.saving, b.trains_saved, b.is_exact)
            for b in queries.bottlenecks(page)
        ],
    )


def routes(page: PageState, asked: RoutesRequest) -> Table:
    report, rows = response.report(page), []
    if report.explanations:
        train = Selection.read(page.case, report, asked).subject(report).train
        for r in list_routes(page.case, page.scenario, train, asked.required):
            capacities = r.capacity, r.summed_capacity, r.joint_capacity
            figures = r.length_km, r.detour_rate, *capacities, r.cost
            rows.append((train, r.via, *figures, "|".join(r.segments)))
    capacity_headings = "capacity summed_capacity joint_capacity"
    return result_table(f"train via length_km detour_rate {capacity_headings} cost route", rows)


def weight_grid(page: PageState) -> Table:
    rows = [
        (c.w_high, c.w_low, plan_name(c.plan), c.cost, c.membership, c.extrapolates, c.is_proven)
        for c in (queries.weight_grid(page).cells if page.case.trains else ())
    ]
    return result_table("w_high w_low plan cost membership extrapolates proven", rows)


TABLES: Tables = {
    "Trains": trains,
    "Orders": orders,
    "New times": new_times,
    "Passenger delays": passenger_tables.losses,
    "Advice": passenger_tables.advice,
    "Waiting": passenger_tables.waiting,
    "Full trains": passenger_tables.full_trains,
    "Load": loads,
    "Costs": costs,
    "Bottlenecks": bottlenecks,
    "Routes": routes,
    "Weight grid": weight_grid,
}
_OF_PASSENGERS = "Passenger delays", "Advice", "Waiting", "Full trains"
_GLANCE_S = 0.5


def with_rows(page: PageState, asked: RoutesRequest) -> list[str]:
    """Until there is a plan on screen, these are all that its kind of plan can have."""
    case, scenario, plan = page.case, page.scenario, response.on_screen(page)
    if not case.trains:
        return []
    titles = ["Trains", "Load", "Costs", "Routes"]
    if is_on_the_clock(case, scenario):
        titles += ["Orders", "New times", *(_OF_PASSENGERS if case.journeys else ())]
    else:
        titles += ["Bottlenecks", "Weight grid"]

    def has_rows(title: str, plan: Plan) -> bool:
        match title:
            case "Trains" | "Costs" | "Weight grid":
                return True
            case "Routes":
                return bool(routes(page, asked).rows)
            case "Bottlenecks":
                # A place that is not ruled out in the time stays on the list.
                return bool(repathing.bottlenecks(case, scenario, plan, time_limit_s=_GLANCE_S))
        return bool(TABLES[title](page).rows)

    return [title for title in titles if not plan or has_rows(title, plan)]
