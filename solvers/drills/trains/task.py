"""Deciding what each train does."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from solvers.drills import marking
from solvers.drills.drill import Decisions, refusal
from solvers.drills.marking import Debrief
from solvers.drills.trains import clock_coaching, coaching
from solvers.drills.trains.clock import TimedRules
from solvers.drills.trains.period import PeriodRules
from solvers.drills.trains.plan_state import PlanState
from solvers.drills.trains.routes import listed_routes
from solvers.drills.trains.rules import DrillRules
from solvers.milp import Budget
from solvers.railway import Case, Pin, Scenario
from solvers.repathing import Report
from solvers.response import is_on_the_clock, respond
from solvers.response.options.biased import decisions as pins_of
from solvers.track.track import Arcs
from solvers.words import counted, listed

# Where the incident costs next to nothing, a loss is weighed against this share of all costs.
_LEAST_STAKE = 0.25
_HINTING_S = 2.0


@dataclass(frozen=True)
class TrainChoice:
    pin: Pin
    name: str
    remark: str
    room: float = np.inf
    """How many more trains its fullest place takes."""


class TrainsTask:
    def __init__(self, case: Case, scenario: Scenario, standing: Sequence[Pin] = ()) -> None:
        """`standing` are the decisions of the scenario's issued plan."""
        self._standing = standing
        is_timed = is_on_the_clock(case, scenario)
        self.rules: DrillRules = (
            TimedRules(case, scenario, standing) if is_timed else PeriodRules(case, scenario)
        )
        if not self.rules.asked:
            cause = "The incident hits no train, so there is nothing to decide."
            raise refusal(cause, "Close a segment that trains use.")
        self._routes = cache(lambda train: listed_routes(self.rules, train))

    def board(self, decisions: Decisions) -> PlanState:
        return PlanState(self.rules, self.with_standing(decisions.pins), decisions.timings)

    def with_standing(self, pins: Sequence[Pin]) -> list[Pin]:
        """An order that was issued stands until its train gets another."""
        decided = {pin.train for pin in pins}
        kept = (pin for pin in self._standing if pin.train not in decided)
        return [pin for pin in (*kept, *pins) if pin.train in self.rules.asked]

    def share_decided(self, decisions: Decisions) -> float:
        asked = self.rules.asked
        decided = sum(pin.count or asked[pin.train] for pin in decisions.pins if pin.train in asked)
        return decided / sum(asked.values())

    def choices(self, plan: PlanState, train: str) -> list[TrainChoice]:
        """In an order that tells nothing: routes by their length, and then the rest."""
        room, rules = plan.room_for(train), self.rules
        return [
            TrainChoice(
                self._pin(train, arcs),
                *self._described(train, arcs),
                max(0.0, float(room[rules.slots(train, arcs)].min(initial=np.inf))),
            )
            for arcs in self._routes(train)
        ] + [TrainChoice(*action) for action in rules.actions(train)]

    def options(self, train: str) -> list[Pin]:
        routes = [self._pin(train, arcs) for arcs in self._routes(train)]
        return routes + [pin for pin, _, _ in self.rules.actions(train)]

    def _pin(self, train: str, arcs: Arcs) -> Pin:
        return Pin(train=train, segments=self.rules.track.segment_ids(arcs))

    def _described(self, train: str, arcs: Arcs) -> tuple[str, str]:
        rules, track = self.rules, self.rules.track
        journey, planned, way = rules.journey(train), rules.planned(train), rules.way(train, arcs)
        if arcs == planned:
            return "Keep its route", f"{track.km[list(arcs)].sum():,.0f} km"
        km, minutes = (
            per_arc[list(arcs)].sum() - per_arc[list(planned)].sum()
            for per_arc in (track.km, journey.minutes(track))
        )
        sign = "+" if planned else ""
        facts = f"{km:{sign},.0f} km, {minutes:{sign},.0f} min running".replace("-", "−")
        if missed := len(journey.missed_stops(track.stations(arcs))):
            facts += f", misses {counted(missed, 'stop')}"
        return f"V{way[1:]}", facts

    def hint(self, decisions: Decisions) -> str:
        """On a large timetable each trial is slow, so it weighs what it has the time for."""
        budget = Budget(_HINTING_S)

        def options(train: str) -> list[Pin]:
            return [] if budget.is_spent else self.options(train)

        if isinstance(self.rules, TimedRules):
            return clock_coaching.hint(self.rules, self.board(decisions), options)
        return coaching.hint(self.board(decisions), options)

    @cached_property
    def _solved(self) -> Report:
        return respond(self.rules.case, self.rules.scenario, time_limit_s=self.rules.search_s)

    @cached_property
    def best(self) -> PlanState:
        rules, report = self.rules, self._solved
        if isinstance(rules, TimedRules):
            return PlanState(rules, rules.decisions(report), rules.timings(report))
        return PlanState(rules, pins_of(rules.case, rules.scenario, report.plan))

    def _as_marked(self, decisions: Decisions) -> PlanState:
        """On the clock, the trainee's decisions get as good times as Turnout's own."""
        rules, played = self.rules, PlanState(self.rules, decisions.pins)
        if not isinstance(rules, TimedRules):
            return played
        if {result.pin for result in played.decision_results} == {
            result.pin for result in self.best.decision_results
        }:
            return self.best
        if not played.is_workable:
            return played
        refined = PlanState(rules, decisions.pins, rules.refined(decisions.pins))
        return refined if refined.is_workable and refined.cost < played.cost else played

    def debrief(self, decisions: Decisions) -> Debrief:
        own, best = self._as_marked(decisions), self.best
        told = self.compared(own, best, is_proven=self._solved.plan.status == "optimal")
        coach = clock_coaching if isinstance(self.rules, TimedRules) else coaching
        lessons = coach.lessons(own, best) if told.marks < marking.FULL_MARKS else []
        return replace(told, lessons=tuple(lessons[: marking.MOST_LESSONS]))

    def compared(self, own: PlanState, best: PlanState, *, is_proven: bool) -> Debrief:
        """The marks of one plan against another, without lessons."""
        faults = own.faults
        if own.undecided:
            faults.append(f"No decision was made for {listed(list(own.undecided))}.")
        faults = faults or self.rules.violations(own.evaluation)
        if faults:
            marks = marking.marks_if_unworkable(own.sound_trains / sum(self.rules.asked.values()))
        else:
            spent = sum(
                result.count * (result.cost - result.penalty) for result in best.decision_results
            )
            stake = max(best.added_cost, _LEAST_STAKE * spent)
            marks = marking.marks_for(own.cost - best.cost, stake)
        return Debrief(
            marks=marks,
            faults=tuple(faults),
            own_result=marking.UNWORKABLE if faults else own.result,
            best_result=best.result,
            is_proven=is_proven,
            lessons=(),
            best=Decisions(
                pins=tuple(result.pin for result in best.decision_results),
                timings=best.evaluation.timings,
            ),
            timings=own.evaluation.timings,
        )
