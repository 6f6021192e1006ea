"""What became of a message's updates, in words."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from typing import Literal

from solvers.railway import Case
from solvers.words import counted

Unused = Literal[
    "unmatched",
    "added",
    "replaced",
    "other day",
    "repeated",
    "no times",
    "incredible",
    "stop",
    "skip",
    "part",
]

_WORDS: dict[Unused, tuple[str, str]] = {
    "unmatched": ("update", "Left out, as the case has no such train: {}."),
    "added": ("trip", "Left out, as added to the timetable: {}."),
    "replaced": ("trip", "Left out, as replaced by another run: {}."),
    "other day": ("update", "Left out, as meant for another day: {}."),
    "repeated": ("update", "Left out, as the same train has a later one: {}."),
    "no times": ("update", "Left out, for want of a time or a delay at a known stop: {}."),
    "incredible": ("update", "Left out, as over a day off the timetable: {}."),
    "stop": ("stop", "Left out, as not on the train's timetable: {}."),
    "skip": ("stop", "Skipped in the feed, but kept in the plan: {}."),
    "part": ("train", "Cancelled in the feed for only part of the way, so kept in the plan: {}."),
}


def tally_notes(total: int, matched: int, unused: Counter[Unused]) -> Iterator[str]:
    """How many updates found their train, and a sentence for each reason to leave some out."""
    if not total:
        yield "The feed has no trip updates at present."
        return
    yield f"Matched to trains: {matched:,} of {counted(total, 'update')}."
    for reason, (noun, sentence) in _WORDS.items():
        if unused[reason]:
            yield sentence.format(counted(unused[reason], noun))


def case_notes(case: Case, day: date) -> Iterator[str]:
    """What the case lacks for a sure match."""
    if (own := case.settings.service_day) and own != day:
        yield (
            f"The update is of {day:%A} {day}, but the case has the trains of {own:%A} {own}. "
            "They are taken to run on both days."
        )
    if not any(train.gtfs_trip for train in case.trains):
        yield "The trains have no gtfs_trip, so trips are matched to their ids."
    if not any(station.gtfs_stops for station in case.stations):
        yield "The stations have no gtfs_stops, so stops are matched to their ids."
