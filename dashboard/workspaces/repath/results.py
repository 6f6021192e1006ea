"""The Repath tab's questions to the solver."""

from dashboard.desk import Desk
from dashboard.jobs import Job
from solvers import repathing
from solvers.repathing import Bottleneck, Report, WeightGrid
from solvers.repathing.grid import PAPER_W_HIGH, PAPER_WEIGHTS

TIME_LIMIT_S = 15.0


def report(desk: Desk, *, as_shown: bool = False) -> Report:
    """The plan. With `as_shown` it is the very one on screen, even if that was cut short."""

    def work(job: Job) -> Report:
        plan = repathing.solve(desk.case, desk.scenario, time_limit_s=TIME_LIMIT_S, stop=job.stop)
        return repathing.explain(desk.case, desk.scenario, plan)

    if as_shown:
        return desk.jobs.recall(desk.tab, "view", desk.key("repath"), work)
    return desk.jobs.run(desk.tab, "plan", desk.key("repath"), work)


def bottlenecks(desk: Desk) -> list[Bottleneck]:
    plan = report(desk, as_shown=True).plan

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
