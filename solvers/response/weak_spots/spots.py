"""The stretches worth closing, and what closing some of them does."""

from collections import defaultdict
from dataclasses import dataclass

from networkx.utils import UnionFind

from solvers.railway import Case, Closure, Scenario
from solvers.repathing import Plan, solve

Closed = tuple[str, ...]
"""The segments that one trial closes: one, or a pair."""


@dataclass(frozen=True, slots=True, kw_only=True)
class WeakSpot:
    """What a further closure does, against the scenario without it."""

    closed: Closed
    added_cost: float
    """Real money, without any penalty. It is negative where trains then run more cheaply."""
    cancelled: int
    diverted: int
    unpriced_cancellations: int
    is_proven: bool

    @property
    def severity(self) -> tuple[int, float, int]:
        return self.unpriced_cancellations, round(self.added_cost, 4), self.cancelled


@dataclass(frozen=True)
class ClosureTrial:
    """All that a worker needs, sent to it once."""

    case: Case
    scenario: Scenario
    usual_cost: float
    time_limit_s: float

    def assess(self, closed: Closed) -> WeakSpot:
        closures = *self.scenario.closures_in(self.case), *(Closure(segment=s) for s in closed)
        scenario = self.scenario.model_copy(update={"closures": closures})
        plan = solve(self.case, scenario, time_limit_s=self.time_limit_s)
        return WeakSpot(
            closed=closed,
            added_cost=round(plan.cost - plan.penalty - self.usual_cost, 6),
            cancelled=plan.trains("cancelled"),
            diverted=plan.trains("diverted"),
            unpriced_cancellations=plan.unpriced_cancellations,
            is_proven=plan.status == "optimal",
        )


def stretches(case: Case, plan: Plan) -> dict[str, tuple[str, ...]]:
    """The chains of plain stations that a plan's trains use, each by its busiest segment."""
    meeting = defaultdict(list)
    for segment in case.segments:
        meeting[segment.start].append(segment.id)
        meeting[segment.end].append(segment.id)
    ends = {end for train in case.trains for end in (train.origin, train.destination)}
    chains = UnionFind(case.segment)
    for station, segments in meeting.items():
        if len(segments) == 2 and station not in ends and case.station[station].capacity is None:
            chains.union(*segments)

    trains: dict[str, int] = defaultdict(int)
    for assignment in plan.assignments:
        for name in assignment.segments:
            trains[name] += assignment.count
    members = defaultdict(list)
    for name in case.segment:
        members[chains[name]].append(name)
    found = {max(chain, key=trains.__getitem__): tuple(chain) for chain in members.values()}
    # The busiest come first, so that a scan that is stopped has seen the likeliest weak spots.
    return {name: found[name] for name in sorted(found, key=lambda s: -trains[s]) if trains[name]}
