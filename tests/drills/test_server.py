import shutil
import sqlite3
from contextlib import closing
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest

from dashboard.app import create_app
from dashboard.store import drills as store
from dashboard.store.cases import CaseRepository
from dashboard.store.database import Database
from solvers.drills.hump import HumpTask
from solvers.drills.trains.task import TrainsTask
from solvers.files import load_case


class Server:
    def __init__(self, folder):
        self.cases = CaseRepository(Database(folder), "corridor")
        app = create_app(self.cases).server
        app.testing = True
        self.client = app.test_client()

    def post(self, path, **asked):
        return self.client.post(path, json=asked).get_json()

    def on_screen(self, path, case="corridor", scenario=None, **asked):
        page = {"tab": "t", "case": case, "version": None, "scenario": scenario or {}}
        return self.post(f"/_drills/{path}", **page, **asked)

    def start(self, drill, name="Ada"):
        started = self.post("/_attempts", drill=drill, name=name)
        return lambda step, **asked: self.post(f"/_attempts/{step}", **started, **asked)


@pytest.fixture
def server(tmp_path):
    return Server(tmp_path)


def cancelling(*trains):
    return {"pins": [{"train": train} for train in trains]}


@pytest.mark.parametrize("drill", ["2-not-enough-room", "3-on-the-clock", "4-hump-order"])
def test_nothing_is_solved_before_the_plan_is_handed_in(server, monkeypatch, drill):
    for task, name in ((TrainsTask, "best"), (TrainsTask, "_solved"), (HumpTask, "best")):
        monkeypatch.setattr(task, name, property(lambda _: pytest.fail("The solver was asked.")))
    play = server.start(drill)
    plain, peeking = play("board"), play("board", showsBest=True)
    assert plain["debrief"] is None
    assert peeking | {"seconds": 0} == plain | {"seconds": 0}
    assert play("hint")["hints"] == 1


def test_the_extra_trains_times_are_shown_only_afterwards(server):
    play = server.start("5-extra-train")
    assert play("board", showsBest=True)["result"] == "Cannot be run"
    play("submit")
    after = play("board", showsBest=True)
    assert after["result"] == after["debrief"]["best_result"] != "Cannot be run"


def test_an_attempt_is_marked_once(server):
    play = server.start("1-one-closure")
    play("submit")
    best = play("board")["debrief"]["best"]
    play("submit", decisions=best)
    assert play("board", decisions=best)["debrief"]["marks"] == 0
    [result] = server.on_screen("lobby")["results"]
    assert (result["name"], result["marks"], "id" in result) == ("Ada", 0, False)


def test_the_second_failure_comes_midway_and_undo_does_not_take_it_back(server):
    play = server.start("6-second-failure")
    early = play("board", decisions=cancelling("IC 1", "IC 2", "IC 3"))
    assert (early["setback"], len(early["closures"])) == (None, 1)
    assert "The water has reached" not in str(server.on_screen("lobby"))
    assert play("board", decisions=cancelling("IC 1", "IC 2", "IC 3", "L 21"))["setback"]
    assert len(play("board")["closures"]) == 2


def test_the_server_keeps_the_time(server, monkeypatch):
    now = store.time()
    monkeypatch.setattr(store, "time", lambda: now - 13 * 60)
    play = server.start("6-second-failure")
    monkeypatch.undo()
    assert play("board")["setback"]
    play("submit")
    assert server.on_screen("lobby")["results"][0]["isOverTime"]


def test_a_drill_from_a_users_case_plays_on_another_server(server, tmp_path):
    case = server.cases.add(load_case("beijing-shanghai"))
    closures = [{"segment": "2-3"}, {"segment": "5-6", "capacity": 4}]
    facts = {"title": "蚌埠 <b>", "briefing": "Go", "kind": "trains", "hasSetback": True}
    made = server.on_screen("made", case, {"closures": closures}, **facts)["id"]
    content = server.client.get(f"/_drills/{made}/file").data

    other = Server(tmp_path / "other")
    assert other.client.put("/_drills", data=content).get_json() == {"id": made}
    board = Server(tmp_path / "other").start(made)("board")
    assert (board["title"], len(board["trains"]), len(board["closures"])) == ("蚌埠 <b>", 10, 1)


