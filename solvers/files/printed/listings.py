"""Reading one block: its stations, and each train's cells beside them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import groupby

from solvers.files.printed.blocks import Block, PrintedLine
from solvers.files.printed.columns import BlockColumns, TrainColumns, sort_columns
from solvers.files.printed.days import Days, days_in_note
from solvers.files.printed.durations import drop_durations
from solvers.files.printed.entries import Entry, next_with_minutes
from solvers.files.printed.grid import Findings, Place, Remark
from solvers.files.printed.headings import headed_train
from solvers.files.printed.trains import (
    ListedStation,
    Listing,
    PrintedCall,
    PrintedTime,
    PrintedTrain,
)
from solvers.files.printed.words import caption_of, event_of, half_of
from solvers.files.problem_log import quoted
from solvers.files.sheets.formulas import FormulaFailure
from solvers.files.tables.cells import narrowed
from solvers.railway.times import DAY_MIN

_Visit = tuple[ListedStation, Sequence[PrintedLine]]
"""A station, and its lines."""

_WORDS = Remark(
    "Words among the times are not calls, and only those that name days are used",
    "Check that none of them stands for a time.",
)
_REPEATS = Remark(
    "These words seem to stand for further trains, which are not made",
    "Write out each of those trains.",
)
_FOOTNOTES = Remark("Marks beside times are not used", "Check what the sheet's key says of them.")
_UNREAD = Remark(
    "These have no times under them, and are left out",
    "Head a column km or day if it gives those.",
)
_UNNAMED = Remark(
    "Times with no station beside them are taken for the departures from the one before",
    "Name the station if it is another.",
)
_REPEATING = re.compile(r"\b(?:every|hourly|until|alle|stündlich|toutes)\b", re.IGNORECASE)
_DISTANCE = re.compile(r"(-?\d+(?:[.,]\d+)?|\d{1,3},\d{3}\.\d+)(?: ?km)?")
_FRACTION = re.compile(r"(\d*?) ?(?:([¼½¾⅛⅜⅝⅞])|(?<!\d)([1-7])[/\u2044]([248]))")
_MINUTES = re.compile(r":?([0-5]\d)")
_THOUSANDS = re.compile(r"[1-9]\d?,\d{3}(?:\.\d+)?")
_DAY = re.compile(r"(?:day ?)?([1-9])(?:\.0)?", re.IGNORECASE)
_EVENT_ORDER = {"arrives": 0, "departs": 2}


def read_block(block: Block, days: Days, findings: Findings) -> Listing:
    """The block's trains, each with its calls in the order in which the stations are listed."""
    columns = sort_columns(block)
    visits = list(_visits(block, columns, findings))
    trains = []
    for own in columns.trains:
        trains.append(train := headed_train(block, own, days, findings))
        _ColumnReader(block, own, train, findings).read(visits)
    _note_unread(block, columns, findings)
    listing = Listing([station for station, _ in visits], trains)
    drop_durations(listing, findings)
    return listing


def _visits(block: Block, columns: BlockColumns, findings: Findings) -> Iterator[_Visit]:
    grid, names_at = block.grid, block.strip.stations_at
    for name, group in groupby(block.body, lambda line: line.label):
        lines = list(group)
        for at, line in enumerate(lines):
            place = grid.place(line.number, names_at)
            text = grid.text(line.number, names_at)
            if line.kind != "times" or (text and not isinstance(text, FormulaFailure)):
                continue
            if text or not name or at > 1:
                cause = "The times here have no station."
                findings.errors.append(place.problem(cause, "Name the station in this cell."))
            elif not line.event:
                findings.note(_UNNAMED, name, place)
        if name:
            km = _km(block, lines, *columns.distances, findings) if columns.distances else None
            yield ListedStation(name, km, grid.place(lines[0].number, names_at)), lines


def _km(
    block: Block, lines: Sequence[PrintedLine], at: int, factor: float, findings: Findings
) -> float | None:
    for line in lines:
        if parts := _FRACTION.fullmatch(line.cells.get(at, "")):
            share = unicodedata.numeric(parts[2]) if parts[2] else int(parts[3]) / int(parts[4])
            return factor * (int(parts[1] or 0) + share)
        text = narrowed(line.cells.get(at, ""))
        if number := _DISTANCE.fullmatch(text):
            is_long = block.grid.sheet.separator != ";" and _THOUSANDS.fullmatch(number[1])
            return factor * float(number[1].replace(",", "" if is_long else "."))
        if block.grid.entry(line.number, at).kind not in ("blank", "passes", "elsewhere"):
            cause, remedy = f"{quoted(text)} is not a distance.", "Enter a number such as 12.5."
            findings.errors.append(block.grid.place(line.number, at).problem(cause, remedy))
    return None


