"""The user's cases and named scenarios, in one SQLite file.

Every change is one transaction, so a kill leaves all of it or none. A change names the revision
that it builds on, and is refused if someone else got there first.
"""

import gzip
import json
import secrets
import sqlite3
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path

from platformdirs import user_data_path
from pydantic import ValidationError

from dashboard.store.packing import is_intact, unzipped
from dashboard.store.sqlite_file import Schema, SqliteFile, content_of
from solvers.railway import (
    TABLES,
    Case,
    InputError,
    Problem,
    Scenario,
    Settings,
    validated,
    without_cycle_collection,
)

FORMAT = 1
FILE_NAME = "turnout.sqlite"
REVISIONS_KEPT = 20

_TABLES = (
    """CREATE TABLE case_revisions (
        case_id TEXT NOT NULL, revision INTEGER NOT NULL, name TEXT NOT NULL,
        saved_at TEXT NOT NULL, content BLOB NOT NULL,
        PRIMARY KEY (case_id, revision))""",
    # A scenario's case may be a bundled one, so case_id is no foreign key.
    """CREATE TABLE scenarios (
        id TEXT PRIMARY KEY, case_id TEXT NOT NULL, name TEXT NOT NULL,
        revision INTEGER NOT NULL, saved_at TEXT NOT NULL, content TEXT NOT NULL,
        UNIQUE (case_id, name))""",
)
SCHEMA = Schema(FILE_NAME, FORMAT, _TABLES)
_SCENARIO_ROWS = """SELECT rowid, id, case_id, CAST(name AS TEXT), revision, CAST(saved_at AS TEXT)
    FROM scenarios"""


class ConflictError(InputError):
    """Something was changed or deleted by another tab since this one read it."""

    def __init__(self, what: str) -> None:
        cause = f"{what} was changed or deleted elsewhere after you opened it."
        super().__init__([Problem(cause, "Save yours as a copy, so that both are kept.")])


class DamagedCaseError(InputError):
    """A save of a case cannot be read. Its other saves may well be sound."""

    def __init__(self) -> None:
        remedy = "Go back to an earlier save, or bring back a backup with turnout restore."
        super().__init__([Problem("This save of the case is damaged.", remedy)])


@dataclass(frozen=True)
class SavedScenario:
    id: str
    case_id: str
    name: str
    revision: int
    saved_at: str
    scenario: Scenario | None
    """None if what is stored is damaged."""


def usual_folder() -> Path:
    return user_data_path("turnout", appauthor=False)


