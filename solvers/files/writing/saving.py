"""A case as one file or as a folder, written whole or not at all."""

import io
import os
import zipfile
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

from solvers.files.problem_log import refusal
from solvers.files.schema.vocabulary import key, table_named
from solvers.files.sheets.sources import TABLE_SUFFIXES
from solvers.files.writing.cases import case_tables
from solvers.files.writing.delimited import csv_bytes
from solvers.files.writing.workbook import workbook_bytes
from solvers.railway import Case

_FORMS = "End the name in .zip or .xlsx, or give it no ending for a folder of CSV files."


def case_bytes(case: Case, suffix: str) -> bytes:
    """The case as a ".zip" of CSV files or as an ".xlsx" workbook."""
    match suffix.lower():
        case ".xlsx":
            return workbook_bytes(case_tables(case))
        case ".zip":
            return _zipped(_csv_files(case))
    raise refusal("", f'A case cannot be saved as "{suffix}".', _FORMS)


def save_case(case: Case, path: str | os.PathLike[str]) -> None:
    """Write a case so that it loads again as the same. A failure leaves what was there.

    Args:
        case: Any case.
        path: A name that ends in .zip or .xlsx, or a folder. In a folder, the CSV files of an older
            case are replaced and all other files are kept.

    Raises:
        InputError: The ending is not known, the place cannot be written to, or a table does not fit
            in a sheet.
    """
    try:
        target = Path(path).expanduser().resolve()
        if target.is_dir():
            _replace(target, _csv_files(case), stale=_older_tables(target))
        # What follows the point in a name such as "plan-1.2" is no file type.
        elif target.suffix[1:2].isalpha():
            _create(target, case_bytes(case, target.suffix))
        else:
            _create(target, _csv_files(case))
    except OSError as error:
        cause = f"It cannot be written: {error.strerror}."
        remedy = "Close it in other programs, or choose a place where you may write."
        raise refusal(os.fspath(path), cause, remedy) from error


def _csv_files(case: Case) -> dict[str, bytes]:
    return {f"{name}.csv": csv_bytes(table) for name, table in case_tables(case).items()}


def _zipped(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def _older_tables(folder: Path) -> list[Path]:
    """The CSV tables in a folder. One in another form is not ours to delete, and is refused."""
    files = (file for file in sorted(folder.iterdir()) if file.is_file())
    tables = [f for f in files if f.suffix.lower() in TABLE_SUFFIXES and _is_table(f.stem)]
    for table in tables:
        if table.suffix.lower() != ".csv":
            cause = f"It holds {table.name}, which would be read as part of the saved case."
            raise refusal(str(folder), cause, "Move that file, or choose another folder.")
    return tables


def _create(target: Path, content: bytes | Mapping[str, bytes]) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    with _scratch(target.parent) as scratch:
        draft = Path(scratch, "new")
        _write(draft, content)
        draft.replace(target)


def _replace(folder: Path, files: Mapping[str, bytes], stale: Iterable[Path]) -> None:
    with _scratch(folder) as scratch, ExitStack() as undo:
        draft = Path(scratch, "new")
        _write(draft, files)
        moves = [(file, Path(scratch, file.name)) for file in stale]
        for source, target in [*moves, *((draft / name, folder / name) for name in files)]:
            source.replace(target)
            undo.callback(target.replace, source)
        undo.pop_all()


def _scratch(folder: Path) -> TemporaryDirectory[str]:
    # Beside the target, because only a move within one file system is atomic.
    return TemporaryDirectory(prefix=".saving-", dir=folder)


def _write(path: Path, content: bytes | Mapping[str, bytes]) -> None:
    if isinstance(content, bytes):
        with path.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    else:
        path.mkdir()
        for name, data in content.items():
            _write(path / name, data)


def _is_table(name: str) -> bool:
    return bool(table_named(name)) or key(name) == "journeys"
