"""Arithmetic on half-open spans, held as (n, 2) arrays of start and end."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cdvec.model.arrays import Flags, Floats, Ints

# A time within this many samples of a sample's own time is that time: it absorbs rounding.
SAMPLE_TOLERANCE = 1e-6


def as_spans(spans: ArrayLike) -> Floats:
    return np.asarray(spans, dtype=np.float64).reshape(-1, 2)


def union(spans: NDArray[Any]) -> NDArray[Any]:
    """Sorted spans that cover the same ground and neither overlap nor touch."""
    spans = spans[spans[:, 1] > spans[:, 0]]
    if len(spans) == 0:
        return spans
    spans = spans[np.argsort(spans[:, 0], kind="stable")]
    reach = np.maximum.accumulate(spans[:, 1])
    opens = np.flatnonzero(np.r_[True, spans[1:, 0] > reach[:-1]])
    return np.column_stack([spans[opens, 0], reach[np.r_[opens[1:] - 1, -1]]])


def complement(spans: NDArray[Any], start: float, end: float) -> NDArray[Any]:
    """What the spans leave free between `start` and `end`."""
    covered = union(np.clip(spans, start, end))
    free = np.concatenate([[start], covered.ravel(), [end]]).reshape(-1, 2)
    return free[free[:, 1] > free[:, 0]]


def total(spans: NDArray[Any]) -> float:
    """The ground covered, with overlaps counted once."""
    return float(np.diff(union(spans)).sum())


def overlapping(spans: NDArray[Any], others: NDArray[Any]) -> Flags:
    """Which of the spans share some ground with any of the others."""
    others = union(others)
    begun = np.searchsorted(others[:, 0], spans[:, 1])
    return begun > np.searchsorted(others[:, 1], spans[:, 0], side="right")


def runs(flags: Flags) -> Ints:
    """The index spans over which `flags` is true."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges.astype(np.int64).reshape(-1, 2)


def to_flags(index_spans: Ints, count: int) -> Flags:
    flags = np.zeros(count, dtype=bool)
    for first, stop in index_spans:
        flags[first:stop] = True
    return flags


def touched_samples(spans: Floats, start_s: float, rate_hz: float, count: int) -> Ints:
    """The index spans of the samples that time spans touch; a sample lasts until the next."""
    position = np.clip((spans - start_s) * rate_hz, 0, count)
    first = np.floor(position[:, 0] + SAMPLE_TOLERANCE)
    stop = np.ceil(position[:, 1] - SAMPLE_TOLERANCE)
    return union(np.column_stack([first, stop]).astype(np.int64))
