"""Ordering the yard's hump. The departures are made up as well as that order allows."""

from collections.abc import Iterator
from functools import cached_property, lru_cache

from solvers import yard
from solvers.drills import marking
from solvers.drills.drill import Decisions, refusal
from solvers.drills.marking import Debrief, Lesson
from solvers.milp import Budget
from solvers.railway import Case, Scenario
from solvers.railway.times import clock
from solvers.words import counted, listed
from solvers.yard import Assembly, Milestone, Plan, Unformed
from solvers.yard.allocation import Allocator, Schedule
from solvers.yard.exact import solve_exactly
from solvers.yard.explain import WorkOrder
from solvers.yard.local_search import settle_assembly
from solvers.yard.stage import EPSILON_MIN, Order, Stage

_ASSEMBLING_S = 1.0


class HumpTask:
    def __init__(self, case: Case, scenario: Scenario) -> None:
        if not (case.yard_arrivals and case.yard_departures):
            raise refusal("The case has no yard.", "Choose one with yard arrivals and departures.")
        self.case, self.scenario, self.stage = case, scenario, Stage(case, scenario)
        self._number = {train.id: index for index, train in enumerate(self.stage.arrivals)}
        if len(self._number) < 2:
            raise refusal("Fewer than two trains arrive, so there is no order.", "Add arrivals.")
        self._assembled = lru_cache(256)(self._assemble)

    def board(self, decisions: Decisions) -> Plan:
        return self._plan(self._assembled(self._order(decisions)))

    def _order(self, decisions: Decisions) -> Order:
        if decisions.hump and sorted(decisions.hump) != sorted(self._number):
            raise refusal("The order does not have each arrival once.", "Reset it.")
        return tuple(self._number[train] for train in decisions.hump or self._number)

    def _assemble(self, order: Order) -> Schedule:
        # An allocator keeps solver state, and a class of trainees shares this task.
        allocator, budget = Allocator(self.stage), Budget(_ASSEMBLING_S)
        in_turn = allocator.schedule(order, tuple(range(len(self.stage.departures))))
        found = [settle_assembly(allocator, in_turn, budget)]
        solve_exactly(allocator, found[0], budget, found.append, fix_hump=True)
        return max((s for s in found if s.hump == order), key=lambda s: s.score)

    def _plan(self, schedule: Schedule) -> Plan:
        work = WorkOrder(self.stage, schedule)
        residence_min = self.stage.residence_if_none_leave - schedule.saved_min
        return Plan(
            method="exact",
            status="feasible",
            satisfaction=schedule.satisfaction,
            residence_min=residence_min,
            seconds=0,
            rules=self.stage.rules,
            hump=work.hump,
            departures=work.departures,
            unformed=work.unformed,
            left=work.left,
            baseline=Milestone(0, schedule.satisfaction, residence_min),
            progress=(),
        )

    def hint(self, decisions: Decisions) -> str:
        plan = self.board(decisions)
        wanting = [t for t in plan.departures if t.satisfaction < 1] + list(plan.unformed)
        for train in sorted(wanting, key=lambda train: train.departs):
            if late := self._humped_too_late(plan, train):
                return (
                    f"{train.train} needs its wagons sorted by {clock(self.sorted_by(train))}. "
                    f"Some are on {listed(late)}, which could be over the hump by then."
                )
        return "No train is short of wagons that could be humped in time. Now get wagons out early."

    def sorted_by(self, train: Assembly | Unformed) -> float:
        """The last moment at which wagons can come off the hump for a departure."""
        return train.deadline - self.stage.rules.assembly.allowed

    def _humped_too_late(self, plan: Plan, train: Assembly | Unformed) -> list[str]:
        """The arrivals with wagons for a departure that miss it, and need not have."""
        stage, latest = self.stage, self.sorted_by(train) + EPSILON_MIN
        [takes] = (t.directions for t in stage.departures if t.id == train.train)
        return [
            job.train
            for job in plan.hump
            if stage.hump_start(job.ready) + stage.rules.hump.allowed <= latest < job.end
            and any(stage.arrivals[self._number[job.train]].wagons.get(d) for d in takes)
        ]

    @cached_property
    def best(self) -> Plan:
        return yard.solve(self.case, self.scenario, time_limit_s=marking.SOLVING_S)

    def debrief(self, decisions: Decisions) -> Debrief:
        stage, best, order = self.stage, self.best, self._order(decisions)
        # The trainee chose only the order, so it is also tried with the best plan's assembly.
        number = {train.id: index for index, train in enumerate(stage.departures)}
        borrowed = Allocator(stage).schedule(order, tuple(number[t.train] for t in best.departures))
        schedule = max(self._assembled(order), borrowed, key=lambda s: s.score)
        own = self._plan(schedule)
        best_hump = tuple(job.train for job in best.hump)
        target = stage.score(best.satisfaction, stage.residence_if_none_leave - best.residence_min)
        faults = yard.check(self.case, self.scenario, own)
        if faults:
            marks = marking.marks_if_unworkable(0)
        elif schedule.score >= target or tuple(job.train for job in own.hump) == best_hump:
            marks = marking.FULL_MARKS
        else:
            # A lost train weighs as much as a full one that stands through the whole stage.
            train_min = max(s.most for s in stage.sizes) * (stage.rules.end - stage.rules.start)
            excess = train_min * max(0.0, best.satisfaction - own.satisfaction)
            excess += max(1.0, own.residence_min - best.residence_min)
            marks = marking.marks_for(excess, train_min / 2)
        lessons = sorted(self._lessons(own, best), key=lambda entry: entry[0], reverse=True)
        shown = lessons[: marking.MOST_LESSONS] if marks < marking.FULL_MARKS else []
        return Debrief(
            marks=marks,
            faults=tuple(faults),
            own_result=self.result(own),
            best_result=self.result(best),
            is_proven=best.status == "optimal",
            lessons=tuple(lesson for _, lesson in shown),
            best=Decisions(hump=best_hump),
        )

    def result(self, plan: Plan) -> str:
        filled = f"{round(plan.satisfaction, 2):g} of {len(self.stage.departures)} trains filled"
        return f"{filled}, {plan.residence_min / 60:,.0f} wagon-hours"

    def _lessons(self, own: Plan, best: Plan) -> Iterator[tuple[tuple[float, int], Lesson]]:
        formed = {train.train: train for train in own.departures}
        ends = [{job.train: clock(job.end) for job in plan.hump} for plan in (own, best)]
        for theirs in best.departures:
            mine = formed.get(theirs.train)
            size, satisfaction = (mine.size, mine.satisfaction) if mine else (0, 0.0)
            if size >= theirs.size:
                continue
            sources = {cut.source for cut in theirs.wagons}
            why = [
                f"{name} came off your hump at {ends[0][name]}; the best plan has it over by "
                f"{ends[1][name]}."
                for name in self._humped_too_late(own, theirs)
                if name in sources
            ] or ["Its wagons went to other trains."]
            left = f"It left with {size} wagons" if mine else "It could not be formed"
            words = (
                f"{left}; the best plan sends {theirs.size}. They had to be sorted by "
                f"{clock(self.sorted_by(theirs))}. {' '.join(why[:2])}"
            )
            lesson = Lesson(theirs.train, f"{counted(theirs.size - size, 'wagon')} fewer", words)
            yield (theirs.satisfaction - satisfaction, theirs.size - size), lesson
