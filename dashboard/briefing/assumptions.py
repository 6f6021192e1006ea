"""What the figures of a briefing rest on."""

from collections.abc import Iterator

from dashboard import wording
from dashboard.briefing import timed
from dashboard.briefing.table import Column, Table, table
from solvers.railway import Case, Scenario, format_clock
from solvers.response import Option, Options, TimedPlan
from solvers.track import NetworkState

_CHARGED_PER = {
    "km": "km",
    "train": "train",
    "minute": "minute late",
    "stop": "stop missed",
    "passenger_minute": "passenger minute",
}


def assumptions(case: Case, scenario: Scenario, options: Options) -> Iterator[str]:
    if case.settings.note:
        yield case.settings.note
    report = options.recommended.report
    consequences = set(timed.misplaced_sets(case, report.plan))
    yield from (note for note in wording.caveats(case, report) if note not in consequences)
    if isinstance(plan := report.plan, TimedPlan):
        yield _timed_proof(case, options.recommended)
        yield from _timed_method(case, scenario, plan)
    else:
        yield _proof(case, scenario, options.options[0])
        yield _method(case)
    yield _weights(scenario)
    if scenario.expand != 1 or scenario.expand_by_cost or scenario.costs:
        yield "Rates or their ranges were changed for this scenario. The table has those in use."


def _proof(case: Case, scenario: Scenario, cheapest: Option) -> str:
    plan = cheapest.report.plan
    # A plan that was found for another aim is proven only among those with the same pins.
    if not set(cheapest.scenario.pins) <= set(scenario.pins):
        return f"“{cheapest.name}” is the best plan found in the time. It is not proven the best."
    if plan.status == "optimal":
        return f"“{cheapest.name}” is proven: on these assumptions no plan costs less."
    return f"“{cheapest.name}” is not proven the best possible. {wording.status(case, plan)}."


def _timed_proof(case: Case, option: Option) -> str:
    plan, name = option.report.plan, f"“{option.name}”"
    if plan.status == "optimal":
        rivals = (
            "other plan with the same pins" if any(a.pinned for a in plan.assignments) else "plan"
        )
        return f"{name} is proven: on these assumptions no {rivals} costs less."
    least = wording.least_added(plan, option.figures.cost)
    if plan.penalty or least is None:
        return f"{name} is not proven the best possible."
    return f"{name} is not proven the best. No plan can add less than {wording.money(case, least)}."


def _timed_method(case: Case, scenario: Scenario, plan: TimedPlan) -> Iterator[str]:
    headway = f"{NetworkState(case, scenario).headway_min:g}"
    yield (
        "All trains are planned together until the timetable returns, so delays to trains that "
        f"meet no closure are included. They keep a headway of {headway} minutes, and none runs "
        "faster or leaves earlier than planned."
    )
    if "station tracks" not in plan.uncounted:
        yield "No station holds more trains than it has tracks."
    if "sets" not in plan.uncounted:
        yield "Every train that starts has a set, from a depot or from a train that ended there."
    if plan.passenger_min is not None:
        scaled = "" if scenario.crowd == 1 else f", times {scenario.crowd:.3g}"
        yield f"Passengers are the case’s journeys for a day{scaled}, and no count made today."
        yield (
            "Passengers take the earliest arrival that the plan offers, with changes if need be. "
            "Seats on trains are not counted, so crowding adds nothing to their minutes."
        )


def _method(case: Case) -> str:
    start, end = case.settings.period_start, case.settings.period_end
    hours = (
        "" if start is None or end is None else f", {format_clock(start)} to {format_clock(end)}"
    )
    return (
        f"Trains are counted against each line’s capacity for the whole period{hours}. "
        "No headway is applied, so a delay is the added running time, without any queueing."
    )


def _weights(scenario: Scenario) -> str:
    if scenario.w_high or scenario.w_low:
        return (
            f"All options are priced alike: each rate is moved {scenario.w_high:.0%} of the way "
            f"from its most likely value to its highest, and {scenario.w_low:.0%} to its lowest."
        )
    return "All options are priced alike: each rate at its most likely value."


def rates(case: Case, scenario: Scenario) -> Table:
    amounts = "Lowest", "Most likely", "Highest", wording.in_money(case, "In use")
    numbers = (Column(heading, 1.4, is_number=True) for heading in amounts)
    rows = []
    charges = [
        (rule, rule.label, rule.per if rule.kind == "cancel" else _CHARGED_PER[rule.per])
        for rule in case.cost_rules
    ]
    if scenario.buses.count:
        charges.append((scenario.buses.rule, "A replacement bus", "hour"))
    for rule, label, per in charges:
        rate = scenario.triangle(rule)
        figures = max(0, rate.low), rate.mode, rate.high, scenario.price(rule)
        rows.append((label, per, *map(wording.figure, figures)))
    return table((Column("Cost rule", 3.5), Column("Per", 2.2), *numbers), rows)
