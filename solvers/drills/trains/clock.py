"""Decisions on the clock. The trainee says what runs, and the rescheduler gives it times."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import inf

from solvers.drills.drill import refusal
from solvers.drills.trains.rules import DecisionResult, DrillRules, Evaluation
from solvers.drills.trains.turns import Turns
from solvers.milp import Budget
from solvers.railway import Case, Pin, Scenario
from solvers.railway.times import clock
from solvers.repathing import Report
from solvers.repathing.plan import Outcome
from solvers.repathing.report import Explanation
from solvers.rescheduling.pieces import Trip
from solvers.rescheduling.problem import ReschedulingProblem
from solvers.rescheduling.replay import pins_of
from solvers.rescheduling.scoring import Objective
from solvers.rescheduling.solver import reschedule
from solvers.response import TimedAssignment, TimedPlan, check, respond
from solvers.track.timetable import planned_runs
from solvers.track.track import Arcs, Ints, Mask
from solvers.words import counted

_PLANS_KEPT = 64
_MOST_TIMING_S = 5.0
"""The first plans, which are all that a click waits for, take far less."""


class TimedRules(DrillRules):
    """A train with no sound decision is held meanwhile, so that the others can be timed."""

    search_s = 15.0
    """As long as the Repath tab searches, so that both find the same plan."""

    def __init__(self, case: Case, scenario: Scenario, standing: Sequence[Pin] = ()) -> None:
        super().__init__(case, scenario)
        self._standing = {pin.train: pin for pin in standing}
        problem = ReschedulingProblem(case, scenario, Objective())
        self._incident, self._choices = problem.incident, problem.choices
        self._turns, network = Turns(problem), problem.incident.network
        self._trips: dict[str, list[Trip]] = defaultdict(list)
        """A long closure can hit a train on two days. One decision then serves for both."""
        for trip in problem.incident.affected:
            if trip.train in case.train:
                self._trips[trip.train].append(trip)
        self.asked = {train: case.train[train].count for train in self._trips}
        self.free, self.prices = problem.choices.capacity.free, problem.trip_costs.prices
        self._open = network.arcs_clear_of(network.closures)
        self._timed = lru_cache(_PLANS_KEPT)(self._first_plan)
        if network.all_day and any(
            a.outcome != "planned" and a.train not in planned_runs(case)
            for a in self._timed(()).plan.assignments
        ):
            cause = "A closure with no times hits trains with no times, beside others on the clock."
            raise refusal(cause, "Give every closure times, or none.")

    def planned(self, train: str) -> Arcs:
        return self._incident.run(self._trip(train)).arcs

    def behind(self, train: str) -> Arcs:
        return self.planned(train)[: self._incident.affected[self._trip(train)].position]

    def slots(self, train: str, arcs: Arcs) -> Ints:
        return self._choices.capacity.borrowed(self._trip(train), arcs)

    def usable(self, train: str) -> Mask:
        return self._open & self.track.allowed(self.case.train[train].type)

    def segments_run(self, pin: Pin) -> tuple[str, ...]:
        planned = self.track.segment_ids(self.planned(pin.train))
        if pin.action == "turn":
            return tuple(name for part in pin.parts for name in planned[part.first : part.last])
        return planned if pin.action else pin.segments

    def actions(self, train: str) -> list[tuple[Pin, str, str]]:
        trip, found = self._trip(train), []
        late_min = self._choices.late_alone(self._incident.whole(trip))
        if late_min < inf and self._can_run_whole(train):
            remark = f"Wait for the line: at least {late_min:.0f} min late."
            found.append((Pin(train=train, action="hold"), "Hold", remark))
        found += [(pin, *self._turn_offered(pin)) for pin in self._turns.offered(trip)]
        if not self.behind(train) and self._incident.allows(trip, ()):
            found.append((Pin(train=train), "Cancel", "It does not run at all."))
        issued = self._standing.get(train)
        if issued and issued.parts and all(pin != issued for pin, _, _ in found):
            found.append((issued, *self._turn_offered(issued)))
        return found

    def situation(self, train: str) -> str:
        trip = self._trip(train)
        affected, run = self._incident.affected[trip], self._incident.run(trip)
        names = [self.case.stations[station].label for station in self.track.stations(run.arcs)]
        last_clear = affected.last_clear
        due = f"Due to leave {names[last_clear]} at {clock(run.departs[last_clear])}."
        if (ended := self._incident.past.settled_end(trip)) is not None:
            done = f"It has ended at {names[ended]}" if ended else f"It did not leave {names[0]}"
            return f"{done}, which cannot be undone."
        if affected.position:
            return f"Under way; it can change from {names[affected.position]} on. {due}"
        return due

    def are_paired(self, *pins: Pin) -> bool:
        """Whether some decisions leave no set, and need none, beyond each other's."""
        return not self._turns.unpaired({self._trip(pin.train): pin for pin in pins})

    def evaluate(self, pins: Sequence[Pin], timings: Sequence[Pin] = ()) -> Evaluation:
        pins = [self._exact(pin) for pin in pins]
        report, faults = (self._timed(tuple(timings)), {}) if timings else self._played(pins)
        plan = _timed_plan(report)
        explained = defaultdict(list)
        for explanation in report.explanations:
            explained[explanation.assignment.train].append(explanation)
        decision_results = [
            replace(self._as_asked(pin), fault=faults[pin.train])
            if pin.train in faults
            else self._decision_result(pin, explained[pin.train])
            for pin in pins
        ]
        own = sum(
            f.count * (f.cost - f.penalty - self.planned_cost(f.pin.train))
            for f in decision_results
        )
        return Evaluation(
            decision_results,
            knock_on_cost=report.total.added.value - own + self._idle_bus_cost(plan),
            passenger_min=plan.passenger_min,
            knock_on=self._knock_on(plan),
            timings=tuple(timings),
        )

    def plan(self, pins: Sequence[Pin]) -> TimedPlan:
        """What comes of some decisions, with the times that the trainee sees."""
        return _timed_plan(self._played([self._exact(pin) for pin in pins])[0])

    def unchanged(self) -> tuple[Pin, ...]:
        """Every issued order stands, and the other trains are held."""
        return tuple(self._standing.get(t, Pin(train=t, action="hold")) for t in self.asked)

    def refined(self, pins: Sequence[Pin]) -> tuple[Pin, ...]:
        """The times that as long a search as Turnout's own finds for some sound decisions."""
        scenario = self._with(self._for_the_solver([self._exact(pin) for pin in pins]))
        return self.timings(respond(self.case, scenario, time_limit_s=self.search_s))

    def timings(self, report: Report) -> tuple[Pin, ...]:
        """Pins that give just that plan again."""
        return pins_of(self.case, _timed_plan(report), with_times=True)

    def decisions(self, report: Report) -> tuple[Pin, ...]:
        """What a plan does with the trains that are asked, as a trainee would choose it."""
        pins = pins_of(self.case, _timed_plan(report), with_times=False)
        by_trip = {Trip(pin.train, pin.day or 0): pin for pin in pins}
        return tuple(
            self._exact(by_trip.get(self._trip(train)) or Pin(train=train, action="hold"))
            for train in self.asked
        )

    def violations(self, evaluation: Evaluation) -> list[str]:
        decided = [result.pin for result in evaluation.decision_results]
        pins = evaluation.timings or self._for_the_solver(decided)
        return check(self.case, self._with(pins), self._timed(pins).plan)

    def _idle_bus_cost(self, plan: TimedPlan) -> float:
        """A bus that the trainee calls is paid for coming, even if it then gets no run."""
        fleet = self.scenario.buses
        idle = max(0, fleet.count - len({bus.run.bus for bus in plan.buses}))
        return idle * self.scenario.price(fleet.rule) * fleet.ready_min / 60

    def _trip(self, train: str) -> Trip:
        return self._trips[train][0]

    def _can_run_whole(self, train: str) -> bool:
        trip = self._trip(train)
        return self._incident.allows(trip, self._incident.whole(trip))

    def _exact(self, pin: Pin) -> Pin:
        """The one way to write a decision, so that two can be compared."""
        parts = pin.parts if pin.action == "turn" else ()
        bare = Pin(train=pin.train, segments=pin.segments, action=pin.action, parts=parts)
        return self._turns.with_place(self._trip(pin.train), bare)

    def _played(self, pins: Sequence[Pin]) -> tuple[Report, dict[str, str]]:
        """The plan in which the sound decisions are kept, and what is wrong with the others."""
        kept = self._with_room(pins)
        faults: dict[str, str] = {}
        while True:
            faults |= self._unpaired(kept)
            kept = [pin for pin in kept if pin.train not in faults]
            report = self._timed(self._for_the_solver(kept))
            set_aside = _timed_plan(report).set_aside
            if not (unfit := [pin for pin in kept if pin.train in set_aside]):
                return report, faults
            # A train that is refused for its own sake may be all that is in the way of the rest.
            pin = min(unfit, key=lambda pin: not self.are_paired(pin))
            why = set_aside[pin.train]
            faults[pin.train] = f"{why[0].upper()}{why[1:]}."
            kept.remove(pin)

    def _with_room(self, pins: Sequence[Pin]) -> list[Pin]:
        """Without the diversions that overload a place, whose fault is reported there."""
        room, kept = self.free.copy(), []
        for pin in pins:
            slots = self.slots(pin.train, self.arcs(pin.train, pin.segments))
            if (room[slots] >= self.asked[pin.train]).all():
                room[slots] -= self.asked[pin.train]
                kept.append(pin)
        return kept

    def _unpaired(self, pins: Sequence[Pin]) -> dict[str, str]:
        decided = {trip: pin for pin in pins for trip in self._trips[pin.train]}
        return {trip.train: why for trip, why in self._turns.unpaired(decided).items()}

    def _for_the_solver(self, pins: Sequence[Pin]) -> tuple[Pin, ...]:
        begun = (p for p in self.unchanged() if not self._can_run_whole(p.train))
        given = {pin.train: pin for pin in (*begun, *pins)}
        return tuple(
            given.get(train, Pin(train=train, action="hold")).model_copy(update={"day": trip.day})
            for train, trips in self._trips.items()
            for trip in trips
        )

    def _with(self, pins: tuple[Pin, ...]) -> Scenario:
        return self.scenario.model_copy(update={"pins": pins})

    def _first_plan(self, pins: tuple[Pin, ...]) -> Report:
        return reschedule(self.case, self._with(pins), Budget(_MOST_TIMING_S), refine=False)

    def _decision_result(self, pin: Pin, days: Sequence[Explanation]) -> DecisionResult:
        day = self._trip(pin.train).day
        explained = min(
            days, key=lambda explained: getattr(explained.assignment, "day", day) != day
        )
        a = explained.assignment
        parts = a.parts if isinstance(a, TimedAssignment) else ()
        partners = (name for part in parts for name in (part.forms, part.formed_by) if name)
        last_resort = float(self.prices[-1])
        return replace(
            self._as_asked(pin),
            cost=a.cost,
            penalty=last_resort if a.cost >= last_resort else 0.0,
            late_min=float(a.added_min),
            remark=explained.remark,
            partners=tuple(dict.fromkeys(partners)),
        )

    def _as_asked(self, pin: Pin) -> DecisionResult:
        count = self.asked[pin.train]
        if pin.action == "turn":
            ends, resumes = self._turns.words(self._trip(pin.train), pin)
            way = f"at {ends}" if ends else ""
            if resumes:
                way = f"{way}, to resume at {resumes}" if ends else f"to start at {resumes}"
            return DecisionResult(pin, count, "turned", (), way=way)
        outcome: Outcome = "diverted" if pin.segments else "cancelled"
        if pin.action or self.arcs(pin.train, pin.segments) == self.planned(pin.train):
            return DecisionResult(pin, count, "held", ())
        return DecisionResult(pin, count, outcome, pin.segments)

    def _turn_offered(self, pin: Pin) -> tuple[str, str]:
        trip = self._trip(pin.train)
        ends, resumes = self._turns.words(trip, pin)
        if not ends:
            name = f"Start at {resumes}"
        else:
            name = f"Turn at {ends}, resume at {resumes}" if resumes else f"Turn at {ends}"
        changes = self._turns.sets_left(trip, pin).values()
        if self.are_paired(pin):
            return name, "It goes on with a set from the depot." if resumes else "It ends there."
        if -1 not in changes:
            return name, "A train going back must take its set."
        if 1 in changes and self._incident.stock(trip):
            return name, "It swaps sets with a train going the other way."
        return name, f"It needs the set of a train that ends at {resumes or 'its terminus'}."

    def _knock_on(self, plan: TimedPlan) -> str:
        facts = []
        if plan.passenger_min is not None:
            facts.append(f"Passengers lose {plan.passenger_min:,.0f} min.")
        others = [a for a in plan.changed if a.train not in self.asked and a.outcome != "planned"]
        if others:
            facts.append(f"Knock-on: {counted(len(others), 'other train')}.")
        if plan.normal_at is not None:
            facts.append(f"Back to normal at {clock(plan.normal_at)}.")
        return " ".join(facts)


def _timed_plan(report: Report) -> TimedPlan:
    assert isinstance(report.plan, TimedPlan)
    return report.plan
