"""Where the people are: waiting at stations, and aboard trains."""

from collections.abc import Iterator, Mapping
from math import ceil, floor, inf

import numpy as np

from solvers.railway import DAY_MIN, Case
from solvers.rescheduling.passengers import DEPARTS, FROM, SAMPLE_MIN, TO
from solvers.track.timetable import planned_runs
from solvers.track.track import Floats
from solvers.travel.legs import Day
from solvers.travel.result import AFFECTED_MIN, FullTrain, Waiting

_NOTICED = 0.5
"""Fewer passengers than this round to none."""


def waiting_times(days: Mapping[int, Day]) -> Floats:
    """Round times, from before the first of the affected waits until after the last has left."""
    since, until = inf, -inf
    for number, day in days.items():
        legs = day.legs.where(day.lost_min[day.legs.group] >= AFFECTED_MIN)
        since = min(since, legs.since.min(initial=inf) + number * DAY_MIN)
        until = max(until, legs.departs.max(initial=-inf) + number * DAY_MIN)
    if since > until:
        return np.zeros(0)
    steps = np.arange(floor(since / SAMPLE_MIN), ceil(until / SAMPLE_MIN) + 1)
    return (SAMPLE_MIN * steps).astype(float)


def waiting(
    case: Case, usual: Mapping[int, Day], days: Mapping[int, Day], crowd: float, times: Floats
) -> Iterator[Waiting]:
    """The stations at which more wait than usual, at some of the times."""
    planned, normal = np.zeros((2, len(case.stations), len(times)))
    for number, day in days.items():
        planned += _on_platforms(case, day, times - number * DAY_MIN)
        normal += _on_platforms(case, usual[number], times - number * DAY_MIN) * crowd
    for at in np.flatnonzero((planned - normal >= _NOTICED).any(axis=1)).tolist():
        now, before = (tuple(side[at].round(3).clip(0).tolist()) for side in (planned, normal))
        yield Waiting(station=case.stations[at].id, passengers=now, usual=before)


def _on_platforms(case: Case, day: Day, times: Floats) -> Floats:
    """By station and time. Those whose train leaves at that very time have gone."""
    legs, shape = day.legs, (len(case.stations), len(times) + 1)
    come, go = (
        np.bincount(
            legs.station * shape[1] + times.searchsorted(moment - 1e-6),
            day.groups.people[legs.group],
            shape[0] * shape[1],
        )
        for moment in (legs.since, np.maximum(legs.since, legs.departs))
    )
    return (come - go).reshape(shape).cumsum(axis=1)[:, :-1]


def full_trains(case: Case, usual: Day, day: Day, number: int, crowd: float) -> Iterator[FullTrain]:
    """The trains of a day that carry more than their seats, and more than they usually do."""
    runs = list(planned_runs(case).values())
    usual_most = np.zeros(len(runs))
    np.maximum.at(usual_most, usual.router.train_of, _aboard(usual) * crowd)
    fullest: dict[str, float] = {}
    for run, most in zip(runs, usual_most.tolist(), strict=True):
        fullest[run.type] = max(most, fullest.get(run.type, 0))
    limit = np.array([case.train_type[run.type].seats or fullest[run.type] for run in runs])
    aboard, train_of = _aboard(day).round(6), day.router.train_of
    over = np.flatnonzero(aboard >= np.maximum(limit, usual_most)[train_of] + _NOTICED)
    over = over[np.argsort(-aboard[over], kind="stable")]
    for ride in over[np.unique(train_of[over], return_index=True)[1]]:
        run, row = runs[train_of[ride]], day.router.rides[ride]
        yield FullTrain(
            train=run.train,
            origin=case.stations[int(row[FROM])].id,
            destination=case.stations[int(row[TO])].id,
            departs=float(row[DEPARTS]) + number * DAY_MIN,
            passengers=float(aboard[ride]),
            usual=float(usual_most[train_of[ride]]),
            seats=case.train_type[run.type].seats or None,
        )


def _aboard(day: Day) -> Floats:
    """The people on each ride."""
    by_rail, size = day.legs.first >= 0, len(day.router.rides) + 1
    people = day.groups.people[day.legs.group[by_rail]]
    on = np.bincount(day.legs.first[by_rail], people, size)
    off = np.bincount(day.legs.last[by_rail] + 1, people, size)
    return (on - off).cumsum(dtype=float)[:-1]
