"""Zip archives, which xlsx and ods workbooks are too."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from solvers.files.problem_log import refusal
from solvers.files.sheets.limits import check_size
from solvers.railway import InputError

_ENCRYPTED = 0x1
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    NotImplementedError,
    OSError,
    ValueError,
)


def is_zip(data: bytes) -> bool:
    """Whether the bytes start as an archive does, an empty one included."""
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


@contextmanager
def open_zip(file: str, data: bytes) -> Iterator[zipfile.ZipFile]:
    """An archive that is within the limits. Damage met while reading it raises `InputError`."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            check_size(file, size=sum(m.file_size for m in members), files=len(members))
            if any(member.flag_bits & _ENCRYPTED for member in members):
                raise refusal(file, "The file has a password.", "Save a copy without one.")
            yield archive
    except InputError:
        raise
    except _DAMAGE as error:
        cause = "The file is damaged, cut short or packed in an unusual way."
        raise refusal(file, cause, "Save or download it again.") from error
