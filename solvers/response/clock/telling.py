"""A decision on the clock, in a dispatcher's words."""

from collections.abc import Iterator
from math import inf

from solvers.railway import Case, Closure
from solvers.railway.clock import clock
from solvers.response.clock.dispatch import Decision
from solvers.response.clock.lines import added_reversals
from solvers.track.landmarks import via
from solvers.track.track import Track
from solvers.words import listed

_DOING = {
    "held": "holding {}",
    "diverted": "diverting {}",
    "turned": "turning {} short",
    "cancelled": "cancelling {}",
}
_LONGEST_BREAK_EVEN_MIN = 24 * 60


def way(track: Track, decision: Decision) -> str:
    """Such as "via Hefei", "until 11:05 at Bengbu" or "at Bengbu, 09:34"."""
    run, taken, case = decision.hit.run, decision.taken, track.case
    if taken.choice.outcome == "diverted":
        turns = added_reversals(taken.choice.arcs, run.arcs)
        ends = listed([case.stations[track.tail[arc]].label for arc in turns])
        return via(track, run.arcs, taken.choice.arcs) + f", reversing at {ends}" * bool(turns)
    if taken.choice.outcome == "turned":
        end = taken.calls[-1]
        return f"at {case.station[end.station].label}, {clock(end.arrives)}"
    return _wait(case, decision) if taken.choice.outcome == "held" else ""


def _wait(case: Case, decision: Decision) -> str:
    call = decision.taken.calls[decision.waits_at]
    return f"until {clock(call.departs)} at {case.station[call.station].label}"


def reason(track: Track, decision: Decision) -> str:
    return " ".join(_sentences(track, decision))


def _sentences(track: Track, decision: Decision) -> Iterator[str]:
    hit, taken, choice, case = decision.hit, decision.taken, decision.taken.choice, track.case
    train = case.train[hit.run.train]
    if decision.is_pinned:
        yield "Your decision."
    for outcome in dict.fromkeys(decision.no_slot):
        yield f"No slot was found for {_DOING[outcome].format('it')}, so it was planned again."
    for closure in hit.closures[:1]:
        yield f"{_closed(case, closure)}."
    if choice.waits_for:
        yield f"It must also wait while {_closed(case, choice.waits_for)}."
    if choice.outcome == "diverted" and hit.position:
        here = case.station[taken.calls[hit.position].station]
        yield f"It is under way, so it can change only from {here.label} on."
    if choice.outcome == "held" and (ahead := taken.calls[taken.retimed_from].reason):
        yield f"{ahead}."
    if choice.outcome == "turned" and choice.line:
        yield f"It waits {_wait(case, decision)}, and goes on as far as the next closure."
    if choice.is_makeshift:
        yield f"{case.station[taken.calls[-1].station].label} has no loop, so it blocks the line."
    if decision.full is not None:
        yield f"A cheaper detour is full at {track.label(decision.full)}."
    even = decision.break_even
    if even and even.reopening - hit.closures[0].span[1] < _LONGEST_BREAK_EVEN_MIN:
        doing = _DOING[even.outcome].format(train.id)
        when = f"{'about ' * even.is_rough}{clock(even.reopening)}"
        yield f"{doing[0].upper()}{doing[1:]} pays if the line stays closed past {when}."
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