def test_results_outlive_their_drill_and_names_stay_text(server):
    made = server.on_screen("generated", theme="extra", seed=1)["id"]
    server.start(made, "=1+1")("submit")
    server.start("1-one-closure", "Bo")("submit")
    server.client.delete(f"/_drills/{made}")
    assert len(server.on_screen("lobby")["cards"]) == 8
    book = server.client.get(f"/_drills/results.xlsx?drill={made}").data
    _, [name, *_] = openpyxl.load_workbook(BytesIO(book)).active.rows
    assert (name.value, name.data_type) == ("=1+1", "s")
    lines = server.client.get("/_drills/results.csv").text.splitlines()
    assert len(lines) == 3
    assert not lines[2].lstrip('"').startswith("=")


def test_bad_requests_are_refused_in_words(server):
    play = server.start("1-one-closure")
    assert "no name" in server.post("/_attempts", drill="1-one-closure", name=" ")["refusal"]
    assert "no record" in server.post("/_attempts/board", attempt="lost")["refusal"]
    assert "cannot be used" in play("board", decisions={"pins": 3})["refusal"]
    assert "pinned 2 times" in play("submit", decisions=cancelling("L 41", "L 41"))["refusal"]
    lobby = server.on_screen("lobby", scenario={"closures": [{"segment": "gone"}]})
    assert (len(lobby["cards"]), 'no segment "gone"' in lobby["onScreen"]["problem"]) == (8, True)
    closed = play("route", train="L 41", places=[["segment", "ings-kiln"]])
    assert "Ings – Kiln is closed" in closed["refusal"]


def test_a_newer_store_of_drills_is_refused_and_stops_nothing_else(tmp_path):
    with closing(sqlite3.connect(tmp_path / store.FILE_NAME)) as db:
        db.execute(f"PRAGMA user_version = {store.FORMAT + 1}")
    assert "A newer Turnout" in Server(tmp_path).on_screen("lobby")["refusal"]


def test_a_store_and_a_file_from_the_first_release_open_whole(tmp_path):
    """Its turns name no place, and its marks were earned by other rules."""
    here = Path(__file__).parent
    shutil.copy(here / "format-1.sqlite", tmp_path / store.FILE_NAME)
    server = Server(tmp_path)
    lobby = server.on_screen("lobby")
    assert [(r["name"], r["marks"]) for r in lobby["results"]] == [("Bo", 100), ("Ada", 91)]
    drill = lobby["cards"][0]["id"]
    opened = server.client.put("/_drills", data=(here / "format-1.drill.json").read_bytes())
    assert opened.get_json() == {"id": drill}
    assert [train["id"] for train in server.start(drill)("board")["trains"]] == ["102", "103"]

    attempt = store.DrillStore(tmp_path).finished()[-1].id
    server.post("/_attempts/submit", attempt=attempt)
    for shows_best, outcome in ((False, "held"), (True, "turned")):
        board = server.post("/_attempts/board", attempt=attempt, showsBest=shows_best)
        decision_results = {train["id"]: train["fates"][0] for train in board["trains"]}
        assert (board["debrief"]["marks"], board["debrief"]["own_result"]) == (91, "+19,204 EUR")
        assert (board["faults"], len(decision_results), decision_results["L 31"]["outcome"]) == (
            [],
            9,
            outcome,
        )
        assert decision_results["IC 1"]["words"] == "turned at Denholm"
        assert decision_results["L 22"]["words"].startswith("diverted via Kiln")


def test_after_a_timed_attempt_both_plans_are_shown_as_they_were_marked(server):
    play = server.start("3-on-the-clock")
    held = [{"train": train["id"], "action": "hold"} for train in play("board")["trains"]]
    play("submit", decisions={"pins": held})
    own, best = play("board"), play("board", showsBest=True)
    assert own["result"] == own["debrief"]["own_result"]
    assert best["result"] == own["debrief"]["best_result"] != own["result"]
