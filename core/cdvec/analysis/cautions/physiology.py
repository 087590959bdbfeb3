"""Checks on the heart's signal and its rhythm."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cdvec.analysis.cautions.evidence import Evidence
from cdvec.analysis.notes import lost_beats
from cdvec.model.recording import Role
from cdvec.model.result import Caution
from cdvec.model.roles import label_of, role_of
from cdvec.signals.listed import is_listed
from cdvec.signals.rhythm import Rhythm

SLOWEST_FOR_BEATS_HZ: dict[Role, float] = {"ecg": 100, "pulse": 25, "pressure": 50}
FEWEST_BEATS = 40
# Each period is predicted from the few before it. A rhythm is erratic if the prediction's error
# exceeds the first share of the period, and the second share of the periods' spread.
SURPRISE_LIMIT, UNFORESEEN_LIMIT = 0.08, 0.85
# It is erratic too if the period typically changes by this share from one beat to the next.
ALTERNATING_LIMIT = 0.25
PREDICTING_BEATS = 6


def slow_sampling(evidence: Evidence) -> Iterator[str]:
    preset, heart = evidence.plan.preset, evidence.plan.pair.heart
    if is_listed(heart) or role_of(heart) not in SLOWEST_FOR_BEATS_HZ:
        return
    needed_hz = SLOWEST_FOR_BEATS_HZ[role_of(heart)] if preset.uses_beats else preset.rate_hz
    if needed_hz is not None and round(heart.rate_hz) < needed_hz:
        loss = "the timing of beats is coarse" if preset.uses_beats else "its shape is blurred"
        yield (
            f"“{label_of(heart)}” is sampled at {heart.rate_hz:.4g} Hz, below the {needed_hz:g} Hz "
            f"that this preset needs, so {loss} and weak coupling may be missed. Export or "
            "record it at 250 Hz or more."
        )


def irregular_rhythm(evidence: Evidence) -> Iterator[Caution]:
    plan, rhythm = evidence.plan, evidence.rhythm
    if rhythm is None or rhythm.unbroken.sum() < FEWEST_BEATS:
        return
    if is_erratic(rhythm):
        meaning = (
            "little coupling with heart period is to be expected"
            if plan.preset.uses_beats
            else "coupling with the ECG's shape is no sign of sinus arrhythmia"
        )
        text = (
            f"The heart's rhythm is irregular, as in atrial fibrillation, so {meaning}. Check the "
            "beats, and do not pool this recording with ones in sinus rhythm."
        )
        yield Caution("irregular", text, "headline" if plan.preset.uses_beats else "check")
    if plan.rhythm is not None:
        # The whole stretch counts, with any ends that the rejected beats took from the analysis.
        yield from lost_beats(plan.rhythm.between(plan.grid.start_s, plan.grid.end_s))


def travel_time(evidence: Evidence) -> Iterator[str]:
    for each in evidence.plan.preparations:
        if each.quantity == "heart_period" and each.role in ("pulse", "pressure"):
            yield (
                "The beats come from a pulse wave. Breathing also moves a pulse's travel time "
                "from the heart, by some milliseconds, so a link with breathing may be partly or "
                "wholly in the vessels. Only an ECG shows the heart's own timing."
            )


def is_erratic(rhythm: Rhythm) -> bool:
    """Whether the periods vary at random, as in fibrillation. Deep breathing's are predictable."""
    if rhythm.plausible.sum() < FEWEST_BEATS:
        return False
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
