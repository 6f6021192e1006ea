"""Finding the columns that list stations. Each starts a strip of the sheet, beside the last."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from solvers.files.printed.grid import Grid
from solvers.files.printed.words import DITTO, caption_of, event_of

_LEAST_NAMED = 0.6
"""The share of a strip's lines with times that its column of stations must name."""


@dataclass(frozen=True)
class Strip:
    """Columns that share their stations."""

    columns: range
    stations_at: int
    events_at: int | None
    """The column that says "arr" and "dep", if there is one."""
    timed: Collection[int]
    """The columns that have times."""
    has_events_twice: bool
    """Whether the trains on each side of the stations have their own "arr" and "dep"."""


def find_strips(grid: Grid) -> list[Strip]:
    """From left to right. There are none if no column names the lines that have times."""
    columns = grid.transposed().lines
    timed = _timed_lines(grid, columns)
    any_timed = set().union(*timed.values())
    margins = {
        at: {line: text for line, text in cells.items() if line in any_timed}
        for at, cells in columns.items()
        if at not in timed
    }
    events = [at for at, cells in margins.items() if _are_events(list(cells.values()))]
    with_event = {line for at in events for line in margins[at]}

    def fitness(at: int, served: Collection[int]) -> tuple[bool, bool] | None:
        captions = {caption_of(text) for n, text in columns[at].items() if n not in any_timed}
        is_headed = "station" in captions
        lines = set().union(*(timed[column] for column in served))
        names = {n: text for n, text in margins[at].items() if n in lines}
        if not is_headed:
            names = {n: text for n, text in names.items() if _is_name(grid, text)}
        is_named = len(names.keys() | (with_event & lines)) >= _LEAST_NAMED * len(lines)
        is_named |= is_headed or 2 * len(names) >= len(lines) > len(set(names.values())) > 2
        if at in events or len(set(names.values())) < 2 or not is_named:
            return None
        return is_headed, "other" not in captions

    # Margins with no times between them compete for the times on their right.
    starts: list[int] = []
    served: list[int] = []
    rivals: list[int] = []
    for at in [*sorted(columns, reverse=True), 0]:
        if at in margins:
            rivals.append(at)
            continue
        fits = {c: fit for c in reversed(rivals) if served and (fit := fitness(c, served))}
        if fits:
            starts.insert(0, max(fits, key=fits.__getitem__))
            served = []
        served, rivals = [*served, at], []
    starts = starts or [at for at in margins if timed and fitness(at, timed)][:1]

    lefts = [1, *(max(c for c in timed if c < start) + 1 for start in starts[1:])]
    strips = []
    for start, left, right in zip(starts, lefts, [*lefts[1:], max(columns) + 1], strict=False):
        span = range(left, right)
        own = [c for c in events if c in span]
        beside = min(own, key=lambda c: abs(c - start), default=None)
        is_twice = len({c < start for c in own}) > 1
        strips.append(Strip(span, start, beside, {at for at in timed if at in span}, is_twice))
    return strips


def _timed_lines(grid: Grid, columns: Mapping[int, Mapping[int, str]]) -> dict[int, set[int]]:
    """For each column with times, the lines on which it has them."""
    timed: dict[int, set[int]] = defaultdict(set)
    clipped: dict[int, set[int]] = defaultdict(set)
    # Without a colon, only its caption tells a train's number or a distance from a time.
    is_bare = grid.notation.form != "08:05"
    measures = {
        at
        for at, cells in columns.items()
        if is_bare and any(caption_of(text) in ("km", "mi", "day") for text in cells.values())
    }
    for line, cells in grid.lines.items():
        if is_bare and any(map(caption_of, cells.values())):
            continue
        for at, text in cells.items():
            entry = grid.notation.read(text)
            if entry.times and at not in measures:
                (clipped if entry.is_clipped else timed)[at].add(line)
    if timed and grid.notation.form == "8.05":
        # A spreadsheet shows 6.00, 6.10 and 6.20 as 6, 6.1 and 6.2, which may be all a train has.
        named = {n for n, cells in grid.lines.items() if any(map(_has_letters, cells.values()))}
        leftmost = min(timed)
        for at, lines in clipped.items():
            top = min(columns[at])
            is_numbered = top not in lines and any(map(str.isdigit, columns[at][top]))
            is_beside = at > leftmost or at + 1 in timed
            if at in timed or (is_numbered and is_beside and len(lines & named) > 1):
                timed[at] |= lines & named
    return dict(timed)


def _are_events(texts: list[str]) -> bool:
    """Two stations may be called A and D, but would not be listed again and again."""
    texts = [text for text in texts if text not in DITTO]
    is_expected = len(set(texts)) < len(texts)
    return bool(texts) and all(event_of(text, is_expected=is_expected) for text in texts)


def _is_name(grid: Grid, text: str) -> bool:
    return _has_letters(text) and (len(text) == 1 or not grid.notation.read(text).times)


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))
