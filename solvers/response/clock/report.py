"""From an incident with times to the same report that repathing gives."""

from collections.abc import Iterator
from threading import Event
from time import perf_counter

import numpy as np

from solvers import repathing
from solvers.railway import Case, Scenario
from solvers.railway.scenario import require_fit
from solvers.repathing import Assignment, Plan, Report
from solvers.repathing.report import Explanation, cost_changes
from solvers.repathing.search import tolerance
from solvers.response.clock import telling
from solvers.response.clock.dispatch import Decision, Dispatcher
from solvers.response.clock.impact import Impact
from solvers.response.clock.plan import Bias, TimedAssignment
from solvers.track.loads import Load, describe_loads
from solvers.track.track import Floats
from solvers.track.traffic import traffic_of
from solvers.words import listed

Priced = tuple[Explanation, Floats, Floats]
"""What some trains do, with the quantities of one of them as planned and now."""


def on_the_clock(
    case: Case,
    scenario: Scenario,
    time_limit_s: float,
    stop: Event | None,
    bias: Bias | None = None,
    *,
    pins_fit: bool = False,
) -> Report:
    started = perf_counter()
    require_fit(case, scenario)
    impact = Impact(case, scenario)
    dispatcher = Dispatcher(impact, scenario, bias, pins_fit=pins_fit)
    decisions, choices = dispatcher.decide_all(), dispatcher.choices
    untimed, their_plan = _untimed(impact, dispatcher, scenario, time_limit_s, stop)
    priced = [
        *(_decided(impact, dispatcher, d) for d in decisions),
        *_unaffected(impact, dispatcher),
        *untimed,
    ]
    priced.sort(key=lambda entry: traffic_of(case).number[entry[0].assignment.train])

    counts = np.array([told.assignment.count for told, _, _ in priced])
    before, after = (counts @ np.array([entry[side] for entry in priced]) for side in (1, 2))
    cost = float(after @ choices.prices)
    gap = their_plan.cost - their_plan.bound if their_plan else 0.0
    for d in decisions:
        lost = choices.cost(d.hit, d.taken.choice) - d.least_cost
        gap += case.train[d.hit.run.train].count * max(0.0, lost)
    is_proven = gap <= tolerance(cost)

    def by_rule(quantities: Floats) -> dict[str, float]:
        return {rule.id: q for rule, q in zip(case.cost_rules, quantities.tolist(), strict=False)}

    plan = Plan(
        status="optimal" if is_proven else "feasible",
        cost=cost,
        bound=cost if is_proven else cost - gap,
        assignments=tuple(told.assignment for told, _, _ in priced),
        quantities=by_rule(after),
        unpriced_cancellations=round(after[-1]),
        penalty=float(after[-1] * choices.prices[-1]),
        notes=(*dispatcher.notes, *_notes(impact, scenario)),
        seconds=perf_counter() - started,
    )
    total, by_kind = cost_changes(case, scenario, by_rule(before), plan.quantities)
    return Report(
        plan=plan,
        explanations=tuple(told for told, _, _ in priced),
        loads=_loads(impact, dispatcher),
        total=total,
        by_kind=by_kind,
    )


def _decided(impact: Impact, dispatcher: Dispatcher, decision: Decision) -> Priced:
    track, choices, hit, taken = impact.track, dispatcher.choices, decision.hit, decision.taken
    run, choice = hit.run, taken.choice
    assignment = TimedAssignment(
        train=run.train,
        count=impact.case.train[run.train].count,
        outcome=choice.outcome,
        segments=track.segment_ids(choice.arcs),
        cost=choices.cost(hit, choice),
        added_km=float(track.km[list(choice.arcs)].sum() - track.km[list(run.arcs)].sum())
        * bool(choice.arcs),
        added_min=choice.late_min,
        missed_stops=tuple(impact.case.stations[stop].id for stop in choice.missed),
        pinned=decision.is_pinned,
        calls=taken.calls,
        retimed_from=taken.retimed_from,
        waits_at=decision.waits_at,
        day=run.day,
        break_even=decision.break_even,
        no_slot=tuple(dict.fromkeys(decision.no_slot)),
    )
    told = Explanation(assignment, telling.way(track, decision), telling.reason(track, decision))
    return told, choices.tariff.along(run.type, run.arcs), choices.quantities(hit, choice)


def _unaffected(impact: Impact, dispatcher: Dispatcher) -> Iterator[Priced]:
    tariff, prices = dispatcher.choices.tariff, dispatcher.choices.prices
    for train, planned in zip(impact.case.trains, tariff.planned, strict=True):
        if (run := impact.runs.get(train.id)) and train.id not in impact.hits:
            quantities = planned if train.route else tariff.along(run.type, run.arcs)
            route, cost = (
                train.route or impact.track.segment_ids(run.arcs),
                float(quantities @ prices),
            )
            same = Assignment(
                train=train.id, count=train.count, outcome="planned", segments=route, cost=cost
            )
            yield Explanation(same, "", ""), quantities, quantities


def _untimed(
    impact: Impact,
    dispatcher: Dispatcher,
    scenario: Scenario,
    time_limit_s: float,
    stop: Event | None,
) -> tuple[list[Priced], Plan | None]:
    """Trains with no times meet only the closures with none, and are repathed as usual."""
    case, traffic, tariff = impact.case, traffic_of(impact.case), dispatcher.choices.tariff
    if all(train.id in impact.runs or not train.count for train in case.trains):
        return [], None
    lasting = tuple(closure for closure in impact.closures if not closure.is_timed)
    pins = tuple(pin for pin in scenario.pins if pin.train not in impact.runs)
    scenario = scenario.model_copy(update={"closures": lasting, "pins": pins, "move_any": False})
    plan = repathing.solve(case, scenario, time_limit_s=time_limit_s, stop=stop)
    dispatcher.notes += plan.notes
    priced = []
    for told in repathing.explain(case, scenario, plan).explanations:
        train, row = case.train[told.assignment.train], traffic.number[told.assignment.train]
        if train.id not in impact.runs:
            journey, arcs = (
                traffic.journey(row),
                impact.track.arcs(train.origin, told.assignment.segments),
            )
            now = tariff.running(journey, arcs) if arcs else tariff.cancelling(journey)
            priced.append((told, tariff.planned[row] if train.route or not arcs else now, now))
    return priced, plan


def _loads(impact: Impact, dispatcher: Dispatcher) -> tuple[Load, ...]:
    """Within the incident's window, where diverted trains come on top of those planned."""
    before = dispatcher.planned_load
    after = before + dispatcher.diverted_load
    return describe_loads(
        impact.track, np.flatnonzero(after != before).tolist(), impact.capacity(), before, after
    )


def _notes(impact: Impact, scenario: Scenario) -> Iterator[str]:
    if names := list(dict.fromkeys(impact.under_way)):
        yield f"Already in the section when it closes, and taken to get through: {listed(names)}."
    if names := impact.met_twice:
        yield f"These meet the incident on two days, and are planned for one: {listed(names)}."
    if names := [name for name in impact.hits if impact.case.train[name].count > 1]:
        yield f"The trains of one row share one path, as in the timetable: {listed(names)}."
    if untimed := sum(t.count for t in impact.case.trains if t.id not in impact.runs):
        yield f"Trains with no times are taken to miss the timed closures: {untimed:,} of them."
    if scenario.move_any:
        yield "On the clock, unaffected trains keep their paths."
