"""What one browser tab is working on, as the server sees it.

The page keeps the scenario and its history (see `assets/js/desk.js`), and sends it with every
request. Until the user saves, the server keeps nothing but results that it could work out again.
"""

from dataclasses import dataclass
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic.alias_generators import to_camel

from dashboard.jobs import Jobs
from dashboard.store.cases import CaseRepository
from solvers.railway import Case, InputError, Problem, Scenario

Json = dict[str, Any]
"""For what a library defines, such as a figure's layout. Requests and answers have classes."""
Theme = Literal["light", "dark"]
SECTIONS = {"yard", "demand", "insertion", "links", "log"}


class Request(BaseModel):
    """Something that the page sends. Its keys are the fields' names in camel case."""

    model_config = ConfigDict(alias_generator=to_camel, validate_by_name=True, frozen=True)

    @classmethod
    def read(cls, sent: object) -> Self:
        """Raises `InputError`, naming each value that cannot be used."""
        try:
            return cls.model_validate(sent)
        except ValidationError as error:
            raise InputError(
                Problem(
                    f"The setting {_named(fault['loc'])} is not valid: {fault['msg']}.", "Undo it."
                )
                for fault in error.errors()
            ) from error


class CaseRequest(Request):
    case: str
    version: str | None = None
    """None is the newest."""


class PageRequest(CaseRequest):
    tab: str
    scenario: Scenario
    colours: Theme = "light"
    effort: int = Field(default=0, ge=0)


@dataclass(frozen=True)
class PageState:
    tab: str
    """Names the browser tab's work among the `jobs`."""
    case: Case
    scenario: Scenario
    jobs: Jobs
    theme: Theme = "light"
    effort: int = 0
    """0 asks for a quick answer, and each step up for a longer search."""

    def key(self, job: str, *sections: str, **changes: object) -> tuple[str, Case, str]:
        """What a job's result depends on: the case, and the scenario after `changes`.

        Of the scenario's sections for single tabs, only those that are named count.
        """
        scenario = self.scenario.model_copy(update=changes)
        return job, self.case, scenario.model_dump_json(exclude=SECTIONS - {*sections})


@dataclass(frozen=True)
class AppContext:
    """What all browser tabs share."""

    cases: CaseRepository
    jobs: Jobs

    def case(self, asked: CaseRequest) -> Case:
        """The version of a case that a page has open."""
        return self.cases.get(asked.case, asked.version)

    def page(self, sent: object) -> PageState:
        """Read a `PageRequest`. Raises `InputError` if its case or scenario cannot be used."""
        asked = PageRequest.read(sent)
        jobs = self.jobs.for_request()
        return PageState(
            asked.tab, self.case(asked), asked.scenario, jobs, asked.colours, asked.effort
        )


def for_page(scenario: Scenario) -> Json:
    """A scenario as the page keeps it: its sections hold only what differs from the defaults."""
    sections = {
        name: getattr(scenario, name).model_dump(mode="json", exclude_defaults=True)
        for name in SECTIONS
    }
    return {"closures": None} | scenario.model_dump(mode="json", exclude_none=True) | sections


def _named(path: tuple[int | str, ...]) -> str:
    return str(next((step for step in path if step != "scenario"), "scenario"))
