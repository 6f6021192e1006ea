"""Lists of links that give each line twice, once for each direction."""

from collections import defaultdict
from collections.abc import Sequence
from math import isclose

from solvers.files.cases.recognition import LIMITS
from solvers.files.problem_log import ProblemLog
from solvers.files.schema.columns import columns_of
from solvers.files.tables.rows import Row, Tables
from solvers.railway.validation import TABLES

_LENGTH_TOLERANCE, _LENGTH_TOLERANCE_KM = 0.05, 0.3
_TOLERANCE_IN_SUCH_A_LIST = 0.25
"""Once the list is known to give each line twice, a pair's lengths may differ by this share."""
_MAY_DIFFER = {"id", "from", "to", "length_km", "shape", *LIMITS}


def merge_directions(tables: Tables, log: ProblemLog) -> None:
    """Make one segment of A to B and B to A, where that is how most of the links are listed.

    A few such pairs among others are parallel lines, and so are any that other tables tell apart.
    """
    rows = [
        row
        for row in tables["segments"]
        if not (row.layout.sheet.is_own or row.faulty or row.values.get("one_way"))
        and {"from", "to", "length_km"} <= row.values.keys()
    ]
    if not (pairs := _mirrored(rows, _LENGTH_TOLERANCE)):
        return
    links = {frozenset((row.values["from"], row.values["to"])) for row in rows}
    first, second = pairs[0]
    # One pair alone shows no habit, unless nothing at all tells its rows apart.
    is_lone = len(pairs) == 1 and ("id" in first.layout.positions or _limits_differ(first, second))
    named = _segments_named(tables)
    is_named = not named.isdisjoint(back.values["id"] for _, back in pairs)
    if 2 * len(pairs) <= len(links) or is_lone or is_named:
        if 2 * len(pairs) >= len(links):
            cause = f"Links listed once each way are kept as two lines: {len(pairs):,}."
            remedy = "If they are one line, delete one row of each pair, or mark both one_way."
            log.notes.append(second.problem("", cause, remedy))
        return
    loose = _mirrored(_unpaired(rows, pairs), _TOLERANCE_IN_SUCH_A_LIST)
    pairs += [(there, back) for there, back in loose if back.values["id"] not in named]
    _note_kept_apart(_unpaired(rows, pairs), log)
    for there, back in pairs:
        for column in back.values.keys() & LIMITS:
            limit = back.values[column]
            there.values[column] = min(limit, there.values.get(column, limit))
    merged = {id(back) for _, back in pairs}
    tables["segments"] = [row for row in tables["segments"] if id(row) not in merged]
    cause = f"Links listed once each way are taken as one line: {len(pairs):,}, from this row on."
    remedy = "If they are separate lines, list both in the same direction, or mark them one_way."
    log.notes.append(second.problem("", cause, remedy))


def _unpaired(rows: Sequence[Row], pairs: Sequence[tuple[Row, Row]]) -> list[Row]:
    paired = {id(row) for pair in pairs for row in pair}
    return [row for row in rows if id(row) not in paired]


def _note_kept_apart(rows: Sequence[Row], log: ProblemLog) -> None:
    ends = {(row.values["from"], row.values["to"]): row for row in rows}
    if apart := [row for (start, end), row in ends.items() if start < end and (end, start) in ends]:
        cause = f"Links that differ too much each way are kept as two lines: {len(apart):,}."
        remedy = "If they are one line, make their rows alike, or mark both one_way."
        log.notes.append(apart[0].problem("", cause, remedy))


def _mirrored(rows: Sequence[Row], tolerance: float) -> list[tuple[Row, Row]]:
    """Each row with the later one that gives the same link the other way round."""
    waiting: dict[tuple[str, str], list[Row]] = defaultdict(list)
    pairs = []
    for row in rows:
        start, end = row.values["from"], row.values["to"]
        alike = (other for other in waiting[end, start] if _are_alike(other, row, tolerance))
        if twin := next(alike, None):
            waiting[end, start].remove(twin)
            pairs.append((twin, row))
        elif start != end:
            waiting[start, end].append(row)
    return pairs


def _are_alike(a: Row, b: Row, tolerance: float) -> bool:
    columns = (a.values.keys() | b.values.keys()) - _MAY_DIFFER
    return all(a.values.get(column) == b.values.get(column) for column in columns) and isclose(
        a.values["length_km"],
        b.values["length_km"],
        rel_tol=tolerance,
        abs_tol=_LENGTH_TOLERANCE_KM,
    )


def _limits_differ(a: Row, b: Row) -> bool:
    return any(a.values.get(column) != b.values.get(column) for column in (*LIMITS, "length_km"))


def _segments_named(tables: Tables) -> set[str]:
    """The ids of segments that other tables give."""
    named: set[str] = set()
    for table, record in TABLES.items():
        for column in (c.name for c in columns_of(record).values() if c.refers_to == "segments"):
            for value in (row.values.get(column, ()) for row in tables[table]):
                named.update([value] if isinstance(value, str) else value)
    return named
