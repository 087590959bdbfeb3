"""The times of the beats in a whole ECG, pulse wave or pressure wave.

The signal is searched a minute at a time and each minute is remembered, so a new mark costs only
the minutes that it touches, and beats elsewhere stay exactly where they were.
"""

import math
import threading
from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from cdvec.model import spans
from cdvec.model.arrays import Flags, Floats, Ints
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Channel
from cdvec.model.roles import role_of
from cdvec.signals import pieces, pulses, qrs
from cdvec.signals.conditioning import bridged, resampled
from cdvec.signals.grid import Grid
from cdvec.signals.missing import long_gaps
from cdvec.signals.pieces import NO_BEATS, Found

BLOCK_S = 60.0
# The detector learns its thresholds on this much of the neighbouring blocks.
OVERLAP_S = 5.0
# After a gap this long the detector starts afresh; it searches straight across a shorter one.
RESTART_S = 1.0
# A beat this close to a gap may have lost its peak to it.
CLEARANCE_S = 0.05
SAME_BEAT_S = 0.1
"""Two times closer than this are one beat."""
AGREEMENT_S = 0.008
# A detection this small beside the recording's typical beat is the flicker of a loose lead.
FLICKER_SHARE = 0.05
# Below these rates an ECG shows no QRS complexes, and a pulse wave no upstrokes.
LOWEST_ECG_HZ, LOWEST_PULSE_HZ = 30.0, 10.0


@dataclass(frozen=True, eq=False)
class Detection:
    beats_s: Floats
    odd: Flags
    """For each beat, whether its shape is unlike the normal beats around it."""
    too_fast: Floats
    """The time spans in which the heart beats too fast to follow."""
    upright: bool = True
    """Whether the complexes point mainly up."""
    periods_s: Floats | None = None
    """Where the file gives them: for each beat the period that ends at it, or NaN if unknown."""


class _Block(NamedTuple):
    gaps: bytes
    """The gaps that it was searched with."""
    found: Floats
    """The rows of a `Found`."""
    too_fast: Floats


_searched: WeakKeyDictionary[Channel, dict[int, _Block]] = WeakKeyDictionary()
# The traces and an analysis can ask at the same time, and should share the work.
_searching = threading.Lock()


def detect_beats(heart: Channel, marked: Floats, progress: Progress = SILENT) -> Detection:
    """Find the beats outside marks and missing data, whatever the polarity, rate or unit."""
    gaps = gaps_in(heart, marked)
    blocks = _searched.setdefault(heart, {})
    is_too_slow = heart.rate_hz < lowest_rate_hz(heart)
    count = 0 if is_too_slow else math.ceil((heart.end_s - heart.start_s) / BLOCK_S)
    starts = heart.start_s + BLOCK_S * np.arange(count)
    firsts = np.searchsorted(gaps[:, 1], starts - OVERLAP_S)
    stops = np.searchsorted(gaps[:, 0], starts + BLOCK_S + OVERLAP_S)
    found, too_fast = [np.array(NO_BEATS)], [spans.as_spans([])]
    for index in range(count):
        progress.update(index / count)
        near = gaps[firsts[index] : stops[index]]
        with _searching:
            block = blocks.get(index)
            if block is None or block.gaps != near.tobytes():
                block = blocks[index] = _search_block(heart, near, starts[index])
        found.append(block.found)
        too_fast.append(block.too_fast)
    joined = Found(*np.concatenate(found, axis=1))
    return _chosen(joined, gaps, spans.union(np.concatenate(too_fast)))


def is_pulse_wave(heart: Channel) -> bool:
    return role_of(heart) in ("pulse", "pressure")


def lowest_rate_hz(heart: Channel) -> float:
    return LOWEST_PULSE_HZ if is_pulse_wave(heart) else LOWEST_ECG_HZ


def gaps_in(channel: Channel, marked: Floats) -> Floats:
    """The time spans of the samples that are marked, or missing for too long to bridge."""
    grid = Grid.of(channel)
    return grid.in_seconds(grid.touched_by(np.concatenate([marked, long_gaps(channel)])))