class Database(SqliteFile):
    def __init__(self, folder: Path) -> None:
        super().__init__(folder, SCHEMA)

    def case_names(self) -> dict[str, str]:
        """Each case's name by id, the one saved last first."""
        # With MAX(), SQLite takes the other columns from the row that has the maximum.
        query = """SELECT case_id, CAST(name AS TEXT), MAX(revision) FROM case_revisions
            GROUP BY case_id ORDER BY saved_at DESC"""
        with self._transaction() as db:
            return {case_id: name for case_id, name, _ in db.execute(query)}

    def damaged_cases(self) -> set[str]:
        """The ids of those whose last save fails its checksum."""
        query = "SELECT case_id, rowid, MAX(revision) FROM case_revisions GROUP BY case_id"
        with self._transaction() as db:
            return {
                case_id
                for case_id, rowid, _ in db.execute(query).fetchall()
                if not is_intact(content_of(db, "case_revisions", rowid))
            }

    def revisions(self, case_id: str) -> dict[int, str]:
        """When each that is kept was saved, the latest first. A case that is not here has none."""
        query = "SELECT revision, saved_at FROM case_revisions WHERE case_id = ? ORDER BY 1 DESC"
        with self._transaction() as db:
            return dict(db.execute(query, [case_id]).fetchall())

    def case(self, case_id: str, revision: int) -> Case | None:
        """None if that revision is not kept. Raises `DamagedCaseError`."""
        query = "SELECT rowid FROM case_revisions WHERE case_id = ? AND revision = ?"
        with self._transaction() as db:
            if not (row := db.execute(query, [case_id, revision]).fetchone()):
                return None
            packed = content_of(db, "case_revisions", row[0])
        try:
            return _unpack(packed)
        except (ValueError, TypeError, LookupError, AttributeError) as error:
            raise DamagedCaseError from error

    def save_case(self, case_id: str, case: Case, replaces: int) -> int:
        """Store the revision after `replaces`, which is 0 for a new case. Gives its number."""
        row = case_id, replaces + 1, case.settings.name, _now(), _pack(case)
        with self._transaction(writing=True) as db:
            if _latest(db, case_id) != replaces:
                raise ConflictError("This case")
            db.execute("INSERT INTO case_revisions VALUES (?, ?, ?, ?, ?)", row)
            old = "DELETE FROM case_revisions WHERE case_id = ? AND revision <= ?"
            db.execute(old, [case_id, replaces + 1 - REVISIONS_KEPT])
        return replaces + 1

    def delete_case(self, case_id: str, revision: int) -> None:
        """Delete a case together with its scenarios."""
        with self._transaction(writing=True) as db:
            if _latest(db, case_id) not in (0, revision):
                raise ConflictError("This case")
            db.execute("DELETE FROM case_revisions WHERE case_id = ?", [case_id])
            db.execute("DELETE FROM scenarios WHERE case_id = ?", [case_id])

    def scenarios(self) -> list[SavedScenario]:
        """All of them, the one saved last first."""
        with self._transaction() as db:
            rows = db.execute(f"{_SCENARIO_ROWS} ORDER BY saved_at DESC").fetchall()
            return [_scenario(db, row) for row in rows]

    def scenario(self, scenario_id: str) -> SavedScenario | None:
        with self._transaction() as db:
            row = db.execute(f"{_SCENARIO_ROWS} WHERE id = ?", [scenario_id]).fetchone()
            return _scenario(db, row) if row else None

    def save_scenario(
        self, scenario_id: str, case_id: str, name: str, scenario: Scenario, replaces: int
    ) -> SavedScenario:
        """Store the revision after `replaces`, which is 0 for a new scenario."""
        if not (name := " ".join(name.split())):
            raise InputError([Problem("The scenario has no name.", "Give it one.")])
        row = scenario_id, case_id, name, replaces + 1, _now(), scenario.model_dump_json()
        with self._transaction(writing=True) as db:
            if _scenario_revision(db, scenario_id) != replaces:
                raise ConflictError(f'The scenario "{name}"')
            namesake = "SELECT 1 FROM scenarios WHERE id != ? AND case_id = ? AND name = ?"
            if db.execute(namesake, row[:3]).fetchone():
                cause = f'This case already has a scenario called "{name}".'
                raise InputError([Problem(cause, "Choose another name.")])
            db.execute("INSERT OR REPLACE INTO scenarios VALUES (?, ?, ?, ?, ?, ?)", row)
        return SavedScenario(*row[:-1], Scenario.model_validate_json(row[-1]))

    def delete_scenario(self, scenario_id: str, revision: int) -> None:
        with self._transaction(writing=True) as db:
            if _scenario_revision(db, scenario_id) not in (0, revision):
                raise ConflictError("The scenario")
            db.execute("DELETE FROM scenarios WHERE id = ?", [scenario_id])


def new_id() -> str:
    return secrets.token_hex(6)


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")


def _latest(db: sqlite3.Connection, case_id: str) -> int:
    query = "SELECT MAX(revision) FROM case_revisions WHERE case_id = ?"
    return db.execute(query, [case_id]).fetchone()[0] or 0


def _scenario_revision(db: sqlite3.Connection, scenario_id: str) -> int:
    query = "SELECT MAX(revision) FROM scenarios WHERE id = ?"
    return db.execute(query, [scenario_id]).fetchone()[0] or 0


def _scenario(db: sqlite3.Connection, row: tuple[int, str, str, str, int, str]) -> SavedScenario:
    try:
        scenario = Scenario.model_validate_json(content_of(db, "scenarios", row[0]))
    except ValidationError:
        scenario = None
    return SavedScenario(*row[1:], scenario)


@without_cycle_collection()
def _pack(case: Case) -> bytes:
    """Typed JSON, not CSV: what is stored must not depend on how files are guessed at."""
    content = {
        table: [row.model_dump(mode="json", exclude_defaults=True) for row in rows]
        for table in TABLES
        if (rows := getattr(case, table))
    }
    settings = case.settings.model_dump(mode="json", exclude_defaults=True)
    whole = {"settings": settings, "notes": list(map(asdict, case.notes)), **content}
    return gzip.compress(json.dumps(whole).encode(), compresslevel=3)


@without_cycle_collection()
def _unpack(packed: bytes) -> Case:
    content = json.loads(unzipped(packed))
    settings = Settings.model_validate(content.pop("settings"))
    notes = [Problem(**note) for note in content.pop("notes")]
    tables = {table: validated(TABLES[table], content.pop(table)) for table in list(content)}
    return Case(settings=settings, notes=notes, **tables)  # type: ignore[arg-type]
