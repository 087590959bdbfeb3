"""Naming the true cause when too little of a recording is left to analyse."""

from typing import TYPE_CHECKING

import numpy as np

from cdvec.model import spans
from cdvec.model.recipe import Thresholds
from cdvec.model.recording import Channel
from cdvec.model.roles import label_of, role_of
from cdvec.signals.plan import Plan

if TYPE_CHECKING:
    from cdvec.signals.rhythm import Rhythm

# A cause is named once it takes this share of the time.
LARGE_SHARE = 1 / 3
HEART_RATES = f"30 to {Thresholds.fastest_heart_bpm:g} beats a minute"


def cause_of_loss(plan: Plan) -> str | None:
    """Sentences on what took most of the stretch, with the remedy; None if it is only short."""
    lost, large_s = plan.excluded_seconds, LARGE_SHARE * plan.grid.duration_s
    if sum(lost.values()) - lost.get("equalised", 0) < large_s:
        return None
    marked_s, missing_s = lost.get("marked", 0), lost.get("missing", 0)
    if marked_s >= max(missing_s, large_s):
        return "everything is marked, or too nearly so. Remove or shorten some marks."
    if missing_s >= large_s:
        return "the data are missing. Choose other channels or another stretch."
    if plan.rhythm is not None:
        rhythm = plan.rhythm.between(plan.grid.start_s, plan.grid.end_s)
        if cause := why_no_beats(plan.pair.heart, rhythm) or _why_rejected(rhythm):
            return cause
    if marked_s > missing_s:
        return "the marks cut it into pieces that are too short. Remove some marks."
    if missing_s:
        return "missing data cut it into pieces that are too short. Choose another stretch."
    return None


def why_no_beats(heart: Channel, rhythm: "Rhythm") -> str | None:
    """Sentences on why much of the stretch has no heart periods at all; None if it has them."""
    from cdvec.signals.beats import lowest_rate_hz
    from cdvec.signals.listed import is_listed

    name, large_s = label_of(heart), LARGE_SHARE * (rhythm.end_s - rhythm.start_s)
    check_rate = f" Check the rate that you gave, {heart.rate_hz:g} Hz." * heart.is_rate_typed
    if spans.total(rhythm.too_fast) >= large_s:
        return (
            f"the heart in “{name}” is too fast. The beat detector is made for people, infants "
            f"included, and follows {HEART_RATES}.{check_rate}"
        )
    if not is_listed(heart) and heart.rate_hz < lowest_rate_hz(heart):
        return (
            f"at {heart.rate_hz:g} Hz, “{name}” is sampled too slowly to show beats. If it holds "
            f"heart periods, give it the role intervals.{check_rate}"
        )
    periods = rhythm.periods_s[rhythm.unbroken]
    is_slow = periods > Thresholds.longest_period_s
    if len(periods) > 10 and is_slow.mean() > 0.9:
        return (
            f"the beats in “{name}” come {60 / np.median(periods):.0f} times a minute, which is "
            f"too slow: the range is {HEART_RATES}. Check that it is the heart's channel."
            f"{check_rate}"
        )
    if rhythm.periods_s[rhythm.periods_s <= Thresholds.longest_period_s].sum() < large_s:
        advice = (
            "This preset needs a signal from the heart: set the channel's role, or use raw."
            if role_of(heart) in ("other", "breathing")
            else "Check that the channel and its role are right, and that the sensor was connected."
        )
        return (
            f"no plausible heart periods were found in most of “{name}”, which shows few or no "
            f"beats. {advice}{check_rate}"
        )
    return None


def _why_rejected(rhythm: "Rhythm") -> str | None:
    rejected = int((rhythm.unbroken & ~rhythm.plausible).sum())
    if rejected <= max((~rhythm.unbroken).sum(), 2):
        return None
    return (
        f"{rejected} of the {rhythm.unbroken.sum()} heart periods look ectopic or implausible, as "
        "in bigeminy or a noisy signal, and too few normal ones follow each other. Look at the "
        "beats, and choose a stretch with a steadier rhythm."
    )
