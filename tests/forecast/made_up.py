"""Made-up counts with a known pattern."""

from datetime import datetime, timedelta

import numpy as np

from solvers.forecast import series_of
from solvers.railway import Case, Ridership

MONDAY = datetime(2024, 1, 1)


def pattern(time):
    """Two peaks on a working day, and one low hump at the weekend."""
    hour = time.hour + time.minute / 60
    if time.weekday() >= 5:
        return 30 + (300 if time.weekday() == 5 else 200) * np.exp(-(((hour - 14) / 4) ** 2))
    return 40 + 900 * np.exp(-(((hour - 8) / 2) ** 2)) + 700 * np.exp(-(((hour - 17) / 2) ** 2))


def rows(days, *, step_min=60, count=pattern, runs=lambda time: True, noise=0.0, **ends):
    random = np.random.default_rng(1)
    times = (MONDAY + timedelta(minutes=m) for m in range(0, round(days * 1440), step_min))
    return [
        Ridership(time=time, passengers=count(time) * random.lognormal(0, noise), **ends)
        for time in times
        if runs(time)
    ]


def series_from(ridership):
    return series_of(Case(ridership=ridership))[0]


def made_up(days, **options):
    return series_from(rows(days, **options))


def hourly(counts, first=MONDAY):
    return series_from(
        [Ridership(time=first + timedelta(hours=h), passengers=n) for h, n in enumerate(counts)]
    )


def wape(ahead, count=pattern):
    truth = np.array([count(time) for time in ahead.times.tolist()])
    return abs(ahead.values - truth).sum() / truth.sum()
