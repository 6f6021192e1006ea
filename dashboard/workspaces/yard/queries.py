"""The Yard tab's questions to the solver."""

from typing import NamedTuple

from pydantic import AliasChoices, AliasPath, Field

from dashboard.components import response
from dashboard.components.refinement import Search
from dashboard.components.work_order import work_order
from dashboard.jobs import Job
from dashboard.state import PageState, Request
from solvers import yard
from solvers.files.writing import Table
from solvers.railway import Scenario
from solvers.yard import Colony, Method, Milestone, Plan, TradeOff

_LIMITS_S = 0.4, 10.0


def _or_under_search(key: str, name: str) -> AliasChoices:
    """The export's route also takes the search's settings in an object of their own."""
    return AliasChoices(key, AliasPath("search", name))


class SearchRequest(Request):
    method: Method = Field(
        "best", alias="yard-method", validation_alias=_or_under_search("yard-method", "method")
    )
    seed: int = Field(0, ge=0, validation_alias=_or_under_search("seed", "seed"))
    colony: dict[str, float] = Field({}, validation_alias=_or_under_search("colony", "colony"))
    """The ants' parameters."""


class Plans(NamedTuple):
    plan: Plan
    without_incident: Plan | None
    """Found with a like effort, if the incident delays some of the yard's freight."""


def search(page: PageState, asked: SearchRequest) -> Search[Plans]:
    affected, colony = response.yard_scenario(page), Colony.from_numbers(asked.colony)

    def solve(limit_s: float, job: Job) -> Plans:
        def report_progress(best: Milestone) -> None:
            job.report(best.seconds / limit_s, f"Yard: satisfaction {best.satisfaction:.2f}")

        def plan(scenario: Scenario) -> Plan:
            return yard.solve(
                page.case,
                scenario,
                method=asked.method,
                seed=asked.seed,
                colony=colony,
                time_limit_s=limit_s,
                stop=job.stop,
                progress=report_progress,
            )

        return Plans(
            plan(affected), plan(page.scenario) if affected.yard != page.scenario.yard else None
        )

    key = (
        page.key("yard", "yard"),
        affected.yard.model_dump_json(),
        asked.method,
        asked.seed,
        colony,
    )
    return Search(page, key, _LIMITS_S, solve, lambda found, _: found.plan.status == "optimal")


def trade_offs(page: PageState, method: Method) -> list[TradeOff]:
    affected = response.yard_scenario(page)

    def work(job: Job) -> list[TradeOff]:
        return yard.trade_offs(
            page.case, affected, method=method, stop=job.stop, progress=job.report
        )

    # The confidence in use is no part of the question.
    changes = affected.yard.model_copy(update={"confidence": None})
    key = page.key("trade-offs", "yard", yard=changes), method
    return page.jobs.run(page.tab, "view", key, work)


def _work_order(page: PageState, asked: SearchRequest) -> Table:
    return work_order(search(page, asked).in_use().best.plan)


TABLES = {"Yard work order": _work_order}


def with_rows(page: PageState) -> list[str]:
    return list(TABLES) if page.case.yard_departures else []
