"""Hints before a plan is handed in, and lessons after."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from solvers.drills.marking import Lesson, money
from solvers.drills.trains.plan_state import PlanState
from solvers.drills.trains.rules import DecisionResult, DrillRules
from solvers.railway import Pin
from solvers.words import listed

Options = Callable[[str], list[Pin]]
_MOST_EXAMINED = 12


def hint(plan: PlanState, options: Options) -> str:
    """Where to look next. It weighs the listed choices, and never asks the solver."""
    rules = plan.rules
    if len(plan.overloaded):
        slot = int(plan.overloaded[0])
        sharing = [result.pin.train for result in plan.on(slot)][:_MOST_EXAMINED]
        train = min(sharing, key=lambda train: _value_of_slot(rules, train, slot, options))
        return (
            f"{rules.track.label(slot)} cannot take them all. Ask who loses least by giving way: "
            f"look at what else {train} could do."
        )
    if unfit := next((result for result in plan.decision_results if result.fault), None):
        return f"Start with {unfit.pin.train}. {unfit.fault} Give it something else."
    if plan.undecided:
        train = max(list(plan.undecided)[:_MOST_EXAMINED], key=lambda t: _stake(rules, t, options))
        return (
            f"Deal first with the train that has most to lose if its best choice is taken: {train}."
        )
    dearest = sorted(plan.decision_results, key=lambda result: -plan.added(result))[:_MOST_EXAMINED]
    for result in dearest:
        if any(_is_better(other, plan) for other in _changed(plan, result, options)):
            return (
                f"Look at {result.pin.train} again: it can do better without troubling any other."
            )
    for result in dearest:
        for other in _changed(plan, result, options):
            if rival := _who_could_give_way(plan, other, result, options):
                return f"Does {rival} need its place more than {result.pin.train} does?"
    return "No easy saving turned up among the listed choices."


def _alone(rules: DrillRules, train: str, options: Options) -> list[PlanState]:
    """Each choice that would work if no other train had a claim, the cheapest first."""
    tried = (PlanState(rules, [pin.model_copy(update={"count": 1})]) for pin in options(train))
    sound = [plan for plan in tried if not plan.decision_results[0].fault]
    return sorted(sound, key=lambda plan: plan.cost)


def _stake(rules: DrillRules, train: str, options: Options) -> float:
    costs = [plan.cost for plan in _alone(rules, train, options)[:2]]
    return costs[-1] - costs[0] if costs else 0.0


def _value_of_slot(rules: DrillRules, train: str, slot: int, options: Options) -> float:
    """What a train loses by keeping off a slot."""
    costs = [(plan.cost, plan.load[slot]) for plan in _alone(rules, train, options)]
    return next((cost - costs[0][0] for cost, load in costs if not load), float("inf"))


def _changed(plan: PlanState, result: DecisionResult, options: Options) -> Iterator[PlanState]:
    others = [other.pin for other in plan.decision_results if other is not result]
    for pin in options(result.pin.train):
        yield PlanState(plan.rules, [*others, pin.model_copy(update={"count": result.count})])


def _is_better(other: PlanState, plan: PlanState) -> bool:
    return other.is_workable and other.cost < plan.cost - 1e-6


def _who_could_give_way(
    plan: PlanState, other: PlanState, moved: DecisionResult, options: Options
) -> str:
    if not len(other.overloaded) or other.cost >= plan.cost:
        return ""
    for rival in other.on(int(other.overloaded[0]))[:_MOST_EXAMINED]:
        is_rival = rival.pin.train != moved.pin.train
        if is_rival and any(_is_better(p, plan) for p in _changed(other, rival, options)):
            return rival.pin.train
    return ""


def lessons(own: PlanState, best: PlanState) -> list[Lesson]:
    """The sound decisions that cost more than the best plan's, the costliest first."""
    pairs = _differences(own, best)
    losses = [
        (min(mine.count, theirs.count) * (mine.cost - theirs.cost), mine, theirs)
        for mine, theirs in pairs
        if not mine.fault and mine.cost > theirs.cost + 0.5
    ]
    found = []
    for lost, mine, theirs in sorted(losses, key=lambda entry: -entry[0]):
        words = f"You had it {own.words(mine)}. The best plan has it {best.words(theirs)}."
        loss = "a train lost" if mine.penalty else money(own.rules.case, lost, signed=True)
        subject = f"{mine.pin.train} × {mine.count}" if mine.count > 1 else mine.pin.train
        found.append(Lesson(subject, loss, f"{words} {_why(own, best, mine, theirs, pairs)}"))
    return found


