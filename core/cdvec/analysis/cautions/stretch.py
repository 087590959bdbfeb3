"""The chosen stretch of both channels, with its faults, which are found once for all answers."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cdvec.method.outliers import wildest
from cdvec.model import spans
from cdvec.model.arrays import Floats
from cdvec.model.marks import spans_of
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Channel
from cdvec.signals.artefacts import suggest_marks
from cdvec.signals.artefacts.frames import visible
from cdvec.signals.grid import Grid
from cdvec.signals.pair import Pair
from cdvec.signals.plan import Plan

# A signal is clipped if samples pile up at a limit in this share of windows of this length.
CLIPPED_SHARE = 0.2
CLIPPING_WINDOW_S = 5.0
MOST_WINDOWS = 400
PILE_UP = 5


@dataclass(frozen=True, eq=False)
class CheckedStretch:
    plan: Plan
    progress: Progress = SILENT
    """Serves only to cancel."""

    @cached_property
    def artefacts(self) -> Floats:
        """The time spans of likely artefacts that are not marked."""
        return spans_of(suggest_marks(self._pair, self.plan.inputs.marked, self.progress))

    @cached_property
    def clipped_shares(self) -> dict[Channel, float]:
        return {each: clipped_share(each, self.plan.inputs.marked) for each in self._waveforms}

    @cached_property
    def wild_values(self) -> dict[Channel, tuple[float, float]]:
        """The time and value of the wildest sample, for each channel that has one."""
        found = {}
        for channel in self._waveforms:
            grid = Grid.of(channel)
            hidden = grid.touched_by(self.plan.inputs.marked)
            if (place := wildest(visible(channel.samples, hidden, 0, grid.count))) is not None:
                found[channel] = grid.start_s + place / grid.rate_hz, channel.samples[place]
        return found

    @property
    def _waveforms(self) -> list[Channel]:
        """The channels that are sampled signals, and not one value a beat."""
        return [each for each in (self._pair.x, self._pair.y) if each.per_beat is None]

    @cached_property
    def _pair(self) -> Pair:
        return Pair(self._cropped(self.plan.pair.x), self._cropped(self.plan.pair.y))

    def _cropped(self, channel: Channel) -> Channel:
        if channel.per_beat is not None:
            return channel
        extent = spans.as_spans([self.plan.grid.start_s, self.plan.grid.end_s])
        first, stop = Grid.of(channel).touched_by(extent)[0].tolist()
        return Channel(
            channel.name,
            channel.unit,
            channel.rate_hz,
            stop - first,
            loader=lambda _progress: channel.samples[first:stop],
            start_s=channel.start_s + first / channel.rate_hz,
            role=channel.role,
            label=channel.label,
        )


def clipped_share(channel: Channel, marked: Floats) -> float:
    """The share of samples at a limit that the signal keeps running into, or else 0."""
    hidden, count = Grid.of(channel).touched_by(marked), channel.sample_count
    width = max(round(CLIPPING_WINDOW_S * channel.rate_hz), 1)
    starts = range(0, count, width * math.ceil(count / width / MOST_WINDOWS))
    windows = np.array([visible(channel.samples, hidden, at, at + width) for at in starts])
    windows = windows[np.isfinite(windows).any(axis=1)]
    if len(windows) == 0:
        return 0.0
    return (_piled_at_top(windows) + _piled_at_top(-windows)) / np.isfinite(windows).sum()


def _piled_at_top(windows: Floats) -> int:
    """How many samples pile up at the level that is most often a window's highest."""
    tops = np.nanmax(windows, axis=1)
    levels, counts = np.unique(tops, return_counts=True)
    limit = levels[counts.argmax()]
    reaching = windows[tops == limit]
    next_level = np.max(reaching, where=reaching < limit, initial=-np.inf)
    piled, below = (int(np.sum(reaching == level)) for level in (limit, next_level))
    is_routine = len(reaching) > max(CLIPPED_SHARE * len(windows), 2)
    return piled if is_routine and piled > PILE_UP * max(below, 1) else 0
