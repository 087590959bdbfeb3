"""Checks that apply to an ECG and a breathing trace."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cdvec.analysis.cautions.evidence import Evidence
from cdvec.analysis.cautions.quality import percent
from cdvec.model.roles import label_of
from cdvec.signals.rhythm import Rhythm

SLOWEST_FOR_BEATS_HZ = 100
FEWEST_BEATS = 40
# A rhythm is erratic if what the last beats do not foretell is this share of the period and of
# the periods' spread, or if the period typically changes by this share, as in bigeminy.
SURPRISE_LIMIT, UNFORESEEN_LIMIT = 0.08, 0.85
ALTERNATING_LIMIT = 0.25
IMPLAUSIBLE_LIMIT = 0.1
PREDICTING_BEATS = 6


def slow_ecg(evidence: Evidence) -> Iterator[str]:
    preset, heart = evidence.plan.preset, evidence.plan.pair.heart
    needed_hz = SLOWEST_FOR_BEATS_HZ if preset.uses_beats else preset.rate_hz
    if needed_hz is not None and round(heart.rate_hz) < needed_hz:
        loss = "the timing of beats is coarse" if preset.uses_beats else "its shape is blurred"
        yield (
            f"“{label_of(heart)}” is sampled at {heart.rate_hz:.4g} Hz, below the {needed_hz:g} Hz "
            f"that this preset needs, so {loss} and weak coupling may be missed. Export or "
            "record the ECG at 250 Hz or more."
        )


def irregular_rhythm(evidence: Evidence) -> Iterator[str]:
    rhythm = evidence.rhythm
    if rhythm is None or rhythm.unbroken.sum() < FEWEST_BEATS:
        return
    implausible = 1 - rhythm.plausible.sum() / rhythm.unbroken.sum()
    if is_erratic(rhythm):
        meaning = (
            "little coupling with heart period is to be expected"
            if evidence.plan.preset.uses_beats
            else "coupling with the ECG's shape is no sign of sinus arrhythmia"
        )
        yield (
            f"The heart's rhythm is irregular, as in atrial fibrillation, so {meaning}. Check the "
            "ECG, and do not pool this recording with ones in sinus rhythm."
        )
    elif implausible > IMPLAUSIBLE_LIMIT:
        yield (
            f"The heart's rhythm is irregular: {percent(implausible)} of the intervals look like "
            "ectopic, missed or extra beats. Check the ECG, and mark the stretches that are noise."
        )


def is_erratic(rhythm: Rhythm) -> bool:
    """Whether periods cannot be foreseen from those before, as deep sinus arrhythmia's can."""
    rows = sliding_window_view(
        np.where(rhythm.plausible, rhythm.periods_s, np.nan), PREDICTING_BEATS + 1
    )
    rows = rows[~np.isnan(rows).any(axis=1)]
    if len(rows) < FEWEST_BEATS:
        return False
    level = np.median(rows)
    earlier, latest = rows[:, :-1] - rows.mean(), rows[:, -1] - rows.mean()
    surprise = latest - earlier @ np.linalg.lstsq(earlier, latest)[0]
    change = np.median(np.abs(latest - earlier[:, -1]))
    is_large = np.percentile(np.abs(surprise), 75) > SURPRISE_LIMIT * level
    is_random = surprise.std() > UNFORESEEN_LIMIT * latest.std()
    return bool((is_large and is_random) or change > ALTERNATING_LIMIT * level)
