"""From printed sheets to rows of the trains and timetable tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import Any

from solvers.files.printed.days import EVERY_DAY, days_of_sheet
from solvers.files.printed.grid import Findings, Place, Remark
from solvers.files.printed.headings import days_of_titles
from solvers.files.printed.listings import read_block
from solvers.files.printed.piles import spread_piles
from solvers.files.printed.recognition import TRAINS_AS_ROWS, PrintedSheet
from solvers.files.printed.running import put_in_running_order, put_on_24_hours
from solvers.files.printed.selection import day_of_case, distinct_trains, keep_running_trains
from solvers.files.printed.stations import add_passed_stations, unify_names
from solvers.files.printed.trains import Listing, PrintedTrain
from solvers.files.printed.zones import put_in_one_zone
from solvers.files.problem_log import ProblemLog
from solvers.files.schema.headings import meanings_in
from solvers.files.sheets.sheet import Sheet
from solvers.files.tables.layout import Layout
from solvers.files.tables.rows import Row, Tables
from solvers.files.tables.weekdays import WEEKDAYS
from solvers.railway import Call, Problem, Train
from solvers.railway.fields import Record
from solvers.words import counted

_PLAIN_TYPE = "train"
_MIDDLE_TIMES = Remark(
    "Only the first and the last of a train's times at one station are used",
    "Name the stations apart if they are several.",
)


@dataclass(slots=True)
class _PrintedRow(Row):
    """A row whose values come from cells in several places."""

    places: Mapping[str, Place] = field(default_factory=dict)
    """By column. That of "" is for any other."""

    def problem(self, column: str, cause: str, remedy: str) -> Problem:
        return self.places.get(column, self.places[""]).problem(cause, remedy)


def add_printed(
    sheets: Sequence[PrintedSheet], tables: Tables, wanted: date | None, log: ProblemLog
) -> None:
    """Add one day's calls to the timetable, and its trains unless a table lists those."""
    if not sheets:
        return
    findings = Findings()
    listings = [listing for sheet in sheets for listing in _listings(sheet, findings, log)]
    unify_names(listings, findings)
    put_in_one_zone(listings, findings)
    day = day_of_case(listings, wanted)
    if wanted and day is None:
        day = wanted.weekday()
        cause = "A day is chosen, but no train runs only on certain days, so all are kept."
        remedy = "Add a row labelled Days if some do."
        log.notes.append(Problem(cause, remedy, sheets[0].grid.sheet.source))
    keep_running_trains(listings, day or 0, findings)
    if not tables["segments"]:
        add_passed_stations(listings, findings)
    trains = distinct_trains([train for x in listings for train in x.trains], findings)
    typed = ["type"] if any(train.type for train in trains.values()) else []
    makes_trains = not (tables["trains"] or tables["timetable"] or "trains" in log.unread)
    layout = cache(_layout)
    for name, train in trains.items():
        rows = list(_calls(name, train, layout(train.place.sheet, Call), findings))
        if day is not None:
            rows[0].values["days"] = WEEKDAYS[day]
        tables["timetable"] += rows
    if makes_trains:
        tables["trains"] = [
            _train(name, train, layout(train.place.sheet, Train, *typed))
            for name, train in trains.items()
        ]
    log.notes += findings.notes()
    log.errors += findings.errors
    if not trains:
        cause, remedy = "No train is left.", "See what is said of them here."
        log.errors += [Problem(cause, remedy, sheets[0].grid.sheet.source), *findings.notes()]


def has_several_days(sheets: Sequence[PrintedSheet]) -> bool:
    """Whether the sheets' trains do not all run on the same days."""
    listings = (x for sheet in sheets for x in _listings(sheet, Findings(), ProblemLog()))
    return len({train.days for listing in listings for train in listing.trains}) > 1


def _listings(printed: PrintedSheet, findings: Findings, log: ProblemLog) -> list[Listing]:
    sheet, notation = printed.grid.sheet, printed.grid.notation
    days = days_of_sheet(sheet) or EVERY_DAY
    listings = []
    for block in printed.blocks:
        days = days_of_titles(block, findings) or days
        listings.append(read_block(block, days, findings))
    trains = counted(sum(len(listing.trains) for listing in listings), "train")
    cause = f"This is read as a printed timetable: {trains} as "
    cause += "rows" if printed.form == TRAINS_AS_ROWS else "columns"
    cause += f", in {len(listings):,} blocks" if len(listings) > 1 else ""
    cause += "." if notation.form == "08:05" else f", with 08:05 written {notation.form}."
    log.notes += [*sheet.notes, Problem(cause, "Check that number.", sheet.source)]
    spread_piles(listings, findings)
    for listing in listings:
        put_in_running_order(listing, notation, findings)
    if notation.may_be_twelve_hour:
        put_on_24_hours(listings, findings)
    return listings


def _layout(sheet: Sheet, record: type[Record], *columns: str) -> Layout:
    meanings = meanings_in(columns, record)
    return Layout(
        sheet=sheet, record=record, header_row=1, body_row=1, headings=columns, meanings=meanings
    )


def _calls(name: str, train: PrintedTrain, layout: Layout, findings: Findings) -> Iterator[Row]:
    for call in train.calls:
        values: dict[str, Any] = {"train": name, "station": call.station.name}
        places = {"": call.place, "train": train.place, "station": call.station.place}
        if call.times:
            times = {"arrives": call.times[0], "departs": call.times[-1]}
            if call.times[0].minutes == call.times[-1].minutes:
                if call is train.calls[0]:
                    del times["arrives"]
                elif call is train.calls[-1]:
                    del times["departs"]
            values |= {column: time.minutes for column, time in times.items()}
            places |= {column: time.place for column, time in times.items()}
        if len({time.minutes for time in call.times}) > 2:
            findings.note(_MIDDLE_TIMES, f"{name} at {call.station.name}", call.place)
        if not call.stops:
            values["stops"] = False
        if call.station.km is not None:
            values["km"] = call.station.km
        yield _PrintedRow(layout, call.place.row, values, places=places)


def _train(name: str, train: PrintedTrain, layout: Layout) -> Row:
    ends = {"origin": train.calls[0].station, "destination": train.calls[-1].station}
    values = {"id": name, "type": train.type or _PLAIN_TYPE}
    values |= {column: station.name for column, station in ends.items()}
    if train.next:
        values["next"] = train.next
    places = {"": train.place} | {column: station.place for column, station in ends.items()}
    return _PrintedRow(layout, train.place.row, values, places=places)
