"""Orders and their reasons in a dispatcher's words. No other module words them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solvers.railway import Case
from solvers.railway.times import clock
from solvers.repathing.reasons import lateness_warnings
from solvers.repathing.report import Explanation
from solvers.rescheduling.duties import added_reversals
from solvers.rescheduling.plan import Order, Reason, TimedAssignment, TimedPlan
from solvers.rescheduling.rules import NOTICEABLE_MIN
from solvers.track.landmarks import via
from solvers.track.timetable import planned_runs
from solvers.track.track import track_of
from solvers.words import counted, listed

_DOING = {
    "held": "holding {}",
    "diverted": "diverting {}",
    "turned": "turning {} short",
    "cancelled": "cancelling {}",
}
_SAID_OTHERWISE = "turning", "gives_set", "pinned"


def order_words(case: Case, order: Order) -> str:
    """Such as "208 ends here, and forms 217 at 08:04". The time and the station go before it."""
    train, until = order.train, "" if order.until is None else clock(order.until)
    towards = case.station[order.towards].label if order.towards else ""
    match order.action:
        case "hold" if order.reason.cause == "late":
            return f"{train} is late, and leaves at {until}"
        case "hold":
            return f"{train} waits until {until}"
        case "stand":
            return f"{train} stands outside the station, and comes in at {until}"
        case "slow" if order.speed_kmh:
            return f"{train} keeps to {order.speed_kmh:g} km/h, and reaches {towards} at {until}"
        case "slow":
            return f"{train} eases off, to reach {towards} at {until}"
        case "divert":
            way = _detour(case, train, order.route) if train in case.train else f"to {towards}"
            return f"{train} is diverted {way}"
        case "start":
            source = f"the set of {order.other}" if order.other else "a set from the depot"
            late = f" {order.late_min:.0f} min late" if order.late_min >= NOTICEABLE_MIN else ""
            return f"{train} starts here{late} for {towards}, with {source}"
        case "bus":
            return f"{train} {'leave' if train.startswith('Buses') else 'leaves'} for {towards}"
        case "end" if order.other:
            return f"{train} ends here, and forms {order.other} at {until}"
        case "end" if case.station[order.station].depot:
            return f"{train} ends here, and its set goes to the depot"
        case "end" if _has_sets(case, train):
            return f"{train} ends here, and its set must be cleared from the running lines"
        case "end":
            return f"{train} ends here"
    if train in case.train and order.station != case.train[train].origin:
        return f"{train} is cancelled from here to {towards}"
    is_whole = train not in case.train or order.towards == case.train[train].destination
    return f"{train} is cancelled" if is_whole else f"{train} is cancelled as far as {towards}"


def reason_words(case: Case, reason: Reason) -> str:
    """One sentence, without its full stop."""
    if reason.closure:
        after = "lets {} go first" if reason.cause == "lets_pass" else "follows {}"
        return f"{reason_words(case, reason.closure)}, and it {after.format(reason.train)}"
    place = case.station[reason.station].label if reason.station else ""
    place = case.segment_label(reason.segment) if reason.segment else place
    until = "" if reason.until is None else f" until {clock(reason.until)}"
    match reason.cause:
        case "speed_limit":
            return f"{place} is limited to {reason.speed_kmh:g} km/h{until}"
        case "one_track":
            return f"{place} has one track{until}"
        case "late":
            return "It is reported late"
        case "failed":
            return "It has failed on the line"
        case "trapped":
            return "It is trapped until the line reopens"
        case "cancelled":
            return "It is reported cancelled"
        case "blocked":
            return f"{reason.train} is held up at {place}"
        case "bus":
            return "Passengers get there sooner by road"
        case "issued":
            return reason.words or "As already ordered"
        case "closure":
            state = f"has room for only {reason.capacity}" if reason.capacity else "is closed"
            return f"{place} {state}{until}"
        case "follows":
            return f"It follows {reason.train}"
        case "lets_pass":
            return f"It lets {reason.train} go first"
        case "meets":
            return f"{reason.train} comes the other way on single track"
        case "station_full":
            return f"{place} has no free track"
        case "no_set":
            return "Its set comes in late"
        case "turning":
            return f"Its set must first come in as {reason.train}, and be turned"
        case "passengers":
            return "More passengers catch it, which saves more time than the wait costs"
        case "gives_set":
            return f"Its set is needed for {reason.train}"
        case "balance":
            return "That keeps the sets where they are needed"
        case "detour_full":
            return f"A cheaper detour is full at {place}"
    return "Your decision"


def explanation(case: Case, a: TimedAssignment) -> Explanation:
    closed = f"{reason_words(case, a.stopped_by)}." if a.stopped_by else ""
    remark = " ".join(dict.fromkeys(_remarks(case, a)))
    lead = "Your decision." if a.pinned else ""
    return Explanation(a, _way(case, a), " ".join(filter(None, (lead, closed, remark))), remark)


def _way(case: Case, a: TimedAssignment) -> str:
    """What follows the outcome, as in "held until 11:05 at Bengbu" or "diverted via Hefei"."""

    def name(order: Order) -> str:
        return case.station[order.station].label

    if a.outcome == "diverted":
        return _detour(case, a.train, a.segments) if a.train in case.train else "round the closure"
    if a.outcome == "turned":
        ends = [f"at {name(o)}, {clock(o.time)}" for o in a.orders if o.action == "end"][:1]
        starts = [f"at {name(o)}, {clock(o.time)}" for o in a.orders if o.action == "start"][-1:]
        if len(a.parts) > 1:
            return f"{ends[0]}; resumes {starts[0]}"
        resumes = a.train in case.train and a.calls[0].station != case.train[a.train].origin
        return f"to start {starts[0]}" if resumes or not ends else ends[0]
    waits = [order for order in a.orders if order.action in ("hold", "stand") and order.until]
    longest = max(waits, key=lambda order: (order.until or 0) - order.time, default=None)
    words = [
        f"until {clock(o.until or 0)} {'outside' if o.action == 'stand' else 'at'} {name(o)}"
        for o in waits
        if o in (waits[0], longest)
    ]
    if words or a.outcome != "held" or not a.orders:
        return ", then ".join(words)
    return f"{'at' if a.orders[0].action == 'start' else 'briefly after'} {name(a.orders[0])}"


def _detour(case: Case, train: str, route: Sequence[str]) -> str:
    track, planned = track_of(case), planned_runs(case)[train].arcs
    arcs = track.arcs(case.train[train].origin, route)
    ends = [case.stations[track.tail[arc]].label for arc in added_reversals(arcs, planned)]
    return via(track, planned, arcs) + (f", reversing at {listed(ends)}" if ends else "")


def _has_sets(case: Case, train: str) -> bool:
    return train in case.train and bool(case.train_type[case.train[train].type].stock)


def _remarks(case: Case, a: TimedAssignment) -> Iterator[str]:
    yield from _doings(case, a)
    for reason in _other_reasons(a):
        words = reason_words(case, reason)
        is_another_closure = reason.cause == "closure" and a.stopped_by
        yield f"It must also wait while {words}." if is_another_closure else f"{words}."
    for outcome in a.no_slot:
        yield f"No slot was found for {_DOING[outcome].format('it')}, which would cost less."
    if a.break_even:
        doing, when = _DOING[a.break_even.outcome].format(a.train), clock(a.break_even.reopening)
        about = "about " if a.break_even.is_rough else ""
        yield f"{doing[0].upper()}{doing[1:]} pays if the line stays closed past {about}{when}."
    if a.train in case.train:
        yield from lateness_warnings(case.train[a.train], a)


def _doings(case: Case, a: TimedAssignment) -> Iterator[str]:
    """What a train does that its outcome and its way leave unsaid."""
    first_hold = next((order for order in a.orders if order.action == "hold"), None)
    for order in a.orders:
        station, until = case.station[order.station], clock(order.until or 0)
        if order is first_hold and a.outcome != "held":
            yield f"It waits until {until} at {station.label}."
        elif order.action == "start" and order.other:
            yield f"At {station.label} it takes the set of {order.other}."
        elif order.action == "end" and order.other:
            yield f"Its set forms {order.other} at {until}."
        elif order.action == "end" and not station.loop:
            yield f"{station.label} has no loop, so its set must be cleared from the line."
        elif order.action == "end" and _has_sets(case, a.train) and not station.depot:
            yield f"No train can take its set, which must be put aside at {station.label}."


def _other_reasons(a: TimedAssignment) -> list[Reason]:
    """Every further closure, and the first reason of each other kind."""
    found: dict[object, Reason] = {}
    for reason in (*(order.reason for order in a.orders), a.full_detour):
        if reason and reason != a.stopped_by and reason.cause not in _SAID_OTHERWISE:
            found.setdefault(
                reason if reason.cause == "closure" else reason.words or reason.cause,
                replace(reason, closure=None),
            )
    if found or a.stopped_by or a.outcome != "held":
        return list(found.values())
    return [order.reason for order in a.orders[:1] if order.reason.cause == "turning"]


def misplaced_words(case: Case, plan: TimedPlan) -> str:
    """Such as "At the end of the day, Tamien has 1 set too many and Gilroy has 1 set too few."."""
    has_stocks = len({kind.stock for kind in case.train_types if kind.stock}) > 1
    places = []
    for sets in plan.misplaced_sets:
        number = counted(abs(sets.count), f"{sets.stock} set" if has_stocks else "set")
        excess = "too many" if sets.count > 0 else "too few"
        places.append(f"{case.station[sets.station].label} has {number} {excess}")
    return f"At the end of the day, {listed(places, 6)}." if places else ""


def uncounted_words(plan: TimedPlan) -> str:
    if not plan.uncounted:
        return ""
    return f"Where the case has no data on {listed(plan.uncounted)}, the plan does not count them."
