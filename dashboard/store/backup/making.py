"""Making a backup."""

import os
from pathlib import Path

from dashboard.store.backup.archive import is_backup, pack
from dashboard.store.backup.folder import SCHEMAS, files_in, is_journal, snapshot, sound_databases
from dashboard.store.backup.records import inventory
from dashboard.store.sqlite_file import DamagedFileError
from solvers.files.writing import scratch_in
from solvers.railway import InputError, Problem


def back_up(folder: Path, file: Path) -> str:
    """Write all that a data folder holds, but for other backups, to a file. Says what that was.

    Raises `InputError`, and then leaves an older file of that name as it is.
    """
    try:
        names = _worth_keeping(folder, file)
        databases = sound_databases(folder, names)
        if damaged := [name for name in names if name in SCHEMAS and name not in databases]:
            raise DamagedFileError(folder / damaged[0])
        with scratch_in(None) as scratch:
            snapshot(folder, names, databases, copy := scratch / "copy")
            pack(copy, file)
            return inventory(copy)
    except OSError as error:
        is_reading = Path(error.filename or file).is_relative_to(folder)
        cause = f"The backup cannot be made: {error.strerror}."
        remedy = "Check the name, its permissions, and that the disk has room."
        place = error.filename if is_reading and error.filename else file
        raise InputError([Problem(cause, remedy, str(place))]) from error


def _worth_keeping(folder: Path, file: Path) -> list[str]:
    def is_the_file(name: str) -> bool:
        return os.path.realpath(folder / name) == os.path.realpath(file)

    names = files_in(folder)
    if any(map(is_the_file, (*SCHEMAS, *filter(is_journal, names)))):
        cause = "The backup would overwrite the saved work itself."
        raise InputError([Problem(cause, "Give it another name.", str(file))])
    if not any(name in SCHEMAS or is_journal(name) for name in names):
        remedy = "Give the --data-dir that the server is started with."
        raise InputError([Problem("Turnout has saved nothing here.", remedy, str(folder))])
    # Closing a database that was opened as a plain file would drop this process's locks on it.
    return [n for n in names if n in SCHEMAS or not (is_the_file(n) or is_backup(folder / n))]
