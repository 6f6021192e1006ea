"""From the columns of all blocks to the trains of one day, each with an id of its own."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from math import inf

from solvers.files.printed.days import EVERY_DAY
from solvers.files.printed.grid import Findings, Remark
from solvers.files.printed.trains import Listing, PrintedCall, PrintedTrain
from solvers.files.printed.words import is_bus
from solvers.files.tables.weekdays import WEEKDAYS
from solvers.railway.times import DAY_MIN, format_clock

_CANCELLED = Remark("Cancelled trains are left out", "Remove the word if they run.")
_BUSES = Remark("Buses are left out", "Give them another type if they are trains.")
_TOO_SHORT = Remark(
    "These trains are at fewer than two of the stations, and are left out",
    "Add the stations that they go on to.",
)
_REPEATED = Remark("Trains that are printed again are read once", "Check that they are the same.")
_JOINED = Remark(
    "These trains go on from another column with the same number, and are joined to it",
    "Give each its own number if they are two.",
)
_RENAMED = Remark(
    "Trains that share a number are told apart by the time at which they start",
    "Give each its own number, or a row of Days if they run on different days.",
)
_UNNUMBERED = Remark(
    "Trains with no number are called after their start",
    "Add a row labelled Train with their numbers.",
)
_NOT_FORMED = Remark(
    "These next workings are not trains that start where the set arrives, and are not used",
    "Add the timetable of the other direction, or check the numbers.",
)
_LONGEST_WAIT_MIN = 120


def day_of_case(listings: Sequence[Listing], wanted: date | None) -> int | None:
    """The day of the week that is wanted, or on which most run. None if no train has days."""
    days = [train.days for listing in listings for train in listing.trains]
    if all(own == EVERY_DAY for own in days):
        return None
    counts = Counter(day for own in days for day in own)
    return wanted.weekday() if wanted else max(sorted(counts), key=counts.__getitem__)


def keep_running_trains(listings: Sequence[Listing], day: int, findings: Findings) -> None:
    """Keep what has times and runs on rails on that day of the week."""
    other_days = Remark(
        f"The case is a {WEEKDAYS[day]}, and trains of other days are left out",
        "Choose another day in the import's preview, or with turnout import --date.",
    )

    def objection(train: PrintedTrain) -> Remark | None:
        if train.is_cancelled:
            return _CANCELLED
        if is_bus(train.type) or is_bus(train.number):
            return _BUSES
        if day not in train.days:
            return other_days
        return None if train.times else _TOO_SHORT

    for listing in listings:
        objections = {train: objection(train) for train in listing.trains}
        listing.trains = [train for train, remark in objections.items() if not remark]
        for train, remark in objections.items():
            if remark:
                findings.note(remark, train.label, train.place)


def distinct_trains(columns: Sequence[PrintedTrain], findings: Findings) -> dict[str, PrintedTrain]:
    """The trains by id, with those joined that are printed in several pieces."""
    by_number: dict[str, list[PrintedTrain]] = defaultdict(list)
    for column in columns:
        pieces = by_number[column.number]
        whole = column
        while column.number and (both := _merged_with_one_of(pieces, whole, findings)):
            whole = both
        pieces.append(whole)
    trains: dict[str, PrintedTrain] = {}
    for number, pieces in by_number.items():
        for piece in (piece for piece in pieces if len(piece.calls) < 2):
            findings.note(_TOO_SHORT, piece.label, piece.place)
        alike = [piece for piece in pieces if len(piece.calls) > 1]
        for train in alike:
            name = number
            if not number or len(alike) > 1:
                start = format_clock(train.times[0].minutes)
                name = f"{number or train.calls[0].station.name} {start}"
                while name in trains or name in by_number:
                    name += "'"
                findings.note(_RENAMED if number else _UNNUMBERED, name, train.place)
            trains[name] = train
    _drop_impossible_workings(trains, findings)
    return trains


def _merged_with_one_of(
    pieces: list[PrintedTrain], column: PrintedTrain, findings: Findings
) -> PrintedTrain | None:
    """The column together with an earlier piece of its train, which is taken off the list."""
    for piece in pieces:
        for first, second in ((piece, column), (column, piece)):
            if calls := _continued(first.calls, second.calls):
                is_same = len(calls) == max(len(first.calls), len(second.calls))
                findings.note(_REPEATED if is_same else _JOINED, column.label, column.place)
                pieces.remove(piece)
                return replace(piece, calls=calls, next=second.next or first.next)
    return None


def _continued(first: list[PrintedCall], second: list[PrintedCall]) -> list[PrintedCall] | None:
    """The calls of both, if the second piece goes on from the first, or repeats some of it."""
    names = [call.station.name for call in first]
    if second[0].station.name not in names:
        is_beyond = all(call.station.name not in names for call in second)
        is_soon = _minutes_between(first[-1], second[0]) <= _LONGEST_WAIT_MIN
        return first + second if is_beyond and is_soon else None
    start = names.index(second[0].station.name)
    shared = list(zip(first[start:], second, strict=False))
    rest = second[len(shared) :]
    if any(a.station.name != b.station.name for a, b in shared):
        return None
    if any(call.station.name in names for call in rest):
        return None
    waits = [_minutes_between(a, b) for a, b in shared if a.times and b.times]
    if not waits or any(waits[:-1]) or waits[-1] > (_LONGEST_WAIT_MIN if rest else 0):
        return None
    if not rest:
        return first
    ends, goes_on = shared[-1]
    times = [*ends.times[:1], *goes_on.times[-1:]]
    if ends.station.km != goes_on.station.km:
        # Each block counts its kilometres from a start of its own.
        return [*first, replace(goes_on, times=times[-1:]), *rest]
    return [*first[:-1], replace(ends, times=times), *rest]


def _minutes_between(one: PrintedCall, other: PrintedCall) -> float:
    if not (one.times and other.times):
        return inf
    return (other.times[-1].minutes - one.times[-1].minutes) % DAY_MIN


def _drop_impossible_workings(trains: dict[str, PrintedTrain], findings: Findings) -> None:
    formed = set()
    for train in (train for train in trains.values() if train.next):
        following = trains.get(train.next, train)
        starts_there = following.calls[0].station.name == train.calls[-1].station.name
        if following is train or not starts_there or train.next in formed:
            findings.note(_NOT_FORMED, f"{train.next} after {train.label}", train.place)
            train.next = ""
        formed.add(train.next)
