"""Drills that were made or opened here, and all attempts, in a SQLite file of their own."""

import gzip
import json
import secrets
import sqlite3
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from time import time
from typing import Any

from pydantic import BaseModel, TypeAdapter, ValidationError

from dashboard.store.packing import is_intact, unzipped
from dashboard.store.sqlite_file import Schema, SqliteFile, content_of
from solvers.railway import InputError, Problem

FORMAT = 1
FILE_NAME = "drills.sqlite"
_LONGEST_NAME = 120

_TABLES = (
    """CREATE TABLE drills (
        id TEXT PRIMARY KEY, saved_at REAL NOT NULL, card TEXT NOT NULL, content BLOB NOT NULL)""",
    # An attempt outlives its drill, so it has the title and the limit too.
    """CREATE TABLE attempts (
        id TEXT PRIMARY KEY, drill_id TEXT NOT NULL, title TEXT NOT NULL, limit_min REAL,
        name TEXT NOT NULL, started_at REAL NOT NULL, hints INTEGER NOT NULL DEFAULT 0,
        has_setback INTEGER NOT NULL DEFAULT 0, ended_at REAL, decisions TEXT, debrief TEXT)""",
)
SCHEMA = Schema(FILE_NAME, FORMAT, _TABLES)


@dataclass(frozen=True)
class Attempt:
    """Times are seconds since 1970. The last three fields are None until it is handed in.

    Only in a drill with news does `decisions` hold something sooner: the rounds that were issued.
    """

    id: str
    drill_id: str
    title: str
    limit_min: float | None
    name: str
    started_at: float
    hints: int
    has_setback: bool
    ended_at: float | None
    decisions: Any
    debrief: Any

    @property
    def seconds(self) -> float:
        return (self.ended_at or time()) - self.started_at


_ATTEMPT = TypeAdapter(Attempt)


@dataclass(frozen=True)
class DamagedAttempt:
    """What is known of an attempt whose record cannot be read."""

    id: str
    drill_id: str
    title: str
    name: str


class _Card(BaseModel, extra="allow"):
    title: str


class _Debrief(BaseModel, strict=True):
    """What the list of results and an attempt's board cannot do without."""

    marks: int
    faults: list[str]
    own_result: str
    best: dict[str, Any]


class DrillStore(SqliteFile):
    def __init__(self, folder: Path) -> None:
        super().__init__(folder, SCHEMA)

    def add_drill(self, content: bytes, card: dict[str, Any]) -> str:
        """The id follows from the file, so a class that opens one file shares one drill."""
        drill_id = sha256(content).hexdigest()[:16]
        row = drill_id, time(), json.dumps(card), gzip.compress(content, compresslevel=3)
        with self._transaction(writing=True) as db:
            db.execute("INSERT OR REPLACE INTO drills VALUES (?, ?, ?, ?)", row)
        return drill_id

    def cards(self) -> dict[str, dict[str, Any]]:
        """What the list shows of each drill, by id, the newest first."""
        with self._transaction() as db:
            rows = db.execute("SELECT id, rowid, card FROM drills ORDER BY saved_at DESC")
            return {drill_id: _card(db, rowid, card) for drill_id, rowid, card in rows.fetchall()}

    def drill_file(self, drill_id: str) -> bytes:
        with self._transaction() as db:
            row = db.execute("SELECT rowid FROM drills WHERE id = ?", [drill_id]).fetchone()
            packed = content_of(db, "drills", row[0]) if row else b""
        if not row:
            raise InputError([Problem("This drill has been removed.", "Open its file again.")])
        if not (content := unzipped(packed)):
            raise InputError([Problem("This drill is damaged.", "Open its file again.")])
        return content

    def remove_drill(self, drill_id: str) -> None:
        with self._transaction(writing=True) as db:
            db.execute("DELETE FROM drills WHERE id = ?", [drill_id])

    def start(self, drill_id: str, title: str, limit_min: float | None, name: str) -> str:
        if not (name := " ".join(name.split())[:_LONGEST_NAME]):
            raise InputError([Problem("The attempt has no name.", "Give yours.")])
        row = secrets.token_hex(12), drill_id, title, limit_min, name, time()
        query = """INSERT INTO attempts (id, drill_id, title, limit_min, name, started_at)
            VALUES (?, ?, ?, ?, ?, ?)"""
        with self._transaction(writing=True) as db:
            db.execute(query, row)
        return row[0]

    def attempt(self, attempt_id: str) -> Attempt:
        with self._transaction() as db:
            row = db.execute("SELECT * FROM attempts WHERE id = ?", [attempt_id]).fetchone()
        if not row:
            cause = "This server has no record of the attempt."
            raise InputError([Problem(cause, "Start the drill again.")])
        if isinstance(attempt := _attempt(row), DamagedAttempt):
            cause = "The record of this attempt is damaged."
            raise InputError([Problem(cause, "Start the drill again.")])
        return attempt

    def remove_damaged_attempt(self, attempt_id: str) -> None:
        """A sound attempt stays: nobody may take back a result."""
        with self._transaction(writing=True) as db:
            row = db.execute("SELECT * FROM attempts WHERE id = ?", [attempt_id]).fetchone()
            if row and isinstance(_attempt(row), DamagedAttempt):
                db.execute("DELETE FROM attempts WHERE id = ?", [attempt_id])

    def count_hint(self, attempt_id: str) -> Attempt:
        return self._update(attempt_id, "hints = hints + 1")

    def reveal_setback(self, attempt_id: str) -> Attempt:
        return self._update(attempt_id, "has_setback = 1")

    def keep_issued(self, attempt_id: str, decisions: Any) -> Attempt:
        return self._update(attempt_id, "decisions = ?", json.dumps(decisions))

    def finish(self, attempt_id: str, ended_at: float, decisions: Any, debrief: Any) -> Attempt:
        changes = "has_setback = 1, ended_at = ?, decisions = ?, debrief = ?"
        return self._update(attempt_id, changes, ended_at, *map(json.dumps, (decisions, debrief)))

    def _update(self, attempt_id: str, changes: str, *values: object) -> Attempt:
        """An attempt that is handed in never changes again."""
        query = f"UPDATE attempts SET {changes} WHERE id = ? AND ended_at IS NULL"
        with self._transaction(writing=True) as db:
            db.execute(query, [*values, attempt_id])
        return self.attempt(attempt_id)

    def finished(self) -> list[Attempt | DamagedAttempt]:
        """The latest first."""
        query = "SELECT * FROM attempts WHERE ended_at IS NOT NULL ORDER BY ended_at DESC"
        with self._transaction() as db:
            return list(map(_attempt, db.execute(query)))


def _card(db: sqlite3.Connection, rowid: int, text: str) -> dict[str, Any]:
    try:
        card = _Card.model_validate_json(text).model_dump()
    except ValidationError:
        return {"title": "A drill whose title is lost", "isDamaged": True}
    return card if is_intact(content_of(db, "drills", rowid)) else card | {"isDamaged": True}


def _attempt(row: tuple[Any, ...]) -> Attempt | DamagedAttempt:
    with suppress(ValueError, TypeError):
        fields = [*row[:-2], *(None if text is None else json.loads(text) for text in row[-2:])]
        attempt = _ATTEMPT.validate_python(dict(zip(Attempt.__match_args__, fields, strict=True)))
        if attempt.ended_at is not None or attempt.debrief is not None:
            _Debrief.model_validate(attempt.debrief)
        if isinstance(attempt.decisions, dict | None):
            return attempt
    attempt_id, drill_id, title, _, name = map(str, row[:5])
    return DamagedAttempt(attempt_id, drill_id, title, name)