def peak_near(heart: Channel, marked: Floats, time_s: float) -> float:
    """The time of the R peak or upstroke close to `time_s`; `time_s` where there is no signal."""
    values, grid = _at_detector_rate(heart, marked, time_s - OVERLAP_S, time_s + OVERLAP_S)
    if grid.duration_s < pieces.SHORTEST_S:
        return time_s
    sample = round((time_s - grid.start_s) * grid.rate_hz)
    if is_pulse_wave(heart):
        return grid.start_s + pulses.steepest_near(values, sample)
    found = qrs.complexes_near(qrs.qrs_band(values), np.array([sample]))
    times = found.peaks_s if detect_beats(heart, marked).upright else found.troughs_s
    return grid.start_s + float(times[0])


def _chosen(found: Found, gaps: Floats, too_fast: Floats) -> Detection:
    if len(found.peaks_s) == 0:
        return Detection(np.empty(0), np.empty(0, dtype=bool), too_fast)
    sizes = found.heights + found.depths
    real = np.flatnonzero(sizes >= FLICKER_SHARE * np.median(sizes))
    # One choice for the whole ECG: switching between R and S would jolt the intervals.
    upright = bool(np.median((found.heights - found.depths)[real]) >= 0)
    times = found.peaks_s if upright else found.troughs_s
    real = real[np.argsort(times[real], kind="stable")]
    beats_s, odd = times[real], found.odd[real] > 0
    apart = np.diff(beats_s, prepend=-np.inf, append=np.inf)
    # Where two blocks time one beat differently, the interval between them would be wrong.
    odd |= (apart[1:] > AGREEMENT_S) & (apart[1:] <= SAME_BEAT_S)
    near_gap = spans.overlapping(beats_s[:, None] + [-CLEARANCE_S, CLEARANCE_S], gaps)
    kept = (apart[:-1] > SAME_BEAT_S) & ~near_gap
    return Detection(beats_s[kept], odd[kept], too_fast, upright)


def _search_block(heart: Channel, gaps: Floats, start_s: float) -> _Block:
    find = pulses.find_pulses if is_pulse_wave(heart) else qrs.find_complexes
    restarts = gaps[gaps[:, 1] - gaps[:, 0] >= RESTART_S]
    end_s = start_s + BLOCK_S
    found, too_fast = [np.array(NO_BEATS)], []
    for low, high in spans.complement(restarts, start_s - OVERLAP_S, end_s + OVERLAP_S):
        values, grid = _at_detector_rate(heart, gaps, low, high)
        for piece in _live_pieces(values):
            extent_s = grid.in_seconds(piece)
            if (beats := find(values[slice(*piece)])) is None:
                too_fast.append(np.clip(extent_s, start_s, end_s))
            else:
                found.append(np.array(beats))
                found[-1][:2] += extent_s[0]
    rows = np.concatenate(found, axis=1)
    # The last beat of the block before is kept too, so that the two blocks' timing can be compared.
    first_s = rows[0, rows[0] < start_s - SAME_BEAT_S].max(initial=-np.inf)
    is_own = (rows[0] >= max(first_s, start_s - OVERLAP_S / 2)) & (rows[0] < end_s + SAME_BEAT_S)
    return _Block(gaps.tobytes(), rows[:, is_own], spans.as_spans(too_fast))


def _live_pieces(values: Floats) -> Ints:
    """The index spans between flat lines, which resampling leaves almost but not exactly flat."""
    steps = np.abs(np.diff(values))
    flat = spans.runs(steps <= 1e-9 * steps.max(initial=0))
    is_long = flat[:, 1] - flat[:, 0] >= pieces.SHORTEST_S * pieces.RATE_HZ
    return spans.complement(flat[is_long], 0, len(values))


def _at_detector_rate(
    heart: Channel, marked: Floats, start_s: float, end_s: float
) -> tuple[Floats, Grid]:
    try:
        values, source = bridged(heart, marked, start_s, end_s)
    except CdvecError:  # The stretch is flat or all marked, so it holds no beats.
        return np.empty(0), Grid(start_s, pieces.RATE_HZ, 0)
    target = Grid(source.start_s, pieces.RATE_HZ, int(source.duration_s * pieces.RATE_HZ))
    return resampled(values - values.mean(), source, target), target
