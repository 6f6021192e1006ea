"""Counts that move to a new level, for good or for a while."""

import numpy as np
import pytest

from solvers.forecast import backtest, forecast
from tests.forecast.made_up import MONDAY, made_up, pattern, wape

DAYS = 70


def changed(factor, first, last=10**6):
    return lambda time: pattern(time) * (factor if first <= (time - MONDAY).days <= last else 1)


@pytest.mark.parametrize(
    ("factor", "days_ago", "step_min"), [(3, 10, 60), (0.3, 8, 60), (1.25, 24, 60), (2, 12, 1440)]
)
def test_a_lasting_change_is_followed_and_told(factor, days_ago, step_min):
    count = changed(factor, DAYS - days_ago)
    series = made_up(DAYS, count=count, noise=0.05, step_min=step_min)
    ahead = forecast(series, series.intervals_in(14), method="seasonal")
    assert wape(ahead, count) < 0.04
    assert any(note.endswith("That is taken to last.") for note in ahead.notes)


@pytest.mark.parametrize(("first", "last"), [(69, 69), (56, 62), (52, 65), (14, 66)])
def test_a_passing_change_leaves_no_trace(first, last):
    ahead = forecast(made_up(DAYS, count=changed(0.4, first, last), noise=0.05), 14 * 24)
    assert (wape(ahead) < 0.04, ahead.notes) == (True, ())


def test_a_change_of_a_few_days_is_told_as_open():
    (note,) = forecast(made_up(DAYS, count=changed(3, DAYS - 4), noise=0.05), 24).notes
    assert note.startswith("Since 7 March 2024 the counts have been about 3.0 times")
    assert "too soon to tell" in note


def test_a_counter_that_has_fallen_silent_is_pointed_out():
    (note,) = forecast(made_up(DAYS, count=changed(0, DAYS - 4)), 24).notes
    assert note.startswith("Every count since 7 March 2024 is zero.")


def test_the_backtest_does_not_know_of_a_change_before_it_has_lasted():
    count = changed(3, 40)
    (score,) = backtest(made_up(50, count=count), methods=["seasonal"], days=12)
    each_day = [forecast(made_up(day, count=count), 24, method="seasonal") for day in range(38, 50)]
    assert score.values == pytest.approx(np.concatenate([day.values for day in each_day]))
