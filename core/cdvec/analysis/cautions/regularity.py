"""A shift in time leaves a periodic signal as it was, so the test cannot see what it drives."""

from collections.abc import Iterator

import numpy as np
from scipy import signal

from cdvec.analysis.cautions.evidence import Evidence
from cdvec.model.roles import label_of
from cdvec.signals.artefacts.frames import BREATH, Frames, frames_of

REGULARITY_LIMIT = 0.7
# Phase-coherent chaos, such as Rössler's, reaches 0.94 and the test still finds its coupling.
PERIODIC_LIMIT = 0.97
# Lags up to half the length fall into this many windows, or fewer that hold two breaths each.
LAG_WINDOWS = 10


def regular_signal(evidence: Evidence) -> Iterator[str]:
    if not evidence.recipe.surrogates:
        return
    if evidence.is_physiology and evidence.breathing is not None:
        if regularity(evidence.breathing) > REGULARITY_LIMIT:
            yield (
                "Breathing is so regular, as when paced or ventilated, that a shift in time hardly "
                "changes it, so the test can miss real coupling. Do not read a large p as absence; "
                "use a stretch of free breathing if there is one."
            )
        return
    limit = REGULARITY_LIMIT if evidence.verdict == "none" else PERIODIC_LIMIT
    for channel in (evidence.pair.y, evidence.pair.x):
        frames = frames_of(channel, evidence.plan.inputs.marked, evidence.progress)
        if regularity(frames) > limit:
            yield (
                f"“{label_of(channel)}” is so regular that a shift in time hardly changes it, so "
                "the test can miss real coupling. Do not read a large p as absence; look for a dip "
                "at the start of the vector."
            )
            return


def regularity(frames: Frames | None) -> float:
    """How well the signal typically matches itself at the best lag of a window, far away."""
    if frames is None:
        return 0.0
    count = frames.grid.count
    width = max(count // 2 // LAG_WINDOWS, 2 * BREATH)
    windows = count // 2 // width
    products, pairs = (
        signal.correlate(each, each, method="fft")[count - 1 :]
        for each in (frames.without_drift * frames.present, frames.present.astype(np.float64))
    )
    if windows < 2 or products[0] == 0:
        return 0.0
    matches = products / np.maximum(pairs, 1) / (products[0] / pairs[0])
    return float(np.median(matches[width : windows * width].reshape(-1, width).max(axis=1)))
