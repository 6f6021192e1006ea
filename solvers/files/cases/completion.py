"""Making the ids and tables that a case may leave out."""

from collections import defaultdict
from collections.abc import Container, Iterable
from itertools import chain, count

from solvers.files.problem_log import ProblemLog
from solvers.files.tables.rows import Row, Tables
from solvers.railway import Problem

_PLAIN_TYPE = "train"


def imply_tables(tables: Tables, log: ProblemLog) -> None:
    """Make absent stations from the segments' ends, and absent types from the trains."""
    for table, source, columns, what in (
        ("stations", "segments", ("from", "to"), "the segments' ends"),
        ("train_types", "trains", ("type",), "the trains' types"),
    ):
        if tables[table] or table in log.unread or not tables[source]:
            continue
        named_in = {r.values[c]: r for r in tables[source] for c in columns if c in r.values}
        if not named_in:
            continue
        tables[table] = [Row(row.layout, row.number, {"id": n}) for n, row in named_in.items()]
        cause = f"There are no {table}, so plain ones are made from {what}: {len(named_in):,}."
        log.notes.append(Problem(cause, f"Add a {table} table to describe them."))
    if "segments" in log.unread and not tables["stations"]:
        log.unread.add("stations")


def calls_by_train(timetable: Iterable[Row]) -> dict[str, list[Row]]:
    """Each train's rows, in the order in which they are listed."""
    calls = defaultdict(list)
    for row in timetable:
        if "train" in row.values:
            calls[row.values["train"]].append(row)
    return calls


def imply_trains(tables: Tables, stations: Container[str], log: ProblemLog) -> None:
    """Make absent trains from the timetable, each from its first call to its last."""
    if tables["trains"] or "trains" in log.unread:
        return
    calls = calls_by_train(tables["timetable"])
    for name, rows in calls.items():
        ends = {"origin": rows[0], "destination": rows[-1]}
        known = {
            c: s for c, row in ends.items() if (s := row.values.get("station", "")) in stations
        }
        # A call at an unknown station is told as the timetable's fault alone.
        faulty = frozenset(ends.keys() - known.keys())
        tables["trains"].append(Row(rows[0].layout, rows[0].number, {"id": name, **known}, faulty))
    if calls:
        cause = f"There are no trains, so they are made from the timetable: {len(calls):,}."
        log.notes.append(Problem(cause, "Add a trains table to give their types and routes."))


def give_plain_type(tables: Tables, log: ProblemLog) -> None:
    """Give trains that have no column for it the case's only type, or else a plain one."""
    if not (trains := [row for row in tables["trains"] if "type" not in row.layout.positions]):
        return
    known = [row.values.get("id", "") for row in tables["train_types"]]
    kind = known[0] if len(known) == 1 and known[0] else _PLAIN_TYPE
    if kind not in known:
        tables["train_types"].append(Row(trains[0].layout, trains[0].number, {"id": kind}))
    for row in trains:
        row.values["type"] = kind
    cause = f'The trains have no type, so all are given the type "{kind}".'
    log.notes.append(Problem(cause, "Add a type column to the trains to tell them apart."))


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
