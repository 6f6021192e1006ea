"""Dou et al.'s Tables 1 and 2, and their steps worked by hand."""

from datetime import datetime

import numpy as np
import pytest

from solvers.forecast import forecast, relations
from tests.forecast.made_up import hourly, rows, series_from

# Table 1's flows, and the one that its last change leads to.
FLOWS = [258, 312, 122, 153, 146, 491, 243, 121, 168, 115, 223, 306]
TABLE = hourly(FLOWS, datetime(2011, 9, 27, 8))


def test_table_1():
    found = relations(TABLE, value_range=385)
    assert found.counts.tolist() == FLOWS[:-1]
    assert [time.hour for time in found.times.tolist()] == list(range(8, 19))
    assert found.changes.tolist() == [54, -190, 31, -7, 345, -248, -122, 47, -53, 108, 83]
    rates = [0.14, -0.49, 0.08, -0.02, 0.90, -0.64, -0.32, 0.12, -0.14, 0.28, 0.22]
    assert found.rates.round(2).tolist() == rates
    assert found.fuzzy_sets.tolist() == [5, 3, 5, 4, 8, 2, 3, 5, 4, 6, 5]


def test_table_2():
    found = relations(TABLE, value_range=385)
    first_row, second_row = ((5, 3), (3, 5), (5, 4), (4, 8), (8, 2)), ((2, 3), (3, 5), (5, 4))
    assert found.pairs == (*first_row, *second_row, (4, 6), (6, 5))
    assert found.matrix[4].tolist() == [0, 0, 1, 2, 0, 0, 0, 0]
    assert found.matrix.sum() == 10


def test_the_range_defaults_to_the_historys():
    assert relations(TABLE).value_range == 491 - 115


@pytest.mark.parametrize(("method", "multiplied"), [("paper", 306), ("range", 385)])
def test_steps_2_to_4(method, multiplied):
    rate = (-0.375 - 0.125 - 0.125) / 3  # A5 was followed by A3, A4 and A4.
    ahead = forecast(TABLE, 2, method=method, value_range=385)
    first = 306 + multiplied * rate
    assert ahead.method == method
    assert ahead.times[0] == np.datetime64("2011-09-27T20:00")
    # That fall is in A4, which was followed by A8 and A6.
    second = first + (first if method == "paper" else 385) * (0.875 + 0.375) / 2
    assert ahead.values.tolist() == pytest.approx([first, second])


def test_no_relation_spans_a_gap():
    ridership = rows(0.5)
    found = relations(series_from(ridership[:5] + ridership[6:]), sets=5)
    assert (len(found.rates), len(found.pairs), found.matrix.shape) == (9, 7, (5, 5))
