"""What a plan costs, and how far the amounts can be trusted."""

from collections.abc import Iterator

from dashboard import wording
from dashboard.briefing import timed
from solvers.railway import BusFleet, Case, Scenario
from solvers.response import Option, buses_in
from solvers.words import counted


def label(case: Case, words: str) -> str:
    """Such as "Added cost, EUR", or "Added cost (default prices, no currency)"."""
    marks = ", ".join(
        filter(None, (_prices(case), "" if case.settings.currency else "no currency"))
    )
    return wording.in_money(case, words) + (f" ({marks})" if marks else "")


def _prices(case: Case) -> str:
    if not case.costs:
        return "default prices"
    is_estimated = any(entry.partition(".")[0] == "costs" for entry in case.settings.estimated)
    return "estimated prices" if is_estimated else ""


def caveats(case: Case, scenario: Scenario, option: Option) -> Iterator[str]:
    """What makes the amounts something other than the railway's own money."""
    if prices := _prices(case):
        but = ", but for those changed in this scenario" if scenario.costs else ""
        yield f"The amounts rest on {prices}, not the railway’s own{but}."
    if buses_in(option.report.plan) and scenario.buses.per_hour == BusFleet().per_hour:
        yield "The buses are charged at Turnout’s default price."
    if not case.settings.currency:
        yield "The case has no currency: the amounts compare the options, and are no budget."


def warnings(case: Case, scenario: Scenario, option: Option) -> Iterator[str]:
    """What would make the cost misleading if it were read alone."""
    if round(option.figures.cost) < 0:
        yield (
            f"The added cost comes to {wording.money(case, option.figures.cost)}. That is no "
            "saving: these rates charge less for the disruption than for running as planned."
        )
    if count := option.report.plan.unpriced_cancellations:
        yield f"The cost leaves out {counted(count, 'cancelled train')} that no rule prices."
    if marks := " ".join(caveats(case, scenario, option)):
        yield marks


def lines(case: Case, scenario: Scenario, option: Option) -> Iterator[str]:
    figures, report = option.figures, option.report
    if round(figures.cost) >= 0:
        yield f"The plan adds {wording.money(case, figures.cost)} to the cost of a normal day."
    rate = sum(scenario.price(r) for r in case.cost_rules if r.per == "passenger_minute")
    if round(time := rate * (timed.passenger_min(report.plan) or 0)):
        value = wording.money(case, time)
        yield f"That counts {value} as the value of passengers’ time, which is not paid out."
    for kind, change in report.by_kind.items():
        if kind == "buses" and round(change.added.value):
            yield f"The buses cost {wording.money(case, change.added.value)}."
    if round(figures.worst_cost) > max(0, round(figures.cost)):
        worst = wording.money(case, figures.worst_cost)
        yield f"If things turn out badly, it would add {worst}."
