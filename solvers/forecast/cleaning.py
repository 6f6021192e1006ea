"""Cleans one series' rows of mistyped dates, and of times that come more than once."""

import numpy as np

from solvers.forecast.timing import DAY_MIN, Floats, Whole, commonest, date_in_words
from solvers.words import counted, listed

Mended = tuple[Whole, Floats, str]
"""The rows' times and counts, and a note if anything was done that a user should know of."""

_FEW_DATES, _HALF_YEAR_DAYS = 5, 183
_LONGEST_BREAK_DAYS = 300
"""A line that opens for a season is back sooner, and a mistyped year is mostly further off."""


def without_strays(minutes: Whole, counts: Floats) -> Mended:
    """Leave out a few dates that lie far from all the rest."""
    days, position, rows = np.unique(minutes // DAY_MIN, return_inverse=True, return_counts=True)
    if len(days) < 3:
        return minutes, counts, ""
    gaps = np.diff(days)
    spells = np.split(np.arange(len(days)), np.flatnonzero(gaps > 7 * np.quantile(gaps, 0.25)) + 1)
    main = max(spells, key=lambda spell: rows[spell].sum())
    solid = days[np.concatenate([main, *(spell for spell in spells if len(spell) > _FEW_DATES)])]
    is_stray = np.zeros(len(days), bool)
    for spell in spells:
        away_days = np.abs(solid - days[spell[0]]).min()
        is_lone = rows[spell].max() == 1 and np.median(rows[main]) > 2
        is_stray[spell] = away_days > (0 if is_lone else _LONGEST_BREAK_DAYS * len(spell))
    if not 0 < rows[is_stray].sum() <= max(1, len(minutes) / 10):
        return minutes, counts, ""
    dates = listed([date_in_words(day) for day in days[is_stray]])
    note = f"The forecast leaves out {counted(rows[is_stray].sum(), 'count')} dated {dates}, "
    kept = ~is_stray[position]
    return minutes[kept], counts[kept], note + "far from all the rest. Check for a mistyped date."


def without_copies(minutes: Whole, counts: Floats) -> Mended:
    """Keep one of each row where the table, or a stretch of it, was pasted in again."""
    order = np.lexsort((counts, minutes))
    minutes, counts = minutes[order], counts[order]
    firsts = np.flatnonzero(np.r_[True, (np.diff(minutes) != 0) | (np.diff(counts) != 0)])
    copies = np.diff(firsts, append=len(minutes))
    copied = firsts[copies > 1]
    # Counts that hardly vary may be equal by chance.
    if len(np.unique(counts[copied])) < 3:
        return minutes, counts, ""
    # So may those of two gates, but not throughout. A clock change or a correction is allowed for.
    _, time, distinct = np.unique(minutes[firsts], return_inverse=True, return_counts=True)
    informative = ((copies > 1) | (distinct[time] > 1)) & (counts[firsts] > 0)
    if np.mean(copies[informative] > 1) < 0.98:
        return minutes, counts, ""
    # Where two gates agree at some time, both are still kept.
    pasted = commonest(copies[copies > 1])
    kept = np.repeat(firsts, np.maximum(copies // pasted, 1))
    note = f"Rows that are exact copies of others are counted once: {len(minutes) - len(kept):,}."
    return minutes[kept], counts[kept], note


def one_for_each_time(minutes: Whole, counts: Floats) -> Mended:
    """Add up rows of the same time where they are the rule, and otherwise take their mean."""
    times, position, rows = np.unique(minutes, return_inverse=True, return_counts=True)
    totals, repeated = np.bincount(position, counts).astype(float), times[rows > 1]
    if len(repeated) > len(times) / 2 or _are_parts(totals, rows):
        note = "Rows with the same time are added up, as parts of one count such as its gates."
        return times, totals, note
    # When the clocks go back, one night a year has two intervals with one name.
    is_clocks = ((repeated + 60) % DAY_MIN < 5 * 60).all() and (
        (np.diff(repeated) < 60) | (np.diff(repeated) > _HALF_YEAR_DAYS * DAY_MIN)
    ).all()
    note = f"Times with several rows take their mean, not their sum: {len(repeated):,}."
    return times, totals / rows, "" if is_clocks else note


def _are_parts(totals: Floats, rows: Whole) -> bool:
    """Whether a spell of repeats, as after a new gate, keeps nearer the level when added up."""
    repeats = np.flatnonzero(rows > 1)
    if len(repeats) < 7 or len(repeats) <= np.ptp(repeats) / 2:
        return False
    added, averaged = totals[repeats].mean(), (totals / rows)[repeats].mean()
    return bool(added * averaged < totals[rows == 1].mean() ** 2)
