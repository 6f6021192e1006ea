"""The Repath tab's questions to the solver."""

from dashboard.components.response import TIME_LIMIT_S, key, report
from dashboard.desk import Desk
from dashboard.jobs import Job
from solvers import repathing, response
from solvers.repathing import Bottleneck, WeightGrid
from solvers.repathing.grid import PAPER_W_HIGH, PAPER_WEIGHTS


def reopenings(desk: Desk) -> list[response.Reopening]:
    in_use = report(desk)

    def work(job: Job) -> list[response.Reopening]:
        return response.reopenings(
            desk.case, desk.scenario, in_use=in_use, stop=job.stop, progress=job.report
        )

    return desk.jobs.run(desk.tab, "view", (key(desk, "reopenings"), in_use.plan.cost), work)


def bottlenecks(desk: Desk) -> list[Bottleneck]:
    if response.is_on_the_clock(desk.case, desk.scenario):
        return []
    plan = report(desk).plan

    def work(job: Job) -> list[Bottleneck]:
        return repathing.bottlenecks(
            desk.case, desk.scenario, plan, time_limit_s=TIME_LIMIT_S, stop=job.stop
        )

    return desk.jobs.run(desk.tab, "view", (desk.key("bottlenecks"), plan.cost), work)


def weight_grid(desk: Desk) -> WeightGrid:
    return _grid(desk, PAPER_WEIGHTS, desk.scenario.expand)


def sweep(desk: Desk, expand: float) -> WeightGrid:
    """The paper's Table 3, at one widening factor."""
    return _grid(desk, (PAPER_W_HIGH,), expand)


def _grid(desk: Desk, w_high: tuple[float, ...], expand: float) -> WeightGrid:
    scenario = desk.scenario.model_copy(update={"expand": expand})

    def work(job: Job) -> WeightGrid:
        return repathing.weight_grid(
            desk.case, scenario, w_high=w_high, stop=job.stop, progress=job.report
        )

    # The weights in use are no part of the question, so clicking a cell solves no grid again.
    key = desk.key("grid", w_high=0.0, w_low=0.0, expand=expand), w_high
    return desk.jobs.run(desk.tab, "view", key, work)
