"""Hints and lessons on the clock, where a decision is weighed by the whole plan that it gives."""

from collections.abc import Iterator, Sequence
from math import log10

from solvers.drills.marking import Lesson, money
from solvers.drills.trains import coaching
from solvers.drills.trains.clock import TimedRules
from solvers.drills.trains.coaching import Options
from solvers.drills.trains.plan_state import PlanState
from solvers.drills.trains.rules import DecisionResult
from solvers.railway import Pin
from solvers.words import listed

_MOST_EXAMINED = 12


def hint(rules: TimedRules, plan: PlanState, options: Options) -> str:
    """Turns come in pairs, which no change to one train alone would show."""
    unpaired = (f for f in plan.decision_results if f.fault and not rules.are_paired(f.pin))
    if result := next(unpaired, None):
        others = [
            *(f.pin.train for f in plan.decision_results if f.outcome != "turned"),
            *plan.undecided,
        ]
        others.sort(key=list(rules.asked).index)
        if partner := next(_partners(rules, result.pin, others, options), None):
            return f"{result.pin.train} needs a train going the other way. Look at {partner.train}."
    if plan.is_workable:
        unturned = [
            result.pin.train for result in plan.decision_results if result.outcome != "turned"
        ]
        for pair in _pairs(rules, unturned[:_MOST_EXAMINED], options):
            other = _with(plan, pair)
            if other.is_workable and other.cost < plan.cost - 0.5:
                return (
                    f"Could {pair[0].train} and {pair[1].train} turn short, and share their sets?"
                )
    return coaching.hint(plan, options)


def _partners(
    rules: TimedRules, pin: Pin, trains: Sequence[str], options: Options
) -> Iterator[Pin]:
    offered = (other for train in trains if train != pin.train for other in options(train))
    return (other for other in offered if other.parts and rules.are_paired(pin, other))


def _pairs(rules: TimedRules, trains: Sequence[str], options: Options) -> Iterator[tuple[Pin, Pin]]:
    """Each train's nearest turn that needs a partner, with the first that there is."""
    for train in trains:
        turns = (pin for pin in options(train) if pin.parts and not rules.are_paired(pin))
        pairs = ((pin, other) for pin in turns for other in _partners(rules, pin, trains, options))
        if pair := next(pairs, None):
            yield pair


def _with(plan: PlanState, pins: Sequence[Pin]) -> PlanState:
    every = {result.pin.train: result.pin for result in plan.decision_results} | {
        pin.train: pin for pin in pins
    }
    return PlanState(plan.rules, list(every.values()))


def lessons(own: PlanState, best: PlanState) -> list[Lesson]:
    """What each of the best plan's decisions would have saved in the trainee's own plan."""
    played, theirs = _with(own, ()), {result.pin.train: result for result in best.decision_results}
    mine = {
        f.pin.train: f
        for f in own.decision_results
        if not f.fault and f.pin != theirs[f.pin.train].pin
    }
    found: list[tuple[float, Lesson]] = []
    explained: set[str] = set()
    for train in list(mine)[: 2 * _MOST_EXAMINED]:
        if train in explained:
            continue
        for group in _groups(mine[train], theirs[train], mine.keys() - explained):
            other = _with(played, [theirs[name].pin for name in group])
            if any(
                result.fault and not own.of(result.pin.train)[0].fault
                for result in other.decision_results
            ):
                continue
            if (saved := played.cost - other.cost) > 0.5:
                if own.is_workable:
                    # Better times for the trainee's plan have made up some of it already.
                    saved = min(saved, own.cost - best.cost)
                why = _passengers(played, other) or coaching.why(
                    own.rules, mine[train], theirs[train]
                )
                found.append((saved, _lesson(own, best, group, saved, why)))
                explained.update(group)
                break
    if not found and mine and own.is_workable:
        why = "These changes pay only when they are made together."
        return [_lesson(own, best, list(mine), own.cost - best.cost, why)]
    return [lesson for _, lesson in sorted(found, key=lambda entry: -entry[0])]


def _groups(
    mine: DecisionResult, theirs: DecisionResult, differing: set[str]
) -> list[tuple[str, ...]]:
    """A train alone, and then with those that it shares sets with in either plan."""
    train = mine.pin.train
    partners = [n for n in dict.fromkeys((*theirs.partners, *mine.partners)) if n in differing]
    groups = [(train,), *((train, name) for name in partners), (train, *partners)]
    return list(dict.fromkeys(groups))


def _passengers(played: PlanState, other: PlanState) -> str:
    saved_min = (played.evaluation.passenger_min or 0) - (other.evaluation.passenger_min or 0)
    if saved_min < 1:
        return ""
    return f"That saves passengers about {round(saved_min, 1 - int(log10(saved_min))):,.0f} min."


def _lesson(own: PlanState, best: PlanState, group: Sequence[str], lost: float, why: str) -> Lesson:
    [mine], [theirs] = own.of(group[0]), best.of(group[0])
    name = group[0] if group[1:] else "it"
    words = f"You had {name} {own.words(mine)}. The best plan has it {best.words(theirs)}"
    others = [f"{train} {best.words(best.of(train)[0])}" for train in group[1:3]]
    is_lost = any(own.of(train)[0].penalty for train in group)
    loss = "a train lost" if is_lost else money(own.rules.case, lost, signed=True)
    return Lesson(listed(list(group)), loss, f"{'; and '.join([words, *others])}. {why}")
