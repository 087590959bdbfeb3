"""Fixed samples of rows and ranks, which keep the cost of a long recording down."""

import numpy as np

from cdvec.model.arrays import Ints


def spread_rows(count: int, wanted: int) -> Ints:
    """Pick up to `wanted` of `count` rows, one from each of as many equal stretches.

    The place within a stretch is random, so that the rows cannot keep step with a heartbeat.
    """
    if count <= wanted:
        return np.arange(count)
    edges = np.arange(wanted + 1) * count // wanted
    return np.random.default_rng(0).integers(edges[:-1], edges[1:])


def spread_ranks(first: float, stop: float, count: int) -> Ints:
    """Pick `count` ranks, numbered from 0, that stand evenly for those from `first` to `stop`."""
    return (first + (np.arange(count) + 0.5) * (stop - first) / count).astype(np.int64)
