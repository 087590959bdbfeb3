"""From a recording, marks and settings to a result: what every front end runs."""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

import cdvec
from cdvec.analysis.notes import notes_on_data
from cdvec.analysis.power import length_cautions
from cdvec.analysis.triangle import triangle_channels, with_triangle
from cdvec.method.cost import long_run_seconds
from cdvec.method.engines import choose_engine, warm_up
from cdvec.method.engines.base import Engine
from cdvec.method.measuring import measure, with_whole_vectors
from cdvec.model.arrays import Ints
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.presets import HEART_PERIOD
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording
from cdvec.model.result import Coupling, Result
from cdvec.signals.fitting import fit_recipe
from cdvec.signals.plan import Plan, make_plan, rhythm_inputs
from cdvec.signals.prepare import load_pair, prepare

if TYPE_CHECKING:
    from cdvec.analysis.cautions import CheckedStretch

OnPartial = Callable[[Result], None]
# Up to this many segments, whole vectors come too soon to be worth showing the verdict before.
SEGMENTS_WITHOUT_A_WAIT = 5500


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
    `on_partial` gets what is known early: the rhythm's answer first, c before its test, and the
    verdict before long vectors.
    """
    chosen_engine = choose_engine(engine)
    load_pair(recording, inputs, progress.part(0, 0.02, "Reading"))
    plan = make_plan(recording, inputs, progress.part(0.02, 0.05, "Finding beats"))
    # What stops the shape stops everything, so it should fail before the rhythm's work.
    fit_recipe(plan)
    for_triangle, stretch = None, None
    if cautions:
        from cdvec.analysis.cautions import CheckedStretch

        stretch = CheckedStretch(plan, replace(progress, report=None))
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
                recording, rhythm_plan, chosen_engine, whole, stretch, step, on_partial
            )
        except CdvecError as error:
            no_rhythm_reason = str(error)

    def with_rhythm(result: Result) -> Result:
        return replace(result, rhythm=rhythm, no_rhythm_reason=no_rhythm_reason)

    def show(early: Result) -> None:
        # The triangle can still qualify a verdict.
        if on_partial and not (for_triangle and early.is_finished):
            on_partial(with_rhythm(early))

    step = progress.part(done, 1)
    shape = answer_to(recording, plan, chosen_engine, whole, stretch, step, on_partial and show)
    result = with_rhythm(shape)
    if not cautions:
        return result
    from cdvec.analysis.physiology import with_physiology

    result = with_physiology(result, plan, replace(progress, report=None))
    if for_triangle is None:
        return result
    return with_triangle(result, recording, plan, chosen_engine, for_triangle)


def prepare_to_analyse(progress: Progress = SILENT) -> None:
    """Load the libraries and kernels that the first analysis would otherwise wait for."""
    import_module("cdvec.analysis.cautions")
    progress.update(0.5)
    warm_up()
    import_module("cdvec.analysis.physiology")


def long_run_ahead(recording: Recording, plan: Plan) -> float | None:
    """The seconds that the exact analysis would take, if that is long."""
    rhythm = rhythm_size(plan.usable_seconds)
    answers = [(plan.segment_count, plan.preset.segment_length)]
    answers += [rhythm] if rhythm_inputs(plan) else []
    sides = [rhythm] * len(triangle_channels(recording, plan))
    return long_run_seconds(whole=answers, to_k2=sides)


def rhythm_size(usable_seconds: float) -> tuple[int, int]:
    """The number and length of the heart period's segments, before any beat has been found."""
    return int(usable_seconds * (HEART_PERIOD.rate_hz or 0)), HEART_PERIOD.segment_length


def answer_to(
    recording: Recording,
    plan: Plan,
    engine: Engine,
    whole: bool = False,
    stretch: "CheckedStretch | None" = None,
    progress: Progress = SILENT,
    on_partial: OnPartial | None = None,
) -> Result:
    """Carry out one plan, which gives one answer. Given its `stretch`, check the data too."""
    recipe, adjustments = fit_recipe(plan)
    notes = [*notes_on_data(recording, plan), *adjustments]
    prepared = prepare(plan, progress.part(0, 0.02, "Preparing the signals"))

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

    is_long = plan.segment_count > SEGMENTS_WITHOUT_A_WAIT and not recipe.quick
    for_vectors = None
    if on_partial and whole and is_long:
        progress, for_vectors = (
            progress.part(0, 0.5),
            progress.part(0.5, 1, "Completing the vectors"),
        )
    coupling = measure(
        prepared,
        recipe,
        engine,
        whole=whole and not for_vectors,
        strength_starts=_uncut_starts(recording, plan),
        progress=progress.part(0.04, 0.96),
        on_early=(lambda early: on_partial(described(early))) if on_partial else None,
    )
    if stretch:
        from cdvec.analysis.cautions import Evidence, cautions_for

        checking = progress.part(0.96, 1, "Checking the data")
        notes += cautions_for(Evidence(plan, prepared, recipe, engine, stretch, checking, coupling))
    if on_partial:
        on_partial(described(coupling))
    if for_vectors:
        coupling = with_whole_vectors(coupling, prepared, recipe, engine, for_vectors)
    return described(coupling)


def _uncut_starts(recording: Recording, plan: Plan) -> Ints | None:
    """All usable segments of a recording that was cut to a cohort's equal length."""
    if "equalised" not in plan.excluded_seconds:
        return None
    return make_plan(recording, plan.inputs.with_settings(segment_limit=None)).starts
