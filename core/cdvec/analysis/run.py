"""From a recording, marks and settings to a result: what every front end runs."""

from collections.abc import Callable
from dataclasses import replace

import cdvec
from cdvec.analysis.notes import notes_on_data
from cdvec.analysis.power import length_cautions
from cdvec.analysis.triangle import triangle_channels, with_triangle
from cdvec.method.cost import long_run_seconds, rhythm_size
from cdvec.method.engines import choose_engine
from cdvec.method.engines.base import Engine
from cdvec.method.measuring import measure
from cdvec.model.arrays import Ints
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording
from cdvec.model.result import Coupling, Result
from cdvec.signals.fitting import fit_recipe
from cdvec.signals.plan import Plan, make_plan, rhythm_inputs
from cdvec.signals.prepare import load_pair, prepare

OnPartial = Callable[[Result], None]


def run_analysis(
    recording: Recording,
    inputs: Inputs,
    *,
    engine: str = "auto",
    whole: bool = True,
    cautions: bool = True,
    progress: Progress = SILENT,
    on_partial: OnPartial | None = None,
) -> Result:
    """Analyse a recording. An ECG and breathing get two answers, on rhythm and on shape.

    `whole=False` stops the vectors at k2, which is much quicker and changes no index.
    `cautions=False` leaves out the checks, the physiology and the triangle.
    `on_partial` gets what is known early: the rhythm's answer first, and c before its test.
    """
    chosen_engine = choose_engine(engine)
    load_pair(recording, inputs, progress.part(0, 0.02, "Reading"))
    plan = make_plan(recording, inputs, progress.part(0.02, 0.05, "Finding beats"))
    # What stops the shape stops everything, so it should fail before the rhythm's work.
    fit_recipe(plan)
    for_triangle = None
    if cautions and triangle_channels(recording, plan):
        for_triangle = progress.part(0.6, 1, "Allowing for the third signal")
        progress = progress.part(0.03, 0.6)
    rhythm, no_rhythm_reason, done = None, "", 0.05
    if for_rhythm := rhythm_inputs(plan):
        done = 0.4
        try:
            rhythm_plan = make_plan(
                recording, for_rhythm, progress.part(0.05, 0.1, "Finding beats")
            )
            step = progress.part(0.1, done)
            rhythm = answer_to(
                recording, rhythm_plan, chosen_engine, whole, cautions, step, on_partial
            )
        except CdvecError as error:
            no_rhythm_reason = str(error)

    def with_rhythm(result: Result) -> Result:
        return replace(result, rhythm=rhythm, no_rhythm_reason=no_rhythm_reason)

    show = on_partial and (lambda early: on_partial(with_rhythm(early)))
    step = progress.part(done, 1)
    result = with_rhythm(answer_to(recording, plan, chosen_engine, whole, cautions, step, show))
    if not cautions:
        return result
    from cdvec.analysis.physiology import with_physiology

    result = with_physiology(result, plan, replace(progress, report=None))
    if for_triangle is None:
        return result
    return with_triangle(result, recording, plan, chosen_engine, for_triangle)


def long_run_ahead(plan: Plan) -> float | None:
    """The seconds that the exact analysis would take, if that is long."""
    rhythm = [rhythm_size(plan.usable_seconds)] if rhythm_inputs(plan) else []
    return long_run_seconds((plan.segment_count, plan.preset.segment_length), *rhythm, whole=True)


def answer_to(
    recording: Recording,
    plan: Plan,
    engine: Engine,
    whole: bool = False,
    cautions: bool = False,
    progress: Progress = SILENT,
    on_partial: OnPartial | None = None,
) -> Result:
    """Carry out one plan, which gives one answer."""
    recipe, adjustments = fit_recipe(plan)
    notes = [*notes_on_data(recording, plan), *adjustments]
    prepared = prepare(plan, progress.part(0, 0.04, "Preparing the signals"))

    def described(coupling: Coupling) -> Result:
        short = length_cautions(recipe, plan.segment_count, plan.usable_seconds, coupling.verdict)
        found = vars(replace(coupling, cautions=(*coupling.cautions, *short, *notes)))
        return Result(
            **found,
            recipe=recipe,
            names=plan.names,
            usable_seconds=plan.usable_seconds,
            excluded_seconds=plan.excluded_seconds,
            inputs_key=plan.inputs.key,
            version=cdvec.__version__,
        )

    coupling = measure(
        prepared,
        recipe,
        engine,
        whole=whole,
        strength_starts=_uncut_starts(recording, plan),
        progress=progress.part(0.04, 0.96),
        on_early=(lambda early: on_partial(described(early))) if on_partial else None,
    )
    if cautions:
        from cdvec.analysis.cautions import Evidence, cautions_for

        checking = progress.part(0.96, 1, "Checking the data")
        notes += cautions_for(Evidence(plan, prepared, recipe, engine, checking, coupling))
    return described(coupling)


def _uncut_starts(recording: Recording, plan: Plan) -> Ints | None:
    """All usable segments of a recording that was cut to a cohort's equal length."""
    if "equalised" not in plan.excluded_seconds:
        return None
    return make_plan(recording, plan.inputs.with_settings(segment_limit=None)).starts