def _note_unread(block: Block, columns: BlockColumns, findings: Findings) -> None:
    read = {train.heading for train in columns.trains}
    for at in columns.unread:
        lines = [x for x in (block.numbers, *block.body) if x and at in x.cells]
        text = lines[0].cells[at]
        is_margin = caption_of(text) == "station" or all(
            x.cells[at] == x.label or event_of(x.cells[at]) for x in lines
        )
        if not is_margin and text not in read:
            findings.note(_UNREAD, quoted(text), block.grid.place(lines[0].number, at))
        for line in lines:
            if _REPEATING.search(text := line.cells[at]):
                findings.note(_REPEATS, quoted(text), block.grid.place(line.number, at))


def _with_hours(block: Block, columns: TrainColumns) -> dict[tuple[int, int], Entry]:
    """The times of the cells that give only minutes, since the hour is that of the time before."""
    grid = block.grid
    order = sorted(columns.events, key=lambda at: _EVENT_ORDER.get(columns.events[at] or "", 1))
    lines = [x for x in block.body if x.event or x.kind == "times" or len(order) > 1]
    if not any(_MINUTES.fullmatch(line.cells.get(at, "")) for line in lines for at in order):
        return {}
    if grid.trend((line.number, at) for line in lines for at in order) < 0:
        lines.reverse()
    found, latest = {}, None
    for cell in ((line.number, at) for line in lines for at in order):
        if times := grid.entry(*cell).times:
            latest = times[-1]
        elif latest is not None and (minutes := _MINUTES.fullmatch(grid.text(*cell))):
            latest = next_with_minutes(latest, int(minutes[1]))
            found[cell] = Entry("time", (latest,))
    return found


class _ColumnReader:
    """Gives one train its calls."""

    def __init__(
        self, block: Block, columns: TrainColumns, train: PrintedTrain, findings: Findings
    ) -> None:
        self._grid, self._columns, self._train = block.grid, columns, train
        self._findings = findings
        self._is_changed = any(line.caption == "change" for line in block.headings)
        self._words: dict[str, None] = {}
        self._with_hours = _with_hours(block, columns)

    def read(self, visits: Sequence[_Visit]) -> None:
        for station, lines in visits:
            if call := self._call(station, lines):
                self._train.calls.append(call)
        if days := days_in_note(" ".join(self._words)):
            self._train.days = days & self._train.days or days

    def _call(self, station: ListedStation, lines: Sequence[PrintedLine]) -> PrintedCall | None:
        cells = [
            (event, line, at)
            for line in lines
            for at, event in self._columns.events.items()
            if at in line.cells
        ]
        times: list[PrintedTime] = []
        marked, stops, previous = None, False, ""
        for event, line, at in sorted(cells, key=lambda cell: _EVENT_ORDER.get(cell[0] or "", 1)):
            entry, place = self._grid.entry(line.number, at), self._grid.place(line.number, at)
            entry = self._with_hours.get((line.number, at), entry)
            self._remark(entry, line.cells[at], place)
            if entry.kind == "elsewhere":
                self._train.avoided.add(station)
            elif entry.kind in ("passes", "stops"):
                marked, stops = place, stops or entry.kind == "stops"
            elif entry.times and not (entry.is_bracketed and self._is_changed):
                stops |= not (entry.is_passing or "passes" in (event, line.event))
                if len(entry.times) == 1 or line.cells[at] != previous:
                    later = self._later_days(line) if max(entry.times) < DAY_MIN else 0
                    times += [PrintedTime(t + later, place, entry.has_half) for t in entry.times]
                previous = line.cells[at]
        first = times[0].place if times else marked
        return PrintedCall(station, first, times, stops) if first else None

    def _remark(self, entry: Entry, text: str, place: Place) -> None:
        if entry.kind == "fault":
            remedy = f"Write it like {self._grid.notation.form}, or leave the cell blank."
            self._findings.errors.append(place.problem(f"{quoted(text)} is not a time.", remedy))
        elif entry.kind == "words" and half_of(text):
            self._train.half = self._train.half or ("" if self._train.calls else half_of(text))
        elif entry.kind == "words":
            self._words[text] = None
            self._findings.note(
                _REPEATS if _REPEATING.search(text) else _WORDS, quoted(text), place
            )
        elif entry.footnote:
            self._words[entry.footnote] = None
            self._findings.note(_FOOTNOTES, quoted(entry.footnote), place)

    def _later_days(self, line: PrintedLine) -> float:
        """The minutes to add for the day of the run, of which the first is 1."""
        if (at := self._columns.days_at) is None or not (text := line.cells.get(at)):
            return 0
        if day := _DAY.fullmatch(narrowed(text)):
            return DAY_MIN * (int(day[1]) - 1)
        cause, remedy = f"{quoted(text)} is not a day of the run.", "Count the days from 1."
        self._findings.errors.append(self._grid.place(line.number, at).problem(cause, remedy))
        return 0
