"""The timetable's use of segments and station tracks, as arrays that are made once for a case."""

from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from solvers.railway import Case
from solvers.railway.times import DAY_MIN
from solvers.rescheduling.roster import roster_of
from solvers.rescheduling.rules import CLEAR_MIN, TOUCH_MIN
from solvers.track.timetable import planned_runs
from solvers.track.track import CASES_KEPT, Floats, Ints, track_of

NO_ARC = -1
"""What a train came in over, at the station where its set is taken out."""


class Occupations(NamedTuple):
    """Trains on segments or in stations, by `place` and then by the time of day.

    `arc` is the one that they run on, or came in over.
    """

    place: Ints
    run: Ints
    arc: Ints
    start: Floats
    end: Floats

    def of(self, place: int) -> "Occupations":
        first, last = self.place.searchsorted([place, place + 1])
        return Occupations(*(column[first:last] for column in self))  # type: ignore[arg-type]


class PlannedUse:
    """One day of the timetable. Runs are numbered as in `trains`."""

    def __init__(self, case: Case) -> None:
        track, forms, runs = track_of(case), roster_of(case).forms, planned_runs(case)
        self.trains = list(runs)
        number = {name: index for index, name in enumerate(runs)}
        lengths = np.array([len(run.arcs) for run in runs.values()])
        lasts = np.cumsum(lengths) - 1
        firsts = lasts - lengths + 1
        run = np.repeat(np.arange(len(runs)), lengths)
        arc = np.fromiter(chain.from_iterable(r.arcs for r in runs.values()), np.intp)
        enters = np.concatenate([r.departs[:-1] for r in runs.values()])
        leaves = np.concatenate([r.arrives[1:] for r in runs.values()])
        self.first_departure, self.last_arrival = float(enters.min()), float(leaves.max())
        self.longest_min = float((leaves[lasts] - enters[firsts]).max())
        self.moves = _by_place(arc >> 1, run, arc, enters, leaves)

        # After each move, a train stays until its next one, or until that of the train it forms.
        goes_on = np.roll(enters, -1)
        goes_on[lasts] = leaves[lasts]
        earlier, later = ([number[name] for name in side] for side in (forms, forms.values()))
        goes_on[lasts[earlier]] = enters[firsts[later]]
        fresh = np.delete(firsts, later)
        self.stays = _by_place(
            np.append(track.head[arc], track.tail[arc[fresh]]),
            np.append(run, run[fresh]),
            np.append(arc, np.full(len(fresh), NO_ARC)),
            np.append(leaves, enters[fresh]),
            np.append(goes_on, enters[fresh]) + CLEAR_MIN,
        )
        stays = self.stays
        self.tracks_needed = _most_at_once(stays.place, stays, len(case.stations))
        """The most trains that are in each station at once."""
        self.tracks_needed_from = _most_at_once(stays.arc + 1, stays, track.arc_count + 1)[1:]
        """The same, of those that came in over each arc."""


@lru_cache(maxsize=CASES_KEPT)
def planned_use_of(case: Case) -> PlannedUse:
    return PlannedUse(case)


def _by_place(place: Ints, run: Ints, arc: Ints, start: Floats, end: Floats) -> Occupations:
    # numpy sorts small integers much faster.
    order = np.lexsort((start - _midnight(start), place.astype(np.min_scalar_type(place.max()))))
    return Occupations(place[order], run[order], arc[order], start[order], end[order])


def _midnight(time: Floats) -> Floats:
    return np.floor(time / DAY_MIN) * DAY_MIN


def _most_at_once(group: Ints, stays: Occupations, groups: int) -> Ints:
    """The most stays of each group that overlap. Two days are enough to show the repeating day.

    The most are there as one starts on the second day: all that have started, less all that ended.
    """
    midnight = _midnight(stays.start)
    start, end = stays.start - midnight, stays.end - midnight - 10 * TOUCH_MIN
    offset = group * (max(DAY_MIN, end.max()) + DAY_MIN + 1)
    starts, ends = np.sort(offset + start), np.sort(offset + end)
    sizes = np.bincount(group, minlength=groups)
    group = np.repeat(np.arange(groups), sizes)
    # Every term counts the earlier groups too, which cancels out.
    started = sizes.cumsum()[group] + np.arange(1, len(starts) + 1)
    ended = ends.searchsorted(starts + DAY_MIN, "right") + ends.searchsorted(starts, "right")
    most = np.zeros(groups, dtype=np.intp)
    np.maximum.at(most, group, started - ended)
    return most
