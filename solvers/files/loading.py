"""Finding a case by path or by name."""

import os
from pathlib import Path

from solvers.files.cases.reading import NoTablesError, read_case
from solvers.files.sheets.sources import sheets_at
from solvers.railway import Case, InputError, Problem
from solvers.railway.problems import suggestion


def bundled_cases() -> dict[str, Path]:
    """The folders of the cases that come with Turnout, by name."""
    package = Path(__file__).resolve().parents[1]
    # The wheel has them within the package; a checkout has them beside it.
    data = package / "data" if (package / "data").is_dir() else package.parent / "data"
    return {file.parent.name: file.parent for file in sorted(data.glob("*/settings.csv"))}


def load_case(source: str | os.PathLike[str]) -> Case:
    """Read a folder of tables, a zip of it, a workbook, or the bundled case of that name.

    Raises `InputError` with every problem found, each by file, row and column.
    """
    given, bundled = os.fspath(source), bundled_cases()
    # Path.exists raises for a name that is too long, and takes "" for the current folder.
    if os.path.exists(path := os.path.expanduser(given)):  # noqa: PTH110, PTH111
        try:
            return _load(Path(path))
        except NoTablesError:
            if given not in bundled:
                raise
    if given in bundled:
        return _load(bundled[given])
    remedy = f"{suggestion(given, bundled)}Check the path, or use one of: {', '.join(bundled)}."
    raise InputError([Problem(f'There is no file, folder or bundled case "{given}".', remedy)])


def _load(path: Path) -> Case:
    return read_case(sheets_at(path), path.resolve().name if path.is_dir() else path.stem)
