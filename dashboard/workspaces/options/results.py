"""The Options tab's question to the solvers."""

from dashboard.components import response
from dashboard.components.exporting import result_table
from dashboard.desk import Desk, Json
from dashboard.jobs import Job
from solvers.files.writing import Table
from solvers.railway import Scenario
from solvers.response import Options, propose


def options(desk: Desk, asked: Json, *, as_shown: bool = False) -> Options:
    """`asked` may hold saved scenarios to set beside the proposals."""
    saved = {
        entry["name"]: Scenario.model_validate(entry["scenario"])
        for entry in asked.get("saved") or ()
    }

    def work(job: Job) -> Options:
        job.report(0, "Seeking different answers")
        return propose(desk.case, desk.scenario, saved=saved, stop=job.stop)

    key = response.key(desk, "options"), *((name, s.model_dump_json()) for name, s in saved.items())
    return (desk.jobs.recall if as_shown else desk.jobs.run)(desk.tab, "plan", key, work)


def _figures(desk: Desk, asked: Json) -> Table:
    found = options(desk, asked, as_shown=True).options
    headings = " ".join(["option", *vars(found[0].figures), "in_words"])
    return result_table(headings, [(o.name, *vars(o.figures).values(), o.sentence) for o in found])


TABLES = {"Options": _figures}
