"""Finding the pulses in a short, unbroken piece of a pulse wave or of arterial pressure.

A pulse is timed at its upstroke. The peak is blunt, and reflected waves move it.
"""

from functools import cache

import numpy as np
from scipy import ndimage, signal

from cdvec.model.arrays import Flags, Floats, Ints
from cdvec.signals import pieces
from cdvec.signals.pieces import NO_BEATS, RATE_HZ, Found, in_samples
from cdvec.signals.shapes import FEWEST_BEATS, Shapes

PULSE_BAND_HZ = (0.5, 8)
# A pulse rises faster than it falls. A wave whose slopes are this skewed is upside down.
UPSIDE_DOWN_SKEW = -0.3
WEAKEST_SHARE = 0.2
# A rise this soon after a much steeper one is its dicrotic wave, and no new pulse.
DICROTIC_S, DICROTIC_SHARE = 0.45, 0.5
# If over this share of all rises are such lesser ones, they may be as steep as the second share.
ROUTINE, ROUTINE_DICROTIC_SHARE = 0.38, 0.8
UPSTROKE_REACH_S, SLACK_S = 0.2, 0.04
# Filtered noise has upstrokes too, but they are typically further than this from their mean.
NOISE_MISMATCH = 0.45
PULSES_COMPARED = 15
ODD_MISMATCH = 0.7


def find_pulses(wave: Floats) -> Found | None:
    """The pulses, or None if they come too fast to follow."""
    if len(wave) < pieces.SHORTEST_S * RATE_HZ or np.ptp(wave) == 0:
        return NO_BEATS
    slope = _slope(wave)
    if pieces.repeats_too_fast(slope):
        return None
    found = _upstrokes(slope)
    if len(found) < FEWEST_BEATS:
        return NO_BEATS
    shapes = Shapes(slope, found, in_samples(UPSTROKE_REACH_S), in_samples(SLACK_S))
    fit = shapes.fit_commonest(np.ones(len(found), dtype=bool))
    is_wave = ndimage.median_filter(fit.mismatches, PULSES_COMPARED, mode="mirror") < NOISE_MISMATCH
    times_s = fit.centres / RATE_HZ + pieces.top_s(fit.template)
    rows = np.array([times_s, times_s, slope[found], slope[found], fit.mismatches > ODD_MISMATCH])
    return Found(*rows[:, is_wave])


def steepest_near(wave: Floats, sample: int) -> float:
    """The time of the steepest upstroke close to a sample, in seconds from the piece's start."""
    around = np.clip(pieces.windows(np.array([sample]), UPSTROKE_REACH_S)[0], 0, len(wave) - 1)
    return float(around[_slope(wave)[around].argmax()] / RATE_HZ)


def _slope(wave: Floats) -> Floats:
    """The slope of the filtered wave, turned so that pulses rise."""
    padding = min(len(wave) - 1, 2 * RATE_HZ)
    slope: Floats = np.gradient(signal.sosfiltfilt(_band_pass(), wave, padlen=padding))
    # Clipping keeps one large artefact from deciding.
    tame = np.clip(slope / (np.percentile(np.abs(slope), 90) or 1), -2, 2)
    tame -= tame.mean()
    return -slope if np.mean(tame**3) < UPSIDE_DOWN_SKEW * tame.std() ** 3 else slope


def _upstrokes(slope: Floats) -> Ints:
    usual = np.interp(np.arange(len(slope)), *pieces.usual_peak(np.maximum(slope, 0)))
    apart = in_samples(pieces.CLOSEST_BEATS_S)
    found: Ints = signal.find_peaks(slope, height=WEAKEST_SHARE * usual, distance=apart)[0]
    return found[~_is_dicrotic(found, slope[found])] if len(found) else found


def _is_dicrotic(found: Ints, steepness: Floats) -> Flags:
    is_soon = np.r_[False, np.diff(found) < in_samples(DICROTIC_S)]
    shares = steepness / np.roll(steepness, 1)
    is_lesser = is_soon & (shares < ROUTINE_DICROTIC_SHARE)
    return is_lesser if is_lesser.mean() > ROUTINE else is_soon & (shares < DICROTIC_SHARE)


@cache
def _band_pass() -> Floats:
    return signal.butter(2, PULSE_BAND_HZ, "bandpass", fs=RATE_HZ, output="sos")
