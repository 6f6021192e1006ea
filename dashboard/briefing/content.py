"""What a briefing says. The page and the deck only lay it out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from dashboard import wording
from dashboard.briefing import assumptions, money, orders
from dashboard.briefing.figures import FigureRow, figure_rows
from dashboard.briefing.measures import Progress, bus_departures
from dashboard.briefing.opening import Opening, opening
from dashboard.briefing.people import People
from dashboard.briefing.remarks import Remarks
from dashboard.briefing.table import Cell, Column, Table, table
from dashboard.components import minimap
from dashboard.components.restrictions import restricted
from dashboard.components.theme import LIGHT
from dashboard.wording import headline, whole
from solvers.fuzzy import Triangle
from solvers.railway import Case, Scenario
from solvers.response import Option, Options, action_words, effects_of
from solvers.words import counted

__all__ = ["Briefing", "Card", "FigureRow", "compose", "figure_rows", "verdict"]

ABREAST = 4
"""So many options fit side by side."""
_HOW_TO_READ = "Differences are against the first option. The least in each row is bold."


@dataclass(frozen=True, kw_only=True)
class Card:
    """An option as it is shown."""

    name: str
    action: str
    purpose: str
    """The aims that it serves best, or for a saved scenario what it does."""
    sentence: str
    is_recommended: bool
    cost: Triangle
    draw: Callable[[minimap.Spot, float], minimap.Drawing]
    """Its map, for a size and a font size. All options' maps show the same area."""
    draw_alone: Callable[[minimap.Spot, float], minimap.Drawing]
    """The same, of no more than its own plan changes."""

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
    author: str
    opening: Opening
    recommended: Card
    """On the clock, this is the plan in use."""
    badge: str
    """On its card."""
    why: str
    cards: list[Card]
    comparisons: list[Table]
    """One for each row of cards."""
    comparison_notes: list[str]
    money: list[str]
    warnings: list[str]
    """What must be read with the money."""
    cost_axis: str
    cost_note: str
    """Empty if no cost has a range, so that there is nothing to chart."""
    consequences_title: str
    consequences: list[str]
    consequence_tables: list[Table]
    assumptions: list[str]
    rates: Table
    orders: list[tuple[str, Table]]
    """Under their headings. With a clock, those that are done stand apart."""
    orders_note: str


def compose(
    case: Case, scenario: Scenario, options: Options, remarks: Remarks | None = None
) -> Briefing:
    best, remarks = options.recommended, remarks or Remarks()
    plan, people = best.report.plan, People(case, best.scenario, best.report.plan)
    first_page = opening(case, scenario, options, remarks, people)
    cards = [_card(case, option, options) for option in options.options]
    effects, now = effects_of(case, plan), datetime.now()
    tables = (
        people.delays(),
        people.advice(),
        orders.by_outcome(case, plan),
        orders.stranded(case, plan, effects),
        orders.yard_arrivals(case, effects),
    )
    order_tables = list(Progress(case, best.scenario, plan).tables()) or [
        ("Orders, train by train", orders.orders(case, scenario, best.report)),
        ("Bus departures", bus_departures(case, plan)),
    ]
    is_quiet = not effects.trains and len(cards) == 1
    made = f"Made {now.day} {now:%B %Y, %H:%M}"
    unchanged = counted(plan.trains("planned"), "other train")
    return Briefing(
        title=headline(case, scenario),
        origin=" · ".join(filter(None, (case.settings.name, first_page.as_at or made))),
        note=case.settings.note,
        author=remarks.author.strip(),
        opening=first_page,
        recommended=next(card for card in cards if card.is_recommended),
        badge=verdict(options),
        why="" if is_quiet else f"{verdict(options)}: {best.name}. {options.why}",
        cards=cards,
        comparisons=[] if is_quiet else list(_comparisons(case, options)),
        comparison_notes=[*options.notes] if len(cards) == 1 else [_HOW_TO_READ, *options.notes],
        money=list(money.lines(case, scenario, best)),
        warnings=list(money.warnings(case, scenario, best)),
        cost_axis=money.label(case, "Added cost"),
        cost_note=_cost_note(cards),
        consequences_title="What it means for passengers"
        + (" and the yard" if case.yard_arrivals else ""),
        consequences=list(orders.consequences(case, plan, effects)),
        consequence_tables=[each for each in tables if each.rows],
        assumptions=list(assumptions.assumptions(case, scenario, options)),
        rates=assumptions.rates(case, scenario),
        orders=[(heading, each) for heading, each in order_tables if each.rows],
        orders_note=f"Running as planned: {unchanged}.",
    )


def verdict(options: Options) -> str:
    """What the option that is briefed is called."""
    return "In use" if wording.is_timed(options.recommended.report.plan) else "Recommended"


def _card(case: Case, option: Option, options: Options) -> Card:
    plan, framing = option.report.plan, [other.report.plan for other in options.options]
    closures, restrictions = option.scenario.closures_in(case), restricted(case, option.scenario)
    draw = partial(minimap.draw, case, closures, plan, restrictions=restrictions)
    return Card(
        name=option.name,
        action=action_words(plan),
        purpose=option.purpose or ("" if action_words(plan) in option.name else action_words(plan)),
        sentence=option.sentence,
        is_recommended=option is options.recommended,
        cost=option.spread,
        draw=partial(draw, framing),
        draw_alone=partial(draw, [plan]),
    )


def _comparisons(case: Case, options: Options) -> Iterator[Table]:
    rows = figure_rows(case, options, with_regret=False)
    for first in range(0, len(options.options), ABREAST):
        part = slice(first, first + ABREAST)
        columns = (Column(option.name, 1, is_number=True) for option in options.options[part])
        yield table(
            (Column("Figure", 2.4), *columns),
            (
                (
                    Cell(row.label, row.tip),
                    *(
                        Cell(c.text, c.difference, LIGHT.good if c.is_best else "")
                        for c in row.cells[part]
                    ),
                )
                for row in rows
            ),
        )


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
