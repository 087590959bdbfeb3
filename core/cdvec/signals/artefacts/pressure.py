"""Artefacts of blood pressure: flushes, calibrations and stretches with no pulse."""

import numpy as np
from scipy import ndimage

from cdvec.model import spans
from cdvec.model.arrays import Floats
from cdvec.model.recording import Channel
from cdvec.signals.artefacts import unrest
from cdvec.signals.artefacts.frames import BEAT, Frames, running_median, visible
from cdvec.signals.grid import Grid

# The pulse is gone when most frames of a window move less than this share of what is usual.
# A finger cuff calibrates in steps, so the few frames at a step's edge must not count.
STILL_SHARE, STILL_PERCENTILE, STILL_FRAMES = 0.25, 75, 21
# A narrow pulse moves few frames too, but it spans this share of the usual range within 1.5 s.
PULSE_SHARE, PULSE_FRAMES = 0.6, 15
# A value is out of range this many pulse pressures beyond the surrounding systoles or diastoles.
OUT_OF_RANGE, SURROUNDING_FRAMES = 0.6, 101
# A cuff's calibration lasts a few beats. A longer plateau within the usual range is a flat line.
SHORTEST_STEPS_S, LONGEST_STEPS_S = 1.0, 6.0
# In a table of beats, a monitor repeats its last value while it calibrates.
FEWEST_HELD, MOST_REPEATS_BY_CHANCE = 3, 0.05
WILD_SHARE, SURROUNDING_BEATS = 0.35, 31


def in_wave(
    frames: Frames, plateaus_s: Floats, channel: Channel, marked: Floats
) -> dict[str, Floats]:
    """Time spans by likely cause. `plateaus_s` are the runs of equal samples already found."""
    highs = ndimage.maximum_filter1d(frames.high, BEAT)
    lows = ndimage.minimum_filter1d(frames.low, BEAT)
    reach = OUT_OF_RANGE * frames.size
    is_beyond = (frames.high > running_median(highs, SURROUNDING_FRAMES) + reach) | (
        frames.low < running_median(lows, SURROUNDING_FRAMES) - reach
    )
    is_sharp = unrest.kink_scores(frames) > 1
    beyond = frames.grid.in_seconds(spans.runs((is_beyond & frames.present) | is_sharp))
    lost = spans.union(np.concatenate([plateaus_s, _pulseless(frames), beyond]))

    grid = Grid.of(channel)
    hidden = grid.touched_by(marked)
    systolic, diastolic, size = map(frames.overall, (highs, lows, frames.size))
    found: dict[str, list[tuple[float, float]]] = {}
    for start_s, end_s in lost.tolist():
        first, stop = grid.touched_by(spans.as_spans([start_s, end_s]))[0].tolist()
        level = np.nanmedian(visible(channel.samples, hidden, first, stop))
        if level > systolic + size / 2:
            cause = "Flush"
        elif end_s - start_s < SHORTEST_STEPS_S:
            cause = "Spike"
        elif level < diastolic - size / 2 or end_s - start_s < LONGEST_STEPS_S:
            cause = "Calibration"
        else:
            cause = "Flat line"
        found.setdefault(cause, []).append((start_s, end_s))
    return {cause: spans.as_spans(where) for cause, where in found.items()}


def in_table(times_s: Floats, values: Floats, marked: Floats) -> dict[str, Floats]:
    """Time spans by likely cause, for one systolic value a beat."""
    known = ~np.isnan(values) & ~spans.overlapping(times_s[:, None] + np.array([[0, 1e-6]]), marked)
    times_s, values = times_s[known], values[known]
    if len(values) < SURROUNDING_BEATS:
        return {}
    repeats = np.diff(values) == 0
    held = spans.runs(repeats)
    is_held = held[:, 1] - held[:, 0] + 1 >= FEWEST_HELD
    # Values rounded to whole mmHg often repeat, and then only a much longer run means anything.
    if np.sum(~is_held) > MOST_REPEATS_BY_CHANCE * len(values):
        is_held = held[:, 1] - held[:, 0] + 1 >= 3 * FEWEST_HELD
    level = running_median(values, SURROUNDING_BEATS)
    wild = times_s[np.abs(values - level) > WILD_SHARE * np.abs(level)]
    return {"Calibration": times_s[held[is_held]], "Spike": wild[:, None] + np.array([[-0.2, 0.2]])}


def _pulseless(frames: Frames) -> Floats:
    moves = ndimage.percentile_filter(
        np.abs(np.diff(frames.mean, prepend=frames.mean[0])), STILL_PERCENTILE, STILL_FRAMES
    )
    is_still = (moves < STILL_SHARE * frames.usual(moves)) & frames.present
    is_still &= frames.range_over(PULSE_FRAMES) < PULSE_SHARE * frames.size
    # Bridges are still too, so a window that reaches into one shows nothing.
    is_still &= ndimage.minimum_filter1d(frames.present, STILL_FRAMES // 2)
    reach = STILL_FRAMES // 2
    return frames.grid.in_seconds(spans.runs(is_still) + np.array([-reach, reach]))
