"""The key figures of the options, side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from dashboard.briefing import money, timed
from dashboard.wording import OUTCOMES, in_money, whole
from solvers.railway import Case, clock
from solvers.repathing import Outcome, Plan
from solvers.response import Options, buses_in

_OUTCOME_TIPS: dict[Outcome, str] = {
    "diverted": "They arrive by another route.",
    "held": "They wait, and then run their whole route.",
    "turned": "They run only on either side of the closure.",
    "cancelled": "They do not run at all.",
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


def figure_rows(case: Case, options: Options, *, with_regret: bool = True) -> list[FigureRow]:
    """The figures that the options are judged by. Less is better in each. Money is last."""
    figures = [option.figures for option in options.options]
    row = partial(_row, [option.is_comparable for option in options.options])
    plans = [option.report.plan for option in options.options]
    rows = list(_timed_rows(options))
    if counts_trainloads(case, options.recommended.report.plan):
        rows += [
            row(
                "Passengers affected",
                "On board the trains that do not run as planned.",
                [f.passengers for f in figures],
            ),
            row(
                "Passengers stranded",
                "People whose train does not reach its destination.",
                [f.stranded for f in figures],
            ),
        ]
    for outcome, tip in _OUTCOME_TIPS.items():
        if any(counts := [plan.trains(outcome) for plan in plans]):
            rows.append(row(f"Trains {OUTCOMES[outcome]}", tip, counts))
    if any(buses := list(map(buses_in, plans))):
        rows.append(row("Buses", "The replacement buses that are called.", buses))
    rows += [
        row(
            "Train delay, minutes",
            "All trains’ delays on arrival, added up.",
            [f.delay_min for f in figures],
        ),
        row(
            money.label(case, "Added cost"),
            "What the plan costs beyond a day with nothing closed.",
            [f.cost for f in figures],
        ),
        row(
            in_money(case, "Cost if things turn out badly"),
            "With the highest rates and the longest closures.",
            [f.worst_cost for f in figures],
        ),
    ]
    if with_regret:
        tip = (
            "The most that it costs beyond the best plan, if rates turn out otherwise (its regret)."
        )
        rows.append(row(in_money(case, "Most it could overpay"), tip, [f.regret for f in figures]))
    return rows


def counts_trainloads(case: Case, plan: Plan) -> bool:
    """Whether passengers are known only by train. Their minutes, where measured, say it better."""
    return timed.passenger_min(plan) is None and any(train.passengers for train in case.trains)


def _timed_rows(options: Options) -> Iterator[FigureRow]:
    """An option for a whole period, as a saved scenario may be, has neither figure."""
    plans = [option.report.plan for option in options.options]
    comparable = [option.is_comparable for option in options.options]
    lost_min, normal_at = (list(map(f, plans)) for f in (timed.passenger_min, timed.normal_at))
    if any(value is not None for value in lost_min):
        tip = "All passengers’ delays, added up."
        yield _row(comparable, "Passenger minutes lost", tip, lost_min)
    if any(value is not None for value in normal_at):
        tip = "From when every train runs to the timetable again."
        yield _row(comparable, "Back to normal", tip, normal_at, is_time=True)


def _row(
    comparable: Sequence[bool],
    label: str,
    tip: str,
    values: Sequence[float | None],
    *,
    is_time: bool = False,
) -> FigureRow:
    # Rounded first, so that the differences agree with the figures that are shown.
    shown = [None if value is None else round(value) for value in values]
    rivals = [
        v for v, compares in zip(shown, comparable, strict=True) if compares and v is not None
    ]

    def cell(value: int | None, *, compares: bool) -> FigureCell:
        if value is None:
            return FigureCell("–", "", is_best=False)
        difference = ""
        if compares and shown[0] not in (None, value):
            difference = whole(value - rivals[0], signed=True) + (" min" if is_time else "")
        is_best = compares and value == min(rivals) < max(rivals)
        return FigureCell(clock(value) if is_time else whole(value), difference, is_best)

    cells = (cell(v, compares=compares) for v, compares in zip(shown, comparable, strict=True))
    return FigureRow(label, tip, tuple(cells))
