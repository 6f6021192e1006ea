"""Telling whether a sheet is a printed timetable, and which way round it is."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solvers.files.printed.blocks import Block, find_blocks
from solvers.files.printed.columns import sort_columns
from solvers.files.printed.days import EVERY_DAY
from solvers.files.printed.grid import Findings, Grid
from solvers.files.printed.listings import read_block
from solvers.files.printed.running import forward_share
from solvers.files.problem_log import refusal
from solvers.files.schema.headings import is_heading
from solvers.files.sheets.sheet import Line, Sheet

TRAINS_AS_COLUMNS, TRAINS_AS_ROWS = "printed_columns", "printed_rows"
PRINTED_FORMS = {TRAINS_AS_COLUMNS: "trains as columns", TRAINS_AS_ROWS: "trains as rows"}
"""What a `SheetOverride` has for its table, to read a sheet as a printed timetable."""

_LEAST_ORDERED, _LEAST_DISTINCT = 0.8, 0.6
_LEAST_UNNUMBERED = 3
_LEAST_BARE_STEPS = (8, 4, 2, 2, 1)
"""For times with no colon, by the number of other signs of a timetable."""
_TRAIN_NUMBER = re.compile(r"(?!19\d\d$|20\d\d$)[A-Z]{0,4} ?\d{3,5}[A-Z]?")
_PADDED = re.compile(r"0\d[., ]?[0-5]\d")
# Many a list has an id and two times in each row.
_LEAST_STATIONS_ACROSS = 3


@dataclass(frozen=True, eq=False)
class PrintedSheet:
    """A sheet, seen as a printed timetable."""

    grid: Grid
    blocks: Sequence[Block]

    @property
    def form(self) -> str:
        """`TRAINS_AS_COLUMNS` or `TRAINS_AS_ROWS`."""
        return TRAINS_AS_ROWS if self.grid.is_transposed else TRAINS_AS_COLUMNS


class _Evidence(NamedTuple):
    """How much some blocks look like a timetable. The shares are from 0 to 1."""

    trains: int
    stations: int
    steps: int
    """How often a train's time changes from one station to the next."""
    ordered: float
    """The share of those that go the train's way."""
    numbered: float
    """The share of the trains that have a heading of their own with a digit in it."""
    captioned: float
    """The share of the trains, or else of the stations, named like columns of ordinary tables."""
    worded: float
    """The share of the stations that have more letters than digits."""
    distinct: float
    """The share of the stations that are listed once in their block."""
    is_labelled: bool
    """Whether the stations stand under a word such as "Station"."""
    signs: int
    """How many it has of: the label "Train", numbers like trains', "arr", and hours like 08."""

    @property
    def strength(self) -> float:
        return 3 * self.ordered + self.numbered + self.worded + self.distinct + self.is_labelled / 2


def find_printed(sheet: Sheet, *, is_expected: bool = False) -> PrintedSheet | None:
    """The sheet as a printed timetable, if it is one. If one `is_expected`, less will do."""
    head = Grid.of(sheet, sheet.head())
    if not _has_times(head):
        return None
    seen = [(grid, _weigh(find_blocks(grid))) for grid in (head, head.transposed())]
    likely = [pair for pair in seen if _is_timetable(*pair, is_expected=is_expected)]
    if not likely:
        return None
    grid, _ = max(likely, key=lambda pair: pair[1].strength)
    found = _printed(sheet, sheet.lines(), is_transposed=grid.is_transposed)
    return found if found.blocks else None


def as_printed(sheet: Sheet, form: str) -> PrintedSheet:
    """The sheet in the form that the user chose. Raises `InputError` if it has no trains so."""
    found = _printed(sheet, sheet.lines(), is_transposed=form == TRAINS_AS_ROWS)
    if not found.blocks:
        line = "row" if form == TRAINS_AS_ROWS else "column"
        cause = f"No {line} lists stations with times beside them."
        raise refusal(sheet.source, cause, f"Head that {line} Station, and write times like 08:05.")
    return found


