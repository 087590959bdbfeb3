"""Telling beat-by-beat values from a sampled waveform when no heading says which they are."""

import numpy as np

from cdvec.model.arrays import Floats

FEWEST_BEATS = 30
_EXAMINED = 4096
FEWEST_SAMPLES = 1500
"""Fewer rows are too few for most sampled recordings, so they need less proof of being beats."""


def seconds_per_unit(intervals: Floats) -> float | None:
    """1 or 0.001, if the values are usual heart periods in seconds or in milliseconds."""
    usual = np.nanmedian(intervals)
    return next((unit_s for unit_s in (1.0, 1e-3) if 0.25 <= usual * unit_s <= 2.5), None)


def looks_like_intervals(values: Floats) -> bool:
    """Whether the values have the size of heart periods, and vary from one to the next as those do.

    A doubtful series fails, and the user is then asked for a rate or a heading.
    """
    if len(values) < FEWEST_BEATS or np.mean(values > 0) < 0.99 or not seconds_per_unit(values):
        return False
    shares = values[values > 0] / np.nanmedian(values)
    is_in_range = np.mean((shares > 0.5) & (shares < 1.8)) > 0.95
    change = np.median(np.abs(np.diff(shares)))
    return bool(is_in_range and 0.002 < change < 0.3) and not looks_sampled(values)


def is_smooth(values: Floats) -> bool:
    """Whether the values mostly repeat, or change far less from row to row than over all."""
    values = values[np.isfinite(values)][:_EXAMINED]
    steps = np.diff(values)
    return bool(steps.any() and (np.mean(steps == 0) > 0.7 or steps.std() < 0.1 * values.std()))


def looks_sampled(values: Floats) -> bool:
    """Whether the values trace out waves or spikes that each take many rows."""
    values = values[np.isfinite(values)][:_EXAMINED]
    steps = np.diff(values)
    if len(values) < FEWEST_BEATS or not steps.any():
        return False
    # An ECG's spikes rise and fall over several rows; an ectopic interval is undone at once.
    is_spiky = np.mean(steps**4) > 7 * np.mean(steps**2) ** 2
    has_slopes = np.mean(steps[1:] * steps[:-1]) > -0.25 * np.mean(steps**2)
    # Intervals differ as much over four beats as over many. A sampled wave has far further to go.
    lags = [lag for lag in (4, 8, 12, 16, 24, 32, 64, 128) if lag <= max(len(values) / 8, 8)]
    near, *far = (np.mean(np.abs(values[lag:] - values[:-lag])) for lag in lags)
    if len(values) < FEWEST_SAMPLES:
        return bool(
            max(far) > 2.3 * near or (is_spiky and has_slopes and _has_regular_bursts(steps))
        )
    return bool(max(far) > 1.6 * near or (is_spiky and has_slopes) or _has_regular_bursts(steps))


def _has_regular_bursts(steps: Floats) -> bool:
    """Whether large steps come back at a steady distance of many rows, as QRS complexes do."""
    from scipy import ndimage, signal

    sizes = ndimage.uniform_filter1d(np.abs(steps), 5)
    sizes -= sizes.mean()
    match = signal.correlate(sizes, sizes)[len(sizes) - 1 :][: min(len(sizes) // 3, 1200)]
    return bool((match - np.minimum.accumulate(match))[16:].max(initial=0) > 0.55 * match[0])


def looks_like_systolic(values: Floats, intervals_s: Floats) -> bool:
    """Whether the values could be pressures in mmHg, and are not simply the heart rate."""
    low, high = np.nanpercentile(values, (2, 98))
    is_heart_rate = np.nanmedian(np.abs(values * intervals_s / 60 - 1)) < 0.03
    return bool(60 < low < high < min(260, 1.6 * low) and not is_heart_rate)


def looks_like_breathing(values: Floats, intervals_s: Floats) -> bool:
    """Whether the values mostly swing as fast as breathing, and are no codes or heart rates."""
    from scipy import signal

    known = np.isfinite(values + intervals_s)
    values, intervals_s = values[known], intervals_s[known]
    if len(np.unique(values)) < 20 or abs(np.corrcoef(values, intervals_s)[0, 1]) > 0.95:
        return False
    hertz, power = signal.periodogram(values, 1 / intervals_s.mean(), detrend="linear")
    return bool(power[hertz > 0.12].sum() > 0.5 * power[hertz > 0.03].sum())
