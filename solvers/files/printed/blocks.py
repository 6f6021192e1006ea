"""Cutting a printed sheet into blocks: each a list of stations under its own row of trains."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

from solvers.files.printed.grid import Grid
from solvers.files.printed.strips import Strip, find_strips
from solvers.files.printed.words import DITTO, Caption, Event, caption_of, event_of, split_label
from solvers.railway.times import DAY_MIN

_PLATFORM = re.compile(r"\d\d?[a-zA-Z]?")
_LEAST_PLATFORMS = 3
_FAR_MIN = 90
_LONGEST_NAME = 48


@dataclass(frozen=True)
class PrintedLine:
    """One line of a strip."""

    number: int
    kind: Literal["times", "station", "heading", "text"]
    """A line of a "station" has no times. A "text" has nothing in the trains' columns."""
    label: str
    event: Event | None
    caption: Caption | None
    cells: Mapping[int, str]
    """All but the label and the event."""


@dataclass(eq=False)
class Block:
    """Some trains, and the stations that they share."""

    grid: Grid
    strip: Strip
    numbers: PrintedLine | None = None
    """The line that names the trains."""
    headings: list[PrintedLine] = field(default_factory=list)
    """The other lines that say something of each train, above the times or below."""
    texts: list[PrintedLine] = field(default_factory=list)
    """Titles and footnotes."""
    body: list[PrintedLine] = field(default_factory=list)
    """The stations' lines. The label is blank where no station is named."""

    def take(self, lines: Sequence[PrintedLine]) -> None:
        """Add lines from above or below the times."""
        for line in lines:
            if line is not self.numbers:
                (self.headings if line.kind == "heading" else self.texts).append(line)


def find_blocks(grid: Grid) -> list[Block]:
    """All the blocks of a sheet, strip by strip and from the top."""
    return [block for strip in find_strips(grid) for block in _blocks(grid, strip)]


def _blocks(grid: Grid, strip: Strip) -> list[Block]:
    blocks: list[Block] = []
    gap: list[PrintedLine] = []
    for line in _lines(grid, strip):
        if line.kind != "times":
            gap.append(line)
            continue
        numbers = _line_of_numbers(gap, line, strip, is_first=not blocks)
        if not blocks or numbers or _starts_again(blocks[-1], gap, line):
            cut = _end_of_footer(blocks[-1], gap, numbers or line) if blocks else 0
            if blocks:
                _close(blocks[-1], gap[:cut])
            blocks.append(Block(grid, strip, numbers))
            blocks[-1].take([x for x in gap[cut:] if x.kind != "station"])
            blocks[-1].body += [x for x in gap[cut:] if x.kind == "station"]
        else:
            for between in gap:
                is_name = between.kind == "text" and 0 < len(between.label) <= _LONGEST_NAME
                if between.kind == "station" or (is_name and not between.caption):
                    blocks[-1].body.append(between)
                else:
                    blocks[-1].take([between])
        blocks[-1].body.append(line)
        gap = []
    if blocks:
        _close(blocks[-1], gap)
    return blocks


def _close(block: Block, footer: Sequence[PrintedLine]) -> None:
    block.numbers = block.numbers or next((x for x in footer if x.caption == "train"), None)
    block.take([line for line in footer if line.kind != "station"])
    block.body += [line for line in footer if line.kind == "station"]
    block.body = list(_named(block.body, is_upwards=_are_events_upwards(block)))


def _are_events_upwards(block: Block) -> bool:
    """Whether "arr" and "dep" are those of trains that are read from the bottom."""
    strip = block.strip
    events = [line.event for line in block.body if line.event]
    if not events or not (strip.has_events_twice or events[0] == "arrives"):
        return False
    is_left = (strip.events_at or strip.stations_at) < strip.stations_at
    beside = [at for at in strip.timed if (at < strip.stations_at) == is_left] or strip.timed
    return sum(block.grid.trend((line.number, at) for line in block.body) for at in beside) < 0


def _named(body: Sequence[PrintedLine], *, is_upwards: bool) -> Iterator[PrintedLine]:
    """A station with an arrival and a departure line is often named on only one of them."""
    pair = ("departs", "arrives") if is_upwards else ("arrives", "departs")
    for at, line in enumerate(body):
        above, below = body[max(at - 1, 0)], body[min(at + 1, len(body) - 1)]
        if line.label:
            yield line
        elif (line.event, below.event) == pair and below.label:
            yield replace(line, label=below.label)
        else:
            yield replace(line, label=above.label)


