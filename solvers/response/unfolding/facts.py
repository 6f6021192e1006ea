"""The facts of an incident in words, with names and no ids."""

from math import isfinite

from solvers.railway import Case, Closure, LateTrain, Restriction, Scenario
from solvers.railway.times import clock
from solvers.words import counted

Fact = Closure | Restriction | LateTrain


def facts_of(case: Case, scenario: Scenario) -> list[Fact]:
    return [
        *scenario.closures_in(case),
        *scenario.restrictions_in(case),
        *scenario.late_trains_in(case),
    ]


def subject_of(case: Case, fact: Fact) -> str:
    """The place or the train. One that the case lacks goes by its id."""
    if isinstance(fact, LateTrain):
        return fact.train
    if fact.segment in case.segment:
        return case.segment_label(fact.segment or "")
    return fact.segment or f"{_station(case, fact.station)} station"


def state_of(case: Case, fact: Fact) -> str:
    """Such as "has one track from 09:40 until 10:10". Its subject goes before it."""
    if isinstance(fact, LateTrain):
        return _lateness(case, fact)
    if isinstance(fact, Closure):
        state = f"takes only {counted(fact.capacity, 'train')}" if fact.capacity else "is closed"
    else:
        tracks = "one track" if fact.tracks == 1 else f"{fact.tracks} tracks"
        states = (
            fact.tracks and f"has {tracks}",
            fact.speed_kmh and f"is limited to {fact.speed_kmh:g} km/h",
        )
        state = " and ".join(words for words in states if words)
    ends = zip(("from", "until"), fact.span, strict=True)
    state += "".join(f" {word} {clock(time)}" for word, time in ends if isfinite(time))
    return f"{state} ({fact.cause})" if isinstance(fact, Closure) and fact.cause else state


def fact_words(case: Case, fact: Fact) -> str:
    return f"{subject_of(case, fact)} {state_of(case, fact)}"


def _lateness(case: Case, late: LateTrain) -> str:
    origin = case.train[late.train].origin if late.train in case.train else None
    place, minutes = (
        _station(case, late.station or origin) or "its origin",
        f"{late.delay_min:.0f} min",
    )
    return {
        "late": f"is {minutes} late at {place}",
        "failed": f"has failed beyond {place}, and loses {minutes}",
        "trapped": f"is trapped beyond {place}",
        "cancelled": "is cancelled",
    }[late.state]


def _station(case: Case, name: str | None) -> str | None:
    return case.station[name].label if name and name in case.station else name
