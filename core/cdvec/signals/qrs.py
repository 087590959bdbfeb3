"""Finding the QRS complexes in a short, unbroken piece of ECG.

The detector is sleepecg's version of Pan and Tompkins (1985). Around it, the piece is turned
upright, its slips are corrected, and detections that do not stand out are dropped.
Each complex is then timed, and judged, by how it fits the mean normal complex.
"""

from functools import cache

import numpy as np
from scipy import ndimage, signal
from sleepecg import detect_heartbeats

from cdvec.model.arrays import Flags, Floats, Ints
from cdvec.signals import pieces
from cdvec.signals.pieces import (
    CLOSEST_BEATS_S,
    NO_BEATS,
    RATE_HZ,
    SHORTEST_S,
    Found,
    in_samples,
    windows,
)
from cdvec.signals.shapes import FEWEST_BEATS, Shapes, normal_shapes, refined, vertex

QRS_BAND_HZ = (5, 30)
QRS_S = 0.12
PEAK_REACH_S = 0.07
SHAPE_REACH_S, TIMING_REACH_S = 0.13, 0.08
# Width tells ventricular beats best, and it shows at lower frequencies than detection uses.
SHAPE_BAND_HZ = (2, 30)
# Timing uses the slope in this band. Its edges stay put when breathing tips a notched complex.
TIMING_BAND_HZ = (2, 45)
# A detection moves to a peak beside it if it has less than this share of that peak's strength.
RIPPLE_SHARE = 0.8
# These are shares of an ordinary complex's strength. Anything weaker than the first is dropped.
WEAKEST_SHARE = 0.25
# A peak that sleepecg passed over is added: from this strength if a beat was due there,
LIKELY_SHARE = 0.45
# and from this strength wherever it is.
OBVIOUS_SHARE = 0.75
# A wave with this share of the usual height is a beat, if it is too far from others for a T wave.
TALL_SHARE, T_WAVE_S = 0.5, 0.4
# A detection must be this many times stronger than the background between beats,
CLEAR_CONTRAST = 4.0
# or else it and its neighbours must typically be this many times stronger.
LEAST_CONTRAST, BEATS_COMPARED = 2.2, 7


def find_complexes(ecg: Floats) -> Found | None:
    """The complexes, or None if they come too fast to follow."""
    if len(ecg) < SHORTEST_S * RATE_HZ or np.ptp(ecg) == 0:
        return NO_BEATS
    band = qrs_band(ecg)
    if pieces.repeats_too_fast(_strength(band, QRS_S / 3)):
        return None
    wide = qrs_band(ecg, SHAPE_BAND_HZ)
    found = _detected(band, wide)
    complexes = complexes_near(band, found)
    if len(found) < FEWEST_BEATS:
        return complexes
    reach, slope = in_samples(SHAPE_REACH_S), np.gradient(qrs_band(ecg, TIMING_BAND_HZ))
    middles = _middles(band, found)
    shapes = Shapes(wide, middles, reach, in_samples(PEAK_REACH_S))
    complexes.odd[:] = 1
    for fit, members in normal_shapes(shapes):
        centres_s = refined(fit.centres[members], slope, in_samples(TIMING_REACH_S)) / RATE_HZ
        complexes.peaks_s[members] = centres_s + pieces.top_s(fit.template)
        complexes.troughs_s[members] = centres_s + pieces.top_s(-fit.template)
        complexes.odd[members] = 0
    return complexes


def qrs_band(ecg: Floats, band_hz: tuple[float, float] = QRS_BAND_HZ) -> Floats:
    return signal.sosfiltfilt(_band_pass(band_hz), ecg, padlen=min(len(ecg) - 1, RATE_HZ))


def complexes_near(band: Floats, samples: Ints) -> Found:
    """The highest and lowest points close to each sample."""
    around = np.clip(windows(samples, PEAK_REACH_S), 1, len(band) - 2)
    rows = np.arange(len(samples))
    peaks = around[rows, band[around].argmax(axis=1)]
    troughs = around[rows, band[around].argmin(axis=1)]
    peaks_s, troughs_s = (
        (at + vertex(band[at - 1], band[at], band[at + 1])) / RATE_HZ for at in (peaks, troughs)
    )
    return Found(peaks_s, troughs_s, band[peaks], -band[troughs], np.zeros(len(samples)))


def _middles(band: Floats, found: Ints) -> Ints:
    """The centre of each complex's energy. A detection may sit on either peak of a notched one."""
    around = windows(found, SHAPE_REACH_S)
    energy = band.take(around, mode="clip") ** 2
    return np.round(np.average(around, axis=1, weights=energy + 1e-300)).astype(np.int64)


def _detected(band: Floats, wide: Floats) -> Ints:
    strength = _strength(band, QRS_S)
    usual = _usual(strength)
    found = _by_sleepecg(band, strength > LIKELY_SHARE * usual)
    found = _moved_onto_complexes(found, strength)
    found = _with_overlooked(found[strength[found] > WEAKEST_SHARE * usual[found]], strength, usual)
    found = _with_wide(found, np.abs(wide), strength, usual)
    return found[_stand_out(found, strength)]


