"""The method in float64, slow and plain: what the engines are checked against."""

import numpy as np

from cdvec.model.arrays import Flags, Floats
from cdvec.model.result import Direction


def reference(
    x: Floats,
    y: Floats,
    segment_length: int = 20,
    decimation: int = 1,
    k1: int = 10,
    k2: int = 100,
    theiler: int = 0,
    exclude: Flags | None = None,
) -> tuple[Direction, Direction]:
    """y→x and x→y, from whole distance matrices: for a few thousand segments at most."""
    clean = np.isfinite(x) & np.isfinite(y)
    if exclude is not None:
        clean &= ~exclude
    candidates = range(0, len(x) - segment_length + 1, decimation)
    starts = np.array([first for first in candidates if clean[first:][:segment_length].all()])
    admissible = np.abs(np.subtract.outer(starts, starts)) > theiler

    def distances(series: Floats) -> Floats:
        values = np.asarray(series, dtype=np.float64)
        squares = np.zeros(admissible.shape)
        for lag in range(segment_length):
            squares += np.subtract.outer(values[starts + lag], values[starts + lag]) ** 2
        return np.where(admissible, np.sqrt(squares / segment_length), np.inf)

    dx, dy = distances(x), distances(y)
    return _direction(dx, dy, k1, k2), _direction(dy, dx, k1, k2)


def _direction(driven: Floats, driver: Floats, k1: int, k2: int) -> Direction:
    admissible = np.isfinite(driver)
    by_nearness = np.take_along_axis(driver, np.argsort(driven, axis=1, kind="stable"), axis=1)
    vector = by_nearness[:, : admissible.sum(axis=1).min()].mean(axis=0)
    c = (vector[k1:k2].mean() - vector[:k1].mean()) / vector[:k2].mean()

    overall = driver.mean(axis=1, where=admissible)
    crossed = by_nearness[:, :k1].mean(axis=1)
    own = np.sort(driver, axis=1)[:, :k1].mean(axis=1)
    spread = overall > own * (1 + 1e-12)
    m = ((overall - crossed)[spread] / (overall - own)[spread]).mean()
    return Direction(float(c), float(m), vector)
