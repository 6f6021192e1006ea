"""From a duty's times to what its trains must be told, and why."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf

from solvers.railway import Closure, Restriction
from solvers.railway.log import Action
from solvers.rescheduling.draft import DraftPlan, DutyEntry
from solvers.rescheduling.duties import Duty, Wait
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.pathing import NoPathError, Pathfinder
from solvers.rescheduling.pieces import Piece, Trip
from solvers.rescheduling.plan import Cause, Order, Reason
from solvers.rescheduling.rules import CRAWL_MIN, LATE_MIN, NOTICEABLE_MIN
from solvers.rescheduling.timed_pieces import TimedPiece, timed_pieces

_LAST_RANK = 1e18
_LEFT_TO_THE_SIGNALS_MIN = 2.0
"""A train that merely follows others is told of no shorter wait, if it has another order."""
_LONGEST_DEPOT_TURN_MIN = 60.0


@dataclass(frozen=True)
class LinkedPiece:
    """A piece in the finished plan, with the pieces that its set runs before and after it."""

    timed: TimedPiece
    before: TimedPiece | None
    after: TimedPiece | None
    reasons: Mapping[int, Reason]
    """Why it loses time, at or after each of the stations where it does."""
    depot_giver: TimedPiece | None = None
    depot_taker: TimedPiece | None = None
    """At a depot, any set will do. These name one that is turned short there in good time."""


def closure_reason(closure: Closure | Restriction) -> Reason:
    until = closure.span[1] if closure.span[1] < inf else None
    if isinstance(closure, Restriction):
        cause: Cause = "one_track" if closure.tracks else "speed_limit"
        return Reason(cause, segment=closure.segment, until=until, speed_kmh=closure.speed_kmh)
    return Reason("closure", None, closure.segment, closure.station, until, closure.capacity)


def stints_of(
    draft: DraftPlan, duty: Duty, entry: DutyEntry, *, is_pinned: bool
) -> Iterator[LinkedPiece]:
    pieces = list(timed_pieces(duty, draft.course(duty), entry.path))
    waits = _waits(draft, duty, entry)
    for before, timed, after in zip([None, *pieces], pieces, [*pieces[1:], None], strict=False):
        reasons: dict[int, Reason] = {}
        for k, step in enumerate(timed.steps):
            if max(timed.waited_min(k), timed.crawled_min(k)) <= LATE_MIN:
                continue
            turned = before.arrives[-1] + step.dwell_min if before else -inf
            if before and not k and timed.departs[0] <= turned + LATE_MIN:
                reasons[k] = Reason("turning", before.piece.trip.train)
            else:
                wait = waits.get(timed.start + k)
                reasons[k] = _reason(draft.incident, timed, k, wait, is_pinned=is_pinned)
        yield LinkedPiece(timed, before, after, reasons)


def turned_at_depots(incident: Incident, stints: Sequence[LinkedPiece]) -> list[LinkedPiece]:
    """The same stints, with those that end short at a depot matched to those that resume there."""
    found = {linked.timed.piece: linked for linked in stints}
    ending = [s.timed for s in stints if not s.after and _ends_short(incident, s.timed.piece)]
    resuming = [s.timed for s in stints if not s.before and s.timed.piece.first]
    ending.sort(key=lambda timed: timed.arrives[-1])
    for taker in sorted(resuming, key=lambda timed: timed.departs[0]):
        if giver := next((timed for timed in ending if _can_form(incident, timed, taker)), None):
            ending.remove(giver)
            found[giver.piece] = replace(found[giver.piece], depot_taker=taker)
            found[taker.piece] = replace(found[taker.piece], depot_giver=giver)
    return list(found.values())


def _ends_short(incident: Incident, piece: Piece) -> bool:
    return not piece.detour and piece.last < incident.length(piece.trip)


def _can_form(incident: Incident, giver: TimedPiece, taker: TimedPiece) -> bool:
    own, other = giver.piece.trip, taker.piece.trip
    turn_min = taker.departs[0] - giver.arrives[-1]
    return (
        incident.stations(giver.piece)[-1] == taker.steps[0].station
        and (incident.stock(own), own.day) == (incident.stock(other), other.day)
        and incident.roster.turn_min(own.train) - LATE_MIN <= turn_min <= _LONGEST_DEPOT_TURN_MIN
    )


def _waits(draft: DraftPlan, duty: Duty, entry: DutyEntry) -> Mapping[int, Wait]:
    """What keeps a duty back in the finished plan.

    The search's own record may be out of date, and has none for the times that a pin gives. So the
    duty is timed once more, with only those holds that it would not keep anyway.
    """
    incident, course, path = draft.incident, draft.course(duty), entry.path
    holds: dict[int, tuple[float, float]] = {}
    rank, duty.rank = duty.rank, _LAST_RANK
    try:
        for _ in range(len(entry.holds) + 2):
            finder = Pathfinder(incident, duty, course, inf)
            again = finder.earliest(holds, draft.set_ready(duty))
            times = zip(
                again.departs, path.departs, again.arrives[1:], path.arrives[1:], strict=True
            )
            early = (k for k, (a, b, c, d) in enumerate(times) if max(b - a, d - c) > LATE_MIN)
            if (k := next(early, None)) is None or not entry.holds:
                return {**entry.waits, **finder.waits}
            holds[k] = path.arrives[k], path.departs[k]
            holds[k + 1] = path.arrives[k + 1], -inf
    except NoPathError:
        pass
    finally:
        duty.rank = rank
    return entry.waits


def _reason(
    incident: Incident, timed: TimedPiece, k: int, wait: Wait | None, *, is_pinned: bool
) -> Reason:
    """Why a piece loses time at or after its station in position `k`."""
    step, trip, now = timed.steps[k], timed.piece.trip, incident.now
    if step.stranded:
        return Reason("trapped" if step.stranded.report.state == "trapped" else "failed")
    if timed.waited_min(k) < NOTICEABLE_MIN and (limit := step.speed_limit(timed.departs[k])):
        return replace(closure_reason(limit[0]), cause="speed_limit")
    if wait is None or wait.cause == "passengers":
        is_over = timed.departs[k] <= now + LATE_MIN
        if is_over or (not is_pinned and _is_as_issued(incident, timed, k)):
            here = incident.case.stations[step.station].id
            given = (o.why for o in incident.past.orders.get(trip, ()) if o.station == here)
            return Reason("issued", words=next(given, "") if is_over else "")
        return Reason("pinned" if is_pinned else "passengers")
    if wait.closure:
        return closure_reason(wait.closure)
    station = None if wait.station is None else incident.case.stations[wait.station].id
    reason = Reason(wait.cause, wait.other.train if wait.other else None, station=station)
    if wait.cause != "follows" or not wait.other:
        return reason
    own, theirs = timed.steps[k].planned, wait.other.planned
    if own and theirs and own[0] < theirs[0]:
        reason = replace(reason, cause="lets_pass")
    affected_train, piece = incident.affected.get(timed.piece.trip), timed.piece
    is_before_closure = (
        affected_train
        and piece.first + k <= affected_train.last_clear < piece.last
        and not piece.detour
    )
    if (
        affected_train
        and is_before_closure
        and timed.departs[k] - timed.waited_min(k) < affected_train.closures[0].span[1]
    ):
        reason = replace(reason, closure=closure_reason(affected_train.closures[0]))
    return reason


def _is_as_issued(incident: Incident, timed: TimedPiece, k: int) -> bool:
    times = incident.past.times(timed.piece.trip, timed.piece.first)
    return bool(
        times and k < len(times.departs) and abs(times.departs[k] - timed.departs[k]) < LATE_MIN
    )


class OrderWriter:
    """Writes one trip's orders. `why` is the reason for running another route, or less of it."""

    def __init__(self, draft: DraftPlan, trip: Trip, why: Reason) -> None:
        self._incident, self._trip, self._why = draft.incident, trip, why
        self._run = draft.incident.run(trip)

    def orders(self, stints: list[LinkedPiece]) -> Iterator[Order]:
        run, track = self._run, self._incident.track
        if not stints or stints[0].timed.piece.first:
            towards = stints[0].timed.steps[0].station if stints else track.head[run.arcs[-1]]
            yield self._order(
                "cancel",
                track.tail[run.arcs[0]],
                self._decided(0, run.departs[0]),
                self._why,
                towards=towards,
            )
        for linked in stints:
            own = [*self._start(linked), *self._diversion(linked), *self._waits(linked)]
            yield from sorted(own, key=lambda order: order.time)
            yield from self._end(linked)

    def _start(self, linked: LinkedPiece) -> Iterator[Order]:
        timed, before = linked.timed, linked.before or linked.depot_giver
        giver = before.piece.trip.train if before else None
        if timed.piece.first or giver != self._incident.roster.formed_by.get(self._trip.train):
            why = self._why if timed.piece.first else Reason("balance")
            if 0 in timed.holds:
                why = linked.reasons[0]
            towards = self._incident.track.head[timed.steps[-1].arc]
            order = self._order(
                "start", timed.steps[0].station, timed.departs[0], why, other=giver, towards=towards
            )
            yield replace(order, late_min=timed.waited_min(0))

    def _diversion(self, linked: LinkedPiece) -> Iterator[Order]:
        timed = linked.timed
        parting = (
            k for k, arc in enumerate(timed.piece.detour) if self._run.arcs[k : k + 1] != (arc,)
        )
        if (k := next(parting, None)) is not None:
            towards = self._incident.track.head[timed.steps[k].arc]
            order = self._order(
                "divert", timed.steps[k].station, timed.departs[k], self._why, towards=towards
            )
            yield replace(order, route=self._incident.track.segment_ids(timed.piece.detour))

    def _waits(self, linked: LinkedPiece) -> list[Order]:
        """A late start is told with the start. A train that is late has at least one order."""
        timed, head = linked.timed, self._incident.track.head
        found: list[Order] = []
        has_start = any(self._start(linked))
        for k, why in linked.reasons.items():
            step, waited_min = timed.steps[k], timed.waited_min(k)
            is_slight = (
                why.cause in ("follows", "station_full") and waited_min < _LEFT_TO_THE_SIGNALS_MIN
            )
            if (
                k in timed.holds
                and (k or not has_start)
                and not (is_slight and (found or has_start))
            ):
                leaves = timed.departs[k]
                found.append(
                    self._order("hold", step.station, leaves - waited_min, why, until=leaves)
                )
            found += self._on_the_line(timed, k, why)
        if found or has_start or not linked.reasons or timed.late_min <= LATE_MIN:
            return found
        k, why = next(iter(linked.reasons.items()))
        step, time = (
            timed.steps[k],
            min(max(timed.departs[k], self._incident.now), timed.arrives[k + 1]),
        )
        return [
            self._order(
                "slow", step.station, time, why, until=timed.arrives[k + 1], towards=head[step.arc]
            )
        ]

    def _on_the_line(self, timed: TimedPiece, k: int, why: Reason) -> Iterator[Order]:
        step, enters, arrives = timed.steps[k], timed.departs[k], timed.arrives[k + 1]
        ahead, limit = self._incident.track.head[step.arc], step.speed_limit(enters)
        if limit:
            slowed = replace(closure_reason(limit[0]), cause="speed_limit")
            order = self._order("slow", step.station, enters, slowed, until=arrives, towards=ahead)
            yield replace(order, speed_kmh=limit[0].speed_kmh)
        if (
            step.stranded
            or arrives - enters > (limit[1] if limit else step.run_min) + CRAWL_MIN + LATE_MIN
        ):
            since = step.stranded.known_at if step.stranded else self._incident.now
            yield self._order("stand", ahead, min(max(since, enters), arrives), why, until=arrives)

    def _end(self, linked: LinkedPiece) -> Iterator[Order]:
        timed, after = linked.timed, linked.after or linked.depot_taker
        taker = after.piece.trip.train if after else None
        is_short = _ends_short(self._incident, timed.piece)
        if is_short or taker != self._incident.roster.forms.get(self._trip.train):
            why = self._why if is_short else Reason("gives_set", taker)
            has_reopened = (
                why.cause == "closure" and why.until is not None and why.until <= timed.arrives[-1]
            )
            if why.cause == "balance" or has_reopened:
                why = Reason("gives_set", taker) if taker else Reason("balance")
            station = self._incident.track.head[timed.steps[-1].arc]
            until = after.departs[0] if after else None
            yield self._order(
                "end",
                station,
                self._decided(timed.piece.last, timed.arrives[-1])
                if is_short
                else timed.arrives[-1],
                why,
                until=until,
                other=taker,
            )

    def _decided(self, ends: int, time: float) -> float:
        """A train that has been waiting at a station ends there now, and not on its arrival."""
        is_settled = self._incident.past.settled_end(self._trip) == ends
        return time if is_settled else max(time, self._incident.now)

    def _order(
        self,
        action: Action,
        station: int,
        time: float,
        reason: Reason,
        *,
        until: float | None = None,
        other: str | None = None,
        towards: int | None = None,
    ) -> Order:
        stations = self._incident.case.stations
        return Order(
            train=self._trip.train,
            action=action,
            station=stations[station].id,
            time=float(time),
            until=until,
            other=other,
            towards=None if towards is None else stations[towards].id,
            reason=reason,
        )
