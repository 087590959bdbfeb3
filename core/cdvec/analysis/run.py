"""From a recording, marks and settings to a result: what every front end runs."""

from collections.abc import Callable
from dataclasses import fields, replace
from itertools import chain
from typing import Unpack

import cdvec
from cdvec.analysis.power import length_warnings
from cdvec.method.cost import LongRun, long_run
from cdvec.method.coupling import measure
from cdvec.method.engines import choose_engine
from cdvec.method.significance import with_test
from cdvec.model import wording
from cdvec.model.inputs import Choices, Inputs, inputs_from
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording
from cdvec.model.result import Coupling, Result
from cdvec.signals.parameters import fit_settings, theiler_samples
from cdvec.signals.plan import MISSING, Plan, make_plan
from cdvec.signals.prepare import load_pair, prepare

SLOWEST_LIKELY_ECG_HZ = 100


def analyse(recording: Recording, *, engine: str = "auto", **choices: Unpack[Choices]) -> Result:
    """Which of two channels drives which, how strongly, and whether to believe it.

    `x` names the heart's channel and `y` breathing's; both are guessed when left out. `marks`
    are (start, end) pairs in seconds. Settings that are left out follow the preset.
    """
    return run_analysis(recording, inputs_from(**choices), engine=engine)


def run_analysis(
    recording: Recording,
    inputs: Inputs,
    *,
    engine: str = "auto",
    whole: bool = True,
    cautions: bool = True,
    progress: Progress = SILENT,
    on_partial: Callable[[Result], None] | None = None,
) -> Result:
    """`whole=False` stops the vectors at k2, which is much quicker and changes no index.
    `cautions=False` leaves out the checks on the data, for runs that read only the numbers.

    `on_partial` gets what is known early: estimates on a long run, and c before its test.
    """
    chosen_engine = choose_engine(engine)
    load_pair(recording, inputs.x, inputs.y, progress.part(0, 0.02, "Reading"))
    plan = make_plan(recording, inputs, progress.part(0.02, 0.03, "Finding beats"))
    settings, notes = fit_settings(plan)
    too_short = length_warnings(settings, plan.segment_count, plan.usable_seconds)
    notes = [*_notes_on_data(recording, plan), *too_short, *notes]
    prepared = prepare(plan, progress.part(0.03, 0.06, "Preparing the signals"))
    segments = prepared.segments()

    def described(coupling: Coupling) -> Result:
        found = {field.name: getattr(coupling, field.name) for field in fields(Coupling)}
        result = Result(
            **found,
            settings=settings,
            names=plan.names,
            usable_seconds=plan.usable_seconds,
            excluded_seconds=plan.excluded_seconds,
            inputs_key=inputs.key,
            version=cdvec.__version__,
        )
        return replace(result, warnings=(*result.warnings, *notes))

    def show_early(coupling: Coupling) -> None:
        if on_partial is not None:
            on_partial(described(coupling))

    measured_at = 0.5 if settings.surrogates else 0.97
    coupling = measure(
        segments,
        chosen_engine,
        k1=settings.k1,
        k2=settings.k2,
        theiler=theiler_samples(settings),
        whole=whole,
        progress=progress.part(0.06, measured_at, "Comparing segments"),
        on_early=show_early if on_partial else None,
    )
    if settings.surrogates:
        show_early(coupling)
        testing = progress.part(measured_at, 0.97, "Testing significance")
        coupling = with_test(coupling, segments, chosen_engine, settings, testing)
    if cautions:
        from cdvec.analysis.cautions import Evidence, cautions_for

        checking = progress.part(0.97, 1, "Checking the data")
        evidence = Evidence(plan, segments, settings, chosen_engine, checking, coupling.verdict)
        notes += chain.from_iterable(cautions_for(evidence).values())
    return described(coupling)


def long_run_ahead(plan: Plan) -> LongRun | None:
    """What to tell the user first, if the analysis would take many minutes."""
    settings = plan.inputs.settings
    entries = settings.surrogates * (settings.k2 or plan.preset.k2)
    return long_run(plan.segment_count, plan.segment_length, plan.decimation, entries, whole=True)


def preset_hint(plan: Plan) -> str:
    """For what may be an ECG and breathing, analysed unprepared only for want of their names."""
    is_fast = max(plan.pair.x.rate_hz, plan.pair.y.rate_hz) >= SLOWEST_LIKELY_ECG_HZ
    if plan.inputs.settings.preset or plan.pair.is_cardiorespiratory or not is_fast:
        return ""
    return (
        "The channels' names do not show an ECG and breathing, so the raw preset applies. If that "
        "is what they are, choose the waveform preset (--preset waveform on the command line)."
    )


def _notes_on_data(recording: Recording, plan: Plan) -> list[str]:
    notes = [*recording.warnings, *filter(None, [recording.alignment, preset_hint(plan)])]
    if missing := plan.excluded_seconds.get(MISSING):
        notes.append(f"{wording.duration(missing)} of missing data were left out.")
    settings, grid, pair = plan.inputs.settings, plan.grid, plan.pair
    if settings.duration_s is not None and settings.duration_s > grid.duration_s + 2 / grid.rate_hz:
        notes.append(
            f"The signals cover only {wording.duration(grid.duration_s)} of the "
            f"{wording.duration(settings.duration_s)} that were asked for."
        )
    marked = plan.inputs.marked
    first, last = min(pair.x.start_s, pair.y.start_s), max(pair.x.end_s, pair.y.end_s)
    if outside := int(((marked[:, 1] <= first) | (marked[:, 0] >= last)).sum()):
        notes.append(
            f"{wording.counted(outside, 'mark lies', 'marks lie')} outside the recording, which "
            f"ends at {last:g} s. Check that the marks' times are in seconds."
        )
    return notes
