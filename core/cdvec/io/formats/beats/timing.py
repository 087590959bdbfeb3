"""The times of the beats in a list of intervals, with or without a time column."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cdvec.model.arrays import Floats, Ints

_SHORTEST_GAP_S = 0.15
_NEIGHBOURS = 8
"""A gap delays this many rows after it against as many before it. A late stamp does not."""
_BEATS_PER_ANCHOR = 300


@dataclass(frozen=True, eq=False)
class BeatTimes:
    times_s: Floats
    """Every beat: the one that ends each row's interval, the first, and the first after a gap."""
    of_rows: Ints
    """For each row, the index of the beat that ends its interval."""
    gap_count: int = 0

    def spread(self, row_values: Floats) -> Floats:
        """One value for each beat, with NaN for the beats that have no row."""
        values = np.full(len(self.times_s), np.nan)
        values[self.of_rows] = row_values
        return values


def added_up(intervals_s: Floats) -> BeatTimes:
    """Beats from 0 s on. A missing interval is taken to last as long as its neighbours."""
    rows, known = np.arange(len(intervals_s)), np.isfinite(intervals_s)
    ends_s = np.cumsum(np.interp(rows, rows[known], intervals_s[known]))
    return (
        BeatTimes(np.r_[0, ends_s], rows + 1) if known[0] else BeatTimes(ends_s - ends_s[0], rows)
    )


def matched(intervals_s: Floats, stamps_s: Floats) -> BeatTimes | None:
    """Beats on the clock of a time column, or None if its rows are not one beat apart.

    Stamps are often rounded, or give the time at which a radio packet arrived. So the intervals
    space the beats, and the stamps only place them and show the gaps.
    """
    stamps_s = _at_ends(intervals_s, stamps_s)
    steps = np.diff(stamps_s, prepend=stamps_s[0])
    is_even = np.ptp(steps[1:]) < 0.002 < np.nanstd(intervals_s)
    lengths = np.where(np.isnan(intervals_s), steps, intervals_s)
    elapsed = np.cumsum(lengths)
    delays = stamps_s - elapsed
    windows = sliding_window_view(np.pad(delays, _NEIGHBOURS - 1, "edge"), _NEIGHBOURS)
    rises = windows[_NEIGHBOURS:].min(axis=1) - windows[:-_NEIGHBOURS].max(axis=1)
    firsts = np.r_[0, np.flatnonzero(rises > _SHORTEST_GAP_S) + 1]
    if is_even or len(firsts) > 1 + 0.3 * len(steps):
        return None
    runs = np.split(delays, firsts[1:])
    # Two clocks may drift apart, but slowly.
    if any(np.ptp(run) > 4 + 0.002 * len(run) for run in runs):
        return None
    ends_s = elapsed + np.concatenate([_smoothed(run) for run in runs])
    opening = firsts[np.isfinite(intervals_s[firsts])]
    times_s = np.insert(ends_s, opening, (ends_s - lengths)[opening])
    if not (np.diff(times_s) > 0).all():
        return None
    rows = np.arange(len(ends_s))
    return BeatTimes(times_s, rows + np.searchsorted(opening, rows, "right"), len(firsts) - 1)


def _at_ends(intervals_s: Floats, stamps_s: Floats) -> Floats:
    """Some programs stamp an interval with the beat that starts it. Move such stamps to its end."""
    steps = np.diff(stamps_s)
    as_start, as_end = (
        np.nanmedian(np.abs(steps - s)) for s in (intervals_s[:-1], intervals_s[1:])
    )
    if not as_start < as_end / 2:
        return stamps_s
    lengths = np.r_[steps, np.nanmedian(intervals_s)]
    return stamps_s + np.where(np.isnan(intervals_s), lengths, intervals_s)


def _smoothed(delays: Floats) -> Floats:
    rows = np.arange(len(delays))
    parts = np.array_split(rows, max(len(rows) // _BEATS_PER_ANCHOR, 1))
    anchors = [np.median(delays[part]) for part in parts]
    return np.asarray(np.interp(rows, [part.mean() for part in parts], anchors))
