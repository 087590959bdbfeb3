"""Running the searches that suit each signal, and joining what they find into marks."""

from dataclasses import dataclass
from itertools import permutations

import numpy as np

from cdvec.model import spans
from cdvec.model.arrays import Floats
from cdvec.model.marks import Mark, merged
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Channel
from cdvec.model.roles import label_of, role_of
from cdvec.signals.artefacts import pressure, stillness, unrest
from cdvec.signals.artefacts.frames import frames_of
from cdvec.signals.grid import Grid
from cdvec.signals.pair import Pair
from cdvec.signals.recognition import suggested_role

MARGIN_S = 0.25
# Findings closer together than this become one mark.
JOIN_S = 1.5
# A movement starts at a score of 1, and extends both ways while the score stays above this.
EDGE_SCORE = 0.7
# Movement in both signals at once fakes coupling, so there this lower score is enough.
SHARED_SCORE = 0.8


@dataclass(frozen=True, eq=False)
class _Movement:
    label: str
    grid: Grid
    scores: Floats

    def above(self, score: float) -> Floats:
        return self.grid.in_seconds(spans.runs(self.scores > score))

    def bursts_at(self, seeds: Floats) -> Floats:
        """Extend each of the `seeds` to the whole movement that it is part of."""
        reach = np.array([-JOIN_S, JOIN_S]) / 2
        bursts = spans.union(self.above(EDGE_SCORE) + reach) - reach
        return bursts[spans.overlapping(bursts, seeds)]


def suggest_marks(pair: Pair, marked: Floats, progress: Progress = SILENT) -> tuple[Mark, ...]:
    """Suggest marks for likely artefacts outside `marked`, in time order and with reasons.

    What lies inside `marked` has no effect. Missing samples need no mark, and get none.
    """
    found: list[tuple[str, Floats]] = []
    movements = []
    for index, channel in enumerate((pair.x, pair.y)):
        causes, movement = _examine(channel, marked, progress.step(index, 2))
        found += [(f"{cause} in {label_of(channel)}", where) for cause, where in causes.items()]
        movements += [movement] if movement else []
    for movement, other in permutations(movements, 2):
        own = movement.above(SHARED_SCORE)
        shared = own[spans.overlapping(own, other.above(SHARED_SCORE))]
        found.append((f"Movement in {movement.label}", movement.bursts_at(shared)))
    return _as_marks(found, marked, pair)


def _examine(
    channel: Channel, marked: Floats, progress: Progress
) -> tuple[dict[str, Floats], _Movement | None]:
    """Find one channel's artefacts by cause, and its movement scores if it has any."""
    if (beats := channel.per_beat) is not None:
        if role_of(channel) != "pressure":
            return {}, None
        return pressure.in_table(channel.start_s + beats.times_s, beats.values, marked), None
    channel.load(progress.part(0, 0.2))
    plateaus = stillness.plateaus_of(channel, marked, progress.part(0.2, 0.35))
    # Long plateaus must not count towards what is usual, even if they fill most of the time.
    dead = plateaus.spans_s[plateaus.lengths_s >= stillness.CLIPPED_BREATH_S]
    frames = frames_of(channel, np.concatenate([marked, dead]), progress.part(0.35, 0.7))
    causes = stillness.unusual_plateaus(plateaus, frames)
    if frames is None:
        return causes, None
    progress.update(0.8)
    role = suggested_role(channel)
    if role == "pressure":
        return pressure.in_wave(frames, np.concatenate([*causes.values()]), channel, marked), None
    if role in ("other", "intervals"):
        # Swings and quiet spells that would spoil an ECG or a belt may be this signal's nature.
        causes["Spike"] = frames.grid.in_seconds(spans.runs(unrest.kink_scores(frames) > 1))
        return causes, None
    causes["No signal"] = stillness.faint_stretches(frames)
    spikes = frames.grid.in_seconds(spans.runs(unrest.spike_scores(frames) > 1))
    progress.update(0.9)
    movement = _Movement(label_of(channel), frames.grid, unrest.movement_scores(frames))
    causes["Movement"] = movement.bursts_at(movement.above(1))
    causes["Spike"] = spikes
    return causes, movement


def _as_marks(found: list[tuple[str, Floats]], marked: Floats, pair: Pair) -> tuple[Mark, ...]:
    reach = JOIN_S / 2
    joined = merged(
        Mark(start - reach, end + reach, reason)
        for reason, where in found
        for start, end in where.tolist()
    )
    first, last = max(pair.x.start_s, pair.y.start_s), min(pair.x.end_s, pair.y.end_s)
    marks = []
    for mark in joined:
        low = max(mark.start_s + reach - MARGIN_S, first)
        high = min(mark.end_s - reach + MARGIN_S, last)
        free = spans.complement(marked, low, high).tolist() if low < high else []
        # Drop the slivers of margin that stick out of an existing mark.
        marks += [
            Mark(start, end, mark.reason, "suggested")
            for start, end in free
            if end - start > 2 * MARGIN_S
        ]
    return tuple(marks)
