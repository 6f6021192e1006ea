"""`turnout backup` and `turnout restore`."""

import hashlib
import json
import random
import shutil
import stat
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Event

import pytest

from dashboard.store.backup import back_up, restore, restoring
from dashboard.store.backup.archive import MANIFEST
from dashboard.store.backup.folder import SCHEMAS
from dashboard.store.backup.records import KINDS
from dashboard.store.cases import CaseRepository
from dashboard.store.database import ConflictError, Database
from dashboard.store.drills import DrillStore
from solvers.railway import InputError, Scenario
from solvers.response import scan
from tests.dashboard.saved_work import FLOOD, Server, fill, named_case, sql
from tests.repathing.tiny import triangle


@pytest.fixture(scope="module")
def _filled(tmp_path_factory):
    folder = fill(tmp_path_factory.mktemp("filled") / "data")
    back_up(folder, folder.with_name("backup.zip"))
    return folder


@pytest.fixture
def data(_filled, tmp_path):
    return shutil.copytree(_filled, tmp_path / "data")


@pytest.fixture
def backup(_filled, tmp_path):
    return Path(shutil.copy(_filled.with_name("backup.zip"), tmp_path))


def files(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def saved_work(folder):
    """Every row but for its revision's number, and every journal."""
    rows = {
        kind.table: sorted(
            tuple(cell for cell in row if not (kind.has_revisions and isinstance(cell, int)))
            for row in sql(folder / kind.file_name, f"SELECT * FROM {kind.table}")
        )
        for kind in KINDS
    }
    return rows | files(folder / "scans")


def work_on(folder):
    database, drills = Database(folder), DrillStore(folder)
    database.save_case("c", named_case(3), replaces=2)
    database.save_scenario("flood", "c", "Flood", Scenario(w_low=1), replaces=1)
    database.save_scenario("new", "c", "Snow", FLOOD, replaces=0)
    drills.start(drills.add_drill(b"Third", {"title": "Third"}), "Third", None, "Cy")
    (folder / "scans" / "book-1-made-up.jsonl").write_text("\n[]\n[]")
    (folder / "scans" / "scan-1-made-up.jsonl").write_text("\n{}")


def rewritten(backup, changes, *, is_listed=True, **manifest):
    """The backup with some files changed, added, or if None left out."""
    with zipfile.ZipFile(backup) as archive:
        entries = {name: archive.read(name) for name in archive.namelist()}
    listing = json.loads(entries[MANIFEST]) | manifest
    for name, content in changes.items():
        entries[f"data/{name}"] = content
        if is_listed:
            listing["files"][name] = hashlib.sha256(content).hexdigest()
    with zipfile.ZipFile(backup, "w") as archive:
        for name, content in (entries | {MANIFEST: json.dumps(listing)}).items():
            if content is not None:
                archive.writestr(name, content)


def assert_refused(backup, data, words):
    before = files(data.parent)
    with pytest.raises(InputError, match=words):
        restore(backup, data, may_replace=True)
    assert files(data.parent) == before


def test_every_table_is_restored(data):
    query = "SELECT name FROM sqlite_master WHERE type = 'table'"
    tables = {(name, table) for name in SCHEMAS for (table,) in sql(data / name, query)}
    assert tables == {(kind.file_name, kind.table) for kind in KINDS}


def test_everything_comes_back_in_a_new_folder(turnout, data, tmp_path):
    (data / "password.txt").touch(mode=0o600)
    file, new = data / "monday.zip", tmp_path / "new" / "data"
    for name in ("sunday.zip", file.name, file.name):
        code, told, _ = turnout("backup", data / name, "--data-dir", data)
    assert "1 case, 2 scenarios, 2 drills, 2 attempts, 1 journal and 1 other file" in told
    assert (code, turnout("restore", file, "--data-dir", new)[0]) == (0, 0)
    assert saved_work(new) == saved_work(data)
    assert list(Database(new).revisions("c")) == [2, 1]
    assert {stat.S_IMODE(path.stat().st_mode) for path in (file, new / "password.txt")} == {0o600}


def test_a_restore_names_what_it_would_replace_and_then_keeps_it(turnout, data, backup):
    backed_up = saved_work(data)
    work_on(data)
    (data / "notes.txt").write_text("mine")
    newer, before = saved_work(data), files(data)
    code, _, errors = turnout("restore", backup, "--data-dir", data)
    assert (code, files(data), "--replace" in errors) == (2, before, True)
    assert [line.strip() for line in errors.splitlines()[2:]] == [
        'replace the case "Ours"',
        'replace the scenario "Flood"',
        'remove the scenario "Snow"',
        'remove the drill "Third"',
        'remove the attempt "Cy: Third"',
        "replace the journal scans/book-1-made-up.jsonl",
        "remove the journal scans/scan-1-made-up.jsonl",
    ]
    code, told, _ = turnout("restore", backup, "--data-dir", data, "--replace")
    [kept] = (data / "replaced").iterdir()
    assert (code, saved_work(data), str(kept) in told) == (0, backed_up, True)
    assert restore(backup, data).changes == []
    restore(kept, data, may_replace=True)
    assert (saved_work(data), (data / "notes.txt").read_text()) == (newer, "mine")


def test_what_was_deleted_comes_back_without_the_flag(data, backup):
    backed_up = saved_work(data)
    Database(data).delete_case("c", 2)
    assert (restore(backup, data).kept_in, saved_work(data)) == (None, backed_up)


def test_a_page_from_before_the_restore_cannot_save_over_it(data, backup):
    cases = CaseRepository(database := Database(data))
    work_on(data)
    assert cases.get("c").trains[0].count == 3
    restore(backup, data, may_replace=True)
    assert cases.get("c").trains[0].count == 2
    cases.replace("c", cases.latest("c"), triangle(count=4))
    database.save_scenario("flood", "c", "Flood", FLOOD, database.scenario("flood").revision)
    with pytest.raises(ConflictError):
        cases.replace("c", "3", triangle(count=5))
    with pytest.raises(ConflictError):
        database.save_scenario("flood", "c", "Flood", FLOOD, replaces=2)


def test_a_server_forgets_a_deleted_case_whose_namesake_is_restored(data, backup, tmp_path):
    cases = CaseRepository(Database(tmp_path / "other"))
    for version in "01":
        cases.replace("c", version, triangle(count=7))
    cases.database.delete_case("c", 2)
    restore(backup, tmp_path / "other")
    assert cases.get("c").trains[0].count == 2


def test_a_running_server_shows_the_restored_scan(data, backup, tmp_path):
    server = Server(data)
    scan(server.cases.get("c"), Scenario(closures=()), folder=data / "scans")
    back_up(data, scanned := tmp_path / "scanned.zip")
    seen = []
    for file in (scanned, backup, scanned):
        restore(file, data, may_replace=True)
        seen.append(server.ask("POST", "/_scan/look", **server.page())["done"])
    assert seen[0] == seen[2] > seen[1] == 0


def test_a_backup_shows_one_moment_while_saves_go_on(data, backup, tmp_path):
    database, drills, stop = Database(data), DrillStore(data), Event()

    def save_in_turn():
        while not stop.is_set():
            attempt = drills.start("d", "Drill", None, "Cy")
            database.save_scenario(attempt, "c", attempt, FLOOD, replaces=0)

    with ThreadPoolExecutor() as pool:
        saving = pool.submit(save_in_turn)
        try:
            for number in range(3):
                back_up(data, backup)
                restore(backup, copy := tmp_path / str(number))
                rows = saved_work(copy)
                assert len(rows["attempts"]) - len(rows["scenarios"]) in (0, 1)
        finally:
            stop.set()
    saving.result()


def test_a_damaged_database_is_not_backed_up_but_can_be_restored_over(data, backup):
    backed_up, good = saved_work(data), backup.read_bytes()
    (data / "turnout.sqlite").write_text("damaged " * 100)
    with pytest.raises(InputError, match="is damaged"):
        back_up(data, backup)
    assert backup.read_bytes() == good
    done = restore(backup, data, may_replace=True)
    assert done.changes == ["replace the damaged file turnout.sqlite"]
    assert zipfile.Path(done.kept_in, "data/turnout.sqlite").read_text() == "damaged " * 100
    assert saved_work(data) == backed_up


def test_a_failure_midway_changes_nothing(data, backup, monkeypatch):
    def fill_the_disk(db, name, *aliases, copy=restoring.copy_records):
        copy(db, name, *aliases)
        if name == "drills.sqlite":
            raise OSError(28, "No space left on device")

    work_on(data)
    newer = saved_work(data)
    monkeypatch.setattr(restoring, "copy_records", fill_the_disk)
    with pytest.raises(InputError, match="No space left"):
        restore(backup, data, may_replace=True)
    assert saved_work(data) == newer


def test_permissions_and_links_are_kept(data, backup, tmp_path):
    backed_up = saved_work(data)
    work_on(data)
    for name in ("turnout.sqlite", "scans"):
        (data / name).symlink_to((data / name).rename(tmp_path / name))
    kept = [data / "turnout.sqlite", data / "scans" / "book-1-made-up.jsonl", backup]
    for path in kept:
        path.chmod(0o660)
    restore(backup, data, may_replace=True)
    back_up(data, backup)
    restore(backup, tmp_path / "new")
    assert saved_work(tmp_path / "new") == backed_up
    assert {stat.S_IMODE(path.stat().st_mode) for path in kept} == {0o660}
    assert (data / "turnout.sqlite").is_symlink()


def test_a_backup_that_is_cut_or_has_a_wrong_byte_is_refused_or_whole(data, backup, tmp_path):
    good, backed_up, rng = backup.read_bytes(), saved_work(data), random.Random(1)
    for length in (60, len(good) // 2, len(good) - 1):
        backup.write_bytes(good[:length])
        assert_refused(backup, data, "damaged or cut short")
    for at in (
        *rng.sample(range(len(good)), 10),
        *rng.sample(range(len(good) - 300, len(good)), 20),
    ):
        backup.write_bytes(good[:at] + bytes([good[at] ^ 0xFF]) + good[at + 1 :])
        new = tmp_path / str(at)
        try:
            restore(backup, new)
        except InputError:
            assert not new.exists()
        else:
            assert saved_work(new) == backed_up


@pytest.mark.parametrize(
    ("changes", "options", "words"),
    [
        ({}, {"turnout_backup": 2}, "newer Turnout made this backup"),
        ({"drills.sqlite": None}, {"is_listed": False}, "files that it lists"),
        ({"more.txt": b""}, {"is_listed": False}, "files that it lists"),
        ({"scans/book-1-made-up.jsonl": b"other"}, {"is_listed": False}, "damaged"),
        ({"drills.sqlite": b"notes " * 100}, {}, "drills.sqlite in this backup is damaged"),
        *(
            ({name: b"x"}, {}, "no place in a data folder")
            for name in ("../x", "scans/../../x", "..\\x", "C:x", "turnout.sqlite-journal")
        ),
    ],
)
def test_a_backup_that_was_altered_is_refused_whole(data, backup, changes, options, words):
    rewritten(backup, changes, **options)
    assert_refused(backup, data, words)


def test_foreign_and_newer_content_is_refused(data, backup, tmp_path):
    rewritten(backup, {"turnout.sqlite": (data / "drills.sqlite").read_bytes()})
    assert_refused(backup, data, "turnout.sqlite in this backup is damaged")
    sql(newer := shutil.copy(data / "turnout.sqlite", tmp_path), "PRAGMA user_version = 99")
    rewritten(backup, {"turnout.sqlite": Path(newer).read_bytes()})
    assert_refused(backup, data, "format 99.*Upgrade Turnout")
    for foreign in (newer, shutil.make_archive(tmp_path / "plain", "zip", data)):
        assert_refused(Path(foreign), data, "not a Turnout backup")
    assert_refused(tmp_path / "missing.zip", data, "No such file")


def test_no_entry_leaves_the_folder_by_a_link_or_a_whole_path(data, backup, tmp_path):
    (data / "link").symlink_to(tmp_path)
    rewritten(backup, {"link/x": b"x"})
    assert_refused(backup, data, "out of the data folder")
    rewritten(backup, {str(tmp_path / "x"): b"x"})
    assert_refused(backup, data, "no place in a data folder")


@pytest.mark.parametrize(
    ("file", "folder", "words"),
    [
        ("data/drills.sqlite", "data", "overwrite the saved work"),
        ("b.zip", "mistyped", "saved nothing here"),
        ("missing/b.zip", "data", "No such file"),
        ("data", "data", "Is a directory"),
    ],
)
def test_a_backup_that_cannot_be_made_says_why(turnout, data, tmp_path, file, folder, words):
    before = files(tmp_path)
    code, _, errors = turnout("backup", tmp_path / file, "--data-dir", tmp_path / folder)
    assert (code, words in errors, files(tmp_path)) == (2, True, before)


def test_format_1_is_restored(tmp_path):
    """The file is as format 1 wrote it, and must never be made again."""
    done = restore(Path(__file__).with_name("backup-format-1.zip"), tmp_path)
    assert done.contents == "1 case, 2 scenarios, 2 drills, 2 attempts and 1 journal"
    assert Database(tmp_path).scenario("flood").scenario == FLOOD
