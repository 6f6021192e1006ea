"""Counts that are stamped in UTC or with an offset from it, put on the local clock."""

import re
from collections.abc import Iterable, Sequence
from datetime import UTC, timedelta, timezone, tzinfo

from solvers.files.counts.calendar import TimedRow
from solvers.files.counts.columns import CountColumns, count_columns
from solvers.files.problem_log import ProblemLog
from solvers.files.tables.cells import narrowed
from solvers.files.tables.layout import Layout
from solvers.files.time_zones import named_zone
from solvers.railway import Problem

_STAMP = re.compile(
    r"\d[:h]\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)? ?"
    r"(?P<zone>z|utc|gmt|(?:utc|gmt)?(?P<sign>[+-])(?P<hours>[01]\d|2[0-3])(?::?(?P<minutes>[0-5]\d))?)$"
)
_ISO_CLOCK = re.compile(r"\dt\d|:\d\d:\d\d")
_UTC_HEADING = re.compile(r"(?<![a-z])(?:utc|gmt)(?![a-z]| ?[+-])", re.IGNORECASE)
_CLOCK_CHANGE_MIN = 60


def has_zones(layout: Layout) -> bool:
    """Whether the first rows of a sheet of counts say how far their times are from UTC."""
    rows = [cells for number, cells in layout.sheet.head() if number >= layout.body_row]
    return any(offset is not None for offset in _offsets_min(layout, count_columns(layout), rows))


def to_local_clock(
    stamps: Sequence[TimedRow], layout: Layout, columns: CountColumns, zone: str, log: ProblemLog
) -> None:
    """Move the rows that have an offset to the clock of `zone`. With none, say what that risks."""
    offsets = _offsets_min(layout, columns, [stamp.cells for stamp in stamps])
    zoned = [(s, offset) for s, offset in zip(stamps, offsets, strict=True) if offset is not None]
    # Stamps that are all at midnight stand for whole days, which no zone moves.
    if not any(stamp.start.hour or stamp.start.minute for stamp, _ in zoned):
        return
    source, first_row = layout.sheet.source, zoned[0][0].number
    if local := named_zone(zone, "settings"):
        if moved := sum(_move(stamp, offset, local) for stamp, offset in zoned):
            cause = f"Times are moved to the local clock of {local}: {moved:,} rows."
            remedy = "Give another time zone if the line is not in that one."
            log.notes.append(Problem(cause, remedy, source, first_row))
    elif not _follow_a_local_clock(distinct := {offset for _, offset in zoned}):
        cause = (
            f"Times in {' and '.join(map(_in_words, sorted(distinct)))} are taken as written: "
            f"{len(zoned):,} rows. If the line's own clock differs, or changes in summer, "
            "peaks will be forecast at the wrong hour."
        )
        remedy = (
            "Give its time zone, such as Europe/Berlin, with --time-zone, the setting time_zone, "
            "or the Time zone field when importing on the page."
        )
        log.notes.append(Problem(cause, remedy, source, first_row))


def _offsets_min(
    layout: Layout, columns: CountColumns, rows: Sequence[Sequence[str]]
) -> list[int | None]:
    """How far each row's time is ahead of UTC, by its cell or its heading. None if neither says."""
    places = [at for at in (*columns.date[:1], columns.clock) if at is not None]
    is_utc = any(_UTC_HEADING.search(layout.headings[at]) for at in places)
    offsets: list[int | None] = [0 if is_utc else None] * len(rows)
    for at in places:
        texts = [cells[at] if at < len(cells) else "" for cells in rows]
        found = {text: m for text in set(texts) if (m := _STAMP.search(narrowed(text).lower()))}
        if not _are_ranges(found.values()):
            offsets = [
                _offset_min(found[text]) if text in found else offset
                for text, offset in zip(texts, offsets, strict=True)
            ]
    return offsets


def _are_ranges(stamps: Iterable[re.Match[str]]) -> bool:
    """Whether cells like 08:00-09:00 are intervals, whose ends move with their starts."""
    starts, ends = set(), set()
    for stamp in stamps:
        if not stamp["zone"].startswith("-") or _ISO_CLOCK.search(stamp.string):
            return False
        starts.add(stamp.string[: stamp.start("zone")].split()[-1])
        ends.add(stamp["zone"])
    # A local clock has an offset for winter and one for summer.
    return len(ends) > 2 or len(starts) <= len(ends)


def _offset_min(stamp: re.Match[str]) -> int:
    minutes = 60 * int(stamp["hours"] or 0) + int(stamp["minutes"] or 0)
    return -minutes if stamp["sign"] == "-" else minutes


def _move(stamp: TimedRow, offset_min: int, zone: tzinfo) -> bool:
    """Put a row on the zone's clock, and tell whether that changed its time."""
    written = stamp.start
    try:
        instant = (written - timedelta(minutes=offset_min)).replace(tzinfo=UTC)
        stamp.date, stamp.clock_min = instant.astimezone(zone).replace(tzinfo=None, fold=0), 0
    except OverflowError:
        return False  # A placeholder such as the year 1, which a forecast leaves out.
    return stamp.date != written


def _follow_a_local_clock(offsets_min: set[int]) -> bool:
    """Whether they change as a clock does in summer, so that the times as written are local."""
    return len(offsets_min) == 2 and max(offsets_min) - min(offsets_min) <= _CLOCK_CHANGE_MIN


def _in_words(offset_min: int) -> str:
    return str(timezone(timedelta(minutes=offset_min)))
