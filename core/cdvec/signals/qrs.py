"""Finding the QRS complexes in a short, unbroken piece of ECG.

The detector is sleepecg's version of Pan and Tompkins (1985). Around it, the piece is turned
upright and levelled, detections that do not stand out are dropped, and peaks are timed finely.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import ndimage, signal
from sleepecg import detect_heartbeats

from cdvec.arrays import Floats, Ints

RATE_HZ = 250
"""Every ECG is brought to this rate first."""
SHORTEST_S = 2.0
QRS_BAND_HZ = (5, 30)
QRS_S = 0.12
# A window this long holds a beat at any rate above 40 a minute.
WINDOW_S = 1.5
WINDOWS_COMPARED = 7
PEAK_REACH_S = 0.07
# A complex reaches this share of its neighbours' strength, and this multiple of the background.
WEAKEST_SHARE = 0.3
LEAST_CONTRAST = 2.5


class Complexes(NamedTuple):
    """For each complex, in seconds from the piece's start."""

    peaks_s: Floats
    troughs_s: Floats
    lean: Floats
    """From −1 for a complex that only points down to 1 for one that only points up."""


def find_complexes(ecg: Floats) -> Complexes:
    if len(ecg) < SHORTEST_S * RATE_HZ or np.ptp(ecg) == 0:
        return Complexes(np.empty(0), np.empty(0), np.empty(0))
    band = qrs_band((ecg - ecg.mean()) / np.ptp(ecg))
    strength = _strength(band)
    usual = _usual(strength)
    # One large artefact would otherwise raise the detector's thresholds above every later beat.
    loudest = ndimage.maximum_filter1d(strength, _samples(2 * QRS_S))
    levelled = band / ndimage.uniform_filter1d(np.maximum(loudest, usual), _samples(QRS_S))
    upright = levelled if np.sum(levelled**3) >= 0 else -levelled
    # sleepecg overruns a buffer if it finds a beat in every 200 ms; a silent tail makes room.
    found = detect_heartbeats(np.pad(upright, (0, _samples(SHORTEST_S))), RATE_HZ)
    found = found[found < len(ecg)]
    found = found[loudest[found] > WEAKEST_SHARE * usual[found]]
    found = found[loudest[found] > LEAST_CONTRAST * _background(strength, found)]
    return complexes_near(band, found)


def qrs_band(ecg: Floats) -> Floats:
    return np.asarray(signal.sosfiltfilt(_band_pass(), ecg, padlen=min(len(ecg) - 1, RATE_HZ)))


def complexes_near(band: Floats, samples: Ints) -> Complexes:
    """The highest and lowest points close to each sample."""
    reach = _samples(PEAK_REACH_S)
    around = np.clip(samples[:, None] + np.arange(-reach, reach + 1), 1, len(band) - 2)
    rows = np.arange(len(samples))
    peaks = around[rows, band[around].argmax(axis=1)]
    troughs = around[rows, band[around].argmin(axis=1)]
    size = np.abs(band[peaks]) + np.abs(band[troughs])
    lean = (band[peaks] + band[troughs]) / np.where(size > 0, size, 1)
    return Complexes(_vertex_s(band, peaks), _vertex_s(band, troughs), lean)


def _vertex_s(band: Floats, samples: Ints) -> Floats:
    """Where a parabola through each sample and its two neighbours turns."""
    before, at, after = band[samples - 1], band[samples], band[samples + 1]
    bend = before - 2 * at + after
    shift = (before - after) / (2 * np.where(bend == 0, np.inf, bend))
    return np.asarray((samples + np.clip(shift, -0.5, 0.5)) / RATE_HZ)


def _strength(band: Floats) -> Floats:
    """The root mean square slope over a complex's length."""
    power = ndimage.uniform_filter1d(np.gradient(band) ** 2, _samples(QRS_S))
    return np.asarray(np.sqrt(np.maximum(power, 0)))


def _usual(strength: Floats) -> Floats:
    """The strength of an ordinary complex around each sample."""
    starts = np.arange(0, len(strength) - _samples(WINDOW_S) + 1, _samples(WINDOW_S))
    highest = np.maximum.reduceat(strength, starts)
    usual = ndimage.median_filter(highest, WINDOWS_COMPARED, mode="mirror")
    usual = np.maximum(usual, 1e-6 * highest.max())
    return np.interp(np.arange(len(strength)), starts + _samples(WINDOW_S / 2), usual)


def _background(strength: Floats, samples: Ints) -> Floats:
    """The strength between the complexes around each sample."""
    around = samples[:, None] + np.arange(-RATE_HZ, RATE_HZ + 1, 5)
    nearby = np.sort(strength.take(around, mode="clip"), axis=1)
    return nearby[:, nearby.shape[1] // 4]


@cache
def _band_pass() -> Floats:
    return np.asarray(signal.butter(2, QRS_BAND_HZ, "bandpass", fs=RATE_HZ, output="sos"))


def _samples(seconds: float) -> int:
    return round(seconds * RATE_HZ)
