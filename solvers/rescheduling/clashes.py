"""What stands in the way of one move: a closure, a speed limit, or another train on the segment."""

from math import inf

from solvers.rescheduling.calendars import Booking
from solvers.rescheduling.duties import Step, Wait
from solvers.rescheduling.rules import TOUCH_MIN


def reopening(step: Step, enters: float, leaves: float) -> tuple[float, Wait | None]:
    """If a closure bars a move, when the move could start instead.

    A train that is on its way, on time, when a place closes gets through.
    """
    for closure in step.closed_here:
        since, until = closure.span
        if since - TOUCH_MIN <= enters < until - TOUCH_MIN:
            return until, Wait("closure", closure=closure)
    for closure in step.closed_ahead:
        since, until = closure.span
        if enters < since - TOUCH_MIN and enters <= step.on_time + TOUCH_MIN:
            continue
        if closure.segment and enters < until - TOUCH_MIN and leaves > since - TOUCH_MIN:
            return until, Wait("closure", closure=closure)
        if closure.station and since - TOUCH_MIN <= leaves < until - TOUCH_MIN:
            return until - step.run_min, Wait("closure", closure=closure)
    for limit, slow_min in step.speed_limits:
        # A train gets there sooner by waiting for a limit that is about to be lifted.
        until = limit.span[1]
        if limit.lasts_at(enters) and until + step.least_min(until) < enters + slow_min:
            return until, Wait("speed_limit", closure=limit)
    return enters, None


def let_in_from(step: Step, enters: float) -> tuple[float, Wait | None]:
    """When the station ahead takes a train that is between stations now."""
    ahead = [c for c in step.closed_ahead if c.station and c.span[0] - TOUCH_MIN <= enters]
    closure = max(ahead, key=lambda each: each.span[1], default=None)
    if closure and closure.span[1] > enters + step.run_min:
        return closure.span[1], Wait("closure", closure=closure)
    return enters, None


def share_a_track(step: Step, lane: int, enters: float, other: Booking, now: float) -> bool | None:
    """True if a restriction puts two moves on one track, False if they are on two, else None."""
    for restriction in step.one_track:
        own, theirs = restriction.lasts_at(enters), restriction.lasts_at(other.start)
        if (own and other.can_be_passed) or (theirs and step.can_be_passed):
            return False
        if (own or theirs) and (max(enters, other.start) >= now or other.arc == step.arc):
            return True
    return None if other.lane == lane else False


def passable_from(step: Step, enters: float) -> float:
    """When trains will begin to use the other track, past one that is stranded."""
    starts = (restriction.span[0] for restriction in step.one_track)
    return min((start for start in starts if start > enters), default=inf)


def clash(
    step: Step, enters: float, leaves: float, other: Booking, headway_min: float, *, is_strict: bool
) -> tuple[float, float] | None:
    """If a move clashes with another on its track, the times from which it would come after that.

    Unless `is_strict`, two trains may stay as close as the timetable has them.
    """
    own, theirs = None if is_strict else step.planned, other.planned
    if other.arc != step.arc:
        if enters >= other.end - TOUCH_MIN or leaves <= other.start + TOUCH_MIN:
            return None
        if own and theirs and min(own[1] - theirs[0], theirs[1] - own[0]) > TOUCH_MIN:
            return None
        return other.end, other.end
    behind = ahead = headway_min
    if (
        enters - other.start >= behind - TOUCH_MIN and leaves - other.end >= behind - TOUCH_MIN
    ) or (other.start - enters >= ahead - TOUCH_MIN and other.end - leaves >= ahead - TOUCH_MIN):
        return None
    if own and theirs:
        # Trains that the timetable puts closer may stay so, and an overtaking has two tracks.
        least, most = sorted((own[0] - theirs[0], own[1] - theirs[1]))
        if least < -TOUCH_MIN and most > TOUCH_MIN:
            return None
        if least >= -TOUCH_MIN:
            behind = min(behind, least)
        if most <= TOUCH_MIN:
            ahead = min(ahead, -most)
        least, most = sorted((enters - other.start, leaves - other.end))
        if least >= behind - TOUCH_MIN or -most >= ahead - TOUCH_MIN:
            return None
    return other.start + behind, other.end + behind
