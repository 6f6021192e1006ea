from math import inf, nan

import pytest

from solvers.fuzzy import Triangle

TRANSFER = Triangle(2800, 3000, 3200)


def test_the_papers_worked_example():
    assert TRANSFER.weighted(w_high=0.1, w_low=0.5) == pytest.approx(2920)
    assert TRANSFER.widened(2) == Triangle(2600, 3000, 3400)


def test_narrowing_keeps_the_mode_inside():
    assert Triangle(0, 1, 10).widened(0.5) == Triangle(2.5, 2.5, 7.5)


def test_a_weighted_value_is_never_negative():
    assert Triangle(1, 4, 12).weighted(w_high=0, w_low=1.5) == 0


@pytest.mark.parametrize(
    ("value", "expected"), [(0, 0), (1, 0), (2.5, 0.5), (4, 1), (10, 0.25), (13, 0)]
)
def test_membership(value, expected):
    assert Triangle(1, 4, 12).membership(value) == expected


@pytest.mark.parametrize("values", [(3, 2, 4), (1, 5, 4), (1, nan, 4), (1, 2, inf)])
def test_values_must_be_finite_and_rise(values):
    with pytest.raises(ValueError, match="rising order"):
        Triangle(*values)
