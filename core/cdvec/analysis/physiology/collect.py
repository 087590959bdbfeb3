"""Taking every measure that a pair of signals supports, and the cautions that go with them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from cdvec.analysis.physiology.breathing import BreathingMeasures
from cdvec.analysis.physiology.heart import HeartMeasures
from cdvec.analysis.physiology.support import UnsupportedError
from cdvec.model.errors import CdvecError
from cdvec.model.marks import BeatEdits
from cdvec.model.physiology import HF_HZ, MEASURES, Physiology
from cdvec.model.progress import SILENT, Progress
from cdvec.model.result import Caution, Result
from cdvec.model.roles import role_of
from cdvec.signals.breaths import Breaths, find_breaths
from cdvec.signals.plan import Plan
from cdvec.signals.rhythm import Rhythm, find_rhythm

MOST_TIME_OUTSIDE_HF = 1 / 3
_ROLES_WITH_BEATS = ("ecg", "intervals", "pulse", "pressure")


def with_physiology(result: Result, plan: Plan, progress: Progress = SILENT) -> Result:
    """The result with its physiology, unless the pair has neither beats nor breathing."""
    start_s, end_s = plan.grid.start_s, plan.grid.end_s
    rhythm, breaths = _rhythm(plan, progress), _breaths(plan)
    if rhythm is None and breaths is None:
        return result
    rhythm = rhythm and rhythm.between(start_s, end_s)
    breaths = breaths and breaths.between(start_s, end_s)
    physiology = measure_physiology(rhythm, breaths, plan.inputs.beat_edits)
    cautions = _cautions(physiology, breaths) if breaths else ()
    return replace(result, physiology=physiology, cautions=(*result.cautions, *cautions))


def measure_physiology(
    rhythm: Rhythm | None, breaths: Breaths | None, edits: BeatEdits
) -> Physiology:
    """Take every measure of these beats and breaths, with a reason for each one left blank."""
    heart = HeartMeasures(rhythm, edits) if rhythm else None
    breathing = breaths and BreathingMeasures(breaths, heart)
    found: dict[str, Any] = {}
    reasons = {}
    for name in (*MEASURES, "phase_curve"):
        is_of_heart = hasattr(HeartMeasures, name)
        source = heart if is_of_heart else breathing
        if source is None:
            reasons[name] = (
                f"Neither signal {'gives heartbeats' if is_of_heart else 'is breathing'}."
            )
            continue
        try:
            found[name] = getattr(source, name)()
        except UnsupportedError as reason:
            reasons[name] = str(reason)
    reasons.pop("phase_curve", None)  # It is missing for the same reason as RespHRV.
    return Physiology(**found, reasons=reasons)


def _rhythm(plan: Plan, progress: Progress) -> Rhythm | None:
    heart, inputs = plan.pair.heart, plan.inputs
    if plan.rhythm is not None or role_of(heart) not in _ROLES_WITH_BEATS:
        return plan.rhythm
    try:
        return find_rhythm(heart, inputs.marked, inputs.beat_edits, progress)
    except CdvecError:
        # This preset needs no beats, so its answer stands without them.
        return None


def _breaths(plan: Plan) -> Breaths | None:
    for channel in (plan.pair.partner, plan.pair.heart):
        if role_of(channel) == "breathing":
            return find_breaths(channel, plan.inputs.marked)
    return None


def _cautions(physiology: Physiology, breaths: Breaths) -> Iterator[Caution]:
    rate, curve = physiology.breathing_rate_per_min, physiology.phase_curve
    if rate is not None and physiology.hf_ms2 is not None:
        durations, (slowest, fastest) = breaths.durations_s, 60 * np.array(HF_HZ)
        is_outside = (60 / durations < slowest) | (60 / durations > fastest)
        share = durations[is_outside].sum() / durations.sum()
        if share > MOST_TIME_OUTSIDE_HF or not slowest <= rate <= fastest:
            yield Caution(
                "breathing_outside_hf",
                f"Breathing lies outside the HF band ({slowest:.0f} to {fastest:.0f} a minute) for "
                f"{100 * share:.0f} % of the time, at a mean of {rate:.1f} a minute. HF power then "
                "misses some of breathing's effect, and slow breaths add to LF. Report RespHRV.",
                "check",
            )
    if curve is not None and physiology.resphrv_ms is not None:
        turn = curve.breathing_out_degrees
        longest = curve.phase_degrees[int(np.argmax(curve.mean_ms))]
        if turn / 2 < longest < 1.25 * turn:
            yield Caution(
                "breathing_phase",
                "The heart is slowest as breathing in ends, the reverse of the usual pattern. A "
                "ventilator does this, and so does a trace that is upside down, delayed or a flow. "
                "Check the breaths on the trace before you use the phase curve.",
            )
