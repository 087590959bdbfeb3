"""Finding flat lines, dropouts and saturation.

A plateau is a run of equal samples. Clipped or coarsely stored signals have many harmless ones,
so a plateau is suggested only if it is longer than those that the signal has routinely.
"""

from dataclasses import dataclass

import numpy as np

from cdvec.model import spans
from cdvec.model.arrays import Flags, Floats, Ints
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel
from cdvec.signals.artefacts.frames import Frames, span_of, visible
from cdvec.signals.grid import Grid

SAMPLES_AT_ONCE = 2**20
SHORTEST_S = 0.25
FEWEST_EQUAL_SAMPLES = 4
# A breath may be clipped, or rest at its turn, for this long. Such a plateau is harmless unless
# the signal jumps onto or off it by `JUMP_SHARE` of its size.
CLIPPED_BREATH_S = 3.0
TURNING_BREATH_S = 0.9
JUMP_SHARE = 0.1
# A plateau with no jump, such as a clipped breath, is routine if one as long comes this often.
ROUTINE_EVERY_S = 60.0
# Any other must come this often, as in a signal that a monitor holds between its updates.
HELD_EVERY_S = 3.0
FEWEST_FOR_ROUTINE = 12
LONGEST_ROUTINE_S = 10.0
BEYOND_ROUTINE = 1.6
# A signal is faint when, for this many frames, it keeps within these shares of its usual size.
FAINT_FRAMES = 27
FAINT_BEAT = 0.2
FAINT_BREATH = 0.025
# Faint breathing with no jump at either end is taken for a real pause, up to this length.
LONGEST_PAUSE_S = 20.0


@dataclass(frozen=True, eq=False)
class Plateaus:
    """Runs of equal samples."""

    spans_s: Floats
    levels: Floats
    jumps: Floats
    """How abruptly each begins or ends: the step at its edge, less twice the next step out."""
    limits: tuple[float, float]
    """The signal's lowest and highest value."""
    seen_s: float
    """The time searched, without marks."""

    @property
    def lengths_s(self) -> Floats:
        return self.spans_s[:, 1] - self.spans_s[:, 0]


def plateaus_of(channel: Channel, marked: Floats, progress: Progress) -> Plateaus:
    grid = Grid.of(channel)
    hidden = grid.touched_by(marked)
    repeats = np.zeros(grid.count, dtype=bool)
    lowest, highest, resolution = np.inf, -np.inf, np.inf
    for first in range(0, grid.count, SAMPLES_AT_ONCE):
        progress.update(first / grid.count)
        stop = min(first + SAMPLES_AT_ONCE, grid.count)
        values = visible(channel.samples, hidden, first - 1, stop)
        changes = np.abs(np.diff(values))
        repeats[first:stop] = changes == 0
        resolution = np.min(changes, where=changes > 0, initial=resolution)
        lowest = np.fmin.reduce(values, initial=lowest)
        highest = np.fmax.reduce(values, initial=highest)
    runs = spans.runs(repeats) - np.array([1, 0])
    runs = runs[runs[:, 1] - runs[:, 0] >= max(FEWEST_EQUAL_SAMPLES, SHORTEST_S * grid.rate_hz)]
    jumps = _jumps(channel.samples, hidden, runs)
    jumps[jumps < 1.5 * resolution] = 0
    seen_s = grid.duration_s - spans.total(hidden) / grid.rate_hz
    levels = channel.samples[runs[:, 0]]
    return Plateaus(grid.in_seconds(runs), levels, jumps, (lowest, highest), seen_s)


def unusual_plateaus(plateaus: Plateaus, frames: Frames | None) -> dict[str, Floats]:
    """The time spans of the plateaus that are longer than routine, by likely cause."""
    lengths, levels, seen_s = plateaus.lengths_s, plateaus.levels, plateaus.seen_s
    size = np.inf if frames is None else frames.overall(frames.size)
    abrupt = plateaus.jumps > JUMP_SHARE * size
    at_limit = np.isin(levels, plateaus.limits) & (plateaus.limits[0] < plateaus.limits[1])
    has_beats = frames is not None and frames.has_beats
    gentle = ~(abrupt | has_beats)
    limits = np.full(len(lengths), _longest_routine(lengths[~gentle], seen_s / HELD_EVERY_S))
    for group in _groups(levels, gentle):
        limits[group] = _longest_routine(lengths[group], seen_s / ROUTINE_EVERY_S)
    _, level_of, visits = np.unique(levels, return_inverse=True, return_counts=True)
    allowed = np.where(at_limit | (visits[level_of] > 1), CLIPPED_BREATH_S, TURNING_BREATH_S)
    unusual = (lengths > limits) & ~(gentle & (lengths < allowed))
    dropped = (levels == 0) & (abrupt | ~at_limit)
    return {
        "Dropout": plateaus.spans_s[unusual & dropped],
        "Saturation": plateaus.spans_s[unusual & ~dropped & at_limit],
        "Flat line": plateaus.spans_s[unusual & ~dropped & ~at_limit],
    }


def faint_stretches(frames: Frames) -> Floats:
    """The time spans in which only a trace of noise is left, as from a loose sensor."""
    if frames.has_beats:
        faint = frames.range_over(FAINT_FRAMES) < FAINT_BEAT * frames.size
    else:
        faint = span_of(frames.mean, frames.mean, FAINT_FRAMES) < FAINT_BREATH * frames.size
    reach = FAINT_FRAMES // 2
    runs = spans.runs(faint & frames.present) + np.array([-reach, reach])
    if not frames.has_beats:
        beyond = frames.mean.take(runs + np.array([-2, 1]), mode="clip")
        jumps = np.abs(beyond - frames.mean.take(runs - np.array([0, 1]), mode="clip")).max(axis=1)
        is_long = runs[:, 1] - runs[:, 0] > LONGEST_PAUSE_S * frames.grid.rate_hz
        runs = runs[is_long | (jumps > JUMP_SHARE * frames.overall(frames.size))]
    return frames.grid.in_seconds(runs)


def _jumps(samples: Floats, hidden: Ints, runs: Ints) -> Floats:
    # For both ends of each run: its last sample and the two beyond.
    edges = np.stack([runs[:, :1] - np.arange(3), runs[:, 1:] - 1 + np.arange(3)])
    is_hidden = np.searchsorted(hidden.ravel(), edges, side="right") % 2 == 1
    steps = np.abs(np.diff(np.where(is_hidden, np.nan, samples.take(edges, mode="clip"))))
    return np.fmax.reduce(steps[..., 0] - 2 * steps[..., 1], initial=0.0)


def _groups(levels: Floats, among: Flags) -> list[Flags]:
    """Group plateaus by level: the two commonest, usually the clipping limits, and the rest."""
    values, counts = np.unique(levels[among], return_counts=True)
    commonest = np.argsort(counts)[-2:]
    common = values[commonest[counts[commonest] >= FEWEST_FOR_ROUTINE]]
    return [among & ~np.isin(levels, common), *(among & (levels == level) for level in common)]


def _longest_routine(lengths_s: Floats, often: float) -> float:
    """The longest harmless plateau: somewhat over the length reached `often` times, or else 0."""
    rank = max(int(often), FEWEST_FOR_ROUTINE)
    if len(lengths_s) < rank:
        return 0.0
    return min(BEYOND_ROUTINE * float(np.partition(lengths_s, -rank)[-rank]), LONGEST_ROUTINE_S)
