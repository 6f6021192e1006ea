"""What a briefing says. The page and the deck only lay it out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from dashboard import wording
from dashboard.briefing import assumptions, orders, timed
from dashboard.briefing.figures import FigureRow, counts_trainloads, figure_rows
from dashboard.briefing.table import Cell, Column, Table, table
from dashboard.components import minimap
from dashboard.components.restrictions import restricted
from dashboard.components.theme import LIGHT
from dashboard.wording import headline, in_money, incident_lines, whole
from solvers.fuzzy import Triangle
from solvers.railway import Case, Scenario
from solvers.response import Option, Options, effects_of
from solvers.words import counted

__all__ = ["Briefing", "Card", "FigureRow", "compose", "figure_rows", "verdict"]

ABREAST = 4
"""So many options fit side by side."""
_MOST_CLOSURES_IN_SUMMARY = 3


@dataclass(frozen=True, kw_only=True)
class Card:
    """An option as it is shown."""

    name: str
    action: str
    sentence: str
    is_recommended: bool
    cost: Triangle
    draw: Callable[[minimap.Spot, float], minimap.Drawing]
    """Its map, for a size and a font size."""

    @property
    def colour(self) -> str:
        return LIGHT.detour if self.is_recommended else LIGHT.muted

    @property
    def peak(self) -> str:
        """The words above its triangle."""
        return f"{self.name}: {whole(self.cost.mode)}"


@dataclass(frozen=True, kw_only=True)
class Briefing:
    title: str
    origin: str
    """The case, and when the briefing was made."""
    note: str
    incident: list[str]
    all_closures: list[str]
    """Empty unless there are too many for `incident`."""
    recommended: Card
    """On the clock, this is the plan in use."""
    heading: str
    """Above its action."""
    badge: str
    """On its card."""
    why: str
    trade_off: list[str]
    warnings: list[str]
    key_figures: list[Cell]
    """Each has its meaning as the detail."""
    cards: list[Card]
    comparisons: list[Table]
    """One for each row of cards."""
    comparison_notes: list[str]
    cost_axis: str
    cost_note: str
    """Empty if no cost has a range, so that there is nothing to chart."""
    consequences_title: str
    consequences: list[str]
    consequence_tables: list[Table]
    assumptions: list[str]
    rates: Table
    orders: Table
    orders_note: str


def compose(case: Case, scenario: Scenario, options: Options) -> Briefing:
    best, lines = options.recommended, incident_lines(case, scenario)
    cards = [_card(case, option, options) for option in options.options]
    effects, now = effects_of(case, best.report.plan), datetime.now()
    tables = (
        orders.by_outcome(case, best.report.plan),
        orders.stranded(case, best.report.plan, effects),
        orders.yard_arrivals(case, effects),
    )
    is_long, shown = len(lines) > _MOST_CLOSURES_IN_SUMMARY, _MOST_CLOSURES_IN_SUMMARY - 1
    is_quiet = not effects.trains and len(cards) == 1
    made = f"{now.day} {now:%B %Y, %H:%M}"
    unchanged = counted(best.report.plan.trains("planned"), "other train")
    return Briefing(
        title=headline(case, scenario),
        origin=" · ".join(filter(None, (case.settings.name, made))),
        note=case.settings.note,
        incident=[*lines[:shown], f"{len(lines) - shown:,} more closures are listed further on."]
        if is_long
        else lines or ["All lines and stations are open."],
        all_closures=lines if is_long else [],
        recommended=next(card for card in cards if card.is_recommended),
        heading="The plan in use" if wording.is_timed(best.report.plan) else "Recommendation",
        badge=verdict(options),
        why="The timetable can be kept."
        if is_quiet
        else f"This is the option “{best.name}”. {options.why}",
        trade_off=list(_trade_off(case, best, options)),
        warnings=list(_warnings(case, best)),
        key_figures=list(_key_figures(case, best)),
        cards=cards,
        comparisons=[] if is_quiet else list(_comparisons(case, options)),
        comparison_notes=[*options.notes]
        if len(cards) == 1
        else [_how_to_read(options), *options.notes],
        cost_axis=in_money(case, "Added cost"),
        cost_note=_cost_note(cards),
        consequences_title="What it means for passengers"
        + (" and the yard" if case.yard_arrivals else ""),
        consequences=list(orders.consequences(case, best.report.plan, effects)),
        consequence_tables=[each for each in tables if each.rows],
        assumptions=list(assumptions.assumptions(case, scenario, options)),
        rates=assumptions.rates(case, scenario),
        orders=orders.orders(case, scenario, best.report),
        orders_note=f"For the option “{best.name}”. Running as planned: {unchanged}.",
    )


def verdict(options: Options) -> str:
    """What the option that is briefed is called."""
    return "In use" if wording.is_timed(options.recommended.report.plan) else "Recommended"


def _card(case: Case, option: Option, options: Options) -> Card:
    plan, framing = option.report.plan, [other.report.plan for other in options.options]
    return Card(
        name=option.name,
        action=orders.action(plan),
        sentence=option.sentence,
        is_recommended=option is options.recommended,
        cost=option.spread,
        draw=partial(
            minimap.draw,
            case,
            option.scenario.closures_in(case),
            plan,
            framing,
            restrictions=restricted(case, option.scenario),
        ),
    )


def _trade_off(case: Case, option: Option, options: Options) -> Iterator[str]:
    if gain := list(timed.gain_over_holding(case, option.report.plan)):
        yield from gain
    elif len(options.options) > 1:
        yield option.sentence
    if round(option.figures.worst_cost) > max(0, round(option.figures.cost)):
        worst = wording.money(case, option.figures.worst_cost)
        yield f"If things turn out badly, the added cost rises to {worst}."


def _warnings(case: Case, option: Option) -> Iterator[str]:
    """What would make the cost misleading if it were read alone."""
    if round(option.figures.cost) < 0:
        yield (
            f"The added cost comes to {wording.money(case, option.figures.cost)}. That is no "
            "saving: these rates charge less for the disruption than for running as planned."
        )
    if count := option.report.plan.unpriced_cancellations:
        yield f"The cost leaves out {counted(count, 'cancelled train')} that no rule prices."


def _key_figures(case: Case, option: Option) -> Iterator[Cell]:
    figures, plan = option.figures, option.report.plan
    total = sum(assignment.count for assignment in plan.assignments)
    yield from timed.key_figures(plan)
    if round(figures.cost) >= 0:
        yield Cell(whole(figures.cost), in_money(case, "Added cost"))
    yield Cell(f"{total - plan.trains('planned'):,} of {total:,}", "Trains changed")
    if figures.passenger_min is not None:
        return
    yield Cell(whole(figures.delay_min), "Minutes of delay in all")
    if counts_trainloads(case, plan):
        yield Cell(whole(figures.stranded), "Passengers stranded")
    else:
        yield Cell(whole(figures.lost), "Trains that do not arrive")


def _comparisons(case: Case, options: Options) -> Iterator[Table]:
    rows = figure_rows(case, options)
    for first in range(0, len(options.options), ABREAST):
        part = slice(first, first + ABREAST)
        columns = (Column(option.name, 1, is_number=True) for option in options.options[part])
        yield table(
            (Column("Figure", 3.2), *columns),
            (
                (
                    Cell(row.label, row.tip),
                    *(Cell(c.text, c.difference, LIGHT.good * c.is_best) for c in row.cells[part]),
                )
                for row in rows
            ),
        )


def _how_to_read(options: Options) -> str:
    return f"Differences are against “{options.options[0].name}”. The best in each row is bold."


def _cost_note(cards: Sequence[Card]) -> str:
    if all(card.cost.is_crisp for card in cards):
        return ""
    note = (
        "Each triangle peaks at the likeliest cost. At its ends every rate is at its lowest or its "
        "highest, and every closure at its shortest or its longest."
    )
    if any(round(card.cost.mode) < 0 for card in cards):
        note += " A cost below zero is no saving: trains are still disrupted."
    return note
