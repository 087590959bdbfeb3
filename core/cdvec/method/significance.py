"""The time-shift test: is c larger than with the two signals shifted apart in time?"""

from dataclasses import replace

import numpy as np

from cdvec.arrays import Floats
from cdvec.engines.base import Engine, Segments
from cdvec.method.indices import c_indices
from cdvec.method.verdict import verdict_of
from cdvec.progress import SILENT, Progress
from cdvec.result import Coupling, Direction, Null, UsedSettings


def with_test(
    coupling: Coupling,
    segments: Segments,
    engine: Engine,
    settings: UsedSettings,
    progress: Progress = SILENT,
) -> Coupling:
    """The coupling with its p values, null bands and verdict."""
    count, k1, k2 = len(segments), settings.k1, settings.k2
    ring_window = round(settings.theiler_s * settings.rate_hz) // settings.decimation
    if k2 > count - 1 - 2 * ring_window:
        warning = "The significance test was left out: too few segments. Lower k2."
        return replace(coupling, warnings=(*coupling.warnings, warning))
    shifts = np.unique(np.arange(settings.surrogates + 1) * count // (settings.surrogates + 1))
    sums = engine.sum_shifted(
        segments, shifts, ring_window=ring_window, depth=k2, progress=progress
    )

    def tested(direction: Direction, vectors: Floats) -> Direction:
        c = c_indices(vectors, k1, k2)
        low, high = np.percentile(vectors[1:], [2.5, 97.5], axis=0)
        return replace(direction, p=float(np.mean(c >= c[0])), null=Null(low, high, c[1:]))

    y_to_x = tested(coupling.y_to_x, sums[0] * segments.y_scale / count)
    x_to_y = tested(coupling.x_to_y, sums[1] * segments.x_scale / count)
    return replace(coupling, y_to_x=y_to_x, x_to_y=x_to_y, verdict=verdict_of(y_to_x, x_to_y))
