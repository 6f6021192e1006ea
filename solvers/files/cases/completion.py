"""Making the ids and tables that a case may leave out."""

from itertools import chain, count

from solvers.files.report import Report
from solvers.files.tables.rows import Row, Tables
from solvers.railway import Problem


def imply_tables(tables: Tables, report: Report) -> None:
    """Make absent stations from the segments' ends, and absent types from the trains."""
    for table, source, columns, what in (
        ("stations", "segments", ("from", "to"), "the segments' ends"),
        ("train_types", "trains", ("type",), "the trains' types"),
    ):
        if tables[table] or table in report.unread or not tables[source]:
            continue
        named_in = {r.values[c]: r for r in tables[source] for c in columns if c in r.values}
        tables[table] = [Row(row.layout, row.number, {"id": n}) for n, row in named_in.items()]
        cause = f"There are no {table}, so plain ones are made from {what}: {len(named_in):,}."
        report.notes.append(Problem(cause, f"Add a {table} table to describe them."))
    if "segments" in report.unread and not tables["stations"]:
        report.unread.add("stations")


def make_station_ids(stations: list[Row]) -> None:
    """Let names serve as ids in a sheet that has no column for them."""
    for row in stations:
        if "id" not in row.layout.positions and "name" in row.values:
            row.values["id"] = row.values["name"]


def make_segment_ids(segments: list[Row]) -> None:
    """Call a segment that has no id "A-B", and further ones between those stations "A-B_2"."""
    taken = {row.values.get("id") for row in segments}
    for row in segments:
        if "id" not in row.values:
            ends = f"{row.values.get('from', '?')}-{row.values.get('to', '?')}"
            names = chain([ends], (f"{ends}_{number}" for number in count(2)))
            row.values["id"] = next(name for name in names if name not in taken)
            taken.add(row.values["id"])
