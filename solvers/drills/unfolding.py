"""A drill in rounds: orders go out, news comes, and what has happened by then stays."""

from dataclasses import replace
from functools import lru_cache

from solvers.drills import marking
from solvers.drills.drill import Decisions, Drill, Round, refusal
from solvers.drills.marking import Debrief, Lesson
from solvers.drills.trains import clock_coaching
from solvers.drills.trains.clock import TimedRules
from solvers.drills.trains.plan_state import PlanState
from solvers.drills.trains.task import TrainsTask
from solvers.railway import BusFleet, Scenario, clock
from solvers.railway.fit import require_fit
from solvers.response import TimedPlan, is_on_the_clock, issue, respond

_SEARCH_S = 2.0
"""For each round of Turnout's own plan."""


def round_task(drill: Drill, decisions: Decisions) -> TrainsTask:
    """What there is to decide after the rounds that were issued, with the buses that are called.

    Raises `InputError` if more buses are called than the drill has.
    """
    return _task(drill, decisions.issued, buses_called(drill, decisions))


def buses_called(drill: Drill, decisions: Decisions) -> int:
    """Buses that were called in an earlier round stay called."""
    count = max([decisions.buses, *(earlier.buses for earlier in decisions.issued)])
    if count > (most := drill.buses.count if drill.buses else 0):
        raise refusal(f"This drill has {most} buses, not {count}.", "Call fewer.")
    return count


def after_issuing(drill: Drill, decisions: Decisions) -> Decisions:
    """The start of the next round. A train with no sound decision is not given an order."""
    if len(decisions.issued) >= len(drill.news):
        raise refusal("No more news is to come.", "Hand the plan in.")
    plan = round_task(drill, decisions).board(decisions)
    sound = tuple(result.pin for result in plan.decision_results if not result.fault)
    issued = Round(pins=sound, buses=buses_called(drill, decisions))
    return Decisions(issued=(*decisions.issued, issued))


def at_the_end(drill: Drill, decisions: Decisions) -> Decisions:
    """A plan that is handed in early meets the rest of the news with no further decision."""
    while len(decisions.issued) < len(drill.news):
        decisions = after_issuing(drill, decisions)
    return decisions


def timed_plan(drill: Drill, decisions: Decisions) -> tuple[Scenario, TimedPlan]:
    """What is known in the decisions' round, and the whole day's plan that they give."""
    task = round_task(drill, decisions)
    return task.rules.scenario, _rules(task).plan(task.with_standing(decisions.pins))


def require_playable(drill: Drill) -> None:
    """Raises `InputError` unless the news and the buses fit the incident."""
    first = drill.incident(with_setback=False)
    if drill.kind != "trains" or drill.setback or not is_on_the_clock(drill.case, first):
        cause = "News and buses need a drill about trains on the clock, with no setback."
        raise refusal(
            cause, "Give the closures times and make the setback news, or leave them out."
        )
    if drill.buses and not drill.case.journeys:
        raise refusal("The case has no journeys for buses to carry.", "Leave the buses out.")
    known = first.closures_in(drill.case)
    before = min(closure.span[0] for closure in known)
    for news in drill.news:
        name = f"The news at {clock(news.at)}"
        if news.at <= before:
            remedy = "Put the news in order of time, after the incident's start."
            raise refusal(f"{name} does not come after {clock(before)}.", remedy)
        for closure in news.closures:
            old = news.replaced(closure, known)
            if old and not news.at <= old.span[1] < closure.span[1]:
                cause = f"{name} does not give a later end to a closure that is still in force."
                raise refusal(cause, "Bring the news forward, or make the end later.")
            if not old and closure.span[0] < news.at:
                remedy = "Start it then or later. For a later end, repeat its place and start."
                raise refusal(f"{name} has a new closure that starts before it.", remedy)
        if news.at >= max(closure.span[1] for closure in known):
            raise refusal(f"{name} comes when the incident is over.", "Bring it forward.")
        known, before = news.added_to(known), news.at
        require_fit(drill.case, first.model_copy(update={"closures": known}))


