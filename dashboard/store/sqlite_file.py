"""A SQLite file that carries the number of its format."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from solvers.railway import InputError, Problem


class SqliteFile:
    def __init__(self, path: Path, known_format: int, schema: Sequence[str]) -> None:
        self.path = path.expanduser()
        with self._transaction(writing=True) as db:
            [found] = db.execute("PRAGMA user_version").fetchone()
            if found > known_format:
                reads = f"this one reads {known_format}"
                cause = f"A newer Turnout saved this, in format {found}; {reads}."
                remedy = "Upgrade Turnout, or choose another --data-dir."
                raise InputError([Problem(cause, remedy, str(self.path))])
            for statement in () if found else (*schema, f"PRAGMA user_version = {known_format}"):
                db.execute(statement)

    @contextmanager
    def _transaction(self, *, writing: bool = False) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path, timeout=20, isolation_level=None)) as db, db:
                db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
                yield db
        except (OSError, sqlite3.Error) as error:
            cause = f"Saved work cannot be read or written here: {error}."
            remedy = (
                "Nothing was changed. Check the disk and the file, or choose another --data-dir."
            )
            raise InputError([Problem(cause, remedy, str(self.path))]) from error
