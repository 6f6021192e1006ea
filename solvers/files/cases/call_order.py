"""Timetables whose rows are sorted some other way, but number each train's calls."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from solvers.files.tables.rows import Row
from solvers.railway.times import DAY_MIN

_NUMBER = re.compile(r"\d+(?:\.\d+)?")


def in_sequence(timetable: list[Row]) -> list[Row]:
    """The rows, with each train's in the order of `sequence`, unless its times speak against it.

    They do where the column numbers the stations of the line, and the train runs the other way.
    """
    if not timetable or "sequence" not in timetable[0].layout.positions:
        return timetable
    places = defaultdict(list)
    for at, row in enumerate(timetable):
        places[row.values.get("train"), row.values.get("days")].append(at)
    ordered = list(timetable)
    for own in places.values():
        listed = [timetable[at] for at in own]
        texts = [row.values.get("sequence", "") for row in listed]
        if len(set(filter(_NUMBER.fullmatch, texts))) < len(texts):
            continue
        numbered = sorted(listed, key=lambda row: float(row.values["sequence"]))
        if _disorder(numbered) <= _disorder(listed):
            for at, row in zip(own, numbered, strict=True):
                ordered[at] = row
    return ordered


def _disorder(run: Sequence[Row]) -> tuple[bool, float]:
    """Whether the train would start where it only arrives, and how long it would take."""
    times = [row.values[c] for row in run for c in ("arrives", "departs") if c in row.values]
    first, last = run[0].values, run[-1].values
    is_backwards = "departs" not in first and "arrives" in first and "departs" in last
    return is_backwards, sum((later - time) % DAY_MIN for time, later in pairwise(times))