def _lines(grid: Grid, strip: Strip) -> list[PrintedLine]:
    lines: list[PrintedLine] = []
    for number, whole in grid.lines.items():
        if not (cells := {at: text for at, text in whole.items() if at in strip.columns}):
            continue
        label = " ".join(cells.pop(strip.stations_at, "").split())
        mark = cells.get(strip.events_at or 0, "")
        event = event_of(mark, is_expected=True)
        if mark in DITTO:
            event = next((line.event for line in reversed(lines) if line.event), None)
        caption = None if event else caption_of(label)
        if event:
            del cells[strip.events_at or 0]
        elif not caption:
            label, event = split_label(label)
            margin = (text for at, text in cells.items() if at not in strip.timed)
            caption = None if label else next(filter(None, map(caption_of, margin)), None)
        kinds = {grid.notation.read(text).kind for at, text in cells.items() if at in strip.timed}
        follows_times = bool(lines) and lines[-1].kind == "times" and lines[-1].number == number - 1
        may_be_numbers = grid.notation.form != "08:05" and not (label or event or follows_times)
        line = PrintedLine(number, "text", "" if label in DITTO else label, event, caption, cells)
        if label and not (event or caption) and _are_platforms(grid, strip, line):
            line = replace(line, kind="heading", caption="other")
        elif kinds & {"time", "fault"} and not caption and not may_be_numbers:
            line = replace(line, kind="times" if "time" in kinds or label else "heading")
        elif event and not caption:
            line = replace(line, kind="station")
        elif kinds & {"words", "time", "fault"} or (caption and cells):
            line = replace(line, kind="heading")
        lines.append(line)
    stations = {line.label for line in lines if line.kind == "times"} - {""}
    return [
        replace(x, kind="station")
        if x.kind != "times" and x.label in stations and not x.caption
        else x
        for x in lines
    ]


def _are_platforms(grid: Grid, strip: Strip, line: PrintedLine) -> bool:
    """Whether a line has only small numbers, which make no sense as times where they stand."""
    texts = {at: text for at, text in line.cells.items() if at in strip.timed}
    if not all(map(_PLATFORM.fullmatch, texts.values())):
        return False
    if grid.notation.form == "08:05":
        return all(
            number in grid.lines and any(grid.entry(number, at).times for at in texts)
            for number in (line.number - 1, line.number + 1)
        )
    entries = {at: grid.notation.read(text) for at, text in texts.items() if text.isdigit()}
    if len(entries) < max(len(texts), _LEAST_PLATFORMS):
        return False
    if not all(entry.is_clipped for entry in entries.values()):
        return False
    around = [n for n in (line.number - 1, line.number + 1) if n in grid.lines]
    fitting = sum(
        any(
            (time - entry.times[0] + _FAR_MIN) % DAY_MIN < 2 * _FAR_MIN
            for number in around
            for time in grid.entry(number, at).times
        )
        for at, entry in entries.items()
    )
    # Trains that are hours between stations still keep their distance from each other.
    is_repeating = len(set(texts.values())) < len(texts)
    return 2 * fitting < len(entries) and (is_repeating or grid.notation.form == "0805")


def _line_of_numbers(
    gap: Sequence[PrintedLine], below: PrintedLine, strip: Strip, *, is_first: bool
) -> PrintedLine | None:
    """Of the lines above some times, the one that names their trains."""
    used = [at for at in below.cells if at in strip.timed]
    fitness = {}
    for at, line in enumerate(gap):
        names = [text for c, text in line.cells.items() if c in strip.timed and not event_of(text)]
        if line.kind != "heading" or line.caption not in (None, "train", "station") or not names:
            continue
        numbered = sum(any(map(str.isdigit, name)) for name in names)
        # A train may have a column for arrivals and another for departures.
        covers = 2 * sum(c in line.cells or c - 1 in line.cells for c in used) > len(used)
        is_apart = is_first or line.number < below.number - 1 or len(names) > 1
        if line.caption or (covers and is_apart and 2 * numbered > len(names)):
            fitness[at] = line.caption == "train", numbered, len(set(names))
    return gap[max(fitness, key=fitness.__getitem__)] if fitness else None


def _starts_again(block: Block, gap: Sequence[PrintedLine], line: PrintedLine) -> bool:
    """Whether a station that the block has had comes again after a break."""
    is_break = line.number > block.body[-1].number + 1 and all(x.kind != "station" for x in gap)
    is_same_call = line.label == block.body[-1].label and block.body[-1].event == "arrives"
    if is_same_call and len(gap) == line.number - block.body[-1].number - 1:
        return False
    return is_break and bool(line.label) and any(x.label == line.label for x in block.body)


def _end_of_footer(block: Block, gap: Sequence[PrintedLine], start: PrintedLine) -> int:
    """How many of the lines between two blocks belong to the upper one."""
    above = [line for line in gap if line.number < start.number]
    numbers = [block.body[-1].number, *(line.number for line in above), start.number]
    breaks = [at for at, (one, other) in enumerate(pairwise(numbers)) if other > one + 1]
    own = [at for at, x in enumerate(above, 1) if x.kind == "station" or x.caption == "next"]
    return max(breaks[:1] + own, default=0)
