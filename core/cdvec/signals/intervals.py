"""Telling plausible beat-to-beat intervals from missed, extra and ectopic beats by their timing.

A faulty beat changes the interval abruptly, whereas breathing changes it gradually, however far.
Each limit widens with the scatter of the surrounding intervals, so that fibrillation stays
analysable while a steady rhythm is held to a close standard.
"""

import numpy as np
from scipy import ndimage

from cdvec.model import spans
from cdvec.model.arrays import Flags, Floats
from cdvec.model.recipe import Thresholds

SHORTEST_S = Thresholds.shortest_period_s
LONGEST_S = Thresholds.longest_period_s
BEATS_FOR_LEVEL = 11
BEATS_FOR_SCATTER = 91
LONGEST_PAROXYSM = 300
# These three are shares of the usual interval. The first is far from that interval.
FAR_SHARE = 0.3
# A beat is premature if its interval is this much shorter than both neighbours.
SUDDEN_SHARE = 0.1
# Breathing does not shorten the interval by this much from one beat to the next.
ABRUPT_SHARE = 0.2
# Each limit is at least this multiple of the usual change between two intervals.
SCATTERS = 5.0
# Even in fibrillation, an interval below this share of the usual one is taken for an extra beat.
LEAST_SHARE = 0.5
# A missed beat doubles the interval; breathing does not stretch it to this multiple.
MISSED_MULTIPLE = 1.7


def plausible_intervals(periods_s: Floats, eligible: Flags) -> Flags:
    """Flag the plausible intervals. Those that are not `eligible` fail, and sway no others."""
    plausible = eligible & (periods_s >= SHORTEST_S) & (periods_s <= LONGEST_S)
    if plausible.sum() < 3:
        return np.zeros(len(periods_s), dtype=bool)
    known = np.where(eligible, periods_s, np.nan)
    before, after = np.r_[np.nan, known[:-1]], np.r_[known[1:], np.nan]
    level = _running_median(periods_s, plausible, BEATS_FOR_LEVEL)
    # Frequent premature beats must not set the standard by which they are judged.
    is_dip = known < (1 - ABRUPT_SHARE) * np.minimum(before, after)
    is_dip |= _in_paroxysm(known, level, FAR_SHARE * level)
    ordinary = plausible & ~is_dip & ~_follows(is_dip)
    scatter = SCATTERS * _usual_change(periods_s, ordinary)
    far, sudden, abrupt = (
        np.maximum(share * level, scatter) for share in (FAR_SHARE, SUDDEN_SHARE, ABRUPT_SHARE)
    )

    premature = (before - known > sudden) & (after - known > sudden)
    racing = _runs_that_start(level - known > far, ~(before - known <= abrupt))
    short = premature | racing | _in_paroxysm(known, level, abrupt) | (known < LEAST_SHARE * level)
    # An extra beat cuts one interval in two, and the longer part may look ordinary.
    split = short & (np.abs(before + known - level) < np.abs(before - level))
    # In deep breathing, a long interval has a neighbour that is nearly as long.
    is_lone = ~(known - np.fmax(before, after) <= abrupt)
    long = (known - level > far) & (is_lone | (known > MISSED_MULTIPLE * level))
    return plausible & ~(short | _follows(short) | np.r_[split[1:], False] | long)


def _usual_change(periods_s: Floats, ordinary: Flags) -> Floats:
    """The typical change from one ordinary interval to the next ordinary one, at every position."""
    changes = np.full(len(periods_s), np.nan)
    changes[np.flatnonzero(ordinary)[1:]] = np.abs(np.diff(periods_s[ordinary]))
    return _running_median(changes, np.isfinite(changes), BEATS_FOR_SCATTER)


def _in_paroxysm(known: Floats, level: Floats, abrupt: Floats) -> Flags:
    """The runs of fast beats that both start and stop abruptly, as atrial tachycardia does."""
    inside = np.zeros(len(known), dtype=bool)
    # The level is a centred median, so half its span earlier it holds nothing of the run.
    earlier = level.take(np.arange(len(level)) - BEATS_FOR_LEVEL // 2 - 1, mode="clip")
    limits = np.minimum(np.r_[np.nan, known[:-1]], earlier) - abrupt
    for first in np.flatnonzero(known < limits):
        ahead = known[first : first + LONGEST_PAROXYSM]
        length = int(np.argmax(ahead >= limits[first]))
        if length and ahead[length] - ahead[length - 1] > abrupt[first]:
            inside[first : first + length] = True
    return inside


def _runs_that_start(flags: Flags, starts: Flags) -> Flags:
    """Only the runs of `flags` whose first position is one of `starts`."""
    runs = spans.runs(flags)
    return spans.to_flags(runs[starts[runs[:, 0]]], len(flags))


def _follows(flags: Flags) -> Flags:
    return np.r_[False, flags[:-1]]


def _running_median(values: Floats, counted: Flags, size: int) -> Floats:
    """The median of the nearest counted values, at every position."""
    positions = np.flatnonzero(counted)
    if len(positions) <= size:
        return np.full(len(values), np.median(values[positions]) if len(positions) else 0.0)
    medians = ndimage.median_filter(values[positions], size, mode="mirror")
    return np.interp(np.arange(len(values)), positions, medians)
