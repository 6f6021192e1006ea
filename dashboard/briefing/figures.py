"""The key figures of the options, side by side."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import compress

from dashboard.wording import OUTCOMES, in_money, whole
from solvers.railway import Case
from solvers.repathing.plan import Outcome
from solvers.response import Options

_OUTCOME_TIPS: dict[Outcome, str] = {
    "diverted": "Trains that reach their destination by another route.",
    "held": "Trains that keep their route, and wait until it is clear.",
    "turned": "Trains that end their journey before their destination.",
    "cancelled": "Trains that do not run at all.",
}


@dataclass(frozen=True, slots=True)
class FigureCell:
    text: str
    difference: str
    """Against the first option, with its sign. Empty if there is none."""
    is_best: bool
    """No option has less, and some option has more."""


@dataclass(frozen=True, slots=True)
class FigureRow:
    label: str
    tip: str
    cells: tuple[FigureCell, ...]
    """One for each option."""


def figure_rows(case: Case, options: Options) -> list[FigureRow]:
    """The figures that the options are judged by. Less is better in each."""
    figures = [option.figures for option in options.options]
    row = partial(_row, [option.is_comparable for option in options.options])
    rows = [
        row(
            in_money(case, "Added cost"),
            "What the plan costs beyond a day with nothing closed.",
            [f.cost for f in figures],
        ),
        row(
            in_money(case, "Cost if things turn out badly"),
            "The added cost with every rate at its highest and every closure at its longest.",
            [f.worst_cost for f in figures],
        ),
        row(
            in_money(case, "Worst regret"),
            "The most that the plan costs beyond the best one, however the rates are weighted.",
            [f.regret for f in figures],
        ),
    ]
    for outcome, tip in _OUTCOME_TIPS.items():
        if any(counts := [option.report.plan.trains(outcome) for option in options.options]):
            rows.append(row(f"Trains {OUTCOMES[outcome]}", tip, counts))
    rows.append(
        row(
            "Delay, minutes",
            "How late the trains reach their destinations, all together.",
            [f.delay_min for f in figures],
        )
    )
    if has_passengers(case):
        rows += [
            row(
                "Passengers disturbed",
                "People on board the trains that do not run as planned.",
                [f.passengers for f in figures],
            ),
            row(
                "Passengers stranded",
                "People whose train does not reach its destination.",
                [f.stranded for f in figures],
            ),
        ]
    return rows


def has_passengers(case: Case) -> bool:
    return any(train.passengers for train in case.trains)


def _row(comparable: Sequence[bool], label: str, tip: str, values: Sequence[float]) -> FigureRow:
    # Rounded first, so that the differences agree with the figures that are shown.
    shown = [round(value) for value in values]
    rivals = list(compress(shown, comparable))
    cells = (
        FigureCell(
            text=whole(value),
            difference=whole(value - shown[0], signed=True)
            if compares and value != shown[0]
            else "",
            is_best=compares and value == min(rivals) < max(rivals),
        )
        for value, compares in zip(shown, comparable, strict=True)
    )
    return FigureRow(label, tip, tuple(cells))
