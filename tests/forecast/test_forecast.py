"""The seasonal method, the backtest, the choice among methods, and what is made of a forecast."""

import json
from dataclasses import replace
from datetime import date, datetime, timedelta
from threading import Event

import numpy as np
import pytest

from dashboard.cli import main
from solvers.files import load_holidays, load_ridership
from solvers.forecast import backtest, daily_demand, forecast, series_of
from solvers.railway import Case, Demand, DemandChanges, InputError, Station
from tests.forecast.made_up import hourly, made_up, pattern, rows, wape


def run_of(first, days, name):
    return {first + timedelta(days=day): name for day in range(days)}


def test_a_first_holiday_is_taken_for_the_quietest_day():
    ahead = forecast(made_up(28), 24, holidays={date(2024, 1, 29): "Feast"})
    assert wape(ahead, lambda time: pattern(time - timedelta(days=1))) < 0.01
    assert "no holiday" in ahead.notes[-1]


@pytest.mark.parametrize("factor", [0.3, 1.8])
def test_holidays_and_their_eves_are_learnt(factor):
    holidays = {date(2024, 1, 17) + timedelta(days=15 * n): f"{'abcd'[n]} day" for n in range(4)}
    holidays[date(2024, 3, 13)] = "Another"

    def count(time):
        eve = time.date() + timedelta(days=1) in holidays
        return pattern(time) * (factor if time.date() in holidays else 1.5 if eve else 1)

    ahead = forecast(made_up(71, count=count, noise=0.03), 72, holidays=holidays)
    assert wape(ahead, count) < 0.08


def test_a_moving_holiday_follows_its_namesake_day_by_day():
    festival = run_of(date(2024, 2, 10), 4, "Spring") | run_of(date(2025, 1, 29), 4, "Spring")
    factors = dict(zip(festival, [2.2, 0.9, 1.2, 2.6] * 2, strict=True))
    others = {date(2024, month, 9): "Rest" for month in (4, 5, 7, 10)}
    factors |= dict.fromkeys(others, 0.5)

    def count(time):
        return pattern(time) * factors.get(time.date(), 1)

    series = made_up(394, step_min=240, count=count, noise=0.02)
    assert wape(forecast(series, series.intervals_in(5), holidays=festival | others), count) < 0.08


def test_a_new_level_is_followed_within_days():
    def count(time):
        return pattern(time) * (1.3 if time >= datetime(2024, 2, 12) else 1)

    ahead = forecast(made_up(46, count=count, noise=0.03), 24)
    assert wape(ahead, count) < 0.05


def test_the_backtest_never_sees_the_future():
    series, holidays = made_up(16, noise=0.1), {date(2024, 1, 9): "A", date(2024, 1, 14): "B"}
    change = np.datetime64("2024-01-14")
    altered = replace(series, counts=np.where(series.times >= change, 5000.0, series.counts))
    before, after = (
        {score.method: score for score in backtest(one, holidays=holidays, days=4)}
        for one in (series, altered)
    )
    assert len(before) == 5
    for method, score in before.items():
        unaware = score.times < change + 1
        assert unaware.sum() == 48
        assert score.values[unaware].tolist() == after[method].values[unaware].tolist()
        assert method == "last-week" or (score.values != after[method].values).any()


def test_the_backtest_scores_what_a_forecast_would_have_said():
    series = made_up(20, noise=0.1)
    for score in backtest(series, methods=["seasonal", "paper", "last-week"], days=1):
        ahead = forecast(series.before(score.times[0]), 24, method=score.method)
        assert score.values.tolist() == pytest.approx(ahead.values.tolist())


def test_scores_by_hand():
    series = hourly([10] * 168 + [0] * 12 + [40] * 12)
    (score,) = backtest(series, holidays={date(2024, 1, 8): ""}, methods=["last-week"])
    figures = score.days, score.mae, score.rmse, score.wape, score.mape, score.holiday_wape
    assert figures == pytest.approx((1, 20, 500**0.5, 1, 0.75, 1))
    (empty,) = backtest(hourly([0] * 192), methods=["last-week"])
    assert (empty.wape, empty.mape, empty.holiday_wape) == (None, None, None)


