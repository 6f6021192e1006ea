"""Counts whose interval changes, such as from hours to half-hours, brought to one interval."""

from itertools import groupby
from math import lcm

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from solvers.forecast.cleaning import Mended
from solvers.forecast.timing import DAY_MIN, WEEK_MIN, Floats, Whole, commonest, date_in_words
from solvers.words import counted

_EVEN_GAPS = 4
"""This many equal gaps in a row show an interval."""
_LONGER_THAN_A_WEEKEND = 3
_ENOUGH_DAYS = 56
"""With this much history at a finer interval, the coarser counts are not needed."""


def at_one_interval(minutes: Whole, counts: Floats) -> Mended:
    """Add counts up to the coarsest interval lately in use. The times are distinct, in order."""
    shown = _interval_by_day(minutes)
    if len(set(shown.values())) < 2 or not (lasting := _lasting(shown)):
        return minutes, counts, ""
    since = max(lasting) - _ENOUGH_DAYS
    step = lcm(*(step for day, step in lasting.items() if day > since))
    known = {day: own for day, own in shown.items() if day in lasting or step % own == 0}
    days, steps = np.array(list(known.items())).T
    if (steps == step).all():
        return minutes, counts, ""
    own = steps[(np.searchsorted(days, minutes // DAY_MIN, "right") - 1).clip(0)]
    if not _grow_with_interval(counts, own):
        return minutes, counts, ""
    fits, last = step % own == 0, np.flatnonzero(np.diff(steps))[-1]
    note = (
        f"The counting interval changes from {_in_words(steps[last])} to "
        f"{_in_words(steps[last + 1])} about {date_in_words(days[last + 1])}."
    )
    if (own[fits] < step).any():
        note += f" The counts are added up to intervals of {_in_words(step)}."
    if not fits.all():
        note += f" Older counts that do not fit intervals of {_in_words(step)} are left out."
    return *_added_up(minutes[fits], counts[fits], own[fits], step), note


def _interval_by_day(minutes: Whole) -> dict[int, int]:
    """Each day's shortest gap between counts, on the days when it is kept up for a while."""
    gaps, days = np.diff(minutes), minutes[:-1] // DAY_MIN
    if len(gaps) < _EVEN_GAPS:
        return {}
    starts_run = np.ptp(sliding_window_view(gaps, _EVEN_GAPS), axis=1) == 0
    in_run = np.convolve(starts_run, np.ones(_EVEN_GAPS)) > 0
    _, firsts, day = np.unique(days, return_index=True, return_inverse=True)
    shows = in_run & (gaps == np.minimum.reduceat(gaps, firsts)[day])
    return dict(zip(days[shows].tolist(), gaps[shows].tolist(), strict=True))


def _lasting(shown: dict[int, int]) -> dict[int, int]:
    """The days whose interval held for a week, or for less if it has only ever changed once."""
    spells = [list(days) for _, days in groupby(shown, shown.get)]
    least_days = _LONGER_THAN_A_WEEKEND if len(spells) == 2 else 7
    return {day: shown[day] for spell in spells if len(spell) >= least_days for day in spell}


def _grow_with_interval(counts: Floats, own: Whole) -> bool:
    """If the rarer counts are no larger, some are missing or the service has been cut."""
    coarse, fine = own.max(), own.min()
    growth = (coarse / fine) ** 0.5  # Midway between none and all, as a ratio.
    return bool(counts[own == coarse].mean() >= growth * counts[own == fine].mean())


def _added_up(minutes: Whole, counts: Floats, own: Whole, step: int) -> tuple[Whole, Floats]:
    """Totals for each `step`. One that lacks some of its usual parts is a gap."""
    coarsest = own.max()
    offset = commonest(minutes[own == coarsest] % coarsest)
    starts = minutes - (minutes - offset) % step
    starts, firsts, parts = np.unique(starts, return_index=True, return_counts=True)
    own, is_whole = own[firsts], np.ones(len(starts), bool)
    # Service may begin within an interval, so the usual parts depend on the time of day.
    kinds = own * WEEK_MIN + starts % (DAY_MIN if step < DAY_MIN else WEEK_MIN)
    for kind in np.unique(kinds):
        is_whole[kinds == kind] = parts[kinds == kind] >= np.median(parts[kinds == kind])
    is_whole[-1] &= parts[-1] >= np.median(parts[own == own[-1]])  # It may still be under way.
    return starts[is_whole], np.add.reduceat(counts, firsts)[is_whole]


def _in_words(step_min: int) -> str:
    units = (DAY_MIN, "day"), (60, "hour"), (1, "minute")
    return next(counted(step_min // size, unit) for size, unit in units if step_min % size == 0)
