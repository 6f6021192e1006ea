"""The Parallel routes tab's question to the solver, and what the user looks at in the answer."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from dashboard.components.panels import UNTIL_CHANGE
from dashboard.components.refinement import Search
from dashboard.jobs import Job
from dashboard.state import PageState, Request
from solvers import parallel
from solvers.parallel import Comparison, Flow, Plan

# The damping method is always quick. Only the exact one may need the longer limit.
_LIMITS_S = 0.3, 15.0


class ParallelRequest(Request):
    method: Literal["damping", "exact"] = "damping"
    view: Literal["table", "rounds", "flows"] = Field("table", alias="parallel-view")
    flow_of: str | None = None
    """A train of the chosen flow."""
    step: Annotated[int | None, UNTIL_CHANGE] = Field(None, ge=0)


def search(page: PageState) -> Search[Comparison]:
    def solve(limit_s: float, job: Job) -> Comparison:
        return parallel.compare(page.case, page.scenario, time_limit_s=limit_s, stop=job.stop)

    def is_finished(both: Comparison, _: float) -> bool:
        return both.exact.status == "optimal"

    return Search(page, page.key("parallel"), _LIMITS_S, solve, is_finished)


@dataclass(frozen=True)
class Focus:
    """A comparison, seen by one method, at one flow and after some rounds."""

    both: Comparison
    plan: Plan
    flow_index: int
    step: int | None
    """The rounds done so far, while they are being stepped through."""

    @classmethod
    def read(cls, both: Comparison, asked: ParallelRequest) -> "Focus":
        flows, rounds = both.damping.flows, both.damping.rounds
        index = next((i for i, flow in enumerate(flows) if asked.flow_of in flow.trains), 0)
        if asked.view != "rounds":
            return cls(both, both.exact if asked.method == "exact" else both.damping, index, None)
        step = len(rounds) if asked.step is None else min(asked.step, len(rounds))
        return cls(both, both.damping, rounds[step - 1].flow if step else index, step)

    @property
    def flow(self) -> Flow:
        return self.plan.flows[self.flow_index]
