"""Finding a case by path or by name."""

import os
from datetime import date
from pathlib import Path

from solvers.files.cases.reading import NoTablesError, read_case
from solvers.files.gtfs import Feed, Progress, is_feed, no_progress
from solvers.files.schema.vocabulary import table_named
from solvers.files.sheets.sheet import Sheet, Unreadable
from solvers.files.sheets.sources import sheets_at
from solvers.railway import Case, InputError, Problem
from solvers.railway.problems import suggestion


def bundled_cases() -> dict[str, Path]:
    """The folders of the cases that come with Turnout, by name."""
    package = Path(__file__).resolve().parents[1]
    # The wheel has them within the package; a checkout has them beside it.
    data = package / "data" if (package / "data").is_dir() else package.parent / "data"
    return {file.parent.name: file.parent for file in sorted(data.glob("*/settings.csv"))}


def load_case(source: str | os.PathLike[str], *, progress: Progress = no_progress) -> Case:
    """Read a folder of tables, a zip of it, a workbook, or the bundled case of that name.

    A GTFS feed gives the trains of a busy day, and tells `progress` how far it has got.
    Raises `InputError` with every problem found, each by file, row and column.
    """
    given, bundled = os.fspath(source), bundled_cases()
    # Path.exists raises for a name that is too long, and takes "" for the current folder.
    if os.path.exists(path := os.path.expanduser(given)):  # noqa: PTH110, PTH111
        try:
            return _load(Path(path), progress)
        except NoTablesError:
            if given not in bundled:
                raise
    if given in bundled:
        return _load(bundled[given], progress)
    remedy = f"{suggestion(given, bundled)}Check the path, or use one of: {', '.join(bundled)}."
    raise InputError([Problem(f'There is no file, folder or bundled case "{given}".', remedy)])


def load_gtfs(
    source: str | os.PathLike[str],
    *,
    day: date | None = None,
    start: float | None = None,
    end: float | None = None,
    progress: Progress = no_progress,
) -> Case:
    """Import one service day of a GTFS zip or folder: a busy day, unless one is given.

    A train is kept whole if it runs at any time from `start` to `end`, in minutes after midnight.
    """
    progress(0, "Opening the feed")
    return Feed(*_open(Path(source).expanduser())).to_case(day, start, end, progress)


def _load(path: Path, progress: Progress) -> Case:
    sheets, name = _open(path)
    return (
        Feed(sheets, name).to_case(progress=progress)
        if is_feed(sheets)
        else read_case(sheets, name)
    )


def _open(path: Path) -> tuple[list[Sheet | Unreadable], str]:
    """The sheets at a path, and a name for them. A folder may only wrap a feed."""
    sheets = sheets_at(path)
    if not path.is_dir():
        return sheets, path.stem
    if not is_feed(sheets) and not any(table_named(sheet.name) for sheet in sheets):
        within = [*path.glob("*.[zZ][iI][pP]"), *(f.parent for f in path.glob("*/stop_times.txt"))]
        if len(within) == 1 and is_feed(feed := sheets_at(within[0])):
            sheets = feed
    return sheets, path.resolve().name
