"""A data folder with some of everything in it, and a server that uses it."""

import sqlite3
from contextlib import closing

from dashboard.app import create_app
from dashboard.store.cases import CaseRepository
from dashboard.store.database import Database
from dashboard.store.drills import DrillStore
from solvers.railway import Closure, Scenario, Settings
from tests.repathing.tiny import triangle

FLOOD = Scenario(closures=[Closure(segment="BC")], w_high=0.5)
DEBRIEF = {"marks": 80, "faults": [], "own_result": "+5", "best": {}}


def named_case(count):
    return triangle(count=count, settings=Settings(name="Ours"))


def fill(folder):
    """The case "c" with two saves, the scenarios "flood" and "calm", and two drills, attempted."""
    database, drills = Database(folder), DrillStore(folder)
    for count in (1, 2):
        database.save_case("c", named_case(count), replaces=count - 1)
    database.save_scenario("flood", "c", "Flood", FLOOD, replaces=0)
    database.save_scenario("calm", "c", "Calm", Scenario(), replaces=0)
    for title, name in (("First", "Ada"), ("Second", "Bo")):
        drill = drills.add_drill(title.encode(), {"title": title, "briefing": "", "kind": "trains"})
        attempt = drills.attempt(drills.start(drill, title, None, name))
        drills.finish(attempt.id, attempt.started_at + 60, {}, DEBRIEF)
    (folder / "scans").mkdir()
    (folder / "scans" / "book-1-made-up.jsonl").write_text("\n[]")
    return folder


def sql(file, statement, *values):
    with closing(sqlite3.connect(file)) as db, db:
        return db.execute(statement, values).fetchall()


class Server:
    def __init__(self, folder):
        self.cases = CaseRepository(Database(folder), "corridor")
        # The page's route names bundled cases too, and loading them all would take a second.
        self.cases._paths = {"corridor": self.cases._paths["corridor"]}
        app = create_app(self.cases).server
        app.testing = True
        self.client = app.test_client()

    def ask(self, method, path, **asked):
        return self.client.open(path, method=method, json=asked).get_json()

    def page(self, case="c", scenario=None, **more):
        version = self.cases.latest(case)
        return {"tab": "t", "case": case, "version": version, "scenario": scenario or {}, **more}

    def scenarios(self):
        return {saved["name"]: saved for saved in self.ask("GET", "/_scenarios")["saved"]}
