"""A decision on the clock, in a dispatcher's words."""

from collections.abc import Iterator
from math import inf

from solvers.railway import Case, Closure
from solvers.railway.clock import clock
from solvers.response.clock.dispatch import Decision
from solvers.track.landmarks import via
from solvers.track.track import Track

_DOING = {
    "held": "holding {}",
    "diverted": "diverting {}",
    "turned": "turning {} short",
    "cancelled": "cancelling {}",
}
_LONGEST_BREAK_EVEN_MIN = 24 * 60


def way(track: Track, decision: Decision) -> str:
    """Such as "via Hefei", "at Bengbu until 11:05" or "at Bengbu, 09:34"."""
    run, taken = decision.hit.run, decision.taken
    if taken.choice.outcome == "diverted":
        return via(track, run.arcs, taken.choice.arcs)
    if taken.choice.outcome == "turned":
        end = taken.calls[-1]
        return f"at {track.case.station[end.station].label}, {clock(end.arrives)}"
    if taken.choice.outcome == "held":
        # It stands longest where it waits for the line, which may be past its first new time.
        call = max(taken.calls[taken.retimed_from :], key=lambda call: call.departs - call.arrives)
        return f"at {track.case.station[call.station].label} until {clock(call.departs)}"
    return ""


def reason(track: Track, decision: Decision) -> str:
    return " ".join(_sentences(track, decision))


def _sentences(track: Track, decision: Decision) -> Iterator[str]:
    hit, choice, case = decision.hit, decision.taken.choice, track.case
    train = case.train[hit.run.train]
    if decision.is_pinned:
        yield "Your decision."
    for outcome in dict.fromkeys(decision.no_slot):
        yield f"No slot was found for {_DOING[outcome].format('it')}, so it was planned again."
    for closure in hit.closures[:1]:
        yield f"{_closed(case, closure)}."
    if choice.outcome == "diverted" and hit.position:
        here = case.station[decision.taken.calls[hit.position].station]
        yield f"It is under way, so it can change only from {here.label} on."
    if choice.outcome == "held" and (
        ahead := decision.taken.calls[decision.taken.retimed_from].reason
    ):
        yield f"{ahead}."
    if decision.full is not None:
        yield f"A cheaper detour is full at {track.label(decision.full)}."
    if (even := decision.break_even) and even.reopening - hit.closures[0].span[
        1
    ] < _LONGEST_BREAK_EVEN_MIN:
        doing = _DOING[even.outcome].format(train.id)
        when = f"if the line stays closed past {'about ' * even.is_rough}{clock(even.reopening)}"
        if even.reopening <= max(0, hit.closures[0].span[0]):
            when = "however soon the line reopens"
        yield f"{doing[0].upper()}{doing[1:]} pays {when}."
    if train.max_delay_min is not None and choice.late_min > train.max_delay_min:
        yield f"It is later than its limit of {train.max_delay_min:g} min."


def _closed(case: Case, closure: Closure) -> str:
    place = (
        case.segment_label(closure.segment)
        if closure.segment
        else case.station[closure.station or ""].label
    )
    state = f"has room for only {closure.capacity}" if closure.capacity else "is closed"
    return f"{place} {state}{f' until {clock(closure.span[1])}' if closure.span[1] < inf else ''}"
