"""Checking a request to an engine, and working out which partners each row may have."""

import numpy as np

from cdvec.method.engines.base import Segments
from cdvec.model.arrays import Ints


def checked_rows(rows: Ints, count: int) -> Ints:
    """Copy the rows to an int64 array and check their range, since kernels check no bounds."""
    rows = np.array(rows, np.int64)
    if len(rows) and not 0 <= rows.min() <= rows.max() < count:
        raise IndexError(f"rows must lie in 0 … {count - 1}")
    return rows


def check_depth(depth: int, partners: int) -> None:
    if not 1 <= depth <= partners:
        raise ValueError(f"a depth of {depth} is outside 1 … {partners}")


def barred_ranges(segments: Segments, rows: Ints, theiler: int, depth: int) -> Ints:
    """Find the start and stop of the segments in each row's Theiler window, as (rows, 2)."""
    starts = segments.starts
    first = np.searchsorted(starts, starts[rows] - theiler, "left")
    beyond = np.searchsorted(starts, starts[rows] + theiler, "right")
    check_depth(depth, len(segments) - int((beyond - first).max(initial=1)))
    return np.stack([first, beyond], axis=1).astype(np.int64)


def depth_of(ranks: Ints, count: int, ring_window: int) -> int:
    """How many of a row's nearest partners hold the given ranks."""
    depth = int(ranks.max()) + 1
    check_depth(depth, count - 1 - 2 * ring_window)
    return depth
