"""Where and when a train stands between two stations."""

from typing import NamedTuple

from solvers.railway import Case
from solvers.response import Part, TimedAssignment
from solvers.track import Run, track_of

_NEAREST = 0.15
"""A standing train is drawn at least this share of the segment from either station."""


class Stand(NamedTuple):
    """The plan has times at stations only, so the place is where its usual pace would take it."""

    leg: int
    """The position among the part's segments."""
    share: float
    """How far along the segment."""
    since: float
    until: float
    has_failed: bool
    """Whether it has failed or is trapped, and does not just wait behind another."""


def stands(case: Case, a: TimedAssignment, part: Part, planned: Run) -> list[Stand]:
    orders = [order for order in a.orders if order.action == "stand" and order.until is not None]
    if not orders:
        return []
    names = track_of(case).segment_ids(planned.arcs)
    usual = dict(zip(names, (planned.arrives[1:] - planned.departs[:-1]).tolist(), strict=True))
    found = []
    for leg, segment in enumerate(part.segments):
        enters, arrives = part.calls[leg].departs, part.calls[leg + 1].arrives
        order = next((o for o in orders if enters < (o.until or 0) <= arrives + 1e-6), None)
        if order is None:
            continue
        running = min(usual.get(segment, (arrives - enters) / 2), arrives - enters)
        has_failed = order.reason.cause in ("failed", "trapped") and not order.reason.train
        reached = 0.5 if has_failed or not running else (order.time - enters) / running
        share = min(max(reached, _NEAREST), 0.5 - _NEAREST if not has_failed else 0.5)
        since, until = enters + share * running, arrives - (1 - share) * running
        found.append(Stand(leg, share, since, until, has_failed))
    return found
