"""The cases, scenarios, drills and attempts in the databases: counting, comparing and copying."""

import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path

from dashboard.store import database, drills
from dashboard.store.backup.folder import SCHEMAS, is_journal
from dashboard.store.sqlite_file import transaction
from solvers.words import counted, listed


@dataclass(frozen=True)
class Kind:
    noun: str
    file_name: str
    table: str
    label: str
    """An SQL expression for what the user calls a record."""
    id_column: str = "id"
    has_revisions: bool = False


KINDS = (
    Kind("case", database.FILE_NAME, "case_revisions", "name", "case_id", has_revisions=True),
    Kind("scenario", database.FILE_NAME, "scenarios", "name", has_revisions=True),
    Kind(
        "drill",
        drills.FILE_NAME,
        "drills",
        "CASE WHEN json_valid(card) THEN json_extract(card, '$.title') ELSE id END",
    ),
    Kind("attempt", drills.FILE_NAME, "attempts", "name || ': ' || title"),
)


@dataclass
class Record:
    """One thing that was saved. Two are equal if only their revisions' numbers differ."""

    digests: list[bytes] = field(default_factory=list)
    label: str = field(default="", compare=False)
    rowids: list[int] = field(default_factory=list, compare=False)
    revision: int = field(default=0, compare=False)


def records(db: sqlite3.Connection, alias: str, kind: Kind) -> dict[str, Record]:
    """By id. A case has a row for each save that is kept."""
    revision = "CAST(revision AS INTEGER)" if kind.has_revisions else "0"
    values = (f"CAST({name} AS BLOB)" for name in _columns(db, alias, kind) if name != "revision")
    query = f"""SELECT {kind.id_column}, rowid, {kind.label}, {revision}, {", ".join(values)}
        FROM {alias}.{kind.table} ORDER BY 4"""
    found: dict[str, Record] = {}
    for record_id, rowid, label, number, *cells in db.execute(query):
        record = found.setdefault(record_id, Record())
        record.digests += [b"" if cell is None else sha256(cell).digest() for cell in cells]
        record.rowids.append(rowid)
        record.label, record.revision = str(label), number
    return found


def losses(now: Path, backup: Path) -> Iterator[str]:
    """In words, the records of a database that its backup lacks or has otherwise."""
    with transaction(now, attached={"backup": backup}) as db:
        for kind in _kinds_in(now.name):
            restored = records(db, "backup", kind)
            present = records(db, "main", kind).items()
            for record_id, record in sorted(present, key=lambda entry: entry[1].label):
                if record != restored.get(record_id):
                    fate = "replace" if record_id in restored else "remove"
                    yield f'{fate} the {kind.noun} "{record.label}"'


def copy_records(db: sqlite3.Connection, file_name: str, source: str, target: str) -> None:
    """Give one attached database the records of another.

    What is replaced gets revisions that it has never had. A page that has it open then finds that
    it was changed elsewhere, and cannot save over it unawares.
    """
    for kind in _kinds_in(file_name):
        old, new = records(db, target, kind), records(db, source, kind)
        for record_id, record in old.items():
            if record != new.get(record_id):
                delete = f"DELETE FROM {target}.{kind.table} WHERE rowid = ?"
                db.executemany(delete, zip(record.rowids))
        columns = _columns(db, target, kind)
        for record_id, record in new.items():
            if record != old.get(record_id):
                shift = old[record_id].revision if record_id in old else 0
                values = (f"revision + {shift}" if name == "revision" else name for name in columns)
                insert = f"""INSERT INTO {target}.{kind.table} SELECT {", ".join(values)}
                    FROM {source}.{kind.table} WHERE rowid = ?"""
                db.executemany(insert, zip(record.rowids))


def inventory(folder: Path) -> str:
    """What a copy of a data folder holds, such as "2 cases and 1 drill"."""
    names = [path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()]
    counts = {}
    for kind in (kind for kind in KINDS if kind.file_name in names):
        with transaction(folder / kind.file_name) as db:
            query = f"SELECT COUNT(DISTINCT {kind.id_column}) FROM {kind.table}"
            [counts[kind.noun]] = db.execute(query).fetchone()
    counts["journal"] = sum(map(is_journal, names))
    counts["other file"] = sum(not is_journal(name) and name not in SCHEMAS for name in names)
    parts = [counted(count, noun) for noun, count in counts.items() if count]
    return listed(parts, most=len(parts)) if parts else "no saved work"


def _kinds_in(file_name: str) -> list[Kind]:
    return [kind for kind in KINDS if kind.file_name == file_name]


def _columns(db: sqlite3.Connection, alias: str, kind: Kind) -> list[str]:
    query = "SELECT name FROM pragma_table_info(?, ?)"
    return [name for (name,) in db.execute(query, [kind.table, alias])]
