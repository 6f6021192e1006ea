"""What the figures of a briefing rest on."""

from collections.abc import Iterator

from dashboard import wording
from dashboard.briefing.table import Column, Table, table
from dashboard.wording import in_money
from solvers.railway import Case, Scenario
from solvers.railway.clock import format_clock
from solvers.response import Option, Options, is_on_the_clock
from solvers.track.state import NetworkState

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
    yield from wording.caveats(case, options.recommended.report)
    yield _proof(case, scenario, options.options[0])
    yield _method(case, scenario)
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


def _method(case: Case, scenario: Scenario) -> str:
    if is_on_the_clock(case, scenario):
        headway = f"{NetworkState(case, scenario).headway_min:g}"
        return f"Trains are timed against the timetable, with a headway of {headway} minutes."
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
            f"All options are priced alike: each rate has a weight of {scenario.w_high:g} on its "
            f"highest value, and {scenario.w_low:g} on its lowest."
        )
    return "All options are priced alike: each rate at its most likely value, with both weights 0."


def rates(case: Case, scenario: Scenario) -> Table:
    amounts = "Lowest", "Most likely", "Highest", in_money(case, "In use")
    return table(
        (
            Column("Cost rule", 4),
            Column("Per", 1.5),
            *(Column(heading, 1.4, is_number=True) for heading in amounts),
        ),
        (
            (
                rule.label,
                rule.per if rule.kind == "cancel" else _CHARGED_PER[rule.per],
                *map(wording.figure, (max(0, t.low), t.mode, t.high, scenario.price(rule))),
            )
            for rule in case.cost_rules
            for t in [scenario.triangle(rule)]
        ),
    )
