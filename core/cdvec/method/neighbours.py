"""How alike a segment and its neighbours in time are: the paper's test for too large an L."""

import numpy as np

from cdvec.method.engines.base import Engine
from cdvec.model.arrays import Floats, Floats32, Ints
from cdvec.model.progress import SILENT, Progress

# Ours: the paper says only that the nearest partner must not "often" be the adjacent one.
ADJACENT_LIMIT = 0.05
# 1500 rows measure a share of 5 % to within 0.6 %; fewer are taken where rows are costly.
MOST_ROWS, FEWEST_ROWS = 1500, 250
DIFFERENCES_AT_MOST = 600_000_000
SAMPLED_PAIRS = 20_000


def adjacent_share(
    series: Floats32,
    starts: Ints,
    decimation: int,
    engine: Engine,
    progress: Progress = SILENT,
    window: int = 0,
) -> float:
    """The share of a sample of rows whose nearest partner is the next or previous segment.

    With a Theiler `window`, in segments, those are the first segments beyond it.
    """
    wanted = min(max(DIFFERENCES_AT_MOST // series.size, FEWEST_ROWS), MOST_ROWS)
    rows = _sample(len(starts), wanted)
    table = engine.list_partners(series, rows, np.array([0]), ring_window=window, progress=progress)
    nearest = table[:, 0]
    if window:
        return float(np.mean(np.abs(nearest - rows) == window + 1))
    return float(np.mean(np.abs(starts[nearest] - starts[rows]) == decimation))


def subdiagonal_means(series: Floats32, starts: Ints, decimation: int, count: int) -> Floats:
    """The mean distance at 1 … `count` steps apart, as a share of the whole matrix's mean."""
    rows = _sample(len(starts), 2 * MOST_ROWS)
    means = np.full(count, np.nan)
    for step in range(1, count + 1):
        wanted = starts[rows] + step * decimation
        partners = np.minimum(np.searchsorted(starts, wanted), len(starts) - 1)
        # Across a mark, the next row of the matrix is not the next segment in time.
        exists = starts[partners] == wanted
        if exists.any():
            means[step - 1] = _distances(series[rows[exists]], series[partners[exists]]).mean()
    return means / matrix_mean(series)


def matrix_mean(series: Floats32) -> float:
    """The mean distance between two different segments, from a sample of pairs."""
    random = np.random.default_rng(0)
    rows = random.integers(len(series), size=SAMPLED_PAIRS)
    partners = (rows + random.integers(1, len(series), size=SAMPLED_PAIRS)) % len(series)
    return float(_distances(series[rows], series[partners]).mean()) or np.nan


def diagonal_patch(series: Floats32, starts: Ints, wanted: Ints) -> Floats:
    """The distance matrix among the segments at the `wanted` starts; NaN where one was dropped."""
    places = np.minimum(np.searchsorted(starts, wanted), len(starts) - 1)
    segments = np.where((starts[places] == wanted)[:, None], series[places], np.nan)
    return np.array([_distances(segments, segment[None]) for segment in segments])


def _distances(first: Floats32, second: Floats32) -> Floats:
    return np.sqrt(np.square(first - second).mean(axis=1, dtype=np.float64))


def _sample(count: int, wanted: int) -> Ints:
    # Random, since evenly spaced rows could fall in step with the heartbeat.
    return np.sort(np.random.default_rng(0).choice(count, min(count, wanted), replace=False))