def _differences(own: PlanState, best: PlanState) -> list[tuple[DecisionResult, DecisionResult]]:
    """Pairs of decisions that differ. Trains that are alike and only changed places do not."""
    rules, pairs = own.rules, []
    mine, theirs = (dict(enumerate(plan.decision_results)) for plan in (own, best))

    def effect(result: DecisionResult) -> object:
        return rules.journey(result.pin.train), result.outcome, result.segments, round(result.cost)

    tests: list[Callable[[DecisionResult], object]] = [
        lambda result: (result.pin.train, effect(result)),
        effect,
        lambda result: result.pin.train,
        lambda result: rules.journey(result.pin.train),
    ]
    for key in tests:
        for i, j in ((i, j) for i in mine for j in theirs):
            a, b = mine[i], theirs[j]
            if (count := min(a.count, b.count)) and key(a) == key(b):
                mine[i] = replace(a, count=a.count - count)
                theirs[j] = replace(b, count=b.count - count)
                if effect(a) != effect(b):
                    pairs.append((replace(a, count=count), replace(b, count=count)))
    return pairs


def _why(
    own: PlanState,
    best: PlanState,
    mine: DecisionResult,
    theirs: DecisionResult,
    pairs: Sequence[tuple[DecisionResult, DecisionResult]],
) -> str:
    rules, room = own.rules, own.room_for(mine.pin.train)
    for slot in (slot for slot in best.slots(theirs).tolist() if room[slot] < 1):
        if yielding := [
            (a, b) for a, b in pairs if slot in own.slots(a) and slot not in own.slots(b)
        ]:
            names = listed(list(dict.fromkeys(a.pin.train for a, _ in yielding)))
            rival, instead = min(yielding, key=lambda pair: pair[1].cost - pair[0].cost)
            dearer = own.added(instead) - own.added(rival)
            price = f"{money(rules.case, abs(dearer))} {'more' if dearer >= 0 else 'less'}"
            return (
                f"That needs room on {rules.track.label(slot)}, which you gave to {names}. "
                f"{rival.pin.train} could have been {best.words(instead)}, for {price}."
            )
    return why(rules, mine, theirs)


def why(rules: DrillRules, mine: DecisionResult, theirs: DecisionResult) -> str:
    """What makes one decision for a train better than another."""
    if mine.outcome == theirs.outcome == "turned":
        return "That keeps more of the service running, or running on time."
    if (mine.outcome, theirs.outcome) == ("cancelled", "turned"):
        return "Running a part of its route costs less than giving up all of it."
    if mine.outcome in ("cancelled", "turned") and theirs.outcome not in ("cancelled", "turned"):
        return "Getting it there, even late, costs less than giving up its journey."
    if mine.outcome == "held":
        return "The line stays closed too long for waiting to pay."
    if theirs.outcome == "diverted":
        return _why_the_route(rules, mine, theirs)
    return {
        "held": "The line reopens soon enough for waiting to cost less.",
        "planned": "Its own route still had room for it.",
    }.get(theirs.outcome, "What is left of its journey is not worth what it costs to run.")


def _why_the_route(rules: DrillRules, mine: DecisionResult, theirs: DecisionResult) -> str:
    journey, track = rules.journey(mine.pin.train), rules.track
    routes = [rules.arcs(mine.pin.train, result.segments) for result in (mine, theirs)]
    missed = [len(journey.missed_stops(track.stations(arcs))) for arcs in routes]
    km = [track.km[list(arcs)].sum() for arcs in routes]
    gains = []
    if km[0] - km[1] >= 1:
        gains.append(f"is {km[0] - km[1]:,.0f} km shorter")
    if mine.late_min - theirs.late_min >= 1:
        gains.append("arrives sooner")
    if missed[0] > missed[1]:
        gains.append("serves more of its stops")
    return f"That route {listed(gains or ['is charged less'])}."
