"""A signal summarised in 0.1 s frames, so that the searches are quick at any sampling rate."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage

from cdvec.model.arrays import Flags, Floats, Ints
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel
from cdvec.signals.grid import Grid

FRAME_S = 0.1
KINK_S = 0.004
FRAMES_AT_ONCE = 4096
# Window lengths in frames: long enough to hold one heartbeat, and one breath.
BEAT = 20
BREATH = 60
# A measure's usual value is taken over this many frames, to follow changes such as of posture.
# It is kept within these multiples of the whole recording's usual value.
USUAL_OVER = 3000
LEAST_USUAL, MOST_USUAL = 0.8, 3.0


@dataclass(frozen=True, eq=False)
class Frames:
    """Each frame's lowest, highest and mean value. Frames not `present` are interpolated."""

    grid: Grid
    present: Flags
    low: Floats
    high: Floats
    mean: Floats
    kink: Floats
    """How sharp the sharpest corner is: a fourth difference, in which a lone spike counts twice."""

    @cached_property
    def has_beats(self) -> bool:
        """Whether the signal crosses most of its range within a frame, as an ECG does."""
        steepest = self.overall(ndimage.maximum_filter1d(self.high - self.low, BEAT))
        return steepest > 0.6 * self.overall(self.range_over(BEAT))

    @cached_property
    def cycle(self) -> int:
        """How many frames hold one beat or one breath."""
        return BEAT if self.has_beats else BREATH

    @cached_property
    def size(self) -> Floats:
        """The range of an ordinary beat or breath around each frame."""
        return self.usual(self.range_over(self.cycle))

    @cached_property
    def baseline(self) -> Floats:
        """The signal without beats and spikes."""
        return running_median(self.mean, 7)

    def range_over(self, window: int) -> Floats:
        return span_of(self.low, self.high, window)

    def overall(self, values: Floats) -> float:
        """The median over the frames that are present."""
        return float(np.median(values[self.present]))

    def usual(self, values: Floats) -> Floats:
        """A measure's usual value around each frame.

        This is the 67th percentile: where breaths wax and wane, the deep ones are usual too.
        """
        step = BEAT // 2
        places = np.flatnonzero(self.present)[::step]
        whole = np.percentile(values[places], 67)
        if len(places) <= USUAL_OVER // step:
            return np.full(len(values), whole)
        local = ndimage.percentile_filter(values[places], 67, USUAL_OVER // step, mode="mirror")
        local = np.clip(local, LEAST_USUAL * whole, MOST_USUAL * whole)
        return np.interp(np.arange(len(values)), places, local)


def span_of(low: Floats, high: Floats, window: int) -> Floats:
    return ndimage.maximum_filter1d(high, window) - ndimage.minimum_filter1d(low, window)


def running_median(values: Floats, window: int) -> Floats:
    return ndimage.median_filter(values, window, mode="mirror")


def frames_of(channel: Channel, ignored: Floats, progress: Progress) -> Frames | None:
    """Summarise a channel outside the `ignored` time spans. None if too little of it is left."""
    width = max(round(FRAME_S * channel.rate_hz), 1)
    lag = max(round(KINK_S * channel.rate_hz), 1)
    grid = Grid(channel.start_s, channel.rate_hz / width, channel.sample_count // width)
    hidden = Grid.of(channel).touched_by(ignored)
    summary = np.empty((4, grid.count))
    for first in range(0, grid.count, FRAMES_AT_ONCE):
        progress.update(first / grid.count)
        stop = min(first + FRAMES_AT_ONCE, grid.count)
        padded = visible(channel.samples, hidden, first * width - 2 * lag, stop * width + 2 * lag)
        rows = padded[2 * lag : -2 * lag].reshape(-1, width)
        kinks = np.abs(_bends(_bends(padded, lag), lag)).reshape(-1, width) / 3
        summary[:, first:stop] = rows.min(1), rows.max(1), rows.mean(1), kinks.max(1)
    present = np.isfinite(summary.sum(axis=0))
    if present.sum() < 2 * BREATH:
        return None
    for row in summary:
        row[~present] = np.interp(np.flatnonzero(~present), np.flatnonzero(present), row[present])
    return Frames(grid, present, *summary)


def _bends(values: Floats, lag: int) -> Floats:
    return values[: -2 * lag] - 2 * values[lag:-lag] + values[2 * lag :]


def visible(samples: Floats, hidden: Ints, first: int, stop: int) -> Floats:
    """The samples from `first` to `stop`, with NaN where hidden or beyond the ends."""
    values = np.full(stop - first, np.nan)
    inside = samples[max(first, 0) : stop]
    values[max(-first, 0) :][: len(inside)] = inside
    for low, high in hidden[(hidden[:, 1] > first) & (hidden[:, 0] < stop)] - first:
        values[max(low, 0) : high] = np.nan
    return values
