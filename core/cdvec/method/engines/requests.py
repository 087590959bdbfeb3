"""What every engine works out from a request before it counts."""

import numpy as np

from cdvec.method.engines.base import LagBaseline, Segments
from cdvec.model.arrays import Ints


def checked_rows(rows: Ints, count: int) -> Ints:
    """The rows as a new int64 array. Engines check no bounds later, so a slip is caught here."""
    rows = np.array(rows, np.int64)
    if len(rows) and not 0 <= rows.min() <= rows.max() < count:
        raise IndexError(f"rows must lie in 0 … {count - 1}")
    return rows


def check_depth(depth: int, partners: int) -> None:
    if not 1 <= depth <= partners:
        raise ValueError(f"a depth of {depth} is outside 1 … {partners}")


def barred_ranges(segments: Segments, rows: Ints, theiler: int, depth: int) -> Ints:
    """(rows, 2): the start and stop of the segments within each row's Theiler window."""
    starts = segments.starts
    first = np.searchsorted(starts, starts[rows] - theiler, "left")
    beyond = np.searchsorted(starts, starts[rows] + theiler, "right")
    check_depth(depth, len(segments) - int((beyond - first).max(initial=1)))
    return np.stack([first, beyond], axis=1).astype(np.int64)


def checked_places(places: Ints, count: int) -> Ints:
    places = np.array(places, np.int64)
    if places.shape != (count,) or places[0] != 0 or (np.diff(places) < 1).any():
        raise ValueError(f"{count} places are needed, rising from 0")
    return places


def checked_baseline(baseline: LagBaseline | None, count: int) -> LagBaseline:
    """The baseline with 0 for any lag that has no value; zeros throughout in place of none."""
    if baseline is None:
        return LagBaseline(np.arange(count), np.zeros(count), np.zeros(count))
    places = checked_places(baseline.places, count)
    if not len(baseline.x) == len(baseline.y) == places[-1] + 1:
        raise ValueError(f"a baseline needs a value for each lag from 0 to {places[-1]}")
    return LagBaseline(places, np.nan_to_num(baseline.x), np.nan_to_num(baseline.y))
