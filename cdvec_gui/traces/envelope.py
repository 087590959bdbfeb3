"""A signal's lows and highs at every scale, so that a day draws as quickly as a minute."""

import math

import numpy as np

from cdvec.front import Grid
from cdvec.model import spans
from cdvec.model.arrays import Flags, Floats
from cdvec.model.progress import SILENT, Progress

FINEST_BLOCK = 32
LEVEL_RATIO = 4
SAMPLES_AT_ONCE = FINEST_BLOCK * 2**15
BRIDGED_POINTS = 4
"""A line is drawn across fewer missing points than this; the shading still shows them."""
MOST_RANGE_BLOCKS = 400
LEAST_REACH, MOST_REACH = 0.4, 1.3
"""How far past its usual swing a signal is followed, as shares of that swing."""


class Envelope:
    """Thins a signal for drawing. Making one reads every sample: do it off the window's thread."""

    def __init__(self, values: Floats, grid: Grid, progress: Progress = SILENT) -> None:
        self.values, self.grid = values, grid
        self._levels = {1: (values, values)}
        parts = []
        for first in range(0, len(values), SAMPLES_AT_ONCE):
            progress.update(first / len(values))
            chunk = values[first : first + SAMPLES_AT_ONCE]
            parts.append(_reduced(chunk, chunk, FINEST_BLOCK))
        lows, highs = np.concatenate(parts, axis=1) if parts else (values, values)
        block = FINEST_BLOCK
        while len(lows) > 1:
            self._levels[block] = lows, highs
            lows, highs = _reduced(lows, highs, LEVEL_RATIO)
            block *= LEVEL_RATIO

    def line(self, start_s: float, end_s: float, columns: int) -> tuple[Floats, Floats, Flags]:
        """Times, values, and whether each point joins the next. Every peak is kept."""
        times, lows, highs = self.extremes(start_s, end_s, (end_s - start_s) / max(columns, 1))
        present = np.flatnonzero(~np.isnan(lows))
        joined = np.diff(present, append=np.inf) <= BRIDGED_POINTS
        times, lows, highs = times[present], lows[present], highs[present]
        if np.array_equal(lows, highs):
            return times, lows, joined
        # A rising line is drawn from low to high in each column, and a falling one the other way.
        rising = np.diff(lows + highs, prepend=0) >= 0
        values = np.where(rising, [lows, highs], [highs, lows]).T.ravel()
        return times.repeat(2), values, np.column_stack([np.ones_like(joined), joined]).ravel()

    def extremes(self, start_s: float, end_s: float, bin_s: float) -> tuple[Floats, Floats, Floats]:
        """The time, low and high of bins of about `bin_s`, which stay put while the view pans."""
        grid = self.grid
        wanted = max(bin_s * grid.rate_hz, 1)
        block = max(size for size in self._levels if size == 1 or size * LEVEL_RATIO <= wanted)
        step = int(wanted / block)
        size = step * block
        first = max(math.floor((start_s - grid.start_s) * grid.rate_hz / size) - 1, 0)
        stop = max(math.ceil((end_s - grid.start_s) * grid.rate_hz / size) + 2, first)
        lows, highs = (each[first * step : stop * step] for each in self._levels[block])
        lows, highs = _reduced(lows, highs, step)
        samples = (first + np.arange(len(lows))) * size + (size - 1) / 2
        return grid.start_s + samples / grid.rate_hz, lows, highs

    def usual_range(
        self, start_s: float, end_s: float, cycle_s: float
    ) -> tuple[float, float] | None:
        """The range of the signal without its rare excursions; None where it has no values.

        Percentiles of the samples would cut off an ECG's R waves, so this takes them of the
        extremes of blocks that hold a cycle each.
        """
        bin_s = max(cycle_s, (end_s - start_s) / MOST_RANGE_BLOCKS)
        _, lows, highs = self.extremes(start_s, end_s, bin_s)
        lows, highs = lows[~np.isnan(lows)], highs[~np.isnan(highs)]
        if len(lows) == 0:
            return None
        varying = highs > lows
        if not varying.any():
            return float(lows.min()), float(highs.max())
        lows, highs = np.sort(lows[varying]), np.sort(highs[varying])
        third = len(highs) // 3
        low, high = lows[third], highs[-1 - third]
        # Breaths differ far more than beats do, and are given more room.
        variation = max(high - highs[third], lows[-1 - third] - low)
        reach = np.clip(4 * variation, LEAST_REACH * (high - low), MOST_REACH * (high - low))
        return float(lows[lows >= low - reach].min()), float(highs[highs <= high + reach].max())

    def cycle_s(self, most_samples: int = 20_000) -> float:
        """Roughly how long one oscillation lasts, from how often the start climbs to a peak."""
        values = self.values[:most_samples]
        values = values[~np.isnan(values)]
        rises = _climbs(values) if len(values) else 0
        return max(len(values), 1) / max(rises, 1) / self.grid.rate_hz


def _climbs(values: Floats) -> int:
    """Count the rises from the mean to half the peaks' height, which noise and T waves miss."""
    mean = values.mean()
    is_high = values > (mean + np.quantile(values, 0.995)) / 2
    return len(spans.runs(is_high[is_high | (values < mean)]))


def _reduced(lows: Floats, highs: Floats, size: int) -> tuple[Floats, Floats]:
    """The extremes of each `size` values, passing over missing ones."""
    if size == 1 or len(lows) == 0:
        return lows, highs
    firsts = np.arange(0, len(lows), size)
    return np.fmin.reduceat(lows, firsts), np.fmax.reduceat(highs, firsts)
