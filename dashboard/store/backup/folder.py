"""What a data folder holds, and a copy of it as it is at one moment."""

import os
import shutil
import sqlite3
from collections.abc import Collection
from contextlib import ExitStack, closing, suppress
from pathlib import Path, PurePosixPath, PureWindowsPath

from dashboard.store import database, drills
from dashboard.store.sqlite_file import transaction

SCHEMAS = {schema.file_name: schema for schema in (database.SCHEMA, drills.SCHEMA)}
JOURNALS = "scans"
"""The folder of the scans' and books' journals."""
REPLACED = "replaced"
"""The folder in which a restore keeps what was there before."""
SIDE_FILES = "-journal", "-wal", "-shm"
"""The endings of the files that SQLite keeps beside a database while it writes."""


def is_journal(name: str) -> bool:
    path = PurePosixPath(name)
    return str(path.parent) == JOURNALS and path.suffix == ".jsonl"


def may_be_stored(name: str) -> bool:
    """Whether a backup may have a file of this name, which leads nowhere else on any system."""
    on_windows = PureWindowsPath(name)
    steps = name.replace("\\", "/").split("/")
    if on_windows.drive or not name.isprintable() or not all(s.strip(". ") for s in steps):
        return False
    reserved = {REPLACED, *(store + ending for store in SCHEMAS for ending in ("", *SIDE_FILES))}
    is_draft = any(step.startswith(".saving-") for step in steps)
    return name in SCHEMAS or not (is_draft or steps[0].casefold().rstrip(". ") in reserved)


def leads_elsewhere(folder: Path, name: str) -> bool:
    """Whether a link takes a name out of the folder.

    The user may have linked a database or the journals' folder to another disk. The server writes
    through those links, so they count as part of the folder.
    """
    home = os.path.realpath(folder / JOURNALS if is_journal(name) else folder)
    return name not in SCHEMAS and not Path(os.path.realpath(folder / name)).is_relative_to(home)


def files_in(folder: Path) -> list[str]:
    """The names of all that a backup may hold. A database that is still empty is left out."""
    found = {*folder.rglob("*"), *folder.glob(f"{JOURNALS}/*")}
    names = (file.relative_to(folder).as_posix() for file in found if file.is_file())
    return sorted(
        name
        for name in names
        if may_be_stored(name)
        and not leads_elsewhere(folder, name)
        and (name not in SCHEMAS or (folder / name).stat().st_size)
    )


def sound_databases(folder: Path, names: Collection[str]) -> list[str]:
    """Those among the names that are undamaged databases. One in a newer format is refused."""
    return [name for name in SCHEMAS if name in names and SCHEMAS[name].is_sound(folder / name)]


def snapshot(folder: Path, names: Collection[str], databases: Collection[str], to: Path) -> None:
    """Copy files. Saves wait while the `databases` are copied, so all show the same moment."""
    to.mkdir()
    with ExitStack() as held:
        sources = {name: held.enter_context(transaction(folder / name)) for name in databases}
        for source in sources.values():
            source.execute("PRAGMA schema_version")  # A transaction locks with its first read.
        for name, source in sources.items():
            with closing(sqlite3.connect(to / name)) as copy:
                source.backup(copy)
            shutil.copymode(folder / name, to / name)
    # A journal only grows, and a last line that is half written is ignored when it is read.
    for name in {*names} - {*databases}:
        (to / name).parent.mkdir(parents=True, exist_ok=True)
        with suppress(FileNotFoundError):
            shutil.copy(folder / name, to / name)
