"""A SQLite file that carries the number of its format."""

import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from solvers.railway import InputError, Problem


@dataclass(frozen=True)
class Schema:
    """A file's name in the data folder, its format, and the statements that make its tables."""

    file_name: str
    format: int
    statements: Sequence[str]

    def prepare(self, path: Path) -> None:
        """Make the tables of a new file. Raises `InputError` for a file in a newer format."""
        with transaction(path, writing=True) as db:
            if not self._format_of(db, path):
                for statement in (*self.statements, f"PRAGMA user_version = {self.format}"):
                    db.execute(statement)

    def is_sound(self, path: Path) -> bool:
        """Whether a file is undamaged and has these tables. One in a newer format is refused."""
        with closing(sqlite3.connect(":memory:")) as model:
            for statement in self.statements:
                model.execute(statement)
            wanted = _columns(model)
        try:
            with transaction(path) as db:
                return (
                    self._format_of(db, path) > 0
                    and db.execute("PRAGMA integrity_check(1)").fetchone() == ("ok",)
                    and wanted.items() <= _columns(db).items()
                )
        except DamagedFileError:
            return False

    def _format_of(self, db: sqlite3.Connection, path: Path) -> int:
        found: int = db.execute("PRAGMA user_version").fetchone()[0]
        if found > self.format:
            cause = f"A newer Turnout saved this, in format {found}; this one reads {self.format}."
            remedy = "Upgrade Turnout, or choose another --data-dir."
            raise InputError([Problem(cause, remedy, str(path))])
        return found


class DamagedFileError(InputError):
    def __init__(self, path: Path) -> None:
        remedy = (
            "Bring back a backup with turnout restore, move the file out of its folder,"
            " or choose another --data-dir."
        )
        super().__init__([Problem("This file of saved work is damaged.", remedy, str(path))])


class SqliteFile:
    def __init__(self, folder: Path, schema: Schema) -> None:
        self.path = folder.expanduser() / schema.file_name
        schema.prepare(self.path)

    @contextmanager
    def _transaction(self, *, writing: bool = False) -> Iterator[sqlite3.Connection]:
        with transaction(self.path, writing=writing) as db:
            yield db


@contextmanager
def transaction(
    path: Path, *, writing: bool = False, attached: Mapping[str, Path] | None = None
) -> Iterator[sqlite3.Connection]:
    """One transaction, which also spans the `attached` files under their aliases."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(path, timeout=20, isolation_level=None)) as db:
            # One damaged text would otherwise fail the query for all rows.
            db.text_factory = lambda text: text.decode(errors="replace")
            for alias, other in (attached or {}).items():
                db.execute("ATTACH ? AS ?", [str(other), alias])
            db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            yield db
            # Closing undoes the rest. A reader that has met a damaged page could not commit.
            if writing:
                db.commit()
    except (OSError, sqlite3.Error) as error:
        if _is_damage(error):
            raise DamagedFileError(path) from error
        cause = f"Saved work cannot be read or written here: {error}."
        remedy = "Nothing was changed. Check the disk and the file, or choose another --data-dir."
        raise InputError([Problem(cause, remedy, str(path))]) from error


def content_of(db: sqlite3.Connection, table: str, rowid: int) -> bytes:
    """A row's `content`, or nothing if the pages that hold it are damaged."""
    query = f"SELECT CAST(content AS BLOB) FROM {table} WHERE rowid = ?"
    try:
        return db.execute(query, [rowid]).fetchone()[0] or b""
    except sqlite3.DatabaseError as error:
        if _is_damage(error):
            return b""
        raise


def _is_damage(error: Exception) -> bool:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    return code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def _columns(db: sqlite3.Connection) -> dict[str, list[Any]]:
    tables = db.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
    query = "SELECT name FROM pragma_table_info(?)"
    return {table: db.execute(query, [table]).fetchall() for (table,) in tables}
