"""From a folder, a zip or an upload to the sheets in it."""

import os
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path, PurePosixPath

from solvers.files.diagrams.sheets import DIAGRAM_SUFFIXES, is_diagram, read_diagram
from solvers.files.problem_log import refusal
from solvers.files.schema.vocabulary import table_named
from solvers.files.sheets.archive import is_zip, open_zip
from solvers.files.sheets.delimited import read_delimited
from solvers.files.sheets.limits import check_size
from solvers.files.sheets.sheet import Sheet, UnreadableSheet
from solvers.files.sheets.workbook import is_workbook, read_workbook
from solvers.railway import InputError, Problem

TABLE_SUFFIXES = {".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"}
_DEEPEST = 2
_SYSTEM_FILES = {"__macosx", "thumbs.db", "desktop.ini"}


def sheets_at(path: Path) -> list[Sheet | UnreadableSheet]:
    """The sheets in a file or a folder, or in the one folder or zip of tables within it."""
    try:
        path = _place_of_tables(path) or path
        if not path.is_dir():
            check_size(path.name, size=path.stat().st_size)
            return sheets_in({path.name: path.read_bytes()})
        files = [f for f in sorted(path.iterdir()) if f.is_file() and not _is_litter(f.name)]
        tables = {file for file in files if _is_worth_reading(file.name)}
        check_size(str(path), size=sum(file.stat().st_size for file in tables), files=len(files))
        return list(_sheets({f.name: f.read_bytes() if f in tables else None for f in files}))
    except OSError as error:
        cause = f"It cannot be opened: {error.strerror}."
        remedy = "Close it in other programs, and check that you may read it."
        raise refusal(str(error.filename or path), cause, remedy) from error


def sheets_in(files: Mapping[str, bytes]) -> list[Sheet | UnreadableSheet]:
    """The sheets in some files, given by name. A zip stands for the files in it."""
    check_size("The upload", size=sum(map(len, files.values())), files=len(files))
    sheets: list[Sheet | UnreadableSheet] = []
    for file, data in files.items():
        if file.lower().endswith(".zip") or (is_zip(data) and not is_workbook(file, data)):
            sheets.extend(_sheets(_unpack(file, data)))
        else:
            sheets.extend(_sheets({file: data}))
    return sheets


def _place_of_tables(path: Path, depth: int = 0) -> Path | None:
    """The path itself if it has tables, or else the only folder or zip within it that may."""
    if not path.is_dir():
        return path if path.suffix.lower() == ".zip" else None
    entries = [entry for entry in path.iterdir() if not _is_litter(entry.name)]
    if any(_is_likely_table(entry) and entry.is_file() for entry in entries):
        return path
    inner = (entry for entry in entries if depth < _DEEPEST and os.access(entry, os.R_OK))
    places = list(islice(filter(None, (_place_of_tables(e, depth + 1) for e in inner)), 2))
    return places[0] if len(places) == 1 else None


def _is_likely_table(file: Path) -> bool:
    is_prose = file.suffix.lower() == ".txt" and not table_named(file.stem)
    return _may_be_table(file.name) and not is_prose


def _sheets(files: Mapping[str, bytes | None]) -> Iterator[Sheet | UnreadableSheet]:
    for file, data in files.items():
        name = PurePosixPath(file).stem
        if data is None or (file.lower().endswith(".json") and not is_diagram(file, data)):
            cause = "It is not a CSV file, a workbook or a train diagram."
            problem = Problem(cause, "Save it as CSV if it is a table.", file)
            # With no name, stations.pdf is not taken for a failed stations table.
            yield UnreadableSheet(source=file, name="", problems=[problem])
            continue
        try:
            if is_diagram(file, data):
                yield from read_diagram(file, data)
            elif is_workbook(file, data):
                yield from read_workbook(file, data)
            else:
                yield read_delimited(file, data)
        except InputError as error:
            yield UnreadableSheet(source=file, name=name, problems=error.problems)


def _unpack(file: str, data: bytes) -> dict[str, bytes | None]:
    with open_zip(file, data) as archive:
        members = {
            PurePosixPath(member.filename.replace("\\", "/")): member
            for member in archive.infolist()
            if not member.is_dir()
        }
        paths = sorted(path for path in members if not any(map(_is_litter, path.parts)))
        folder = _case_folder(file, paths)
        return {
            path.name: archive.read(members[path]) if _is_worth_reading(path.name) else None
            for path in paths
            if path.parent == folder
        }


def _case_folder(file: str, paths: Sequence[PurePosixPath]) -> PurePosixPath:
    """The outermost folder of an archive that has tables."""
    tables = [path for path in paths if _may_be_table(path.name)]
    tables = tables or [path for path in paths if _is_worth_reading(path.name)]
    named = [path for path in tables if table_named(path.stem)]
    likely = named or [path for path in tables if path.suffix.lower() != ".txt"] or tables
    depth = min((len(path.parts) for path in likely), default=0)
    folders = sorted({path.parent for path in likely if len(path.parts) == depth})
    if len(folders) > 1:
        cause = f"It has tables in several folders: {', '.join(map(str, folders))}."
        raise refusal(file, cause, "Zip the folder of one case.")
    return folders[0] if folders else PurePosixPath()


def _may_be_table(name: str) -> bool:
    return PurePosixPath(name).suffix.lower() in TABLE_SUFFIXES


def _is_worth_reading(name: str) -> bool:
    return _may_be_table(name) or PurePosixPath(name).suffix.lower() in DIAGRAM_SUFFIXES


def _is_litter(name: str) -> bool:
    """Whether a file is one that systems and spreadsheets leave beside the user's."""
    return name.startswith((".", "~$")) or name.lower() in _SYSTEM_FILES
