"""Lines that are given as a list of stations with their kilometre posts."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from solvers.files.problem_log import ProblemLog
from solvers.files.tables.rows import Row, Tables


def posted_lines(tables: Tables, log: ProblemLog) -> list[list[Row]]:
    """The stations of each line in order, as rows with `station` and `km`.

    A junction may be listed once for each of its lines. The stations table keeps its first row.
    """
    by_name: dict[str, list[Row]] = defaultdict(list)
    for row in tables["stations"]:
        if {"id", "km"} <= row.values.keys():
            post = {"station": row.values["id"], "km": row.values["km"]}
            by_name[row.values.get("line", "")].append(replace(row, values=post))
    if by_name or any("line" in row.values for row in tables["stations"]):
        _drop_repeats(tables)
    if not by_name:
        return []
    lines = []
    for name, rows in by_name.items():
        stretches = _stretches(rows)
        if len(stretches) > 1 and _has_repeats(rows):
            lines += stretches
        elif len(stretches) == 1:
            lines.append(rows)
        elif name or not tables["timetable"]:
            # Posts in no order may be those of several lines, which a timetable can tell apart.
            lines.append(sorted(rows, key=lambda row: row.values["km"]))
    if unposted := [row for row in tables["stations"] if "km" not in {*row.values, *row.faulty}]:
        cause = f"Stations with no kilometre post are on none of these lines: {len(unposted):,}."
        log.notes.append(unposted[0].problem("km", cause, "Give each its post."))
    return [line for line in lines if len(line) > 1]


def _stretches(rows: Sequence[Row]) -> list[list[Row]]:
    """The rows in parts. A new one starts where the posts turn round, or a station comes again."""
    parts: list[list[Row]] = [[rows[0]]]
    stations = {rows[0].values["station"]}
    for row in rows[1:]:
        first, last = parts[-1][0].values["km"], parts[-1][-1].values["km"]
        if (last - first) * (row.values["km"] - last) < 0 or row.values["station"] in stations:
            parts.append([])
            stations.clear()
        parts[-1].append(row)
        stations.add(row.values["station"])
    return parts


def _has_repeats(rows: Sequence[Row]) -> bool:
    """Whether a station comes twice, or the count starts twice, as it does on several lines."""
    stations = {row.values["station"] for row in rows}
    return len(stations) < len(rows) or sum(row.values["km"] == 0 for row in rows) > 1


def _drop_repeats(tables: Tables) -> None:
    """Keep one row of a station that is listed again with nothing changed but its post and line."""
    first: dict[str, Row] = {}
    kept = []
    for row in tables["stations"]:
        earlier = first.setdefault(row.values.get("id", ""), row)
        shared = (earlier.values.keys() & row.values.keys()) - {"km", "line"}
        if earlier is row or any(earlier.values[c] != row.values[c] for c in shared):
            kept.append(row)
        else:
            earlier.values = row.values | earlier.values
    tables["stations"] = kept
