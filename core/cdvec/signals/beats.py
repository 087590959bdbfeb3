"""The times of a whole ECG's R peaks.

The ECG is searched a minute at a time and each minute is remembered, so a new mark costs only
the minutes that it touches, and beats elsewhere stay exactly where they were.
"""

import math
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from cdvec.model import spans
from cdvec.model.arrays import Floats, Ints
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Channel
from cdvec.signals import qrs
from cdvec.signals.conditioning import bridged, resampled
from cdvec.signals.grid import Grid

BLOCK_S = 60.0
# The detector learns its thresholds on this much of the neighbouring blocks.
OVERLAP_S = 5.0
# After a gap this long the detector starts afresh; a shorter one is bridged.
LONG_GAP_S = 1.0
# A complex this close to a gap may have lost its peak to it.
CLEARANCE_S = 0.05
SAME_BEAT_S = 0.1
"""Two times closer than this are one beat."""
# What is this small beside the recording's complexes is the flicker of a loose lead.
FLICKER_SHARE = 0.05
# Below this rate an ECG shows no QRS complexes.
LOWEST_RATE_HZ = 30.0


@dataclass(frozen=True, eq=False)
class Detection:
    beats_s: Floats
    upright: bool
    """Whether the complexes point mainly up."""


_Block = tuple[bytes, Floats]
"""The gaps that a block was searched with, and the rows of its `qrs.Complexes`."""
_searched: WeakKeyDictionary[Channel, dict[int, _Block]] = WeakKeyDictionary()


def detect_beats(ecg: Channel, marked: Floats, progress: Progress = SILENT) -> Detection:
    """The beats outside marks and missing data, whatever the ECG's polarity, rate or unit."""
    if ecg.rate_hz < LOWEST_RATE_HZ:
        return Detection(np.empty(0), upright=True)
    gaps = gaps_in(ecg, marked)
    blocks = _searched.setdefault(ecg, {})
    count = math.ceil((ecg.end_s - ecg.start_s) / BLOCK_S)
    found = [np.empty((4, 0))]
    for index in range(count):
        progress.update(index / count)
        start = ecg.start_s + index * BLOCK_S
        low, high = start - OVERLAP_S, start + BLOCK_S + OVERLAP_S
        near = gaps[np.searchsorted(gaps[:, 1], low) : np.searchsorted(gaps[:, 0], high)]
        block = blocks.get(index)
        if block is None or block[0] != near.tobytes():
            block = blocks[index] = near.tobytes(), _search_block(ecg, near, start)
        found.append(block[1])
    return _chosen(qrs.Complexes(*np.concatenate(found, axis=1)), gaps)


def _chosen(found: qrs.Complexes, gaps: Floats) -> Detection:
    if len(found.peaks_s) == 0:
        return Detection(np.empty(0), upright=True)
    sizes = found.heights + found.depths
    real = sizes >= FLICKER_SHARE * np.median(sizes)
    # One choice for the whole ECG: switching between R and S would jolt the intervals.
    upright = bool(np.median((found.heights - found.depths)[real]) >= 0)
    beats = np.sort((found.peaks_s if upright else found.troughs_s)[real])
    beats = beats[np.diff(beats, prepend=-np.inf) > SAME_BEAT_S]
    near_gap = spans.overlapping(beats[:, None] + np.array([-CLEARANCE_S, CLEARANCE_S]), gaps)
    return Detection(beats[~near_gap], upright)


def gaps_in(channel: Channel, marked: Floats) -> Floats:
    """The time spans of the samples that are marked or missing."""
    grid = Grid.of(channel)
    return grid.in_seconds(grid.touched_by(np.concatenate([marked, channel.missing_spans])))


def r_peak_near(ecg: Channel, marked: Floats, time_s: float) -> float:
    """The time of the R peak close to `time_s`, or `time_s` itself where there is no signal."""
    values, grid = _at_detector_rate(ecg, marked, time_s - OVERLAP_S, time_s + OVERLAP_S)
    if grid.duration_s < qrs.SHORTEST_S:
        return time_s
    sample = round((time_s - grid.start_s) * grid.rate_hz)
    found = qrs.complexes_near(qrs.qrs_band(values), np.array([sample]))
    times = found.peaks_s if detect_beats(ecg, marked).upright else found.troughs_s
    return grid.start_s + float(times[0])


def _search_block(ecg: Channel, gaps: Floats, start_s: float) -> Floats:
    long_gaps = gaps[gaps[:, 1] - gaps[:, 0] >= LONG_GAP_S]
    end_s = start_s + BLOCK_S
    found = [np.empty((4, 0))]
    for low, high in spans.complement(long_gaps, start_s - OVERLAP_S, end_s + OVERLAP_S):
        values, grid = _at_detector_rate(ecg, gaps, low, high)
        for first, stop in _live_pieces(values):
            peaks, troughs, *sizes = qrs.find_complexes(values[first:stop])
            offset_s = grid.start_s + first / grid.rate_hz
            found.append(np.array([offset_s + peaks, offset_s + troughs, *sizes]))
    complexes = np.concatenate(found, axis=1)
    # A beat on the border is kept by both blocks rather than by neither.
    times = complexes[0]
    return complexes[:, (times > start_s - SAME_BEAT_S) & (times < end_s + SAME_BEAT_S)]


def _live_pieces(values: Floats) -> Ints:
    """The index spans between flat lines, which resampling leaves almost but not exactly flat."""
    steps = np.abs(np.diff(values))
    flat = spans.runs(steps <= 1e-9 * steps.max(initial=0))
    is_long = flat[:, 1] - flat[:, 0] >= qrs.SHORTEST_S * qrs.RATE_HZ
    return spans.complement(flat[is_long], 0, len(values))


def _at_detector_rate(
    ecg: Channel, marked: Floats, start_s: float, end_s: float
) -> tuple[Floats, Grid]:
    try:
        values, source = bridged(ecg, marked, start_s, end_s)
    except CdvecError:  # The stretch is flat or all marked, so it holds no beats.
        return np.empty(0), Grid(start_s, qrs.RATE_HZ, 0)
    target = Grid(source.start_s, qrs.RATE_HZ, int(source.duration_s * qrs.RATE_HZ))
    return resampled(values - values.mean(), source, target), target
