"""What the detectors of QRS complexes and of pulses share. Each searches a piece at a time."""

from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage, signal

from cdvec.model.arrays import Floats, Ints
from cdvec.model.recipe import Thresholds

RATE_HZ = 250
"""Every signal is brought to this rate first."""
SHORTEST_S = 2.0
CLOSEST_BEATS_S = 0.24
# A window this long holds a beat at any rate above 30 a minute.
WINDOW_S = 2.0
WINDOWS_COMPARED = 7
# A mouse's heart beats no faster than this.
SHORTEST_CYCLE_S = 0.07
# A signal repeats if its autocorrelation reaches this, and this share of its best.
REPEATING, REPEATING_SHARE = 0.4, 0.7


class Found(NamedTuple):
    """The beats of a piece, with times in seconds from its start."""

    peaks_s: Floats
    troughs_s: Floats
    """The times to use if the whole signal turns out to be upside down."""
    heights: Floats
    depths: Floats
    odd: Floats
    """1 for a beat with an unusual shape, else 0."""


NO_BEATS = Found(*np.empty((len(Found._fields), 0)))


def usual_peak(strength: Floats) -> tuple[Ints, Floats]:
    """The middles of successive windows, and the strength of an ordinary beat around each."""
    starts = np.arange(0, len(strength) - in_samples(WINDOW_S) + 1, in_samples(WINDOW_S))
    highest = np.maximum.reduceat(strength, starts)
    usual = ndimage.median_filter(highest, WINDOWS_COMPARED, mode="mirror")
    return starts + in_samples(WINDOW_S / 2), np.maximum(usual, 1e-6 * highest.max())


def repeats_too_fast(strength: Floats) -> bool:
    """Whether beats come faster than the detectors can follow: they would find every second one."""
    values = strength - strength.mean()
    longest = min(in_samples(WINDOW_S), len(values) // 2)
    size = fft.next_fast_len(len(values) + longest, real=True)
    match = fft.irfft(np.abs(fft.rfft(values, size)) ** 2, size)[:longest]
    lags, _ = signal.find_peaks(match, height=REPEATING * match[0], prominence=REPEATING * match[0])
    if len(lags) < 3:
        return False
    lags = lags[match[lags] >= REPEATING_SHARE * match[lags].max()]
    # The cycle's multiples must show too, which the gap from a QRS complex to its T wave lacks.
    cycle_s = lags[2] / 3 / RATE_HZ if len(lags) >= 3 else np.inf
    return bool(SHORTEST_CYCLE_S <= cycle_s < 60 / Thresholds.fastest_heart_bpm)


def top_s(template: Floats) -> float:
    """The time of a template's top, from its middle.

    This is the centre of weight of its highest parts. The single highest point would jump between
    the two peaks of a notched complex from one minute's template to the next.
    """
    weights = np.maximum(template, 0) ** 4
    offsets = np.arange(len(template)) - len(template) // 2
    return float(weights @ offsets / (weights.sum() or 1) / RATE_HZ)


def windows(samples: Ints, reach_s: float) -> Ints:
    """For each sample, a row of the samples within reach of it."""
    return samples[:, None] + np.arange(-in_samples(reach_s), in_samples(reach_s) + 1)


def in_samples(seconds: float) -> int:
    return round(seconds * RATE_HZ)
