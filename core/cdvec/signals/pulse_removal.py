"""Removing the heartbeat from a breathing trace, where it would pass for heart → breathing."""

from typing import NamedTuple

import numpy as np

from cdvec.model import spans
from cdvec.model.arrays import Floats
from cdvec.model.recipe import Band, Thresholds
from cdvec.signals.conditioning import filtered
from cdvec.signals.grid import Grid
from cdvec.signals.rhythm import Rhythm

RATE_HZ = 25.0
# A beat timed from a finger's pulse comes after its trace in the chest.
BEFORE_S, AFTER_S = 0.2, 1.0
FEWEST_BEATS = 20
FILTER_ORDER = 4
# Evenly spaced beats do not settle the pulse's mean level, and this keeps it near 0.
RIDGE = 1e-3
DRIFT = Band(0.05)


class Cleaned(NamedTuple):
    breathing: Floats
    has_pulse: bool
    """Whether so much of the pulse is as slow as breathing that some of it must remain."""


def without_pulse(
    breathing: Floats, grid: Grid, rhythm: Rhythm, gaps: Floats, limits: Thresholds
) -> Cleaned:
    """Subtract the shape that follows every beat, then filter out what is as fast as the beats.

    The shape is fitted only above the cut-off, where breathing's own hold on the beats cannot
    pass for it. `gaps` are the time spans in which the trace is bridged.
    """
    from scipy.linalg import solve_toeplitz

    rhythm = rhythm.between(grid.start_s + BEFORE_S, grid.end_s)
    if rhythm.plausible.sum() < FEWEST_BEATS:
        return Cleaned(breathing, has_pulse=False)
    cutoff = limits.pulse_cutoff_share / float(np.median(rhythm.periods_s[rhythm.plausible]))
    fast, slow = Band(cutoff, order=FILTER_ORDER), Band(None, cutoff, FILTER_ORDER)
    ends = np.column_stack([rhythm.beats_s[:-1], rhythm.beats_s[1:]])[~rhythm.unbroken]
    outside = [[grid.start_s, rhythm.beats_s[0]], [rhythm.beats_s[-1], grid.end_s]]
    known = ~spans.to_flags(grid.touched_by(np.concatenate([gaps, ends, outside])), grid.count)
    if not known.any():
        return Cleaned(breathing, has_pulse=False)

    train = _train(rhythm.beats_s - BEFORE_S, grid)
    train = (train - train[known].mean()) * known
    beats, trace = (filtered(each, grid.rate_hz, fast) * known for each in (train, breathing))
    lags = range(round((BEFORE_S + AFTER_S) * grid.rate_hz) + 1)
    own, shared = (
        np.array([beats[: grid.count - lag] @ each[lag:] for lag in lags])
        for each in (beats, trace)
    )
    own[0] *= 1 + RIDGE
    pulse = np.convolve(train, solve_toeplitz(own, shared))[: grid.count]
    cleaned, slow_pulse = (
        filtered(each, grid.rate_hz, slow) for each in (breathing - pulse, pulse)
    )
    size, left = (
        filtered(each, grid.rate_hz, DRIFT)[known].std() for each in (cleaned, slow_pulse)
    )
    return Cleaned(cleaned, has_pulse=bool(left > limits.most_slow_pulse * size))


def _train(times_s: Floats, grid: Grid) -> Floats:
    """A unit impulse at each time, shared between the two samples around it."""
    positions = (times_s - grid.start_s) * grid.rate_hz
    before = np.floor(positions).astype(np.int64).clip(0)
    late = positions - before
    train = np.bincount(np.r_[before, before + 1], np.r_[1 - late, late], grid.count)
    return train[: grid.count].astype(np.float64)
