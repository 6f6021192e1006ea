"""Writing over a file so that only its content changes, and a failure leaves the old content."""

import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory


@contextmanager
def overwriting(path: Path) -> Iterator[Path]:
    """Gives a path to write to, which takes the place of `path` if the block ends well.

    An older file keeps its permissions and owner, and links to it stay links to it.
    """
    target = Path(os.path.realpath(path))
    is_movable = not path.exists() or (
        target.is_file() and target.stat().st_nlink == 1 and os.access(target.parent, os.W_OK)
    )
    with scratch_in(target.parent if is_movable else None) as scratch:
        yield (draft := scratch / "new")
        _flush(draft)
        if is_movable and (not target.exists() or inherit_access(draft, target)):
            draft.replace(target)
        else:
            # A pipe, a file with two names or another user's file can only be written in place.
            with draft.open("rb") as new, path.open("wb") as old:
                shutil.copyfileobj(new, old)


def overwrite(path: Path, content: bytes) -> None:
    """The same, for content that is at hand."""
    with overwriting(path) as draft:
        draft.write_bytes(content)


def inherit_access(draft: Path, old: Path) -> bool:
    """Give a draft the old file's permissions. Says whether it has that file's owner too."""
    owner = _owner(old)
    if _owner(draft) != owner:
        with suppress(OSError):
            os.chown(draft, -1, owner[1])
            os.chown(draft, *owner)
    # On Linux, access control lists are extended attributes.
    if hasattr(os, "listxattr"):
        with suppress(OSError):
            for name in os.listxattr(old):
                os.setxattr(draft, name, os.getxattr(old, name))
    if (mode := stat.S_IMODE(old.stat().st_mode)) != stat.S_IMODE(draft.stat().st_mode):
        draft.chmod(mode)
    return _owner(draft) == owner


@contextmanager
def scratch_in(folder: Path | None) -> Iterator[Path]:
    """A private folder for drafts. Only a move within one file system is atomic."""
    with TemporaryDirectory(prefix=".saving-", dir=folder) as name:
        yield Path(name)


def _flush(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def _owner(path: Path) -> tuple[int, int]:
    facts = path.stat()
    return facts.st_uid, facts.st_gid
