"""A case as one file or as a folder, written whole or not at all."""

import io
import os
import zipfile
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from solvers.files.problem_log import refusal
from solvers.files.schema.vocabulary import key, table_named
from solvers.files.sheets.sources import TABLE_SUFFIXES
from solvers.files.writing.cases import case_tables
from solvers.files.writing.delimited import csv_bytes
from solvers.files.writing.replacing import inherit_access, overwrite, scratch_in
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
            case are replaced and all other files are kept. A file that is replaced keeps its
            permissions, and a symbolic link stays a link.

    Raises:
        InputError: The ending is not known, the place cannot be written to, or a table does not fit
            in a sheet.
    """
    try:
        target = Path(os.path.realpath(Path(path).expanduser()))
        if target.is_dir():
            _replace_tables(target, _csv_files(case))
        # What follows the point in a name such as "plan-1.2" is no file type.
        elif (suffix := Path(path).suffix or target.suffix)[1:2].isalpha():
            _create_file(target, case_bytes(case, suffix))
        else:
            _create_folder(target, _csv_files(case))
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
    tables = [f for f in files if f.suffix.lower() in TABLE_SUFFIXES and _table_of(f)]
    for table in tables:
        if table.suffix.lower() != ".csv":
            cause = f"It holds {table.name}, which would be read as part of the saved case."
            raise refusal(str(folder), cause, "Move that file, or choose another folder.")
    return tables


def _create_file(file: Path, content: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    overwrite(file, content)


def _create_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    folder.parent.mkdir(parents=True, exist_ok=True)
    with scratch_in(folder.parent) as scratch:
        (draft := scratch / "new").mkdir()
        _replace_tables(draft, files)
        draft.replace(folder)


def _replace_tables(folder: Path, files: Mapping[str, bytes]) -> None:
    """All of them or none. A table keeps its file's permissions or link, whatever its spelling."""
    names = {_table_of(Path(name)): name for name in files}
    with ExitStack() as scratches, ExitStack() as undo:

        def move(source: Path, target: Path) -> None:
            source.replace(target)
            undo.callback(target.replace, source)

        discarded = scratches.enter_context(scratch_in(folder))
        for old in _older_tables(folder):
            name = names.get(_table_of(old))
            if name and name not in (file.name for file in folder.iterdir()):
                move(old, folder / name)
            elif name != old.name:
                move(old, discarded / old.name)
        for name, content in files.items():
            target = Path(os.path.realpath(folder / name))
            scratch = scratches.enter_context(scratch_in(target.parent))
            overwrite(draft := scratch / "new", content)
            if target.is_file():
                inherit_access(draft, target)
                move(target, scratch / "old")
            move(draft, target)
        undo.pop_all()


def _table_of(file: Path) -> str | None:
    return table_named(file.stem) or ("journeys" if key(file.stem) == "journeys" else None)
