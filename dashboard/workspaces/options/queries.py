"""The Options tab's question to the solvers."""

from dashboard.briefing import Remarks
from dashboard.components import response
from dashboard.components.exporting import result_table
from dashboard.jobs import Job
from dashboard.state import PageState, Request
from solvers.files.writing import Table
from solvers.railway import InputError, Problem, Scenario, parse_clock
from solvers.response import Options, is_on_the_clock, propose


class NamedScenario(Request):
    name: str
    scenario: Scenario


class OptionsRequest(Request):
    saved: tuple[NamedScenario, ...] = ()
    """Saved scenarios to set beside the proposals."""


class Writer(Request):
    """The answers to the question that comes before a briefing."""

    author: str = ""
    account: str = ""
    next_update: str = ""
    """As it was typed."""

    @property
    def remarks(self) -> Remarks:
        try:
            time = parse_clock(self.next_update) if self.next_update else None
        except ValueError as error:
            cause = f'The next update, "{self.next_update}", is not a time.'
            raise InputError([Problem(cause, "Write it like 08:15.")]) from error
        return Remarks(author=self.author, account=self.account, next_update=time)


class BriefingRequest(OptionsRequest):
    writer: Writer = Writer()


def options(page: PageState, asked: OptionsRequest, *, as_shown: bool = False) -> Options:
    if not as_shown and is_on_the_clock(page.case, page.scenario):
        # Otherwise the Repath tab would go on to another plan than the one that is briefed.
        response.search(page).final()
    in_use = response.report(page)
    saved = {entry.name: entry.scenario for entry in asked.saved}

    def work(job: Job) -> Options:
        job.report(0, "Seeking different answers")
        return propose(page.case, page.scenario, saved=saved, in_use=in_use, stop=job.stop)

    others = ((name, scenario.model_dump_json()) for name, scenario in saved.items())
    key = response.key(page, "options"), hash(in_use.plan.assignments), *others
    return (page.jobs.recall if as_shown else page.jobs.run)(page.tab, "plan", key, work)


def _figures(page: PageState, asked: OptionsRequest) -> Table:
    found = options(page, asked, as_shown=True).options
    names = [name for name, value in vars(found[0].figures).items() if value is not None]
    rows = [(o.name, *(getattr(o.figures, name) for name in names), o.sentence) for o in found]
    return result_table(" ".join(["option", *names, "in_words"]), rows)


TABLES = {"Options": _figures}


def with_rows(page: PageState) -> list[str]:
    return list(TABLES) if page.case.trains else []
