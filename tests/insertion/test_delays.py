"""Chances, fuzzy rankings, and terms fitted to records."""

import numpy as np
import pytest

from solvers.files import load_delays
from solvers.fuzzy import Outline, Triangle
from solvers.insertion import chance_later, fit_terms
from solvers.railway import InputError


@pytest.mark.parametrize(
    ("a", "b", "slack", "chance"),
    [
        (0.5, 0.5, 0, 0.5),
        (0.5, 0.25, 4, 0.065161),
        (0.2, 1, 10, 0.313276),
        (0.5, 0.25, -3, 0.492643),
    ],
)
def test_chances_match_the_integrals_and_a_simulation(a, b, slack, chance):
    assert chance_later(a, b, slack) == pytest.approx(chance, abs=1e-6)
    rng = np.random.default_rng(0)
    first, second = (rng.gamma(2, 1 / rate, 400_000) for rate in (a, b))
    assert np.mean(first - second > slack) == pytest.approx(chance, abs=0.003)


def test_the_two_rankings_can_disagree():
    skewed, crisp = Outline.of(Triangle(0, 0, 12)), Outline.of(Triangle(3.2, 3.2, 3.2))
    assert skewed.yager == pytest.approx(3)
    assert skewed.yager < crisp.yager
    # The density falls in a straight line, so the share above 3.2 is (1 - 3.2/12) squared.
    assert skewed.exceeds(crisp) == pytest.approx((1 - 3.2 / 12) ** 2, abs=0.01)
    assert crisp.exceeds(skewed) == pytest.approx(1 - (1 - 3.2 / 12) ** 2, abs=0.01)
    assert skewed.exceeds(skewed) == pytest.approx(0.5, abs=1e-3)


def test_fitting_finds_the_means_of_two_kinds_of_train():
    rng = np.random.default_rng(1)
    fit = fit_terms([*rng.gamma(2, 1, 3000), *rng.gamma(2, 15, 1000)])
    assert [*fit.terms.values()][np.argmax(fit.shares)].mode == pytest.approx(2, rel=0.2)
    assert fit.terms["very inaccurate"].mode == pytest.approx(30, rel=0.1)
    assert fit.misfits[0] < 0.02 < 0.3 < fit.misfits[1]


def test_records_that_are_all_on_time_or_too_few():
    assert fit_terms([0.0] * 30).terms["very inaccurate"].mode < 1.5
    with pytest.raises(InputError, match="only 3 delays"):
        fit_terms([1, 2, 3])


def test_real_records(shared):
    fit = fit_terms(load_delays(shared / "real/delays-njtransit").minutes)
    modes = [t.mode for t in fit.terms.values()]
    assert modes == sorted(modes)
    assert np.dot(modes, fit.shares) == pytest.approx(np.mean(fit.minutes), rel=0.02)
    assert fit.misfits[0] < 0.06 < 0.15 < fit.misfits[1]