def test_a_stopped_backtest_gives_no_half_made_score():
    stop = Event()
    stop.set()
    assert backtest(made_up(9), stop=stop) == ()


def test_the_default_is_the_backtests_winner_unless_a_holiday_is_ahead():
    def count(time):
        return pattern(time) * (1 if time.day < 8 and time.month == 1 else 1 + time.hour % 3)

    series = made_up(42, count=count)
    ahead = forecast(series, 24)
    assert ahead.method == ahead.scores[0].method == "last-week"
    ahead = forecast(series, 24, holidays={date(2024, 2, 12): "Feast"})
    assert ahead.method == "seasonal"
    assert "did best on past days" in ahead.notes[0]


@pytest.mark.parametrize(
    ("days", "wanted", "used"),
    [(3, "last-week", "seasonal"), (0.5, "seasonal", "range"), (0.5, "arima", "range")],
)
def test_too_little_history_falls_back_and_says_so(days, wanted, used):
    ahead = forecast(made_up(days), 5, method=wanted)
    assert ahead.method == used
    assert "too little history" in ahead.notes[0]


@pytest.mark.parametrize("options", [{"horizon": 0}, {"method": "magic"}, {"sets": 1}])
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        forecast(made_up(1), **{"horizon": 1} | options)


def test_daily_demand_sums_whole_days_and_keeps_the_train_limits():
    case = Case(
        stations=[Station(id="A"), Station(id="B")],
        ridership=[
            *rows(20.5, origin="A", destination="B", noise=0.02),
            *rows(19, origin="B", destination="A", count=lambda time: 10),
            *rows(30, origin="A"),
        ],
        demand=[Demand(origin="A", destination="B", passengers=1, min_trains=2, max_trains=9)],
    )
    days = daily_demand(case, DemandChanges(days=2))
    assert list(days) == [date(2024, 1, 22), date(2024, 1, 23)]
    (out, back), (upper, _) = days[date(2024, 1, 22)]
    monday = sum(pattern(datetime(2024, 1, 22, hour)) for hour in range(24))
    assert out.passengers == pytest.approx(monday, rel=0.02)
    assert upper.passengers > out.passengers
    assert (out.min_trains, upper.max_trains, back.min_trains, back.passengers) == (2, 9, 0, 240)


@pytest.mark.parametrize("station", ["times-square", "penn-station"])
def test_new_york(shared, station):
    folder = shared / "real/demand-new-york"
    holidays = {day.date: day.name for day in load_holidays(folder / "holidays.csv")}
    (series,) = series_of(load_ridership(folder / f"{station}.csv"))
    methods = ["seasonal", "last-week"]
    ours, last_week = backtest(series, holidays=holidays, methods=methods, days=306)
    assert ours.method == "seasonal"
    assert ours.wape < 0.70 * last_week.wape
    assert ours.holiday_wape < 0.40 * last_week.holiday_wape
    assert 0.75 < ours.coverage < 0.85


def test_the_command(tmp_path, capsys):
    lines = [f"{row.time},{row.passengers:.0f}" for row in rows(21)]
    (counts := tmp_path / "counts.csv").write_text("\n".join(["time,passengers", *lines]))
    (days := tmp_path / "days.csv").write_text("date,name\n2024-01-22,Feast\n")
    main(["forecast", str(counts), "--horizon", "9", "--holidays", str(days), "--json"])
    result = json.loads(capsys.readouterr().out)
    last = result["forecast"][-1]
    assert (result["method"], last["time"]) == ("seasonal", "2024-01-22T08:00:00")
    assert last["value"] == pytest.approx(pattern(datetime(2024, 1, 21, 8)), abs=1)
    main(["forecast", str(counts), "--method", "last-week"])
    assert "Mon 2024-01-22 08:00         940" in capsys.readouterr().out
    assert main(["forecast", str(counts), "--series", "Cubao"]) == 2
    assert "All passengers" in capsys.readouterr().err
