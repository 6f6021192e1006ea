"""Finding a case by path or by name."""

import os
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import TypeVar

from solvers.files.cases.reading import NoTablesError, read_case
from solvers.files.gtfs import Feed, Progress, is_feed, no_progress
from solvers.files.live import LiveUpdate, read_live, service_day_of
from solvers.files.problem_log import refusal
from solvers.files.schema.vocabulary import table_mentioned, table_named
from solvers.files.sheets.sheet import Sheet, UnreadableSheet
from solvers.files.sheets.sources import sheets_at
from solvers.files.tables.layout import SheetOverride
from solvers.railway import Case, Holiday, InputError, Problem
from solvers.railway.problems import suggestion

T = TypeVar("T")
Sheets = list[Sheet | UnreadableSheet]


def bundled_cases() -> dict[str, Path]:
    """List the cases that come with Turnout.

    Returns:
        The folder of each, by the name that `load_case` takes.
    """
    package = Path(__file__).resolve().parents[1]
    # The wheel has them within the package; a checkout has them beside it.
    data = package / "data" if (package / "data").is_dir() else package.parent / "data"
    return {file.parent.name: file.parent for file in sorted(data.glob("*/settings.csv"))}


def load_case(
    source: str | os.PathLike[str],
    *,
    year: int | None = None,
    time_zone: str = "",
    day: date | None = None,
    add_stations: bool = False,
    progress: Progress = no_progress,
) -> Case:
    """Read a case from its files. A GTFS feed gives the trains of a busy day.

    Args:
        source: A folder of tables, a zip of it, a workbook, a feed, or the name of a bundled case.
        year: That of the first passenger count, where the dates have none.
        time_zone: The local one, for counts in UTC or with an offset. Blank is the settings'.
        day: The day whose trains are kept, in a feed or a timetable that has several days' trains.
        add_stations: Whether to make the stations that the track reaches, but that are not listed.
        progress: For a feed, called with the share done and what is being done.

    Returns:
        The case. Its `warnings` say what was ignored or looks odd.

    Raises:
        InputError: With every problem found, each by file, row and column.
    """

    def read(sheets: Sheets, name: str) -> Case:
        if is_feed(sheets):
            return Feed(sheets, name).to_case(day, progress=progress)
        return read_case(
            sheets, name, year=year, time_zone=time_zone, day=day, add_stations=add_stations
        )

    return _load(source, read)


def load_ridership(
    source: str | os.PathLike[str], *, year: int | None = None, time_zone: str = ""
) -> Case:
    """Read a case that has passenger counts.

    Args:
        source: As for `load_case`. A lone table is taken for the counts, whatever its name.
        year: That of the first passenger count, where the dates have none.
        time_zone: The local one, for counts in UTC or with an offset. Blank is the settings'.

    Returns:
        A case whose `ridership` is not empty.

    Raises:
        InputError: The files have problems, or hold no counts.
    """

    def read(sheets: Sheets, name: str) -> Case:
        case = read_case(
            sheets, name, _taking_lone(sheets, "ridership"), year=year, time_zone=time_zone
        )
        if not case.ridership:
            remedy = "Give a table with the columns time and passengers, or a case that has one."
            raise refusal(name, "It holds no passenger counts.", remedy)
        return case

    return _load(source, read)


def load_holidays(source: str | os.PathLike[str]) -> tuple[Holiday, ...]:
    """Read a table of holidays.

    Args:
        source: A lone table of dates, whatever its name, or a case that has holidays.

    Returns:
        A `Holiday` for each date.

    Raises:
        InputError: The table has problems, or there is none.
    """

    def read(sheets: Sheets, name: str) -> tuple[Holiday, ...]:
        named = [s for s in sheets if table_named(s.name) == "holidays"]
        sheets = named or [s for s in sheets if table_mentioned(s.name) == "holidays"] or sheets
        if not (choices := _taking_lone(sheets, "holidays")):
            remedy = "Give a table with a date column, or a case that has one named holidays."
            raise NoTablesError([Problem("It holds no table of holidays.", remedy, name)])
        return tuple(read_case(sheets, name, choices).holidays)

    return _load(source, read)


def load_gtfs(
    source: str | os.PathLike[str],
    *,
    day: date | None = None,
    start: float | None = None,
    end: float | None = None,
    progress: Progress = no_progress,
) -> Case:
    """Import one service day of a GTFS feed.

    A train is kept whole if it runs at any time from `start` to `end`.

    Args:
        source: The feed's zip or folder.
        day: The service day. None is a busy one.
        start: In minutes after midnight. None is the start of the day.
        end: Likewise. None is the end of the day, and one before `start` is on the next day.
        progress: Called with the share done and what is being done. Raising cancels the import.

    Returns:
        The case. Its `notes` say what was left out or mended.

    Raises:
        InputError: The feed cannot be read, or no train runs on that day in that window.
    """
    progress(0, "Opening the feed")
    return Feed(*_open(Path(source).expanduser())).to_case(day, start, end, progress)


def load_live(
    source: str | os.PathLike[str], content: bytes, name: str = ""
) -> tuple[Case, LiveUpdate]:
    """Read a case together with its live delays. A GTFS feed gives the trains of their day.

    Args:
        source: As for `load_case`.
        content: A GTFS-Realtime message of trip updates.
        name: What to call the message in an error.

    Returns:
        The case, and what `read_live` makes of the message for it.

    Raises:
        InputError: Either cannot be read, or they do not belong together.
    """

    def read(sheets: Sheets, case_name: str) -> Case:
        if not is_feed(sheets):
            return read_case(sheets, case_name)
        feed = Feed(sheets, case_name)
        return feed.to_case(service_day_of(feed, content, name))

    case = _load(source, read)
    return case, read_live(case, content, name)


def _load(source: str | os.PathLike[str], read: Callable[[Sheets, str], T]) -> T:
    """What `read` makes of the sheets at a path, or else of the bundled case of that name."""
    given, bundled = os.fspath(source), bundled_cases()
    # Path.exists raises for a name that is too long, and takes "" for the current folder.
    if os.path.exists(path := os.path.expanduser(given)):  # noqa: PTH110, PTH111
        try:
            return read(*_open(Path(path)))
        except NoTablesError:
            if given not in bundled:
                raise
    if given in bundled:
        return read(*_open(bundled[given]))
    remedy = f"{suggestion(given, bundled)}Check the path, or use one of: {', '.join(bundled)}."
    raise InputError([Problem(f'There is no file, folder or bundled case "{given}".', remedy)])


def _taking_lone(sheets: Sheets, table: str) -> dict[str, SheetOverride]:
    """The choice that reads a sheet as `table`, if it is the only one."""
    tables = [sheet for sheet in sheets if sheet.name]
    return {tables[0].source: SheetOverride(table=table)} if len(tables) == 1 else {}


def _open(path: Path) -> tuple[Sheets, str]:
    """The sheets at a path, and a name for them. A folder may only wrap a feed."""
    sheets = sheets_at(path)
    if not path.is_dir():
        return sheets, path.stem
    if not is_feed(sheets) and not any(table_named(sheet.name) for sheet in sheets):
        within = [*path.glob("*.[zZ][iI][pP]"), *(f.parent for f in path.glob("*/stop_times.txt"))]
        if len(within) == 1 and is_feed(feed := sheets_at(within[0])):
            sheets = feed
    return sheets, path.resolve().name
