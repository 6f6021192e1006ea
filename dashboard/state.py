"""What one browser tab is working on, as the server sees it.

The page keeps the scenario and its history (see `assets/js/desk.js`), and sends it with every
request. Until the user saves, the server keeps nothing but results that it could work out again.
"""

from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from dashboard.jobs import Jobs
from dashboard.store.cases import CaseRepository
from solvers.railway import Case, InputError, Problem, Scenario

Json = dict[str, Any]
SECTIONS = {"yard", "demand", "insertion", "links"}


@dataclass(frozen=True)
class PageState:
    tab: str
    case: Case
    scenario: Scenario
    jobs: Jobs

    def key(self, job: str, *sections: str, **changes: object) -> tuple[str, Case, str]:
        """What a job's result depends on: the case, and the scenario after `changes`.

        Of the scenario's sections for single tabs, only those that are named count.
        """
        scenario = self.scenario.model_copy(update=changes)
        return job, self.case, scenario.model_dump_json(exclude=SECTIONS - {*sections})


@dataclass(frozen=True)
class AppContext:
    """What all tabs share."""

    cases: CaseRepository
    jobs: Jobs

    def case(self, request: Json) -> Case:
        """The version of a case that a page has open."""
        return self.cases.get(request["case"], request["version"])

    def page(self, request: Json) -> PageState:
        """Read a page's request. Raises `InputError` if its case or scenario cannot be used."""
        try:
            scenario = Scenario.model_validate(request["scenario"])
        except ValidationError as error:
            raise InputError(
                Problem(f"The setting {fault['loc'][0]} is not valid: {fault['msg']}.", "Undo it.")
                for fault in error.errors()
            ) from error
        return PageState(str(request["tab"]), self.case(request), scenario, self.jobs.for_request())
