"""An incident in words."""

from collections.abc import Sequence
from math import isfinite

from solvers.railway import Case, Closure, Scenario, clock
from solvers.response import end_of
from solvers.words import counted


def incident_lines(case: Case, scenario: Scenario) -> list[str]:
    """Each closure in a sentence or two. There are none if nothing is closed."""
    return [_closure_words(case, closure) for closure in scenario.closures_in(case)]


def _place(case: Case, closure: Closure) -> str:
    if closure.segment:
        return case.segment_label(closure.segment)
    return f"{case.station[closure.station or ''].label} station"


def _closure_words(case: Case, closure: Closure) -> str:
    state = f"takes only {counted(closure.capacity, 'train')}" if closure.capacity else "is closed"
    start, until = closure.span
    ends = ("from", start), ("until", until)
    times = "".join(f" {word} {clock(time)}" for word, time in ends if isfinite(time))
    sentence = f"{_place(case, closure)} {state}{times}."
    if (end := end_of(closure)) and end.low < end.high:
        return f"{sentence} It may reopen between {clock(end.low)} and {clock(end.high)}."
    return sentence


def headline(case: Case, closures: Sequence[Closure]) -> str:
    places = list(dict.fromkeys(_place(case, closure) for closure in closures))
    if not places:
        return "Nothing is closed"
    cut = sorted({"restricted" if closure.capacity else "closed" for closure in closures})
    others = f" and {counted(len(places) - 1, 'other place')} are" if places[1:] else " is"
    return f"{places[0]}{others} {' or '.join(cut)}"
