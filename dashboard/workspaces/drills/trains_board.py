"""The board of a drill in which the trainee says what each train does."""

from collections import Counter
from math import isfinite

import numpy as np

from dashboard.components.map import element_id
from dashboard.state import Json
from dashboard.wording import figure, in_money, journey, money
from solvers.drills import Decisions, DrillRules, PlanState, TrainsTask
from solvers.railway import Pin, Station

_MOST_GAUGES = 12
_UNITS = {
    "km": "a km",
    "train": "a train",
    "minute": "a min",
    "stop": "a stop",
    "passenger_minute": "a person-min",
}


def board(task: TrainsTask, decisions: Decisions, train: str | None) -> Json:
    plan, rules = task.board(decisions), task.rules
    if train is None or train not in rules.asked:
        train = next(iter(plan.undecided or rules.asked))
    detours: Counter[str] = Counter()
    for result in plan.decision_results:
        planned = rules.track.segment_ids(rules.planned(result.pin.train))
        for name in set(result.segments) - set(planned):
            detours[element_id("segment", name)] += result.count
    full = np.flatnonzero((plan.load >= rules.free) & (plan.load > 0)).tolist()
    return {
        "result": plan.result,
        "knockOn": _knock_on(plan),
        "faults": plan.faults,
        "facts": _prices(rules),
        "trains": [_train(plan, name) for name in rules.asked],
        "picked": _picked(task, plan, train),
        "gauges": _gauges(task, plan, train),
        "detours": detours,
        "full": [_place(rules, slot) for slot in full],
        "over": [_place(rules, slot) for slot in plan.overloaded.tolist()],
    }


def _knock_on(plan: PlanState) -> str:
    words = plan.evaluation.knock_on
    if words and not plan.is_workable:
        return f"{words} Trains with no sound decision count as held."
    return words


def _place(rules: DrillRules, slot: int) -> str:
    place = rules.track.place(slot)
    return element_id("station" if isinstance(place, Station) else "segment", place.id)


def _prices(rules: DrillRules) -> Json:
    kinds = {rules.case.train[name].type for name in rules.asked}
    return {
        "title": in_money(rules.case, "What things cost"),
        "rows": [
            (rule.label, f"{figure(rules.scenario.price(rule))} {_UNITS[rule.per]}")
            for rule in rules.case.cost_rules
            if any(map(rule.charges, kinds))
        ],
    }


def _train(plan: PlanState, name: str) -> Json:
    case, train = plan.rules.case, plan.rules.case.train[name]
    return {
        "id": name,
        "count": plan.rules.asked[name],
        "undecided": plan.undecided[name],
        "what": f"{case.train_type[train.type].label}, "
        + journey(case, train.origin, train.destination),
        "fates": [
            {
                "count": result.count,
                "outcome": result.outcome,
                "words": plan.words(result),
                "cost": ""
                if result.penalty
                else money(case, result.count * plan.added(result), signed=True),
                "fault": result.fault,
                "remark": result.remark,
            }
            for result in plan.of(name)
        ],
    }


def _picked(task: TrainsTask, plan: PlanState, train: str) -> Json:
    rules, results, own = task.rules, plan.of(train), task.rules.journey(train)

    def places(segments: tuple[str, ...]) -> list[str]:
        return [element_id("segment", name) for name in segments]

    def is_taken(pin: Pin) -> bool:
        return any(result.pin.model_copy(update={"count": None}) == pin for result in results)

    stations = (rules.case.stations[s] for s in (own.origin, own.destination))
    stops = ", ".join(rules.case.stations[s].label for s in own.stops)
    return {
        "train": train,
        "situation": rules.situation(train) or (f"Stops at {stops}." if stops else ""),
        "canSplit": rules.can_split,
        "canDivert": any(pin.segments for pin in task.options(train)),
        "ends": [element_id("station", station.id) for station in stations],
        "planned": places(rules.track.segment_ids(rules.planned(train))),
        "taken": [place for result in results for place in places(rules.segments_run(result.pin))],
        "alike": [
            name
            for name in plan.undecided
            if name != train
            and rules.journey(name) == own
            and rules.situation(name) == rules.situation(train)
        ],
        "choices": [
            {
                "pin": choice.pin.model_dump(exclude_defaults=True),
                "name": choice.name,
                "remark": choice.remark,
                "room": choice.room if isfinite(choice.room) else None,
                "places": places(rules.segments_run(choice.pin)),
                "isTaken": is_taken(choice.pin),
            }
            for choice in task.choices(plan, train)
        ],
    }


def _gauges(task: TrainsTask, plan: PlanState, train: str) -> list[Json]:
    """The tightest of the places that are in use or on the picked train's list."""
    rules = task.rules
    routes = [rules.slots(train, rules.arcs(train, pin.segments)) for pin in task.options(train)]
    ahead = {slot for slots in routes for slot in slots.tolist()}
    room, trains = np.maximum(rules.free, 0), sum(rules.asked.values())
    watched = ahead | {*np.flatnonzero(plan.load).tolist()}
    tight = [slot for slot in watched if room[slot] < max(trains, plan.load[slot] + 1)]
    tight.sort(key=lambda slot: (room[slot] - plan.load[slot], -plan.load[slot], slot))
    return [
        {
            "place": _place(rules, slot),
            "name": rules.track.label(slot),
            "room": room[slot],
            "used": plan.load[slot],
            "words": _room_left(room[slot] - plan.load[slot]),
            "isAhead": slot in ahead,
        }
        for slot in sorted(tight[:_MOST_GAUGES])
    ]


def _room_left(trains: float) -> str:
    if trains < 0:
        return f"{-trains:.0f} too many"
    return f"{trains:.0f} free" if trains else "full"