def _printed(sheet: Sheet, lines: Iterable[Line], *, is_transposed: bool) -> PrintedSheet:
    grid = Grid.of(sheet, lines)
    grid = grid.transposed() if is_transposed else grid
    return PrintedSheet(grid, find_blocks(grid))


def _has_times(grid: Grid) -> bool:
    texts = (text for cells in grid.lines.values() for text in cells.values())
    return any(grid.notation.read(text).times for text in texts)


def _weigh(blocks: Sequence[Block]) -> _Evidence:
    listings = [read_block(block, EVERY_DAY, Findings()) for block in blocks]
    steps = [forward_share(train) for listing in listings for train in listing.trains]
    kept = {train.place for listing in listings for train in listing.trains}
    columns = [
        (block, train)
        for block in blocks
        for train in sort_columns(block).trains
        if block.grid.place((block.numbers or block.body[0]).number, train.first) in kept
    ]
    headings = [train.heading for _, train in columns]
    numbers = {(block, t.heading) for block, t in columns if any(map(str.isdigit, t.heading))}
    above = [
        " ".join(line.cells.get(train.first, "") for line in block.headings[-1:])
        for block, train in columns
        if not train.heading
    ]
    lists = [[station.name for station in listing.stations] for listing in listings]
    names = [name for listed in lists for name in listed]
    worded = sum(sum(map(str.isalpha, name)) > sum(map(str.isdigit, name)) for name in names)
    trains, stations = max(len(headings), 1), max(len(names), 1)
    # A row for each train may have its times under "start" and "end".
    is_transposed = any(block.grid.is_transposed for block in blocks)
    named_like_columns = sum(map(is_heading, names)) / stations if is_transposed else 0
    return _Evidence(
        trains=len(headings),
        stations=len(set(names)),
        steps=sum(map(sum, steps)),
        ordered=sum(map(max, steps)) / sum(map(sum, steps)) if any(map(any, steps)) else 1,
        numbered=len(numbers) / trains,
        captioned=max(
            sum(map(is_heading, filter(None, headings + above))) / trains, named_like_columns
        ),
        worded=worded / stations,
        distinct=sum(len(set(listed)) for listed in lists) / stations,
        is_labelled=any(block.numbers and block.numbers.caption == "station" for block in blocks),
        signs=max(map(_signs, blocks), default=0),
    )


def _signs(block: Block) -> int:
    texts = (line.cells.get(at, "") for line in block.body for at in block.strip.timed)
    trains = sort_columns(block).trains
    has_events = any(line.event for line in block.body) or any(len(t.events) > 1 for t in trains)
    has_numbers = all(_TRAIN_NUMBER.fullmatch(train.heading) for train in trains)
    has_trains = block.numbers is not None and block.numbers.caption == "train"
    return has_trains + has_numbers + has_events + any(map(_PADDED.fullmatch, texts))


def _is_timetable(grid: Grid, found: _Evidence, *, is_expected: bool) -> bool:
    if not found.trains or found.captioned >= 0.5 or found.distinct < _LEAST_DISTINCT:
        return False
    if is_expected:
        return found.trains > 1 or found.numbered > 0 or found.is_labelled
    if not found.steps or (grid.is_transposed and found.stations < _LEAST_STATIONS_ACROSS):
        return False
    if grid.notation.form != "08:05":
        # A table of fares or of counts has numbers like these too, but not in order.
        is_enough = found.steps >= _LEAST_BARE_STEPS[found.signs]
        is_ordered = found.ordered > 0.95 or (found.signs > 1 and found.ordered >= _LEAST_ORDERED)
        return is_enough and is_ordered and found.worded > 0.5
    if found.numbered > 0.5 and found.worded > 0.5 and (found.is_labelled or found.signs):
        # Reading it tells which time is out of order, where passing it over would tell nothing.
        return True
    is_plural = found.trains >= _LEAST_UNNUMBERED and found.steps > found.trains
    has_trains = found.numbered > 0.5 or is_plural or found.is_labelled
    return has_trains and found.ordered >= _LEAST_ORDERED
