"""The Repath tab's questions to the solver."""

from math import ceil

from dashboard.components.response import TIME_LIMIT_S, key, report
from dashboard.jobs import Job
from dashboard.state import PageState
from solvers import repathing, response
from solvers.repathing import PAPER_W_HIGH, PAPER_WEIGHTS, Bottleneck, WeightGrid


def reopenings(page: PageState) -> list[response.Reopening]:
    in_use = report(page)

    def work(job: Job) -> list[response.Reopening]:
        return response.reopenings(
            page.case, page.scenario, in_use=in_use, stop=job.stop, progress=job.report
        )

    return page.jobs.run(page.tab, "view", (key(page, "reopenings"), in_use.plan.cost), work)


def late_end(page: PageState) -> response.LateEnd | None:
    if not isinstance(plan := report(page).plan, response.TimedPlan):
        return None

    def work(job: Job) -> response.LateEnd | None:
        job.report(0, "Planning for a late end")
        return response.late_end(page.case, page.scenario, plan, stop=job.stop)

    return page.jobs.run(page.tab, "late end", (key(page, "late end"), plan.cost), work)


def bus_curve(page: PageState, plan: response.TimedPlan, most: int) -> list[response.BusPoint]:
    def work(_: Job) -> list[response.BusPoint]:
        return response.bus_curve(page.case, page.scenario, plan, most)

    return page.jobs.run(page.tab, "view", (key(page, "buses"), plan.cost), work)


def bottlenecks(page: PageState) -> list[Bottleneck]:
    if response.is_on_the_clock(page.case, page.scenario):
        return []
    plan = report(page).plan

    def work(job: Job) -> list[Bottleneck]:
        return repathing.bottlenecks(
            page.case, page.scenario, plan, time_limit_s=TIME_LIMIT_S, stop=job.stop
        )

    return page.jobs.run(page.tab, "view", (page.key("bottlenecks"), plan.cost), work)


def weight_grid(page: PageState) -> WeightGrid:
    """The paper's grid from 0, in larger steps if the weights in use lie beyond it."""
    scenario = page.scenario
    stretch = max(1, ceil(max(scenario.w_high, scenario.w_low) / PAPER_WEIGHTS[-1]))
    weights = 0.0, *(round(stretch * weight, 9) for weight in PAPER_WEIGHTS)
    return _grid(page, weights, weights, scenario.expand)


def sweep(page: PageState, expand: float) -> WeightGrid:
    """The paper's Table 3, at one widening factor."""
    return _grid(page, (PAPER_W_HIGH,), PAPER_WEIGHTS, expand)


def _grid(
    page: PageState, w_high: tuple[float, ...], w_low: tuple[float, ...], expand: float
) -> WeightGrid:
    scenario = page.scenario.model_copy(update={"expand": expand})

    def work(job: Job) -> WeightGrid:
        return repathing.weight_grid(
            page.case, scenario, w_high=w_high, w_low=w_low, stop=job.stop, progress=job.report
        )

    # The weights in use are no part of the question, so clicking a cell solves no grid again.
    key = page.key("grid", w_high=0.0, w_low=0.0, expand=expand), w_high, w_low
    return page.jobs.run(page.tab, "view", key, work)
