"""A feed's files as rows. Feeds are too large to mend by hand, so a few bad rows are let go."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace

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

    def rows(self, name: str, is_wanted: Callable[[Row], bool] | None = None) -> Iterator[Row]:
        """The rows of a file that have every required value. An absent file has none.

        Rows that are not wanted, such as those of buses, are not judged: their faults do not count.
        """
        if (layout := self.layout(name)) is None:
            return
        required = {column.name for column in columns_of(FILES[name]).values() if column.required}
        self._log = log = ProblemLog()
        total = 0
        for row in read_rows(layout, log):
            if is_wanted and not is_wanted(row):
                while log.errors and log.errors[-1].row == row.number:
                    log.errors.pop()
                continue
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

    def note_refusal(self, error: InputError) -> None:
        """Tell why a file that the import can do without was refused."""
        self.notes.extend(error.problems[:_ALWAYS_TOLERATED])

    def first_rows(self, name: str, *columns: str) -> Iterator[Row]:
        """The rows of a file, less those that repeat an earlier one's values in some columns."""
        seen, repeats = set(), []
        for row in self.rows(name):
            if (identity := tuple(map(row.values.get, columns))) in seen:
                repeats.append(row.number)
            else:
                seen.add(identity)
                yield row
        cause = f"An earlier row has the same {' and '.join(columns)}, and is the one that counts."
        self.note_rows(name, repeats, cause, "Delete the row that is wrong.")

    def _sheet(self, name: str) -> Sheet | None:
        sheet = self._sheets.get(name)
        if not isinstance(sheet, UnreadableSheet):
            return sheet
        # Publishers often leave an optional file with nothing in it.
        if name in _REQUIRED or any("is empty" not in p.cause for p in sheet.problems):
            raise InputError(sheet.problems)
        return None

    def _sum_up(self, total: int) -> None:
        """Refuse the file that was just read, or note what was skipped in each of its columns."""
        errors = self._log.errors
        faulty = len({error.row for error in errors})
        if errors and (
            faulty == total or faulty > max(_ALWAYS_TOLERATED, _TOLERATED_SHARE * total)
        ):
            problems = self._log.error().problems
            if faulty > _ALWAYS_TOLERATED:
                cause = f"{faulty:,} of {total:,} rows have faults, which is too many to skip."
                remedy = "Correct them in the feed. The first ones follow."
                problems = (Problem(cause, remedy, errors[0].source), *problems)
            raise InputError(problems)
        self._note_first_of_each(errors, lambda p: p.column, "Skipped in whole or in part")
        self._note_first_of_each(self._log.notes, lambda p: p.cause, "Found in")

    def _note_first_of_each(
        self, problems: Iterable[Problem], kind_of: Callable[[Problem], str], words: str
    ) -> None:
        kinds = defaultdict(list)
        for problem in problems:
            kinds[kind_of(problem)].append(problem)
        for alike in kinds.values():
            rows = counted(len({problem.row for problem in alike}), "row")
            cause = f"{alike[0].cause} {words}: {rows} of this file."
            self.notes.append(replace(alike[0], cause=cause))
