"""Columns that count rows. They give no rate, but they show where rows were lost."""

import numpy as np

from cdvec.model.arrays import Floats, Ints


def counts_rows(values: Floats) -> bool:
    """Whether nearly every step is +1. A counter may wrap around as often as every 16 rows."""
    steps = np.diff(values)
    return len(steps) > 1 and int(np.count_nonzero(steps == 1)) >= 0.9 * len(steps)


def slots(values: Floats) -> Ints | None:
    """Each row's sample number, if the counter skips any."""
    rows = np.flatnonzero(np.isfinite(values))
    if len(rows) < 2 or not counts_rows(values) or np.ptp(values[rows]) > 2**40:
        return None
    skipped = np.diff(values[rows]) - np.diff(rows)
    if (skipped < -1).any():
        period = np.ptp(values[rows]) + 1
        # Only a counter that wraps at a power of two shows how many rows were lost.
        if np.log2(period) % 1:
            return None
        skipped = np.where(skipped == -1, 0, skipped % period)
    if not (skipped > 0).any():
        return None
    jumps = np.zeros(len(values), np.int64)
    jumps[rows[1:]] = np.maximum(skipped, 0)
    return np.arange(len(values)) + np.cumsum(jumps)
