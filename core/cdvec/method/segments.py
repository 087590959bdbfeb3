"""Cutting two series into the segments that an engine compares."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cdvec.method.engines.base import Segments
from cdvec.model.arrays import Floats, Floats32, Ints
from cdvec.model.errors import CdvecError

# Segments are held in float32, twice; this many values is 2 GB.
MOST_VALUES = 250_000_000


def segments_per_run(clean_runs: Ints, length: int, decimation: int) -> Ints:
    """How many segments lie wholly inside each run of clean samples."""
    first = -(-clean_runs[:, 0] // decimation)
    last = (clean_runs[:, 1] - length) // decimation
    return np.maximum(last - first + 1, 0)


def segment_starts(clean_runs: Ints, length: int, decimation: int) -> Ints:
    """The multiples of `decimation` at which a segment touches only clean samples."""
    counts = segments_per_run(clean_runs, length, decimation)
    first = -(-clean_runs[:, 0] // decimation)
    before = np.cumsum(counts) - counts
    return (np.repeat(first - before, counts) + np.arange(counts.sum())) * decimation


def fewest_partners(starts: Ints, theiler: int) -> int:
    """The length of the shortest row once time neighbours are left out."""
    if len(starts) < 2:
        return 0
    past_window = np.searchsorted(starts, starts + theiler, "right")
    # Nearness is mutual, so each window's other edge follows by counting.
    before_window = np.cumsum(np.bincount(past_window))[: len(starts)]
    return int(len(starts) - (past_window - before_window).max())


def cut_segments(x: Floats, y: Floats, starts: Ints, length: int) -> Segments:
    segments_x, x_scale = cut_series("x", x, starts, length)
    segments_y, y_scale = cut_series("y", y, starts, length)
    return Segments(segments_x, segments_y, starts, x_scale, y_scale)


def cut_series(name: str, series: Floats, starts: Ints, length: int) -> tuple[Floats32, float]:
    """One series' segments, centred and scaled for float32, and the scale that undoes that."""
    if len(starts) * length > MOST_VALUES:
        raise CdvecError(
            f"{len(starts)} segments of {length} samples would not fit in memory. "
            "Raise the decimation, lower L or analyse a shorter stretch."
        )
    series, starts = series[starts[0] : starts[-1] + length], starts - starts[0]
    # Only samples inside segments may set the scale: what is marked must change nothing.
    edges = np.zeros(len(series) + 1, dtype=np.int32)
    edges[starts] += 1
    edges[starts + length] -= 1
    used = np.cumsum(edges[:-1], dtype=np.int32) > 0
    values = series[used]
    if values.min() == values.max():
        raise CdvecError(
            f"The signal {name} is flat: every usable sample is {values[0]:g}. "
            "Choose a signal that varies."
        )
    values -= np.quantile(values[:: max(1, len(values) // 10_000)], 0.5, method="lower")
    values, step = _in_steps(values)
    # A power of two scales without rounding.
    size = 2.0 ** np.ceil(np.log2(np.abs(values).mean()))
    scaled = np.zeros(len(series), dtype=np.float32)
    scaled[used] = values / size
    return np.ascontiguousarray(sliding_window_view(scaled, length)[starts]), float(step * size)


def _in_steps(centred: Floats) -> tuple[Floats, float]:
    """A quantised series as whole numbers of its step, so that rounding breaks no tie."""
    levels = np.unique(centred[:: max(1, len(centred) // 100_000)])
    if len(levels) > 1:
        step = np.diff(levels).min()
        reach = np.abs(levels).max()
        if reach < step * 2**24:
            step = reach / np.rint(reach / step)
            steps = centred / step
            whole = np.rint(steps)
            if np.abs(steps - whole).max() < 1e-6:
                return whole, float(step)
    return centred, 1.0
