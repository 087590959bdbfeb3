"""Scores for spikes and movement: how far each frame departs from ordinary beats or breaths.

A score of 1 is the limit. To reach it, a measure must exceed both a multiple of its own usual
value and a share of the signal's size, so that a very clean signal is not held to a higher
standard than a rough one. Running medians keep ectopic beats and sighs below it.
"""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from cdvec.model.arrays import Floats
from cdvec.signals.artefacts.frames import BEAT, BREATH, Frames, running_median, span_of


class Limit(NamedTuple):
    """The two bounds that a measure must both exceed."""

    times_usual: float
    share_of_size: float


ECG_KINK = Limit(2.2, 0.45)
ECG_HEIGHT = Limit(2.6, 0.0)
ECG_SWAY = Limit(3.0, 0.45)
ECG_NOISE = Limit(2.4, 0.25)
BREATH_KINK = Limit(4.0, 0.8)
BREATH_HEIGHT = Limit(4.0, 0.9)
BREATH_JITTER = Limit(3.5, 0.3)
BREATH_NOISE = Limit(3.5, 0.4)
BREATH_SWING = Limit(3.0, 1.2)


def spike_scores(frames: Frames) -> Floats:
    """Score how much sharper or taller each frame is than an ordinary beat or breath."""
    tall = ECG_HEIGHT if frames.has_beats else BREATH_HEIGHT
    height = np.maximum(frames.high - frames.baseline, frames.baseline - frames.low)
    return np.maximum(kink_scores(frames), _peak_score(frames, height, tall))


def kink_scores(frames: Frames) -> Floats:
    """Score how much sharper each frame's sharpest corner is than usual."""
    return _peak_score(frames, frames.kink, ECG_KINK if frames.has_beats else BREATH_KINK)


def movement_scores(frames: Frames) -> Floats:
    """Score each frame for noise, a swaying baseline and other signs of movement."""
    # Noise is the 6th smallest range of 15 frames: at a fast rate, most frames hold part of a beat.
    noise = ndimage.rank_filter(frames.high - frames.low, 5, 15, mode="mirror")
    if frames.has_beats:
        return np.maximum(_score(frames, noise, ECG_NOISE), _score(frames, _sway(frames), ECG_SWAY))
    scores = (
        _score(frames, noise, BREATH_NOISE),
        _score(frames, _jitter(frames), BREATH_JITTER),
        _score(frames, _swing(frames), BREATH_SWING),
    )
    return np.max(scores, axis=0)


def _sway(frames: Frames) -> Floats:
    """How far the baseline between the beats moves."""
    moved = span_of(frames.baseline, frames.baseline, BEAT)
    # The running window makes each event look longer than it is, so trim its ends.
    return ndimage.minimum_filter1d(moved, BEAT // 4)


def _jitter(frames: Frames) -> Floats:
    """How much the trace keeps moving at 1 to 4 Hz, which is quicker than breathing."""
    bends = ndimage.correlate1d(frames.mean, [1, 0, -2, 0, 1], mode="nearest")
    return running_median(np.abs(bends), 21)


def _swing(frames: Frames) -> Floats:
    """How far the trace goes both above and below its level. A sigh goes only one way."""
    offset = frames.baseline - running_median(frames.mean, 5 * BREATH + 1)
    above, below = (ndimage.maximum_filter1d(side, 2 * BEAT) for side in (offset, -offset))
    return np.minimum(above, below)


def _score(frames: Frames, values: Floats, limit: Limit, usual: Floats | None = None) -> Floats:
    usual = frames.usual(values) if usual is None else usual
    bound = np.maximum(limit.times_usual * usual, limit.share_of_size * frames.size)
    return np.divide(values, bound, out=np.zeros(len(values)), where=frames.present & (bound > 0))


def _peak_score(frames: Frames, values: Floats, limit: Limit) -> Floats:
    """Score values against the highest that an ordinary beat or breath reaches."""
    usual = frames.usual(ndimage.maximum_filter1d(values, frames.cycle))
    return _score(frames, values, limit, usual)
