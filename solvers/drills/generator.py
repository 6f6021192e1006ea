"""New drills on any case. The same case, kind and seed always give the same drill."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from random import Random
from typing import Literal

import numpy as np

from solvers.drills.drill import Decisions, Drill, Kind, Setback, refusal
from solvers.drills.extra import ExtraTask
from solvers.drills.hump import HumpTask
from solvers.drills.tasks import task_of
from solvers.drills.trains.task import TrainsTask
from solvers.railway import (
    Case,
    Closure,
    ExtraTrain,
    InputError,
    InsertionChanges,
    Scenario,
    YardChanges,
)
from solvers.railway.times import clock
from solvers.track.state import NetworkState
from solvers.track.timetable import planned_runs
from solvers.track.track import track_of
from solvers.track.traffic import traffic_of
from solvers.words import counted
from solvers.yard.allocation import Allocator
from solvers.yard.rules import rules_of

Theme = Literal["closure", "second-failure", "clock", "hump", "extra"]
THEMES: dict[Theme, str] = {
    "closure": "A closure",
    "second-failure": "A second failure",
    "clock": "On the clock",
    "hump": "The hump order",
    "extra": "An extra train",
}

_TRIES = 20
_FEWEST_TRAINS, _MOST_TRAINS = 3, 10
_MOST_SECTIONS = 7
_CAUSES = "A landslip", "A broken rail", "A signal failure", "A fallen tree", "Flooding"
_DECIDE = "Decide what each train does, at the least cost, without overloading the line."


def themes_for(case: Case) -> list[Theme]:
    """Those for which a case has the tables."""
    has_trains, has_times = bool(case.trains and case.segments), bool(case.timetable)
    has_yard = bool(case.yard_arrivals and case.yard_departures)
    possible = has_trains, has_trains, has_times, has_yard, has_times
    return [theme for theme, is_possible in zip(THEMES, possible, strict=True) if is_possible]


def generate(case: Case, theme: Theme, seed: int, *, case_name: str | None = None) -> Drill:
    """Draws incidents until one is worth playing by hand, or else gives the best one drawn."""
    if theme not in themes_for(case):
        offered = ", ".join(THEMES[t].lower() for t in themes_for(case))
        remedy = f"Choose from: {offered}." if offered else "Open a case with trains or a yard."
        raise refusal("This case lacks the tables for such a drill.", remedy)
    rng, found = Random(f"{theme} {seed}"), []
    kinds: dict[Theme, Kind] = {"hump": "hump", "extra": "extra"}
    draw = {"clock": _timed, "hump": _yard_troubles, "extra": _extra_trains}.get(theme, _closures)
    incidents = draw(case, rng)
    for scenario, briefing in islice(incidents, _TRIES):
        setback = None
        if theme == "second-failure":
            if not (setback := _setback(case, scenario, rng)):
                continue
            briefing += " Stay alert: more may go wrong."
        drill = Drill(
            title=f"{THEMES[theme]}, no. {seed}",
            briefing=f"{briefing} (A made-up incident.)",
            kind=kinds.get(theme, "trains"),
            case=case,
            case_name=case_name,
            scenario=scenario,
            setback=setback,
        )
        with suppress(InputError):
            task_of(drill, with_setback=False)
            found.append((_flaws(drill), drill))
            if not found[-1][0]:
                break
    if not found:
        raise refusal(
            "No incident drawn here left anything to decide.", "Try another kind or seed."
        )
    return min(found, key=lambda entry: entry[0])[1]


def _flaws(drill: Drill) -> int:
    """Zero for a drill that is short, has a real choice, and can be won from the lists."""
    task = task_of(drill, with_setback=bool(drill.setback))
    if isinstance(task, ExtraTask):
        return int(not task.board(Decisions()).faults)
    if isinstance(task, HumpTask):
        return int(not _can_be_bettered(task))
    if (trains := len(task.rules.asked)) > _MOST_TRAINS:
        return trains
    decision_results = task.best.decision_results
    is_listed = all(
        result.pin.model_copy(update={"count": None}) in task.options(result.pin.train)
        for result in decision_results
    )
    is_listed = (
        is_listed and task.board(Decisions(pins=tuple(f.pin for f in decision_results))).is_workable
    )
    is_varied = (
        len({(result.outcome, result.segments, result.way) for result in decision_results}) > 1
    )
    is_hopeless = all(result.outcome == "cancelled" for result in decision_results)
    return 3 * (not is_listed) + 3 * is_hopeless + (not is_varied) + (trains < _FEWEST_TRAINS)


def _can_be_bettered(task: HumpTask) -> bool:
    """Whether letting some train jump the queue beats first come, first served."""
    allocator, order = Allocator(task.stage), tuple(range(len(task.stage.arrivals)))
    in_turn = tuple(range(len(task.stage.departures)))
    usual = allocator.schedule(order, in_turn).score
    jumps = (
        (*order[: i - by], i, *order[i - by : i], *order[i + 1 :])
        for by in (1, 2)
        for i in order[by:]
    )
    return any(allocator.schedule(other, in_turn).score > usual for other in jumps)


def _trains_on(case: Case) -> dict[str, int]:
    """How many rows of trains use each segment that any does."""
    both_ways = np.asarray((traffic_of(case).arc_use > 0).sum(axis=0)).reshape(-1, 2).sum(axis=1)
    return {s.id: n for s, n in zip(case.segments, both_ways.tolist(), strict=True) if n}


def _failures(case: Case, segment: str, rng: Random) -> Iterator[tuple[Closure, str]]:
    """All of a segment, and then half: on a plain line only that leaves anything to choose.

    Never the case's own closures, whose answer the other tabs show.
    """
    slots = NetworkState(case, Scenario()).slots_of(Closure(segment=segment))
    half, label = int(traffic_of(case).planned_load[slots].max() // 2), case.segment_label(segment)
    for capacity in dict.fromkeys((0, half)):
        what = f"cut {label} to {counted(capacity, 'train')}" if capacity else f"closed {label}"
        if (closure := Closure(segment=segment, capacity=capacity)) not in case.closures:
            yield closure, f"{rng.choice(_CAUSES)} has {what}."


def _closures(case: Case, rng: Random) -> Iterator[tuple[Scenario, str]]:
    used = _trains_on(case)
    names = list(used or case.segment)
    rng.shuffle(names)
    names.sort(key=lambda n: max(0, _FEWEST_TRAINS - used.get(n, 0), used.get(n, 0) - _MOST_TRAINS))
    for name in names:
        for closure, words in _failures(case, name, rng):
            yield Scenario(closures=(closure,)), f"{words} {_DECIDE}"


def _setback(case: Case, first: Scenario, rng: Random) -> Setback | None:
    """It strikes the likeliest way round or, where there is none, the line further on."""
    try:
        task = TrainsTask(case, first)
    except InputError:
        return None
    used, train = _trains_on(case), case.train[rng.choice(list(task.rules.asked))]
    detours = ([s for s in pin.segments if s not in train.route] for pin in task.options(train.id))
    hit = {closure.segment for closure in first.closures_in(case)}
    detour = next(filter(None, detours), None)
    if not (names := [name for name in detour or train.route if name not in hit]):
        return None
    name = min(rng.sample(names, len(names)), key=lambda name: used.get(name, 0))
    setbacks = [
        Setback(briefing=f"{words} Check your decisions.", closures=(closure,))
        for closure, words in _failures(case, name, rng)
    ]
    return setbacks[0 if detour else -1] if setbacks else None


def _timed(case: Case, rng: Random) -> Iterator[tuple[Scenario, str]]:
    runs, track = list(planned_runs(case).values()), track_of(case)
    while runs:
        run = rng.choice(runs)
        index = rng.randrange(len(run.arcs))
        [name] = track.segment_ids(run.arcs[index : index + 1])
        start = max(0.0, float(run.departs[index] - rng.randint(5, 30)) // 5 * 5)
        until = start + rng.choice((45, 60, 90, 120, 180))
        words = (
            f"{rng.choice(_CAUSES)} closes {case.segment_label(name)} from {clock(start)} until "
            f"{clock(until)}. Hold, divert, turn or cancel each train, at the least cost."
        )
        yield Scenario(closures=(Closure(segment=name, start=start, until=until),)), words


def _yard_troubles(case: Case, rng: Random) -> Iterator[tuple[Scenario, str]]:
    due = {train.id: train.arrives for train in case.yard_arrivals if train.arrives is not None}
    while due:
        late, minutes = rng.choice(list(due)), rng.choice((15, 25, 40))
        start = max(rules_of(case, Scenario()).start, rng.choice(list(due.values())) // 5 * 5 + 30)
        until = start + rng.choice((30, 45, 60, 90, 120))
        words = (
            f"{late} is {minutes} min late, and the hump is closed from {clock(start)} until "
            f"{clock(until)}. Order the hump so that the departures leave full."
        )
        changes = YardChanges(delays_min={late: minutes}, hump_closed=((start, until),))
        yield Scenario(closures=(), yard=changes), words


def _extra_trains(case: Case, rng: Random) -> Iterator[tuple[Scenario, str]]:
    """Each wants the track just as a planned train has it."""
    runs, track = list(planned_runs(case).values()), track_of(case)
    while runs:
        run = rng.choice(runs)
        first = rng.randint(0, max(0, len(run.arcs) - _MOST_SECTIONS))
        stations = track.stations(run.arcs)[first : first + _MOST_SECTIONS + 1]
        start, end = case.stations[stations[0]], case.stations[stations[-1]]
        time = float(run.departs[first] // 1)
        train = ExtraTrain(
            origin=start.id, destination=end.id, type=run.type, earliest=time, latest=time + 120
        )
        words = (
            f"An extra train must run from {start.label} to {end.label}. Time it so that it loses "
            "least by waiting, and by the risk of running close to others."
        )
        yield Scenario(closures=(), insertion=InsertionChanges(train=train)), words
