"""The backup file: a zip of the data folder, with a manifest of its format and checksums."""

import errno
import hashlib
import json
import lzma
import shutil
import zlib
from datetime import UTC, datetime
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from pydantic import AwareDatetime, BaseModel, Field

from dashboard.store import database
from dashboard.store.backup.folder import may_be_stored
from solvers.files.writing import overwriting
from solvers.railway import InputError, Problem

FORMAT = 1
MANIFEST = "turnout-backup.json"
_STAMP = "turnout_backup"
_DATA = "data/"
_MOST_MANIFEST_BYTES = 2**26
_ZIP_FAULTS = (
    BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
    KeyError,
)
_DAMAGED = "This backup is damaged or cut short."


class Manifest(BaseModel):
    turnout_backup: int = Field(ge=1, strict=True)
    made_at: AwareDatetime
    files: dict[str, str]
    """Each file's SHA-256, by its name in the data folder."""


def pack(folder: Path, file: Path) -> None:
    """Write all of a folder, which nothing else may be changing, as a backup."""
    paths = {p.relative_to(folder).as_posix(): p for p in sorted(folder.rglob("*")) if p.is_file()}
    digests = {name: digest_of(path) for name, path in paths.items()}
    manifest = Manifest(turnout_backup=FORMAT, made_at=datetime.now(UTC), files=digests)
    with overwriting(file) as draft:
        # It may hold files that others may not read, so a new backup is its owner's alone.
        draft.touch(mode=0o600)
        with ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr(MANIFEST, manifest.model_dump_json(indent=2))
            for name, path in paths.items():
                # Cases are compressed already, and saves wait while a restore packs them.
                method = ZIP_STORED if name == database.FILE_NAME else ZIP_DEFLATED
                archive.write(path, _DATA + name, method)


def unpack(file: Path, folder: Path) -> Manifest:
    """Fill a new folder from a backup. Raises `InputError` unless every file is as it was saved."""
    folder.mkdir()
    with file.open("rb") as opened:
        if not is_backup(file):
            remedy = "Name a file that turnout backup wrote."
            raise InputError([Problem("This is not a Turnout backup.", remedy, str(file))])
        try:
            with ZipFile(opened) as archive:
                manifest = _manifest(archive, file)
                _require_fit(archive, manifest, file, shutil.disk_usage(folder).free)
                for name in manifest.files:
                    _extract(archive, name, folder / name)
        except InputError:
            raise
        except _ZIP_FAULTS as error:
            if getattr(error, "errno", None) == errno.ENOSPC:
                raise
            raise refusal(file, _DAMAGED) from error
    if any(digest_of(folder / name) != digest for name, digest in manifest.files.items()):
        raise refusal(file, _DAMAGED)
    return manifest


def is_backup(file: Path) -> bool:
    """Whether it is one, or the start of one: the manifest comes first."""
    with file.open("rb") as opened:
        if (start := opened.read(64)).startswith(b"PK") and MANIFEST.encode() in start:
            return True
        try:
            return start.startswith(b"PK") and MANIFEST in ZipFile(opened).namelist()
        except _ZIP_FAULTS:
            return False


def digest_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def refusal(file: Path, cause: str, remedy: str = "Use another backup.") -> InputError:
    return InputError([Problem(cause, f"Nothing was changed. {remedy}", str(file))])


def _manifest(archive: ZipFile, file: Path) -> Manifest:
    with archive.open(MANIFEST) as entry:
        found = json.loads(entry.read(_MOST_MANIFEST_BYTES))
    stamp = found.get(_STAMP) if isinstance(found, dict) else None
    if isinstance(stamp, int) and stamp > FORMAT:
        cause = f"A newer Turnout made this backup, in format {stamp}; this one reads {FORMAT}."
        raise refusal(file, cause, "Upgrade Turnout.")
    return Manifest.model_validate(found)


def _require_fit(archive: ZipFile, manifest: Manifest, file: Path, free_bytes: int) -> None:
    for name in manifest.files:
        if not may_be_stored(name):
            raise refusal(file, f"It holds {name!r}, which has no place in a data folder.")
    entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    listed = [MANIFEST, *(_DATA + name for name in manifest.files)]
    if sorted(entry.filename for entry in entries) != sorted(listed):
        raise refusal(file, "This backup does not hold the files that it lists.")
    if sum(entry.file_size for entry in entries) > free_bytes:
        cause = "There is no room to unpack this backup."
        raise refusal(file, cause, "Free some space in the folder for temporary files.")


def _extract(archive: ZipFile, name: str, path: Path) -> None:
    """Whatever an entry claims to be, it becomes a plain file that cannot be run."""
    entry = archive.getinfo(_DATA + name)
    path.parent.mkdir(parents=True, exist_ok=True)
    with archive.open(entry) as packed, path.open("xb") as unpacked:
        shutil.copyfileobj(packed, unpacked)
    path.chmod(entry.external_attr >> 16 & 0o666 | 0o600)
