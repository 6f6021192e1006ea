"""An attempt as the page shows it. Nothing here looks at the best plan."""

from math import isfinite

from dashboard.components.map import element_id
from dashboard.state import Json
from dashboard.wording import figure, journey, money
from dashboard.workspaces.drills import trains_board
from dashboard.workspaces.drills.results import is_over_time
from dashboard.workspaces.drills.service import AttemptState
from solvers.drills import Decisions, Drill, ExtraTask, HumpTask, buses_called, timed_plan
from solvers.insertion import losses, window_of
from solvers.railway import Case, Closure, Scenario, clock
from solvers.response import TimedPlan
from solvers.words import counted
from solvers.yard import Assembly, Unformed

_MOST_RISKS = 3
_MOST_SINGLE = 4


def board(state: AttemptState, train: str | None) -> Json:
    attempt, drill, task = state.attempt, state.drill, state.task
    scenario = drill.incident(with_setback=state.with_setback)
    if drill.unfolds:
        scenario, plan = timed_plan(drill, state.decisions)
        rounds = {"rounds": _rounds(drill, state.decisions, plan)}
    else:
        rounds = {}
    if isinstance(task, HumpTask):
        own = _hump(task, state.decisions)
    elif isinstance(task, ExtraTask):
        own = _extra(task, state.decisions)
    else:
        own = trains_board.board(task, state.decisions, train)
    return (
        own
        | rounds
        | {
            "drill": attempt.drill_id,
            "kind": drill.kind,
            "title": drill.title,
            "briefing": drill.briefing,
            "setback": (drill.setback.briefing or "Another place has closed.")
            if drill.setback and state.with_setback
            else None,
            "closures": [] if drill.kind == "hump" else incident(drill.case, scenario),
            "name": attempt.name,
            "seconds": attempt.seconds,
            "limitMin": attempt.limit_min,
            "isOverTime": is_over_time(attempt),
            "hints": attempt.hints,
            "debrief": attempt.debrief,
        }
    )


def _rounds(drill: Drill, decisions: Decisions, plan: TimedPlan) -> Json:
    """Only the news that has come."""
    heard, buses = drill.news[: len(decisions.issued)], None
    if fleet := drill.buses:
        used, riders = {bus.run.bus for bus in plan.buses}, sum(b.passengers for b in plan.buses)
        buses = {
            "least": max((earlier.buses for earlier in decisions.issued), default=0),
            "most": fleet.count,
            "called": buses_called(drill, decisions),
            "terms": f"Each has {fleet.seats} seats, takes {fleet.ready_min:g} min to come, and "
            f"costs about {figure(fleet.per_hour[1])} {drill.case.settings.currency} an hour.",
            "use": f"{len(used)} in use, with {riders:,.0f} passengers on "
            f"{counted(len(plan.buses), 'run')}, who save {plan.bus_saving_min:,.0f} min."
            if used
            else "None is in use.",
        }
    return {
        "now": clock(max(0.0, plan.now)),
        "number": len(heard),
        "isLast": len(heard) == len(drill.news),
        "news": [
            {"at": clock(n.at), "words": n.briefing or "The incident has changed."} for n in heard
        ],
        "buses": buses,
    }


def incident(case: Case, scenario: Scenario) -> list[Json]:
    return [_closure(case, closure) for closure in scenario.closures_in(case)]


def _closure(case: Case, closure: Closure) -> Json:
    if closure.segment:
        place, name = element_id("segment", closure.segment), case.segment_label(closure.segment)
    else:
        station = case.station[closure.station or ""]
        place, name = element_id("station", station.id), station.label
    state = f"cut to {counted(closure.capacity, 'train')}" if closure.capacity else "closed"
    ends = zip(("from", "until"), closure.span, strict=True)
    state += "".join(f" {word} {clock(time)}" for word, time in ends if isfinite(time))
    return {"place": place, "name": name, "state": state, "capacity": closure.capacity}


def _hump(task: HumpTask, decisions: Decisions) -> Json:
    plan, stage = task.board(decisions), task.stage
    wagons, rules = {t.id: t.wagons for t in stage.arrivals}, stage.rules
    takes = {train.id: ", ".join(train.directions) for train in stage.departures}
    stock = zip(stage.directions, stage.opening.tolist(), strict=True)
    departures: list[Assembly | Unformed] = [*plan.departures, *plan.unformed]
    return {
        "result": task.result(plan),
        "faults": [],
        "facts": {
            "title": "The yard",
            "rows": [
                ("Humping a train", f"{rules.hump.allowed:.0f} min"),
                *(("Hump closed", f"{clock(a)} – {clock(b)}") for a, b in rules.hump_closed),
                *((f"Sorted already, {name}", counted(n, "wagon")) for name, n in stock if n),
            ],
        },
        "arrivals": [
            {
                "id": job.train,
                "wagons": [(name, n) for name, n in wagons[job.train].items() if n],
                "ready": clock(job.ready),
                "over": clock(job.end),
            }
            for job in plan.hump
        ],
        "departures": [
            {
                "id": train.train,
                "takes": takes[train.train],
                "by": clock(task.sorted_by(train)),
                "wants": f"{train.sizes.low} to {train.sizes.high}",
                "size": train.size if isinstance(train, Assembly) else 0,
                "isFull": isinstance(train, Assembly) and train.satisfaction == 1,
            }
            for train in sorted(departures, key=lambda train: train.departs)
        ],
    }


def _extra(task: ExtraTask, decisions: Decisions) -> Json:
    own, case, train = task.board(decisions), task.case, task.train
    stop_cost, wait_cost = losses(case, train.type)
    headway = task.obstacles.headway_min
    single = [case.segment_label(s) for s in task.segments if case.segment[s].is_single]
    hazards = sorted(own.path.hazards if own.path else (), key=lambda h: -h.loss.yager)
    waits = {i: wait for i, wait in enumerate(own.waits_min) if i == 0 or task.line.can_wait[i]}
    parts = [("Waiting and stopping.", own.path.waiting)] if own.path else []
    parts += [(f"Risk: {task.risk(h)}", h.loss.yager) for h in hazards[:_MOST_RISKS]]
    return {
        "result": task.result(own.path),
        "faults": list(own.faults.values()),
        "facts": {
            "title": "The extra train",
            "rows": [
                (case.train_type[train.type].label, journey(case, train.origin, train.destination)),
                (f"Must {train.window}", " – ".join(map(clock, window_of(train)))),
                ("Trains keep apart", f"by {headway:g} min" if headway else "one to a section"),
                *(("Single track", name) for name in single[:_MOST_SINGLE]),
                ("A stop on the way", money(case, stop_cost)),
                ("A minute’s waiting", f"{figure(wait_cost)} {case.settings.currency}"),
            ],
        },
        "calls": [
            {
                "name": case.station[call.station].label,
                "arrives": clock(call.arrives) if index else "",
                "departs": clock(call.departs) if index < len(own.waits_min) else "",
                "wait": waits.get(index),
                "fault": own.faults.get(index, ""),
            }
            for index, call in enumerate(own.calls)
        ],
        "losses": [(words, money(case, loss)) for words, loss in parts if loss >= 0.5],
    }
