"""The strength: an index like c that does not grow with the length of the data.

c grows because k1 is a fixed count, so more data bring the k1 nearest partners closer. The
strength takes fixed shares of the partners instead.
"""

from typing import NamedTuple

import numpy as np

from cdvec.method.engines.base import Engine
from cdvec.method.sampling import spread_ranks, spread_rows
from cdvec.model.arrays import Floats, Floats32, Ints
from cdvec.model.progress import SILENT, Progress

NEAR_SHARE, FAR_SHARE = 0.01, 0.25
NEAR_RANKS, FAR_RANKS = 10, 20
# Shares of the partners mean the same in a sample of the segments as in all of them.
MOST_SEGMENTS = 3000
# With fewer, the nearest 1 % would be less than one partner.
FEWEST_PARTNERS = 100
PARTS = 10
STUDENT_T = 2.262
"""The 97.5th percentile, for PARTS − 1 degrees of freedom."""


class Strength(NamedTuple):
    """The estimate and its 95 % interval."""

    value: float
    low: float
    high: float


def strength_of(
    driver: Floats32, driven: Floats32, window: int, engine: Engine, progress: Progress = SILENT
) -> Strength | None:
    """Measure one direction from both series' segments; None if they are too few or too alike.

    Partners lie more than `window` segments apart. The interval is a jackknife that leaves out
    one part of the recording at a time, both as rows and as partners.
    """
    kept = spread_rows(len(driver), MOST_SEGMENTS)
    count, window = len(kept), -(-window * len(kept) // len(driver))
    partners = count - 1 - 2 * window
    if partners < FEWEST_PARTNERS:
        return None
    near, far = NEAR_SHARE * partners, FAR_SHARE * partners
    ranks = np.r_[spread_ranks(0, near, NEAR_RANKS), spread_ranks(near, far, FAR_RANKS)]
    table = engine.list_partners(
        driven[kept], np.arange(count), ranks, ring_window=window, progress=progress
    )
    own = driver[kept]
    distances = np.column_stack([np.linalg.norm(own[each] - own, axis=1) for each in table.T])
    part_of = np.arange(count) * PARTS // count
    pairs = part_of[:, None] * PARTS + part_of[table]
    with np.errstate(invalid="ignore", divide="ignore"):
        nearest = _means(distances[:, :NEAR_RANKS], pairs[:, :NEAR_RANKS])
        further = _means(distances[:, NEAR_RANKS:], pairs[:, NEAR_RANKS:])
        dips = further - nearest
        indices = dips / (further - dips * NEAR_SHARE / FAR_SHARE)
    if not np.isfinite(indices).all():
        return None
    reach = STUDENT_T * np.sqrt((PARTS - 1) * indices[1:].var())
    return Strength(float(indices[0]), float(indices[0] - reach), float(indices[0] + reach))


def _means(distances: Floats32, pairs: Ints) -> Floats:
    """The mean of all distances, then the means without each part."""

    def totals(weights: Floats32 | None) -> Floats:
        table = np.bincount(pairs.ravel(), weights, PARTS**2).reshape(PARTS, PARTS)
        return table.sum() - np.r_[0, table.sum(axis=0) + table.sum(axis=1) - table.diagonal()]

    return totals(distances.ravel()) / totals(None)
