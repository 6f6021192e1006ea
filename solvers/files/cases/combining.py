"""One network from several sheets, as registers publish it: by region, with speeds apart."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from solvers.files.cases.call_order import in_sequence
from solvers.files.cases.recognition import LIMITS
from solvers.files.problem_log import ProblemLog
from solvers.files.schema.sheet_records import DISPATCH_COLUMNS
from solvers.files.tables.rows import Row
from solvers.railway import Problem

# Two lists of trains or closures may as well be alternatives as parts of a whole.
_COMBINABLE = ("stations", "segments")


def combine(table: str, parts: Sequence[Sequence[Row]], log: ProblemLog) -> list[Row]:
    """The rows of a table's sheets together, provided that they are parts and not versions."""
    rows: list[Row] = []
    for part in filter(None, parts):
        if not rows:
            rows.extend(part)
            continue
        earlier = {_identity(row): row for row in rows}
        shared = [(earlier[_identity(row)], row) for row in part if _identity(row) in earlier]
        if why := _obstacle(table, shared, min(len(rows), len(part))):
            other = (shared[0][0] if shared else rows[0]).layout.sheet.source
            cause = f"This and {other} are both the {table} table, and cannot be combined: {why}."
            remedy = "Keep one of them, or merge them into one."
            log.give_up_on(table, [Problem(cause, remedy, part[0].layout.sheet.source)])
            continue
        rows.extend(row for row in part if _identity(row) not in earlier)
        if shared:
            first, again = shared[0]
            cause = (
                f"Rows that {first.layout.sheet.source} has too are taken from there: "
                f"{len(shared):,}, starting with this one."
            )
            log.notes.append(again.problem("", cause, "Check that they are the same places."))
    return in_sequence(rows) if table == "timetable" else rows


def _identity(row: Row) -> Hashable:
    return row.values.get("id") or row.values.get("name") or _ends(row)


def _obstacle(table: str, shared: Sequence[tuple[Row, Row]], smaller: int) -> str | None:
    if table not in _COMBINABLE:
        return "only stations and segments may come in parts"
    for first, again in shared:
        # A border station has a name in each language, and each railway counts its own tracks.
        free = {"name", "from", "to", *DISPATCH_COLUMNS[first.layout.record]}
        for column in sorted((first.values.keys() & again.values.keys()) - free):
            if first.values[column] != again.values[column]:
                return f"row {again.number} here and row {first.number} there differ in {column}"
        if _ends(first) != _ends(again):
            return f"row {again.number} here and row {first.number} there join other stations"
    return "they have mostly the same rows" if len(shared) > smaller / 2 else None


def _ends(row: Row) -> frozenset[str | None]:
    return frozenset((row.values.get("from"), row.values.get("to")))


def add_limits(segments: Sequence[Row], limits: Sequence[Row], log: ProblemLog) -> None:
    """Fill the segments' blank limits from a sheet that lists them by pair of stations."""
    given = defaultdict(set)
    for row in limits:
        for column in LIMITS:
            value = row.values.get(column)
            if value is not None and value < 0:
                row.reject(column, f"{value:g} is negative.", "Enter 0 or more.", log)
            # Registers write 0 for a speed or a weight that they do not know.
            elif value or (value == 0 and column == "capacity"):
                given[_ends(row), column].add(value)
    for segment in segments:
        for column in LIMITS:
            if values := given.get((_ends(segment), column)):
                segment.values.setdefault(column, min(values))
    joined = set(map(_ends, segments))
    unused = sum(_ends(row) not in joined for row in limits)
    several = sum(len(values) > 1 for values in given.values())
    for count, cause in (
        (unused, "Rows that match no segment are ignored"),
        (several, "Pairs of stations with several values take the lowest"),
    ):
        if count:
            remedy = "To set each segment's own, add the column to the segments table."
            log.notes.append(Problem(f"{cause}: {count:,}.", remedy, limits[0].layout.sheet.source))
