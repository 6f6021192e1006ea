"""Restoring a backup: all of it or none, and never without keeping what it replaces."""

import shutil
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from dashboard.store.backup.archive import digest_of, pack, refusal, unpack
from dashboard.store.backup.folder import (
    REPLACED,
    SCHEMAS,
    SIDE_FILES,
    files_in,
    is_journal,
    leads_elsewhere,
    snapshot,
    sound_databases,
)
from dashboard.store.backup.records import copy_records, inventory, losses
from dashboard.store.sqlite_file import transaction
from solvers.files.writing import overwriting, scratch_in
from solvers.railway import InputError, Problem


@dataclass(frozen=True)
class Restored:
    contents: str
    made_at: datetime
    changes: Sequence[str]
    """What it had to replace or remove, such as 'remove the scenario "Flood"'."""
    kept_in: Path | None
    """The backup of what was there before, if anything was replaced."""


def restore(file: Path, folder: Path, *, may_replace: bool = False) -> Restored:
    """Make a data folder hold what a backup holds. Files that are not Turnout's are never removed.

    Raises `InputError`, with nothing changed. Where only `may_replace` is lacking, the error's
    notes name all that would be replaced.
    """
    try:
        with scratch_in(None) as scratch:
            backup, before = scratch / "backup", scratch / "before"
            manifest = unpack(file, backup)
            contents = _checked_contents(file, backup, manifest.files)
            wanted = sorted({*manifest.files, *SCHEMAS})
            _require_places(file, folder, wanted)
            present = [n for n in files_in(folder) if n in wanted or is_journal(n)]
            databases = sound_databases(folder, present)
            with ExitStack() as undo:
                with _replacing_records(folder, backup, databases):
                    snapshot(folder, present, databases, before)
                    changes = list(_changes(before, backup, present, databases))
                    if changes and not may_replace:
                        raise _consent_needed(folder, changes)
                    kept_in = _keep(before, folder) if changes else None
                    for name in sorted({*wanted, *present} - {*databases}):
                        if not _is_same(before / name, backup / name):
                            _put(backup / name, folder / name)
                            undo.callback(_put, before / name, folder / name)
                undo.pop_all()
    except OSError as error:
        cause = f"The backup cannot be restored: {error.strerror}."
        remedy = "Check the name, the permissions, and that the disk has room."
        raise refusal(file, cause, remedy) from error
    return Restored(contents, manifest.made_at, changes, kept_in)


def _checked_contents(file: Path, backup: Path, names: Collection[str]) -> str:
    """Check the backup's databases, and add an empty one for any that it lacks."""
    for name, schema in SCHEMAS.items():
        try:
            is_sound = name not in names or schema.is_sound(backup / name)
        except InputError as error:
            raise refusal(file, error.problems[0].cause, "Upgrade Turnout.") from error
        if not is_sound:
            raise refusal(file, f"The {name} in this backup is damaged.")
        schema.prepare(backup / name)
    return inventory(backup)


def _require_places(file: Path, folder: Path, names: Sequence[str]) -> None:
    for name in names:
        path = folder / name
        if leads_elsewhere(folder, name):
            cause = f"It holds {name}, which a link would take out of the data folder."
            raise refusal(file, cause, "Remove that link, or choose another --data-dir.")
        if (path.exists() and not path.is_file()) or any(map(Path.is_file, path.parents)):
            cause = f"It holds {name}, but something else is in the way of {path}."
            raise refusal(file, cause, "Move that, or choose another --data-dir.")


@contextmanager
def _replacing_records(folder: Path, backup: Path, databases: Sequence[str]) -> Iterator[None]:
    """Hold off all saves, and if the block ends well, replace the records in one transaction."""
    if not databases:
        yield
        return
    live = dict(zip(databases, ("main", *(f"live{n}" for n in range(len(SCHEMAS)))), strict=False))
    attached = {live[name]: folder / name for name in databases[1:]}
    attached |= {f"{alias}_backup": backup / name for name, alias in live.items()}
    with transaction(folder / databases[0], writing=True, attached=attached) as db:
        yield
        for name, alias in live.items():
            copy_records(db, name, f"{alias}_backup", alias)


def _changes(
    before: Path, backup: Path, present: Sequence[str], databases: Sequence[str]
) -> Iterator[str]:
    for name in databases:
        yield from losses(before / name, backup / name)
    for name in present:
        if name not in databases and not _is_same(before / name, backup / name):
            fate = "replace" if (backup / name).exists() else "remove"
            noun = "damaged file" if name in SCHEMAS else "journal" if is_journal(name) else "file"
            yield f"{fate} the {noun} {name}"


def _consent_needed(folder: Path, changes: Sequence[str]) -> InputError:
    cause = "This folder holds work that the backup lacks or has otherwise. Nothing was changed."
    remedy = f'Add --replace to restore all the same; that work is then kept in "{REPLACED}" here.'
    error = InputError([Problem(cause, remedy, str(folder))])
    error.add_note("\n  ".join(["Restoring would:", *changes]))
    return error


def _keep(before: Path, folder: Path) -> Path:
    (folder / REPLACED).mkdir(exist_ok=True)
    stem = f"{datetime.now(UTC).astimezone():%Y-%m-%d-%H%M%S}"
    files = (folder / REPLACED / f"{stem}-{number}.zip" for number in count(1))
    pack(before, file := next(file for file in files if not file.exists()))
    return file


def _is_same(one: Path, other: Path) -> bool:
    return one.exists() and other.exists() and digest_of(one) == digest_of(other)


def _put(source: Path, target: Path) -> None:
    """Make the target a copy of the source, or remove it if there is no source."""
    if not source.exists():
        target.unlink(missing_ok=True)
        return
    target.parent.mkdir(parents=True, exist_ok=True)
    with overwriting(target) as draft:
        shutil.copy(source, draft)
        # SQLite would play what is left of an unfinished save into the new file.
        for ending in SIDE_FILES if target.name in SCHEMAS else ():
            Path(f"{target.resolve()}{ending}").unlink(missing_ok=True)
