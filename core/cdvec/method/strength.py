"""The strength: an index like c that does not grow with the length of the data.

c grows because k1 is a fixed count, so more data bring the k1 nearest partners closer. The
strength takes fixed shares of the partners instead. It measures the driver in ranks, as the test
does, so that a few sighs do not outweigh all other breaths.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cdvec.method.engines.base import Engine
from cdvec.method.likeness import ranked
from cdvec.method.sampling import spread_ranks, spread_rows
from cdvec.model.arrays import Floats32, Ints
from cdvec.model.progress import SILENT, Progress

NEAR_SHARE, FAR_SHARE = 0.01, 0.25
NEAR_RANKS, FAR_RANKS = 10, 20
# Shares of the partners mean the same in a sample of the segments as in all of them.
MOST_SEGMENTS = 3000
# With fewer, the nearest 1 % would be less than one partner.
FEWEST_PARTNERS = 100
# With more parts, those of a five-minute recording are not independent, and the interval too short.
PARTS = 5
STUDENT_T = 2.776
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

    Partners lie more than `window` segments apart.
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
    own = ranked(driver[kept])
    distances = np.column_stack([np.linalg.norm(own[each] - own, axis=1) for each in table.T])
    nearest, further = (each.mean(dtype=np.float64) for each in _groups(distances))
    if further == 0:
        return None
    dip = further - nearest
    value = dip / (further - dip * NEAR_SHARE / FAR_SHARE)
    reach = STUDENT_T * _standard_error(distances, table)
    return Strength(float(value), float(value - reach), float(value + reach))


def _standard_error(distances: Floats32, table: Ints) -> float:
    """A linearised jackknife that leaves out one part of the recording at a time.

    A part sways the ratio of the near to the far distances twice: through its own rows, and as
    the partners of other rows.
    """
    count = len(table)
    part_of, sways = np.arange(count) * PARTS // count, np.zeros(PARTS)
    near, far = (each.mean(dtype=np.float64) for each in _groups(distances))
    for group, partners, weight in zip(
        _groups(distances), _groups(table), (-1, near / far), strict=True
    ):
        by_row = group.mean(axis=1, dtype=np.float64)
        as_rows = np.bincount(part_of, by_row - by_row.mean())
        within_rows = (group - by_row[:, None]) / group.shape[1]
        as_partners = np.bincount(part_of[partners].ravel(), within_rows.ravel(), PARTS)
        sways += weight * (as_rows + as_partners) / (count * far)
    return float(np.sqrt(PARTS / (PARTS - 1) * np.sum(sways**2)))


def _groups(by_rank: NDArray[Any]) -> list[NDArray[Any]]:
    return np.hsplit(by_rank, [NEAR_RANKS])
