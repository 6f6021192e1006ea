"""The Parallel routes tab's question to the solver, and what the user looks at in the answer."""

from dataclasses import dataclass

from dashboard.jobs import Job
from dashboard.state import Json, PageState
from solvers import parallel
from solvers.parallel import Comparison, Flow, Plan

# The damping method is always quick. The exact one gets a moment first, so that the page can
# answer at once, and the full time only if it needs it.
_FIRST_LIMIT_S = 0.3
_FULL_LIMIT_S = 15.0


def comparison(page: PageState, *, is_patient: bool, is_new: bool = False) -> Comparison:
    """With `is_new` it stops older work. Otherwise it is the answer on screen, if there is one."""
    limit = _FULL_LIMIT_S if is_patient else _FIRST_LIMIT_S

    def work(job: Job) -> Comparison:
        return parallel.compare(page.case, page.scenario, time_limit_s=limit, stop=job.stop)

    ask = page.jobs.run if is_new else page.jobs.recall
    return ask(page.tab, "plan", (page.key("parallel"), limit), work)


@dataclass(frozen=True)
class Focus:
    """A comparison, seen by one method, at one flow and after some rounds."""

    both: Comparison
    plan: Plan
    flow_index: int
    step: int | None
    """The rounds done so far, while they are being stepped through."""

    @classmethod
    def read(cls, both: Comparison, choice: Json, method: str, view: str) -> "Focus":
        flows, rounds = both.damping.flows, both.damping.rounds
        index = next((i for i, flow in enumerate(flows) if choice.get("train") in flow.trains), 0)
        if view != "rounds":
            return cls(both, both.exact if method == "exact" else both.damping, index, None)
        step = len(rounds) if choice.get("step") is None else min(choice["step"], len(rounds))
        return cls(both, both.damping, rounds[step - 1].flow if step else index, step)

    @property
    def flow(self) -> Flow:
        return self.plan.flows[self.flow_index]