def _by_sleepecg(band: Floats, is_loud: Flags) -> Ints:
    upright = band if np.sum(band * band * band) >= 0 else -band
    # sleepecg finds nothing at all if it starts on silence, so it starts just before a complex.
    first = max(int(np.argmax(is_loud)) - in_samples(CLOSEST_BEATS_S), 0)
    # It overruns a buffer if it finds a beat in every 200 ms; a silent tail makes room.
    found = first + detect_heartbeats(np.pad(upright[first:], (0, in_samples(SHORTEST_S))), RATE_HZ)
    return found[found < len(band)]


def _strength(band: Floats, length_s: float) -> Floats:
    """The root mean square slope over a moving window."""
    power = ndimage.uniform_filter1d(np.gradient(band) ** 2, in_samples(length_s))
    return np.sqrt(np.maximum(power, 0))


def _usual(strength: Floats) -> Floats:
    """The strength of an ordinary complex around each sample."""
    middles, usual = pieces.usual_peak(strength)
    # A window with clear beats keeps its own level right up to a loud artefact beside it.
    is_clear = _contrast(middles, strength, usual) > CLEAR_CONTRAST
    usual = np.minimum(usual, ndimage.minimum_filter1d(np.where(is_clear, usual, np.inf), 3))
    return np.interp(np.arange(len(strength)), middles, usual)


def _moved_onto_complexes(found: Ints, strength: Floats) -> Ints:
    """Move each detection onto a much stronger complex beside it.

    In a long interval sleepecg takes a ripple for a beat, and then misses the true one after it.
    """
    around = np.clip(windows(found, CLOSEST_BEATS_S), 0, len(strength) - 1)
    strongest = around[np.arange(len(found)), strength[around].argmax(axis=1)]
    return np.unique(
        np.where(strength[found] < RIPPLE_SHARE * strength[strongest], strongest, found)
    )


def _with_overlooked(found: Ints, strength: Floats, usual: Floats) -> Ints:
    """Add the plain complexes that sleepecg passes over after it has misjudged the heart rate."""
    apart = in_samples(CLOSEST_BEATS_S)
    peaks, _ = signal.find_peaks(strength, height=LIKELY_SHARE * usual, distance=apart)
    bounds = np.r_[-apart, found, len(strength) + apart]
    following = np.searchsorted(bounds, peaks)
    since, until = peaks - bounds[following - 1], bounds[following] - peaks
    is_due = since + until > 1.5 * np.median(np.diff(bounds))
    is_obvious = strength[peaks] > OBVIOUS_SHARE * usual[peaks]
    is_clear = _contrast(peaks, strength, strength[peaks]) > CLEAR_CONTRAST
    is_free = np.minimum(since, until) >= apart
    return np.union1d(found, peaks[is_clear & is_free & (is_due | is_obvious)])


def _with_wide(found: Ints, height: Floats, strength: Floats, usual: Floats) -> Ints:
    """Add the ventricular beats that are tall but not steep.

    If they were missed, bigeminy would pass for a steady rhythm at half the rate.
    """
    least = TALL_SHARE * np.interp(np.arange(len(height)), *pieces.usual_peak(height))
    peaks, _ = signal.find_peaks(height, height=least, distance=in_samples(T_WAVE_S))
    bounds = np.r_[0, found, len(height)]
    following = np.searchsorted(bounds, peaks)
    room = np.minimum(peaks - bounds[following - 1], bounds[following] - peaks)
    is_complex = strength[peaks] > WEAKEST_SHARE * usual[peaks]
    is_clear = _contrast(peaks, strength, strength[peaks]) > CLEAR_CONTRAST
    return np.union1d(found, peaks[(room >= in_samples(T_WAVE_S)) & is_complex & is_clear])


def _stand_out(found: Ints, strength: Floats) -> Flags:
    """Which detections are clearly stronger than the background. In pure noise, none are."""
    contrast = _contrast(found, strength, strength[found])
    typical = ndimage.median_filter(contrast, BEATS_COMPARED, mode="mirror")
    return (contrast > CLEAR_CONTRAST) | (typical > LEAST_CONTRAST)


def _contrast(samples: Ints, strength: Floats, peaks: Floats) -> Floats:
    """The peaks as multiples of the background around their samples."""
    nearby = np.sort(strength.take(windows(samples, 1.0)[:, ::5], mode="clip"), axis=1)
    background = nearby[:, nearby.shape[1] // 4]
    return peaks / np.maximum(background, 1e-9 * strength.max())


@cache
def _band_pass(band_hz: tuple[float, float]) -> Floats:
    return signal.butter(2, band_hz, "bandpass", fs=RATE_HZ, output="sos")
