"""The Parallel routes tab's results as tables to export."""

from dataclasses import astuple

from dashboard.components.exporting import result_table
from dashboard.state import PageState
from dashboard.wording import flow_name
from dashboard.workspaces.parallel.queries import search
from solvers import parallel
from solvers.files.writing import Table


def trains(page: PageState) -> Table:
    both = search(page).final().best
    rows = [
        (plan.method, a.train, a.count, a.outcome, a.generalised_km, a.reason, "|".join(a.segments))
        for plan in (both.damping, both.exact)
        for a in plan.assignments
    ]
    return result_table("method train count outcome generalised_km reason route", rows)


def routes(page: PageState) -> Table:
    both, rows = search(page).final().best, []
    for flow, exact in zip(both.damping.flows, both.exact.flows, strict=True):
        name = flow_name(page.case, flow)
        for r, other in zip(flow.routes, exact.routes, strict=True):
            facts = name, r.name, r.via, r.length_km, r.detour_rate, r.max_tonnes
            damping = *astuple(r.factors), r.damping, r.generalised_km
            rows.append((*facts, r.spare, *damping, r.trains_before, r.trains, other.trains))
    return result_table(
        "flow route via length_km detour_rate max_tonnes spare detour_factor deadline_factor "
        "tonnage_factor priority_factor damping generalised_km before by_damping exact",
        rows,
    )


def rounds(page: PageState) -> Table:
    plan = search(page).in_use().best.damping
    flows = [flow_name(page.case, flow) for flow in plan.flows]
    rows = [
        (number, flows[step.flow], step.route.name, step.count, step.full_at, step.waiting)
        for number, step in enumerate(plan.rounds, 1)
    ]
    return result_table("round flow route trains now_full_at left", rows)


TABLES = {"Shifted trains": trains, "Parallel routes": routes, "Rounds": rounds}


def with_rows(page: PageState) -> list[str]:
    if not page.case.trains:
        return []
    both = search(page).on_screen()
    plan = both.damping if both else parallel.solve(page.case, page.scenario)
    has_routes = any(flow.routes for flow in plan.flows)
    contents = plan.assignments, has_routes, plan.rounds
    return [title for title, content in zip(TABLES, contents, strict=True) if content]
