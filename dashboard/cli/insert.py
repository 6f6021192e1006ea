"""`turnout insert`."""

from argparse import Namespace
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from dashboard.cli import complain
from dashboard.cli.incident import read_incident
from dashboard.cli.output import print_json, print_table
from dashboard.cli.time_limit import time_json, time_notes
from dashboard.wording import chance, folded, most_at_risk, path_times, spread, whole
from solvers import insertion
from solvers.files import load_delays
from solvers.fuzzy import Outline
from solvers.insertion import Path, solve_among
from solvers.milp import Budget
from solvers.railway import Case, ExtraTrain, InputError, InsertionChanges, Problem, Scenario, clock
from solvers.rescheduling import changed_runs
from solvers.response import is_on_the_clock, respond
from solvers.track import Run

_RETIMING_SHARE = 0.8
"""Of the time, for the plan of the trains that a timed incident hits."""


def run(arguments: Namespace) -> None:
    case, facts = read_incident(arguments)
    terms: Mapping[Any, Any] = {}
    if arguments.delays:
        records = load_delays(arguments.delays)
        complain(records.notes, "warning")
        terms = insertion.fit_terms(records.minutes).terms
    changes = InsertionChanges(
        others=arguments.others,
        terms=terms,
        relative=arguments.relative,
        ranking=arguments.ranking,
        logic=arguments.logic,
        headway_min=arguments.headway,
        step_min=arguments.step,
    )
    train = ExtraTrain(
        origin=_station(case, arguments.origin),
        destination=_station(case, arguments.destination),
        vias=tuple(_station(case, via) for via in arguments.via),
        dwell_min=arguments.dwell,
        type=arguments.type or " ",
        earliest=arguments.earliest,
        latest=arguments.latest,
        window="arrive" if arguments.arrive else "leave",
        accuracy=arguments.accuracy,
    )
    scenario = Scenario(**facts, insertion=changes)
    budget = Budget(arguments.time_limit)
    routes = insertion.network_routes(case, scenario, train) if arguments.json else ()
    retimed, is_retiming_cut = _retimed(case, scenario, _RETIMING_SHARE * budget.seconds_left)
    plan = solve_among(case, scenario, train, retimed, budget)
    if end := plan.dead_end:
        untried = time_notes(
            arguments.time_limit, plan.timed_out, "there may be a path on another route"
        )
        cause = "No path was found." if untried else "There is no path."
        raise InputError([Problem(f"{cause} {end.reason}", " ".join([end.remedy, *untried]))])
    told = time_notes(
        arguments.time_limit, plan.timed_out or is_retiming_cut, "there may be a better path"
    )
    best, *others = plan.paths
    if arguments.json:
        more = {"alternatives": list(map(_as_json, others)), "routes": list(map(asdict, routes))}
        print_json(_as_json(best) | more | time_json(told, plan.notes) | {"seconds": plan.seconds})
    else:
        _print(case, replace(plan, notes=(*plan.notes, *told)))


def _retimed(case: Case, scenario: Scenario, time_limit_s: float) -> tuple[list[Run], bool]:
    """The new times that `repath` proposes, and whether time ran out in the search for them.

    The planned times stay too, as nobody has taken the new ones up.
    """
    if not is_on_the_clock(case, scenario):
        return [], False
    plan = respond(case, scenario, time_limit_s=time_limit_s).plan
    runs = [replace(run, train=f"{run.train} (retimed)") for run in changed_runs(case, plan)]
    return runs, plan.timed_out


def _station(case: Case, typed: str) -> str:
    """An id as it is, or else the id of the one station that has this name, or these words."""
    if typed in case.station:
        return typed
    words = folded(typed).split()
    near = [
        s for s in case.stations if words and all(word in folded(s.name or s.id) for word in words)
    ]
    named = [station for station in near if folded(station.label).split() == words] or near
    if len(named) > 1:
        choices = ", ".join(f"{station.id} ({station.label})" for station in named[:8])
        raise InputError([Problem(f'Several stations match "{typed}".', f"Use an id: {choices}.")])
    return named[0].id if named else typed or " "


def _as_json(path: Path) -> dict[str, Any]:
    def corners(outline: Outline) -> dict[str, float]:
        return {"low": outline.low, "mode": outline.mode, "high": outline.high}

    return {
        "name": path.name,
        "calls": [asdict(call) for call in path.calls],
        "segments": path.segments,
        "cost": corners(path.cost),
        "hindering": corners(path.hindering),
        "stopping": corners(path.stopping),
        "waiting": path.waiting,
        "certainty": path.certainty,
        "hazards": [
            {"segment": path.segments[h.section], "train": h.train, "kind": h.kind}
            | {"slack_min": h.slack_min, "chance": corners(h.chance)}
            for h in path.hazards
        ],
    }


def _print(case: Case, plan: insertion.Plan) -> None:
    best = plan.paths[0]
    print(case.settings.name, *plan.notes, sep="\n", end="\n\n")
    print(
        f"{path_times(best)}. Expected loss: {spread(best.cost)} {case.settings.currency}".strip()
    )
    parts = best.hindering.mode, best.stopping.mode, best.waiting
    print("Delaying others {}, being stopped {}, waiting {}.".format(*map(whole, parts)), end=" ")
    print(f"The route’s certainty is {best.certainty:.2f}.")
    calls = [
        (case.station[call.station].label, clock(call.arrives), clock(call.departs), call.reason)
        for call in best.calls
    ]
    print_table(("Station", "Arrives", "Departs", ""), calls, numbers=set())
    if risks := [(h.train, words, chance(h.chance.mode)) for h, words in most_at_risk(case, best)]:
        print_table(("At risk", "", "Chance"), risks, numbers={2})
    if others := [(path.name, path_times(path), spread(path.cost)) for path in plan.paths[1:]]:
        print_table(("Alternative", "Times", "Expected loss"), others, numbers={2})
