"""`turnout forecast`."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dashboard.cli import complain
from dashboard.cli.output import print_json, print_table
from dashboard.cli.time_limit import time_json, time_notes
from dashboard.wording import ERROR_HEADINGS, whole
from solvers.files import load_holidays, load_ridership
from solvers.forecast import (
    METHOD_NAMES,
    Forecast,
    Series,
    forecast,
    holidays_of,
    load_arima,
    series_of,
)
from solvers.railway import InputError, Problem, suggestion
from solvers.words import counted

_SCORE_FIELDS = "method", "mae", "rmse", "wape", "mape", "holiday_wape", "coverage", "days"


def run(arguments: Namespace) -> None:
    case = load_ridership(arguments.file, year=arguments.year, time_zone=arguments.time_zone)
    complain(case.warnings, "warning")
    if arguments.holidays:
        added = {holiday.date: holiday for holiday in load_holidays(arguments.holidays)}
        kept = (holiday for holiday in case.holidays if holiday.date not in added)
        case = replace(case, holidays=(*kept, *added.values()))
    every = series_of(case)
    series = _chosen(every, arguments.series, arguments.file)
    if arguments.method == "arima":
        load_arima()
    result = forecast(
        series,
        arguments.horizon,
        holidays=holidays_of(case, arguments.country),
        method=arguments.method,
        sets=arguments.sets,
        value_range=arguments.range,
        time_limit_s=arguments.time_limit,
    )
    if len(every) > 1 and arguments.series is None:
        note = f"This is the busiest of {len(every):,} series. Choose another with --series."
        result = replace(result, notes=(*result.notes, note))
    told = time_notes(arguments.time_limit, result.timed_out, "not every method was backtested")
    if arguments.json:
        print_json(_as_json(series, result) | time_json(told, result.notes))
    else:
        _print(series, replace(result, notes=(*result.notes, *told)))


def _chosen(every: Sequence[Series], name: str | None, source: str) -> Series:
    """The series of that label, or the busiest with those words in its label or its ids."""
    if not every:
        remedy = "Add a ridership table with the columns time and passengers."
        raise InputError([Problem("There are no counts to forecast from.", remedy, source)])
    if name is None:
        return every[0]
    wanted = _words(name)
    for fits in (str.__eq__, str.startswith, str.__contains__):
        for series in every:
            ids = f"{series.origin or ''} {series.destination or ''}"
            if fits(_words(series.label), wanted) or _words(ids) == wanted:
                return series
    labels = [series.label for series in every]
    remedy = f"{suggestion(name, labels)}Choose from: {'; '.join(labels)}."
    raise InputError([Problem(f'There is no series "{name}".', remedy, source)])


def _words(text: str) -> str:
    """So that a column's heading, cubao_entry, finds "Cubao, entries", and A-B finds "A → B"."""
    words = "".join(c if c.isalnum() else " " for c in text.casefold()).split()
    return " ".join({"entry": "entries", "exit": "exits"}.get(word, word) for word in words)


def _rows(result: Forecast) -> list[tuple[Any, ...]]:
    columns = result.times, result.values, result.low, result.high
    return list(zip(*(column.tolist() for column in columns), strict=True))


def _as_json(series: Series, result: Forecast) -> dict[str, Any]:
    return {
        "series": series.label,
        "method": result.method,
        "forecast": [
            {"time": time.isoformat(), "value": value, "low": low, "high": high}
            for time, value, low, high in _rows(result)
        ],
        "scores": [{key: getattr(s, key) for key in _SCORE_FIELDS} for s in result.scores],
        "seconds": result.seconds,
    }


def _print(series: Series, result: Forecast) -> None:
    total, span = whole(result.values.sum()), counted(len(result.times), "interval")
    print(f"{series.label}: {total} in the next {span}. Method: {METHOD_NAMES[result.method]}.")
    for note in result.notes:
        print(note)
    rows = [(f"{time:%a %Y-%m-%d %H:%M}", *map(whole, counts)) for time, *counts in _rows(result)]
    print_table(("Time", "Passengers", "80% from", "to"), rows, numbers={1, 2, 3})
    if result.scores:
        scores = [
            (
                METHOD_NAMES[score.method],
                *map(whole, (score.mae, score.rmse)),
                *map(_percent, (score.wape, score.mape, score.coverage)),
            )
            for score in result.scores
        ]
        tested = f"Tried on {counted(result.scores[0].days, 'day')}"
        print_table((tested, *ERROR_HEADINGS.values()), scores, {1, 2, 3, 4, 5})


def _percent(share: float | None) -> str:
    return "–" if share is None else f"{share:.1%}"
