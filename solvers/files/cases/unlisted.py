"""Stations that the track reaches, but that the stations table does not list."""

from collections.abc import Iterable

from solvers.files.cases.names import NameIndex
from solvers.files.problem_log import ProblemLog, quoted
from solvers.files.tables.rows import Row, Tables
from solvers.railway import InputError, Problem

_MOST_NAMED = 5


class UnlistedStationsError(InputError):
    """Input whose problems include stations that could be made, if they are no typing errors."""

    def __init__(self, problems: Iterable[Problem], stations: Iterable[str] = ()) -> None:
        super().__init__(problems)
        self.stations = tuple(stations)
        self.add_note(
            "If the stations are no typing errors, turnout import --add-stations makes them."
        )


def unlisted_stations(tables: Tables, log: ProblemLog) -> dict[str, Row]:
    """Each with the first row that names it: of the segments, or without them of the timetable."""
    if not tables["stations"] or "stations" in log.unread:
        return {}
    listed = NameIndex("stations", tables["stations"])
    cells = [(row, end) for row in tables["segments"] for end in ("from", "to")]
    unlisted: dict[str, Row] = {}
    for row, column in cells or [(row, "station") for row in tables["timetable"]]:
        typed = row.values.get(column)
        if typed and typed not in listed and listed.resolve(typed) not in listed.ids:
            unlisted.setdefault(typed, row)
    return unlisted


def add_unlisted_stations(tables: Tables, log: ProblemLog) -> None:
    """Make a plain station of each, and say which."""
    if not (unlisted := unlisted_stations(tables, log)):
        return
    tables["stations"] += [Row(row.layout, row.number, {"id": n}) for n, row in unlisted.items()]
    names = ", ".join(map(quoted, list(unlisted)[:_MOST_NAMED]))
    rest = " and others" if len(unlisted) > _MOST_NAMED else ""
    cause = f"Stations that were not listed are added: {len(unlisted):,} ({names}{rest})."
    first = next(iter(unlisted.values()))
    log.notes.append(first.problem("", cause, "Check that none is a misspelling of another."))
