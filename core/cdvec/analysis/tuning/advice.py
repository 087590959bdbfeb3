"""From scans to advice: about half of the largest L that passes, after thinning if need be."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from cdvec.analysis.tuning.scan import FEWEST_SEGMENTS, Scan, scan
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
# The kurtosis of a signal's steps: about 2 to 3 for smooth waves, 20 and more for an ECG.
SHARP_KURTOSIS = 10


@dataclass(frozen=True)
class Advice:
    l_max: int | None
    """The largest L that passes at the suggested decimation and downsampling, if any does."""
    suggested_l: int
    suggested_decimation: int
    suggested_downsampling: int
    reason: str
    scans: tuple[Scan, ...]
    """At the given settings and then, if thinning is advised, with it."""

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
    chosen_engine = choose_engine(engine)
    load_pair(recording, inputs, progress.part(0, 0.02, "Reading"))
    plan = make_plan(recording, inputs)
    require_segments(make_plan(recording, inputs.with_settings(segment_length=2)))
    prepared = prepare(plan, progress.part(0.02, 0.1, "Preparing the signals"))
    first = best = scan(
        recording, plan, prepared, chosen_engine, progress.part(0.1, 0.6, "Scanning L")
    )
    if not first.shares:
        raise CdvecError(
            f"Too few segments to tune L: at least {FEWEST_SEGMENTS} are needed. "
            "Use a longer stretch or fewer marks, or lower the decimation."
        )
    if first.found_limit and (first.l_max or 0) < USABLE_L_MAX and not theiler_guards(plan):
        again = progress.part(0.6, 1, "Scanning L on fewer samples")
        for index, thinner in enumerate(_thinned(recording, plan, prepared)):
            found = scan(
                recording, *thinner, chosen_engine, again.step(index, len(THINNING_FACTORS))
            )
            best = found if (found.l_max or 0) > (best.l_max or 0) else best
            if (best.l_max or 0) >= AMPLE_L_MAX:
                break
    length, reason = _length_and_reason(plan, best)
    if best is not first:
        reason = f"{_thinning_reason(first, best)} {reason}"
    scans = (first,) if best is first else (first, best)
    return Advice(best.l_max, length, best.decimation, best.downsampling, reason, scans)


def _thinned(
    recording: Recording, plan: Plan, prepared: Prepared
) -> Iterator[tuple[Plan, Prepared]]:
    """Ever thinner versions: decimated if downsampling would erase sharp features."""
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


def _length_and_reason(plan: Plan, found: Scan) -> tuple[int, str]:
    l_max, current = found.l_max or 0, plan.preset.segment_length
    half = max(l_max // 2, min(l_max, 5))
    rate = plan.grid.rate_hz * plan.inputs.settings.downsampling / found.downsampling
    cap = max(int(LONGEST_ECG_SEGMENT_S * rate), 2) if _has_ecg_waveform(plan) else None
    usual = preset_named(plan.preset.name).segment_length
    if found.found_limit and half < usual and theiler_guards(plan):
        return usual, (
            f"Neighbours in time are often the nearest partners, but the Theiler window leaves "
            f"them out, so the preset's L {usual} will do."
        )
    if cap is not None and (half > cap or not found.found_limit):
        return min(cap, l_max), (
            f"Neighbours in time do no harm up to L {l_max}, but an ECG's coupling fades in "
            f"segments over {LONGEST_ECG_SEGMENT_S:g} s, so use L {min(cap, l_max)}."
        )
    if not found.found_limit:
        length = current if 2 <= current <= l_max else min(usual, l_max)
        return length, (
            f"Neighbours in time do no harm at any L up to {l_max}, so they set no limit and "
            f"L {length} will do."
        )
    if l_max < 2:
        return 5, (
            "Neighbours in time are too often the nearest partners at every L, and thinning does "
            "not cure it. Use L 5 with a Theiler window of a few oscillations."
        )
    return half, (
        f"Beyond L {l_max}, neighbours in time are too often the nearest partners, "
        f"so use {'about half: ' if half < l_max else ''}L {half}."
    )


def _thinning_reason(first: Scan, best: Scan) -> str:
    if best.downsampling != first.downsampling:
        return f"The signals are oversampled, so downsample them by {best.downsampling}."
    return (
        "The signals are oversampled, but have sharp features that downsampling would erase, "
        f"so raise the decimation to {best.decimation}."
    )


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
