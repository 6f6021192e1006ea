"""The default forecast, made afresh at every midnight, beside the same hour last week."""

import numpy as np

from solvers.files import load_holidays, load_ridership
from solvers.forecast import backtest, forecast, holidays_of, series_of
from tests.benchmarks.measure import has, report, timed

_DAY, _WEEK = np.timedelta64(1, "D"), np.timedelta64(7, "D")


def day_ahead(series, holidays):
    """The table's cells for 1 March to 31 December."""
    year = series.times[len(series.times) // 2].astype("datetime64[Y]")
    count_at = dict(zip(series.times.tolist(), series.counts, strict=True))
    rows = []
    for day in np.arange(np.datetime64(f"{year}-03-01"), year + 1, _DAY):
        history = series.before(day)
        days_ahead = int((day - history.times[-1].astype("datetime64[D]")) / _DAY)
        ahead = forecast(history, history.intervals_in(days_ahead), holidays=holidays)
        rows += [
            (
                *(count_at.get(when.item(), np.nan) for when in (time, time - _WEEK)),
                *band,
                day.item() in holidays,
            )
            for time, *band in zip(ahead.times, ahead.values, ahead.low, ahead.high, strict=True)
            if time >= day
        ]
    table = np.array(rows)
    count, last_week, value, low, high, holiday = table[~np.isnan(table).any(axis=1)].T
    cells = []
    for part in (holiday >= 0, holiday > 0):
        ours, theirs = (abs(f - count)[part].sum() / count[part].sum() for f in (value, last_week))
        cells += [f"{ours:.1%}", f"{theirs:.1%}", f"{ours / theirs:.2f}"]
    return [*cells, f"{np.mean((low <= count) & (count <= high)):.1%}"]


def backtests(case, holidays):
    """The least, median and most among a case's series of the seasonal method's figures."""
    figures = []
    for series in series_of(case):
        scores = backtest(series, holidays=holidays, methods=("seasonal", "last-week"), days=300)
        theirs, ours = sorted(scores, key=lambda score: score.method)
        ratios = ours.wape / theirs.wape, ours.holiday_wape / theirs.holiday_wape
        figures.append((*ratios, ours.coverage))
    spread = zip(
        ("Least", "Median", "Most"), np.quantile(figures, (0, 0.5, 1), axis=0), strict=True
    )
    return [(name, f"{a:.2f}", f"{b:.2f}", f"{held:.1%}") for name, (a, b, held) in spread]


def run(shared):
    new_york, manila = shared / "real/demand-new-york", shared / "real/demand-manila"
    if not (has(new_york) and has(manila)):
        return
    federal = {day.date: day.name for day in load_holidays(new_york / "holidays.csv")}
    stations = {
        name: (series_of(load_ridership(new_york / f"{name}.csv"))[0], federal)
        for name in ("times-square", "penn-station")
    }
    year = stations["times-square"][0]
    work = {
        "Default, with its backtest": lambda: forecast(year, 24, holidays=federal),
        "ARIMA, with its backtest": lambda: forecast(year, 24, method="arima"),
        "Backtest of all five methods": lambda: backtest(year, holidays=federal),
    }
    times = [(name, f"{timed(task, runs=5)[1]:.2f}") for name, task in work.items()]
    report("Forecast from a year of hours", ("Work", "Seconds"), times)
    errors = "WAPE", "Last week", "Ratio"
    headings = "Series", *errors, "Holidays' WAPE", *errors[1:], "In band"
    rows = [(name, *day_ahead(*station)) for name, station in stations.items()]
    report("Day-ahead forecasts, 1 March to 31 December", headings, rows)
    case = load_ridership(manila / "mrt3-2012.csv", year=2012)
    headings = f"Of {len(series_of(case))} series", "Ratio", "On holidays", "In band"
    report("Manila, last 300 days", headings, backtests(case, holidays_of(case, "PH")))
