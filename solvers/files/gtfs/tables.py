"""A feed's files as rows. Feeds are too large to mend by hand, so a few bad rows are let go."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from solvers.files.gtfs.records import FILES
from solvers.files.problem_log import ProblemLog
from solvers.files.schema.columns import columns_of
from solvers.files.schema.vocabulary import key
from solvers.files.sheets.sheet import Sheet, UnreadableSheet
from solvers.files.tables.layout import Layout, find_layout, header_errors
from solvers.files.tables.rows import Row, read_rows
from solvers.railway import InputError, Problem
from solvers.words import counted

_NAME_BY_KEY = {key(name): name for name in FILES}
_REQUIRED = ("stops", "routes", "trips", "stop_times")
_CALENDARS = ("calendar", "calendar_dates")
_ALWAYS_TOLERATED = 10
_TOLERATED_SHARE = 0.2


def is_feed(sheets: Iterable[Sheet | UnreadableSheet]) -> bool:
    """Whether the sheets are meant as a GTFS feed, complete or not."""
    keys = {key(sheet.name) for sheet in sheets}
    # A case may have a routes table too, and call its stations "stops".
    own = keys & _NAME_BY_KEY.keys() - {"routes"}
    return "segments" not in keys and ("stoptimes" in own or len(own) > 1)


class Tables:
    """Reads the files of a feed, and keeps notes of what it could not use."""

    def __init__(self, sheets: Sequence[Sheet | UnreadableSheet]) -> None:
        self.notes: list[Problem] = []
        self._log = ProblemLog()
        self._sheets = {n: sheet for sheet in sheets if (n := _NAME_BY_KEY.get(key(sheet.name)))}
        missing = [f"{name}.txt" for name in _REQUIRED if name not in self._sheets]
        if not self._sheets.keys() & _CALENDARS:
            missing.append("calendar.txt or calendar_dates.txt")
        if missing:
            remedy = "Add it, or use the whole feed as it was published."
            raise InputError(Problem(f"The GTFS feed has no {file}.", remedy) for file in missing)

    def rows(self, name: str) -> Iterator[Row]:
        """The rows of a file that have every required value. An absent file has none."""
        if (layout := self.layout(name)) is None:
            return
        required = {column.name for column in columns_of(FILES[name]).values() if column.required}
        self._log, total = ProblemLog(), 0
        for row in read_rows(layout, self._log):
            total += 1
            if row.values.keys() >= required:
                yield row
            elif not row.faulty & required:
                self.skip(row, min(required - row.values.keys()), "The cell is blank.")
        self.notes.extend(layout.sheet.notes)
        self._sum_up(total)

    def layout(self, name: str) -> Layout | None:
        """Where the columns of a file are, if the feed has it."""
        if (sheet := self._sheet(name)) is None:
            return None
        layout = find_layout(sheet, FILES[name])
        if errors := list(header_errors(layout)):
            raise InputError(errors)
        return layout

    def note_rows(self, name: str, numbers: Collection[int], cause: str, remedy: str) -> None:
        """Tell of the rows of a file that were left out or overridden, if there are any."""
        if numbers:
            cause = f"{cause} This concerns {counted(len(numbers), 'row')} of this file."
            self.notes.append(Problem(cause, remedy, self._sheets[name].source, min(numbers)))

    def skip(self, row: Row, column: str, cause: str) -> None:
        """Record why the row just given by `rows` is of no use."""
        row.reject(column, cause, "Correct it in the feed.", self._log)

    def note(self, cause: str, remedy: str) -> None:
        """Tell the user of something that was left out or repaired."""
        self.notes.append(Problem(cause, remedy))

    def _sheet(self, name: str) -> Sheet | None:
        sheet = self._sheets.get(name)
        if not isinstance(sheet, UnreadableSheet):
            return sheet
        # Publishers often leave an optional file with nothing in it.
        if name in _REQUIRED or any("is empty" not in p.cause for p in sheet.problems):
            raise InputError(sheet.problems)
        return None

    def _sum_up(self, total: int) -> None:
        if not (errors := self._log.errors):
            return
        faulty = len({error.row for error in errors})
        if faulty == total or faulty > max(_ALWAYS_TOLERATED, _TOLERATED_SHARE * total):
            raise self._log.error()
        first = errors[0]
        cause = f"{first.cause} Skipped in whole or in part: {counted(faulty, 'row')} of this file."
        self.notes.append(Problem(cause, first.remedy, first.source, first.row, first.column))
