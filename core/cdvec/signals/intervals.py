"""Telling plausible beat-to-beat intervals from missed, extra and ectopic beats.

Each limit widens with the scatter of the surrounding intervals, so that fibrillation and deep
sinus arrhythmia stay analysable while a steady rhythm is held to a close standard.
"""

import numpy as np
from scipy import ndimage

from cdvec.model.arrays import Flags, Floats

SHORTEST_S = 0.22
LONGEST_S = 2.5
BEATS_FOR_LEVEL = 11
BEATS_FOR_SCATTER = 91
# Limits as a share of the usual interval, and as a multiple of the usual change between two.
FAR_SHARE = 0.3
SUDDEN_SHARE = 0.1
SCATTERS = 5.0
# Even in fibrillation, an interval below this share of the usual one is taken for an extra beat.
LEAST_SHARE = 0.5


def plausible_intervals(periods_s: Floats, unbroken: Flags) -> Flags:
    """A flag for each interval. Those that are not `unbroken` fail, and sway no others."""
    plausible = unbroken & (periods_s >= SHORTEST_S) & (periods_s <= LONGEST_S)
    if plausible.sum() < 3:
        return np.zeros(len(periods_s), dtype=bool)
    level = _running_median(periods_s, plausible, BEATS_FOR_LEVEL)
    known = np.where(unbroken, periods_s, np.nan)
    before, after = np.r_[np.nan, known[:-1]], np.r_[known[1:], np.nan]
    changes = np.abs(known - before)
    scatter = SCATTERS * _running_median(changes, np.isfinite(changes), BEATS_FOR_SCATTER)
    far = np.maximum(FAR_SHARE * level, scatter)
    sudden = np.maximum(SUDDEN_SHARE * level, scatter)

    premature = (before - known > sudden) & (after - known > sudden)
    short = premature | (level - known > far) | (known < LEAST_SHARE * level)
    # An extra beat cuts one interval in two, and the longer part may look ordinary.
    split = short & (np.abs(before + known - level) < np.abs(before - level))
    follows_short, precedes_split = np.r_[False, short[:-1]], np.r_[split[1:], False]
    return plausible & ~(short | follows_short | precedes_split | (known - level > far))


def _running_median(values: Floats, counted: Flags, size: int) -> Floats:
    """The median of the nearest counted values, at every position."""
    positions = np.flatnonzero(counted)
    if len(positions) <= size:
        return np.full(len(values), np.median(values[positions]) if len(positions) else 0.0)
    medians = ndimage.median_filter(values[positions], size, mode="mirror")
    return np.interp(np.arange(len(values)), positions, medians)
