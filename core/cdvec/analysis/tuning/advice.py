"""From scans to advice: about half of the largest L that passes, after thinning if need be."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from cdvec.analysis.tuning.scan import FEWEST_SEGMENTS, Scan, scan, with_length
from cdvec.method.engines import choose_engine
from cdvec.method.measuring import Prepared
from cdvec.method.neighbours import subdiagonal_means
from cdvec.model import spans
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.presets import preset_named
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording
from cdvec.model.roles import role_of
from cdvec.model.settings import Settings
from cdvec.signals.fitting import require_segments, theiler_guards
from cdvec.signals.plan import Plan, make_plan
from cdvec.signals.prepare import load_pair, prepare

# Half of a smaller L_max is too short a segment to show much.
USABLE_L_MAX, AMPLE_L_MAX = 10, 20
THINNING_FACTORS = (2, 5, 10, 20, 50, 100)
FEWEST_SEGMENTS_AFTER_THINNING = 500
# Once adjacent segments differ by this share of the mean distance, downsampling would erase detail.
COARSEST_SUBDIAGONAL = 0.3
# On an ECG the share stays low at any L, while the coupling fades beyond this.
LONGEST_ECG_SEGMENT_S = 0.4
ECG_LIMIT = f"the longest for an ECG, whose coupling fades beyond {LONGEST_ECG_SEGMENT_S:g} s"
# Sharpness is the kurtosis of the steps between samples: about 3 for waves, 20 for an ECG.
SHARP_KURTOSIS = 10


@dataclass(frozen=True)
class Advice:
    """Which segment length to use, and why."""

    l_max: int | None
    """The largest L that passes at the suggested decimation and downsampling, if any does."""
    suggested_l: int
    suggested_decimation: int
    suggested_downsampling: int
    reason: str
    """One sentence, whose figure is that of the last scan at the suggested L."""
    scans: tuple[Scan, ...]
    """At the given settings and then, if thinning is advised, with it."""

    def is_in_force(self, plan: Plan) -> bool:
        return len(self.scans) == 1 and self.suggested_l == plan.preset.segment_length

    def applied_to(self, settings: Settings) -> Settings:
        is_decimated = self.suggested_decimation != self.scans[0].decimation
        return replace(
            settings,
            segment_length=self.suggested_l,
            decimation=self.suggested_decimation if is_decimated else settings.decimation,
            downsampling=self.suggested_downsampling,
        )


def advise(
    recording: Recording, inputs: Inputs, *, engine: str = "auto", progress: Progress = SILENT
) -> Advice:
    """Scan L, thin the signals if they are oversampled, and advise a length that passes."""
    chosen_engine = choose_engine(engine)
    load_pair(recording, inputs, progress.part(0, 0.02, "Reading"))
    # Planned for the shortest L, so that no clean stretch is dropped as too short.
    plan = make_plan(recording, inputs.with_settings(segment_length=2))
    require_segments(plan)
    current = make_plan(recording, inputs).preset.segment_length
    prepared = prepare(plan, progress.part(0.02, 0.1, "Preparing the signals"))
    first = best = scan(plan, prepared, chosen_engine, progress.part(0.1, 0.8, "Scanning L"))
    if not first.shares:
        raise CdvecError(
            f"Too few segments to tune L: at least {FEWEST_SEGMENTS} are needed. "
            "Use a longer stretch or fewer marks, or lower the decimation."
        )
    best_signals = plan, prepared
    if first.found_limit and (first.l_max or 0) < USABLE_L_MAX and not theiler_guards(plan):
        again = progress.part(0.8, 0.95, "Scanning L on fewer samples")
        for index, thinner in enumerate(_thinned(recording, plan, prepared)):
            found = scan(*thinner, chosen_engine, again.step(index, len(THINNING_FACTORS)))
            if (found.l_max or 0) > (best.l_max or 0):
                best, best_signals = found, thinner
            if (best.l_max or 0) >= AMPLE_L_MAX:
                break

    # The present and the advised L are measured too, so that both are points of the curve.
    l_max, last = best.l_max, progress.part(0.95, 1)
    length, why = _length_and_why(best_signals[0], best, current)
    scans = [with_length(first, current, plan, prepared, chosen_engine, last.step(0, 2))]
    scans += [] if best is first else [best]
    scans[-1] = best = with_length(scans[-1], length, *best_signals, chosen_engine, last.step(1, 2))
    if l_max and best.l_max and length > best.l_max:
        length, why = best.l_max, "the longest that passes"
    reason = _reason(scans, length, why, current)
    return Advice(l_max, length, best.decimation, best.downsampling, reason, tuple(scans))


def _thinned(
    recording: Recording, plan: Plan, prepared: Prepared
) -> Iterator[tuple[Plan, Prepared]]:
    """Thin the signals more and more: by downsampling, or by decimation if they are sharp."""
    is_sharp = _has_ecg_waveform(plan) or _has_sharp_features(plan, prepared)
    for factor in THINNING_FACTORS:
        if plan.segment_count / factor < FEWEST_SEGMENTS_AFTER_THINNING:
            return
        if is_sharp:
            inputs = plan.inputs.with_settings(decimation=plan.preset.decimation * factor)
            yield make_plan(recording, inputs), prepared
            continue
        try:
            downsampling = plan.inputs.settings.downsampling * factor
            inputs = plan.inputs.with_settings(downsampling=downsampling, segment_length=5)
            thinner_plan = make_plan(recording, inputs)
            thinner = prepare(thinner_plan)
        except CdvecError:
            return
        segments = thinner.segments(thinner_plan.preset.segment_length)
        steps = [
            subdiagonal_means(series, segments.starts, plan.preset.decimation, 1)[0]
            for series in (segments.x, segments.y)
        ]
        if min(steps) > COARSEST_SUBDIAGONAL:
            return
        yield thinner_plan, thinner


def _length_and_why(plan: Plan, found: Scan, current: int) -> tuple[int, str]:
    l_max, usual = found.l_max, preset_named(plan.preset.name).segment_length
    if l_max is None:
        return (usual if theiler_guards(plan) else 5), ""
    half = max(l_max // 2, min(l_max, 5))
    cap = max(int(LONGEST_ECG_SEGMENT_S * plan.grid.rate_hz), 2)
    if _has_ecg_waveform(plan) and (half if found.found_limit else l_max) > cap:
        return (
            cap,
            ECG_LIMIT,
        )
    if not found.found_limit:
        length = current if 2 <= current <= l_max else min(usual, l_max)
        return length, f"since every L up to {l_max} passes"
    if theiler_guards(plan) and usual <= l_max:
        return usual, "the preset's own"
    if half == l_max // 2:
        return half, "about half of the longest that passes"
    return half, "the longest that passes" if half == l_max else "since a shorter one shows little"


def _reason(scans: list[Scan], length: int, why: str, current: int) -> str:
    first, best = scans[0], scans[-1]
    share = best.at(length) or best.shares[-1]
    if best.l_max is None:
        return (
            f"Even the shortest L fails, so use L {length} with a longer Theiler window, of "
            f"several oscillations: as it is, at L {share.segment_length} {share.finding}."
        )
    if best.downsampling != first.downsampling:
        action = f"The signals are oversampled, so downsample them by {best.downsampling} and use"
    elif best.decimation != first.decimation:
        action = (
            "The signals are oversampled, and too sharp to downsample, so raise the decimation "
            f"to {best.decimation} and use"
        )
    else:
        action = "Keep" if length == current else "Use"
    return f"{action} L {length}, {why}: there {share.finding}."


def _has_ecg_waveform(plan: Plan) -> bool:
    is_treated_as_ecg = plan.preset.rate_hz is not None or role_of(plan.pair.heart) == "ecg"
    return is_treated_as_ecg and not plan.preset.uses_beats


def _has_sharp_features(plan: Plan, prepared: Prepared) -> bool:
    clean = spans.to_flags(plan.clean_runs, len(prepared.x))
    for series in (prepared.x, prepared.y):
        squares = np.square(np.diff(series)[clean[1:] & clean[:-1]])
        if np.mean(squares**2) > SHARP_KURTOSIS * np.mean(squares) ** 2:
            return True
    return False
