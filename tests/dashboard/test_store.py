import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from threading import Event

import pytest

from dashboard.store.cases import CaseRepository
from dashboard.store.database import FILE_NAME, REVISIONS_KEPT, ConflictError, Database
from solvers.files import bundled_cases, load_case
from solvers.files.writing import case_tables
from solvers.railway import Closure, InputError, Scenario
from solvers.repathing import solve
from solvers.response import scan
from tests.repathing.tiny import triangle

FLOOD = Scenario(closures=[Closure(segment="BC")], w_high=0.5)


@pytest.fixture
def database(tmp_path):
    return Database(tmp_path)


@pytest.mark.parametrize("name", ["eastern-china", "yard-10", "holiday", "parallel-routes"])
def test_a_case_comes_back_whole_after_a_restart(database, tmp_path, name, request):
    is_bundled = name in bundled_cases()
    case = load_case(name if is_bundled else request.getfixturevalue("shared") / "cases" / name)
    database.save_case("c", case, replaces=0)
    assert case_tables(Database(tmp_path).case("c", 1)) == case_tables(case)


def test_format_1_opens(tmp_path):
    """The file is as format 1 wrote it, and must never be made again."""
    shutil.copy(Path(__file__).with_name("format-1.sqlite"), tmp_path / FILE_NAME)
    database = Database(tmp_path)
    [saved] = database.scenarios()
    case = database.case(saved.case_id, max(database.revisions(saved.case_id)))
    assert (saved.name, len(case.trains), len(case.notes)) == ("Flood", 20, 1)
    assert solve(case, saved.scenario).cost == pytest.approx(1_384_358.6)


def test_a_store_and_a_scan_from_before_tracks_and_sets_go_on(tmp_path):
    """The files are as the first release wrote them, and must never be made again."""
    folder = shutil.copytree(Path(__file__).with_name("released"), tmp_path / "data")
    database, stopped = Database(folder), Event()
    stopped.set()
    found = scan(
        database.case("mine", 1), database.scenario("s").scenario, folder=folder, stop=stopped
    )
    assert found.done == found.trials > 0


def test_a_newer_format_is_refused_and_left_alone(database, tmp_path):
    with closing(sqlite3.connect(database.path)) as db:
        db.execute("PRAGMA user_version = 99")
    before = database.path.read_bytes()
    with pytest.raises(InputError, match="Upgrade Turnout"):
        Database(tmp_path)
    assert database.path.read_bytes() == before


def test_a_file_that_is_no_database(tmp_path):
    (tmp_path / FILE_NAME).write_text("notes " * 100)
    with pytest.raises(InputError, match="--data-dir"):
        Database(tmp_path)


_DIES_BEFORE_COMMIT = """
import os, sqlite3, sys
from pathlib import Path
from dashboard.store.database import Database
from solvers.files import load_case

def connect(*arguments, real=sqlite3.connect, **options):
    db = real(*arguments, **options)
    db.execute("PRAGMA cache_size = 1")  # Spills the half-done change into the file itself.
    db.set_trace_callback(lambda statement: statement == "COMMIT" and os._exit(9))
    return db

database, sqlite3.connect = Database(Path(sys.argv[1])), connect
database.save_case("c", load_case("eastern-china"), replaces=1)
"""


def test_a_kill_in_mid_save_leaves_the_last_save(database, tmp_path):
    database.save_case("c", triangle(), replaces=0)
    killed = subprocess.run([sys.executable, "-c", _DIES_BEFORE_COMMIT, tmp_path], check=False)
    assert (killed.returncode, (tmp_path / f"{FILE_NAME}-journal").exists()) == (9, True)
    reopened = Database(tmp_path)
    assert list(reopened.revisions("c")) == [1]
    assert reopened.case("c", 1).trains == triangle().trains


def test_of_saves_at_once_exactly_one_wins(database):
    database.save_scenario("s", "c", "Flood", FLOOD, replaces=0)

    def save(weight):
        try:
            return database.save_scenario("s", "c", "Flood", Scenario(w_low=weight), replaces=1)
        except ConflictError:
            return None

    with ThreadPoolExecutor(8) as pool:
        [winner] = filter(None, pool.map(save, range(8)))
    assert database.scenario("s") == winner


def test_stale_changes_are_refused(database):
    for revision in (0, 1):
        database.save_case("c", triangle(), replaces=revision)
        database.save_scenario("s", "c", "Flood", FLOOD, replaces=revision)
    for stale in (
        lambda: database.save_case("c", triangle(), replaces=1),
        lambda: database.delete_case("c", 1),
        lambda: database.delete_scenario("s", 1),
    ):
        with pytest.raises(ConflictError):
            stale()
    database.delete_case("c", 2)
    assert (database.case_names(), database.scenarios()) == ({}, [])


def test_a_name_is_not_taken_from_another_scenario(database):
    database.save_scenario("s", "c", "Flood", FLOOD, replaces=0)
    with pytest.raises(InputError, match="already has"):
        database.save_scenario("t", "c", " Flood ", Scenario(), replaces=0)
    assert [saved.scenario for saved in database.scenarios()] == [FLOOD]


def test_only_the_last_revisions_are_kept(database):
    for revision in range(REVISIONS_KEPT + 2):
        database.save_case("c", triangle(), replaces=revision)
    assert list(database.revisions("c")) == list(range(REVISIONS_KEPT + 2, 2, -1))


def test_a_tab_keeps_its_version_while_another_saves(database):
    cases = CaseRepository(database)
    case_id = cases.add(triangle(count=1))
    cases.replace(case_id, "1", triangle(count=2))
    fresh = CaseRepository(database)
    assert [fresh.get(case_id, version).trains[0].count for version in ("1", None)] == [1, 2]


def test_a_case_from_files_is_copied_when_a_scenario_needs_it(database, tmp_path):
    folder = shutil.copytree(bundled_cases()["beijing-shanghai"], tmp_path / "mine")
    cases = CaseRepository(database, str(folder))
    copies = {cases.lasting(cases.opening, cases.latest(cases.opening)) for _ in range(2)}
    shutil.rmtree(folder)
    assert len(CaseRepository(database).get(*copies).trains) == 20
