"""What a signal's distances owe to separation in time alone, which the shift test takes out.

Drift and steady rhythms make a distance depend on how far apart two segments lie. Two unrelated
signals share those separations at shift 0 only, since any other shift carries some pairs across
the ring's seam or across a mark. Left in, that would pass for coupling.
"""

import numpy as np

from cdvec.method.engines.base import Engine, LagBaseline, Segments
from cdvec.model.arrays import Floats, Ints
from cdvec.model.progress import SILENT, Progress


def lag_baseline(
    segments: Segments, decimation: int, engine: Engine, progress: Progress = SILENT
) -> LagBaseline:
    """Each signal's mean distance at every separation."""
    places = (segments.starts - segments.starts[0]) // decimation
    pairs = np.maximum(_pairs_by_lag(places), 1)
    x, y = (
        engine.sum_by_lag(series, places, progress.step(index, 2)) / pairs
        for index, series in enumerate((segments.x, segments.y))
    )
    return LagBaseline(places, x, y)


def _pairs_by_lag(places: Ints) -> Floats:
    """The autocorrelation of the occupied places."""
    occupied = np.bincount(places)
    size = 2 ** (2 * len(occupied)).bit_length()
    power = np.abs(np.fft.rfft(occupied, size)) ** 2
    return np.rint(np.fft.irfft(power, size)[: len(occupied)])
