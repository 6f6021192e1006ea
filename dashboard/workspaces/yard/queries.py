"""The Yard tab's questions to the solver."""

from dataclasses import replace

from dashboard.components import response
from dashboard.components.work_order import work_order
from dashboard.jobs import Job
from dashboard.state import Json, PageState
from solvers import yard
from solvers.files.writing import Table
from solvers.yard import Colony, Method, Milestone, Plan, TradeOff

_FIRST_LIMIT_S = 0.4
_FULL_LIMIT_S = 10.0


def plan(page: PageState, search: Json, *, is_patient: bool, is_new: bool = False) -> Plan:
    """`search` holds the method, the seed and the ants' parameters.

    With `is_new` it stops older work. Otherwise it is the answer on screen, if there is one.
    """
    limit = _FULL_LIMIT_S if is_patient else _FIRST_LIMIT_S
    method, seed = search.get("method", "best"), int(search.get("seed", 0))
    colony = Colony.from_numbers(search.get("colony", {}))

    def work(job: Job) -> Plan:
        def tell(best: Milestone) -> None:
            job.report(best.seconds / limit, f"Yard: satisfaction {best.satisfaction:.2f}")

        return yard.solve(
            page.case,
            page.scenario,
            method=method,
            seed=seed,
            colony=colony,
            time_limit_s=limit,
            stop=job.stop,
            progress=tell,
        )

    ask = page.jobs.run if is_new else page.jobs.recall
    return ask(page.tab, "plan", (page.key("yard", "yard"), method, seed, colony, limit), work)


def felt(page: PageState) -> PageState:
    """The desk with the incident's late and lost freight among the yard's disruptions."""
    return replace(page, scenario=response.yard_scenario(page))


def trade_offs(page: PageState, method: Method) -> list[TradeOff]:
    def work(job: Job) -> list[TradeOff]:
        return yard.trade_offs(
            page.case, page.scenario, method=method, stop=job.stop, progress=job.report
        )

    # The confidence in use is no part of the question.
    changes = page.scenario.yard.model_copy(update={"confidence": None})
    key = page.key("trade-offs", "yard", yard=changes), method
    return page.jobs.run(page.tab, "view", key, work)


def _work_order(page: PageState, asked: Json) -> Table:
    search, is_patient = asked.get("search", {}), asked.get("isPatient", True)
    return work_order(plan(felt(page), search, is_patient=is_patient))


TABLES = {"Yard work order": _work_order}
