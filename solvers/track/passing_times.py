"""Times for the stations that trains only pass, worked out for a whole timetable at once."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, pairwise

import numpy as np

from solvers.track.track import Floats

KnownTimes = Mapping[int, tuple[float, float]]
"""A train's arrival and departure at some positions on its route, in running order."""


def passing_times(
    known: Sequence[KnownTimes], nominal: Sequence[Floats]
) -> Iterator[tuple[Floats, Floats]]:
    """Each train's arrivals and departures at every station, given its arcs' `nominal` minutes.

    They are shared out by running time between two calls, and as run beyond the first and last.
    """
    if not known:
        return
    sizes = np.array([len(minutes) + 1 for minutes in nominal])
    bounds = np.append(0, sizes.cumsum())
    spans, along = list(pairwise(bounds.tolist())), np.zeros(bounds[-1])
    for (first, last), minutes in zip(spans, nominal, strict=True):
        # The small addition lets segments of no length share time that no other can take.
        (minutes + 1e-9).cumsum(out=along[first + 1 : last])

    counts = np.array(list(map(len, known)))
    timed = np.fromiter(chain.from_iterable(known), np.intp) + np.repeat(bounds[:-1], counts)
    pairs = chain.from_iterable(times.values() for times in known)
    comes, goes = np.fromiter(chain.from_iterable(pairs), float).reshape(-1, 2).T
    lasts = counts.cumsum() - 1
    firsts = lasts - counts + 1

    # Each known time governs the stations from there to the next, and a train's first those before.
    pace, is_leg = np.ones(len(timed)), np.ones(len(timed), dtype=bool)
    is_leg[lasts] = False
    legs = np.flatnonzero(is_leg)
    pace[legs] = (comes[legs + 1] - goes[legs]) / (along[timed[legs + 1]] - along[timed[legs]])
    reach = timed.copy()
    reach[firsts] = bounds[:-1]
    by = np.repeat(np.arange(len(timed)), np.diff(reach, append=len(along)))
    since = along - along[timed][by]
    arrives = goes[by] + pace[by] * since
    early = np.flatnonzero(np.arange(len(along)) < timed[by])
    arrives[early] = comes[by[early]] + since[early]
    arrives = arrives.round(6)
    departs = arrives.copy()
    arrives[timed], departs[timed] = comes, goes
    for first, last in spans:
        yield arrives[first:last], departs[first:last]