@lru_cache(maxsize=64)
def _task(drill: Drill, issued: tuple[Round, ...], buses: int) -> TrainsTask:
    fleet = (drill.buses or BusFleet()).model_copy(update={"count": buses, "are_called": True})
    if not issued:
        first = drill.incident(with_setback=False)
        return TrainsTask(drill.case, first.model_copy(update={"buses": fleet}))
    news, last = drill.news[len(issued) - 1], issued[-1]
    before, plan = timed_plan(drill, Decisions(issued=issued[:-1], **dict(last)))
    closures = news.added_to(before.closures_in(drill.case))
    changes = {"now": news.at, "closures": closures, "buses": fleet}
    scenario = issue(drill.case, before, plan).model_copy(update=changes)
    return TrainsTask(drill.case, scenario, standing=last.pins)


def _rules(task: TrainsTask) -> TimedRules:
    assert isinstance(task.rules, TimedRules)
    return task.rules


def _board(drill: Drill, decisions: Decisions) -> PlanState:
    return round_task(drill, decisions).board(decisions)


@lru_cache(maxsize=16)
def turnouts_decisions(drill: Drill) -> Decisions:
    """Turnout plays by the trainee's rules, and in each round knows only the news so far."""
    decisions = _best_round(drill, ())
    for _ in drill.news:
        decisions = _best_round(drill, after_issuing(drill, decisions).issued)
    return decisions


@lru_cache(maxsize=64)
def _best_round(drill: Drill, issued: tuple[Round, ...]) -> Decisions:
    """The cheapest of the solver's refined plan, its first plan, and holding the new trains."""
    start = Decisions(issued=issued, buses=drill.buses.count if drill.buses else 0)
    rules = _rules(round_task(drill, start))
    reports = (respond(drill.case, rules.scenario, time_limit_s=s) for s in (_SEARCH_S, 0))
    found = [*map(rules.decisions, reports), rules.unchanged()]
    candidates = [_without_idle_buses(drill, start.model_copy(update={"pins": p})) for p in found]

    def rank(decisions: Decisions) -> tuple[bool, float]:
        plan = _board(drill, decisions)
        return not plan.is_workable, plan.cost

    return min(candidates, key=rank)


def _without_idle_buses(drill: Drill, decisions: Decisions) -> Decisions:
    used = {bus.run.bus for bus in timed_plan(drill, decisions)[1].buses}
    return decisions.model_copy(update={"buses": len(used)})


def debrief(drill: Drill, decisions: Decisions) -> Debrief:
    """Mark the whole day, as it came about, against Turnout's."""
    mine, theirs = at_the_end(drill, decisions), turnouts_decisions(drill)
    own, best = _board(drill, mine), _board(drill, theirs)
    told = round_task(drill, mine).compared(own, best, is_proven=False)
    lessons = _lessons(drill, mine) if told.marks < marking.FULL_MARKS else []
    return replace(told, best=theirs, lessons=tuple(lessons[: marking.MOST_LESSONS]))


def _lessons(drill: Drill, mine: Decisions) -> list[Lesson]:
    """For each round, what would have been better on what the trainee knew and had done then."""
    rounds = [
        *(Decisions(issued=mine.issued[:k], **dict(r)) for k, r in enumerate(mine.issued)),
        mine,
    ]
    found: list[Lesson] = []
    for played in rounds:
        better = _best_round(drill, played.issued)
        own, when = _board(drill, played), clock(timed_plan(drill, played)[1].now)
        called = buses_called(drill, played)
        other = _board(drill, played.model_copy(update={"buses": better.buses}))
        lessons = []
        if (saved := own.cost - other.cost) > 0.5:
            words = f"You had called {called}. Calling {better.buses} would have paid."
            lessons.append(Lesson("Buses", marking.money(drill.case, saved, signed=True), words))
        best = _board(drill, better.model_copy(update={"buses": called}))
        if best.cost < own.cost - 0.5:
            lessons += clock_coaching.lessons(own, best)
        share = max(1, marking.MOST_LESSONS // len(rounds))
        found += [replace(one, subject=f"{when} {one.subject}") for one in lessons[:share]]
    return found
