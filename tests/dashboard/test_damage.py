"""One damaged record hides no other: it is listed, refused in words, kept, and can be deleted."""

import gzip
import json
import random
import shutil

import pytest

from dashboard.components.damaged_case import ways_out
from dashboard.store.backup import back_up, restore
from dashboard.store.database import DamagedCaseError, Database
from dashboard.store.drills import DrillStore
from solvers.railway import InputError, Scenario
from solvers.response import scan
from tests.dashboard.saved_work import Server, fill, sql
from tests.repathing.tiny import triangle


@pytest.fixture(scope="module")
def _filled(tmp_path_factory):
    return fill(tmp_path_factory.mktemp("filled"))


@pytest.fixture
def data(_filled, tmp_path):
    return shutil.copytree(_filled, tmp_path / "data")


@pytest.fixture
def server(data):
    return Server(data)


@pytest.mark.parametrize("content", ['{"closures": [', '{"format": 2}', b"\xff\xfe"])
def test_a_damaged_scenario(server, data, tmp_path, content):
    damage = "UPDATE scenarios SET content = CAST(? AS TEXT) WHERE id = 'flood'"
    sql(data / "turnout.sqlite", damage, content)
    for method, path in (("GET", ""), ("GET", "/file"), ("PATCH", ""), ("POST", "/copies")):
        answer = server.ask(method, f"/_scenarios/flood{path}", name="Other", revision=1)
        assert '"Flood" is damaged' in answer["refusal"]
    assert (
        "already has" in server.ask("POST", "/_scenarios", **server.page(name="Flood"))["refusal"]
    )
    back_up(data, tmp_path / "backup.zip")
    listed = server.scenarios()
    assert (listed["Flood"]["isDamaged"], listed["Calm"]["isDamaged"]) == (True, False)
    server.ask("DELETE", "/_scenarios/flood", revision=listed["Flood"]["revision"])
    assert list(server.scenarios()) == ["Calm"]
    restore(tmp_path / "backup.zip", data)
    assert server.scenarios() == listed


def test_a_damaged_page_of_the_file_costs_only_the_scenario_on_it(data):
    database = Database(data)
    long = Scenario(damping={f"route {number}": 1 for number in range(2000)})
    database.save_scenario("long", "c", "Long", long, replaces=0)
    content = database.path.read_bytes()
    page = content.index(b"route 1000") // 4096 * 4096
    database.path.write_bytes(content[:page] + b"\xff" * 4096 + content[page + 4096 :])
    assert [saved.name for saved in database.scenarios() if saved.scenario] == ["Calm", "Flood"]


@pytest.mark.parametrize("content", [b"", "text", gzip.compress(b"{}")[:-4]], ids=range(3))
def test_a_damaged_case_is_marked_and_goes_back_to_its_last_sound_save(server, data, content):
    sql(
        data / "turnout.sqlite", "UPDATE case_revisions SET content = ? WHERE revision = 2", content
    )
    assert dict(server.cases.titles())["c"].endswith("(damaged)")
    assert "is damaged" in server.ask("POST", "/_map", case="c")["refusal"]
    go_back, _delete = ways_out(server.cases, "c").children
    _, damaged, version = json.loads(getattr(go_back, "data-act"))
    titles = server.ask("PUT", "/_cases", **damaged, restore=version)["cases"]
    assert (server.cases.get("c").trains[0].count, "damaged" in dict(titles)["c"]) == (1, False)


@pytest.mark.parametrize("content", [b"[]", b"{}", b'{"settings": {}, "notes": [], "x": []}'])
def test_a_case_of_the_wrong_shape_is_damaged(data, content):
    sql(data / "turnout.sqlite", "UPDATE case_revisions SET content = ?", gzip.compress(content))
    with pytest.raises(DamagedCaseError):
        Database(data).case("c", 2)


@pytest.mark.parametrize("column", ["card", "content"])
def test_a_damaged_drill(data, column):
    store = DrillStore(data)
    second, first = store.cards()
    sql(store.path, f"UPDATE drills SET {column} = '[' WHERE id = ?", first)
    assert [name for name, card in store.cards().items() if card.get("isDamaged")] == [first]
    assert store.drill_file(second) == b"Second"
    if column == "content":
        with pytest.raises(InputError, match="damaged"):
            store.drill_file(first)
    store.add_drill(b"First", {"title": "First"})
    assert store.cards()[first] == {"title": "First"}


@pytest.mark.parametrize(
    "damage", ["debrief = '{'", "debrief = '{}'", "decisions = '[]'", "started_at = 'x'"]
)
def test_a_damaged_attempt(server, data, damage):
    def results():
        return server.ask("POST", "/_drills/lobby")["results"]

    sql(data / "drills.sqlite", f"UPDATE attempts SET {damage} WHERE name = 'Ada'")
    sound, damaged = results()
    assert (sound["marks"], damaged["name"], damaged["isDamaged"]) == (80, "Ada", True)
    assert "damaged" in server.ask("POST", "/_attempts/board", attempt=damaged["id"])["refusal"]
    assert "damaged" in server.client.get("/_drills/results.csv").text.splitlines()[2]
    for (attempt,) in sql(data / "drills.sqlite", "SELECT id FROM attempts"):
        server.ask("DELETE", f"/_attempts/{attempt}")
    assert results() == [sound]


def test_a_damaged_line_of_a_journal_is_worked_out_again(tmp_path):
    whole = scan(triangle(), folder=tmp_path).singles
    [journal] = tmp_path.iterdir()
    *others, last = journal.read_bytes().splitlines()
    wrong = (json.loads(last) | {name: None} for name in ("added_cost", "cancelled"))
    noise = random.Random(1).randbytes(200)
    for line in (last[:-9], b"[]", b"[" * 5000, noise, *(json.dumps(w).encode() for w in wrong)):
        journal.write_bytes(b"\n".join([*others, line]))
        assert scan(triangle(), folder=tmp_path).singles == whole
