"""Finding the QRS complexes in a short, unbroken piece of ECG.

The detector is sleepecg's version of Pan and Tompkins (1985). Around it, the piece is turned
upright and levelled, its slips are corrected, detections that do not stand out are dropped, and
peaks are timed between samples.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import ndimage, signal
from sleepecg import detect_heartbeats

from cdvec.model.arrays import Flags, Floats, Ints

RATE_HZ = 250
"""Every ECG is brought to this rate first."""
SHORTEST_S = 2.0
QRS_BAND_HZ = (5, 30)
QRS_S = 0.12
CLOSEST_BEATS_S = 0.26
# A window this long holds a beat at any rate above 30 a minute.
WINDOW_S = 2.0
WINDOWS_COMPARED = 7
PEAK_REACH_S = 0.07
# As shares of the usual strength: below the first is no complex; from the second is one where a
# beat is due; from the third is one anywhere.
WEAKEST_SHARE = 0.25
LIKELY_SHARE = 0.45
OBVIOUS_SHARE = 0.75
# Complexes reach these multiples of the strength between them.
LEAST_CONTRAST, CLEAR_CONTRAST = 2.0, 4.0
BEATS_COMPARED = 7


class Complexes(NamedTuple):
    """When each is highest and lowest, in seconds from the piece's start, and how far it goes."""

    peaks_s: Floats
    troughs_s: Floats
    heights: Floats
    depths: Floats


def find_complexes(ecg: Floats) -> Complexes:
    if len(ecg) < SHORTEST_S * RATE_HZ or np.ptp(ecg) == 0:
        return Complexes(*np.empty((4, 0)))
    band = qrs_band(ecg)
    strength = _strength(band)
    usual = _usual(strength)
    # One large artefact would otherwise raise the detector's thresholds above every later beat.
    loudest = ndimage.maximum_filter1d(strength, _samples(2 * QRS_S))
    levelled = band / ndimage.uniform_filter1d(np.maximum(loudest, usual), _samples(QRS_S))
    upright = levelled if np.sum(levelled**3) >= 0 else -levelled
    # sleepecg finds nothing at all if it starts on silence, so it starts just before a complex.
    first = max(int(np.argmax(strength > LIKELY_SHARE * usual)) - _samples(CLOSEST_BEATS_S), 0)
    # It overruns a buffer if it finds a beat in every 200 ms; a silent tail makes room.
    found = first + detect_heartbeats(np.pad(upright[first:], (0, _samples(SHORTEST_S))), RATE_HZ)
    found = _moved_onto_complexes(found[found < len(ecg)], strength)
    found = _with_overlooked(found[strength[found] > WEAKEST_SHARE * usual[found]], strength, usual)
    return complexes_near(band, found[_stand_out(found, strength)])


def qrs_band(ecg: Floats) -> Floats:
    return signal.sosfiltfilt(_band_pass(), ecg, padlen=min(len(ecg) - 1, RATE_HZ))


def complexes_near(band: Floats, samples: Ints) -> Complexes:
    """The highest and lowest points close to each sample."""
    around = np.clip(_windows(samples, PEAK_REACH_S), 1, len(band) - 2)
    rows = np.arange(len(samples))
    peaks = around[rows, band[around].argmax(axis=1)]
    troughs = around[rows, band[around].argmin(axis=1)]
    return Complexes(_vertex_s(band, peaks), _vertex_s(band, troughs), band[peaks], -band[troughs])


def _vertex_s(band: Floats, samples: Ints) -> Floats:
    """Where a parabola through each sample and its two neighbours turns."""
    before, at, after = band[samples - 1], band[samples], band[samples + 1]
    bend = before - 2 * at + after
    shift = (before - after) / (2 * np.where(bend == 0, np.inf, bend))
    return (samples + np.clip(shift, -0.5, 0.5)) / RATE_HZ


def _strength(band: Floats) -> Floats:
    """The root mean square slope over a complex's length."""
    power = ndimage.uniform_filter1d(np.gradient(band) ** 2, _samples(QRS_S))
    return np.sqrt(np.maximum(power, 0))


def _usual(strength: Floats) -> Floats:
    """The strength of an ordinary complex around each sample."""
    starts = np.arange(0, len(strength) - _samples(WINDOW_S) + 1, _samples(WINDOW_S))
    highest = np.maximum.reduceat(strength, starts)
    usual = ndimage.median_filter(highest, WINDOWS_COMPARED, mode="mirror")
    # A window with clear beats keeps its own level right up to a loud artefact beside it.
    is_clear = _contrast(starts + _samples(WINDOW_S / 2), strength, usual) > CLEAR_CONTRAST
    usual = np.minimum(usual, ndimage.minimum_filter1d(np.where(is_clear, usual, np.inf), 3))
    usual = np.maximum(usual, 1e-6 * highest.max())
    return np.interp(np.arange(len(strength)), starts + _samples(WINDOW_S / 2), usual)


def _moved_onto_complexes(found: Ints, strength: Floats) -> Ints:
    """In a long interval sleepecg settles for a ripple, which hides a beat just after it."""
    around = np.clip(_windows(found, CLOSEST_BEATS_S), 0, len(strength) - 1)
    strongest = around[np.arange(len(found)), strength[around].argmax(axis=1)]
    return np.unique(np.where(strength[found] < strength[strongest] / 2, strongest, found))


def _with_overlooked(found: Ints, strength: Floats, usual: Floats) -> Ints:
    """Once misled about the heart rate, sleepecg passes over plain complexes for a while."""
    apart = _samples(CLOSEST_BEATS_S)
    peaks, _ = signal.find_peaks(strength, height=LIKELY_SHARE * usual, distance=apart)
    bounds = np.r_[-apart, found, len(strength) + apart]
    following = np.searchsorted(bounds, peaks)
    since, until = peaks - bounds[following - 1], bounds[following] - peaks
    is_due = since + until > 1.5 * np.median(np.diff(bounds))
    is_obvious = strength[peaks] > OBVIOUS_SHARE * usual[peaks]
    is_clear = _contrast(peaks, strength, strength[peaks]) > CLEAR_CONTRAST
    is_free = np.minimum(since, until) >= apart
    return np.union1d(found, peaks[is_clear & is_free & (is_due | is_obvious)])


def _stand_out(found: Ints, strength: Floats) -> Flags:
    """Which rise far above the background, or lie among others that rise. In noise, none do."""
    contrast = _contrast(found, strength, strength[found])
    typical = ndimage.median_filter(contrast, BEATS_COMPARED, mode="mirror")
    return (contrast > CLEAR_CONTRAST) | (typical > LEAST_CONTRAST)


def _contrast(samples: Ints, strength: Floats, peaks: Floats) -> Floats:
    """The peaks as multiples of the background around their samples."""
    nearby = np.sort(strength.take(_windows(samples, 1.0)[:, ::5], mode="clip"), axis=1)
    background = nearby[:, nearby.shape[1] // 4]
    return peaks / np.maximum(background, 1e-9 * strength.max())


def _windows(samples: Ints, reach_s: float) -> Ints:
    return samples[:, None] + np.arange(-_samples(reach_s), _samples(reach_s) + 1)


@cache
def _band_pass() -> Floats:
    return signal.butter(2, QRS_BAND_HZ, "bandpass", fs=RATE_HZ, output="sos")


def _samples(seconds: float) -> int:
    return round(seconds * RATE_HZ)
