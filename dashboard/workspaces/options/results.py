"""The Options tab's question to the solvers."""

from dashboard.components import response
from dashboard.components.exporting import result_table
from dashboard.desk import Desk, Json
from dashboard.jobs import Job
from solvers.files.writing import Table
from solvers.railway import Scenario
from solvers.response import Options, is_on_the_clock, propose


def options(desk: Desk, asked: Json, *, as_shown: bool = False) -> Options:
    """`asked` may hold saved scenarios to set beside the proposals."""
    if not as_shown and is_on_the_clock(desk.case, desk.scenario):
        # Otherwise the Repath tab would go on to another plan than the one that is briefed.
        response.search(desk, -1)
    in_use = response.report(desk)
    saved = {
        entry["name"]: Scenario.model_validate(entry["scenario"])
        for entry in asked.get("saved") or ()
    }

    def work(job: Job) -> Options:
        job.report(0, "Seeking different answers")
        return propose(desk.case, desk.scenario, saved=saved, in_use=in_use, stop=job.stop)

    others = ((name, scenario.model_dump_json()) for name, scenario in saved.items())
    key = response.key(desk, "options"), hash(in_use.plan.assignments), *others
    return (desk.jobs.recall if as_shown else desk.jobs.run)(desk.tab, "plan", key, work)


def _figures(desk: Desk, asked: Json) -> Table:
    found = options(desk, asked, as_shown=True).options
    names = [name for name, value in vars(found[0].figures).items() if value is not None]
    rows = [(o.name, *(getattr(o.figures, name) for name in names), o.sentence) for o in found]
    return result_table(" ".join(["option", *names, "in_words"]), rows)


TABLES = {"Options": _figures}
