"""The cells of a printed timetable, and how each is to look."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Literal, NamedTuple

from solvers.files.printed.entries import PASSES, STOPS
from solvers.files.writing.printed_blocks import ColumnCall, LineBlock, TrainColumn
from solvers.files.writing.table import cell_text
from solvers.railway import Case
from solvers.railway.times import format_clock

Style = Literal["title", "heading", "about", "margin", "time", "changed", "lost", "key"]

MARGIN_COLUMNS = 3
"""The station, its kilometre, and "arr" or "dep"."""


class StyledCell(NamedTuple):
    """Text, and its part in the page."""

    text: str
    style: Style


@dataclass(frozen=True)
class Page:
    """One block, written out."""

    name: str
    head: Sequence[Sequence[StyledCell]]
    """The title, and the rows about the trains."""
    body: Sequence[Sequence[StyledCell]]
    key: str
    """What its marks mean."""

    @property
    def rows(self) -> list[Sequence[StyledCell]]:
        """All its rows, with an empty one before the key and after it."""
        key = [[StyledCell(self.key, "key")], []] if self.key else []
        return [*self.head, *self.body, [], *key]


def pages_of(case: Case, blocks: Sequence[LineBlock], title: str) -> list[Page]:
    """A page for each block. A station goes by its id where its name would not tell it apart."""
    uses = Counter(text for s in case.stations for text in {s.id.casefold(), s.label.casefold()})
    names = {s.id: s.label if uses[s.label.casefold()] == 1 else s.id for s in case.stations}
    return [_page(case, block, names, title) for block in blocks]


def _page(case: Case, block: LineBlock, names: dict[str, str], title: str) -> Page:
    name = f"{names[block.stations[0]]} to {names[block.stations[-1]]}"
    head = [[StyledCell(f"{title}: {name}", "title")], *_headings(case, block.columns)]
    placed = [dict(enumerate(c.calls, block.start_of(c) or 0)) for c in block.columns]
    kms = accumulate((case.segment[segment].length_km for segment in block.segments), initial=0.0)
    is_estimated = not {"segments", "segments.length_km"}.isdisjoint(case.settings.estimated)
    body = []
    for at, (station, km) in enumerate(zip(block.stations, kms, strict=True)):
        calls = [own.get(at) for own in placed]
        events = ["arr" if at == len(block.segments) else "dep"]
        if any(call and call.arrives != call.departs for call in calls):
            events = ["arr", "dep"]
        for event in events:
            post = "" if is_estimated else cell_text(round(km, 3))
            margin = (names[station], post, event) if event == events[0] else ("", "", event)
            times = (
                _time(column, call, event if len(events) > 1 else "")
                for column, call in zip(block.columns, calls, strict=True)
            )
            body.append([*(StyledCell(text, "margin") for text in margin), *times])
    if is_estimated:
        head[1][1] = StyledCell("", "heading")
    return Page(name, head, body, _key(body))


def _headings(case: Case, columns: Sequence[TrainColumn]) -> Iterator[list[StyledCell]]:
    numbers = ("Station", "km", "", *(" ".join(column.train.split()) for column in columns))
    yield [StyledCell(text, "heading") for text in numbers]
    trains = [case.train.get(column.train) for column in columns]
    for caption, texts in (
        ("Type", [train.type if train else "" for train in trains]),
        ("Forms", [column.next for column in columns]),
        ("Change", [column.change for column in columns]),
    ):
        if any(texts) and (caption != "Type" or set(texts) != {"train"}):
            yield [StyledCell(text, "about") for text in (caption, "", "", *texts)]


def _time(column: TrainColumn, call: ColumnCall | None, event: str) -> StyledCell:
    """`event` is blank where the station has one line for arrivals and departures."""
    style: Style = "lost" if call and call.is_lost else "changed" if column.change else "time"
    outer = {"arr": column.calls[0], "dep": column.calls[-1]}.get(event)
    if not call or (call is outer and call.arrives == call.departs):
        return StyledCell("", "changed" if column.change else "time")
    time = call.arrives if event == "arr" else call.departs
    if time is None or (call.is_lost and not call.stops):
        return StyledCell("" if call.is_lost else STOPS if call.stops else PASSES, style)
    text = format_clock(time)
    return StyledCell(f"[{text}]" if call.is_lost else text if call.stops else f"({text})", style)


def _key(body: Sequence[Sequence[StyledCell]]) -> str:
    marks = {cell.text[:1] for row in body for cell in row[MARGIN_COLUMNS:]}
    meanings = {
        PASSES: f"{PASSES} passes",
        STOPS: f"{STOPS} stops",
        "(": "( ) passing time",
        "[": "[ ] no longer calls",
    }
    used = [words for mark, words in meanings.items() if mark in marks]
    return f"Key:  {'    '.join(used)}" if used else ""
