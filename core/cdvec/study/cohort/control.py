"""The paper's control: one person's breathing with another's heart."""

from contextlib import suppress
from dataclasses import replace

from cdvec.method.engines import choose_engine
from cdvec.method.measuring import Prepared, measure, strengths
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording
from cdvec.signals.fitting import fit_recipe
from cdvec.signals.plan import Plan, make_plan, rhythm_inputs
from cdvec.signals.prepare import prepare
from cdvec.study.cohort.pace import share_in_step
from cdvec.study.outcomes import Control

RecordingAndInputs = tuple[Recording, Inputs]


def measure_control(
    x_from: RecordingAndInputs,
    y_from: RecordingAndInputs,
    segment_limit: int | None = None,
    *,
    engine: str = "auto",
    progress: Progress = SILENT,
) -> Control:
    """Measure one person's x with the other's y, for both answers, at the shorter one's length.

    `segment_limit` cuts c and M as it does in a result, and leaves the rhythm and strengths whole.
    """
    people = x_from, y_from
    plans = [make_plan(*each, progress.part(0, 0.1).step(i, 2)) for i, each in enumerate(people)]
    cut = plans
    if segment_limit:
        cut = [
            make_plan(each, inputs.with_settings(segment_limit=segment_limit))
            for each, inputs in people
        ]
    control = _swapped(plans, cut, engine, progress.part(0.1, 0.6))
    for_x, for_y = map(rhythm_inputs, plans)
    if for_x and for_y:
        # A person without beats has no answer on rhythm, and their own result says why.
        with suppress(CdvecError):
            plans = [
                make_plan(x_from[0], for_x, progress.part(0.6, 0.65)),
                make_plan(y_from[0], for_y, progress.part(0.65, 0.7)),
            ]
            return replace(control, rhythm=_swapped(plans, plans, engine, progress.part(0.7, 1)))
    return control


def _swapped(plans: list[Plan], cut: list[Plan], engine: str, progress: Progress) -> Control:
    """Pair the segments of the first plan's x, in order, with those of the second's y.

    Laying both people's marks on one clock would leave the control shorter than what it controls.
    """
    first = prepare(plans[0], progress.part(0, 0.2))
    second = prepare(plans[1], progress.part(0.2, 0.4))

    def paired(both: list[Plan]) -> Prepared:
        count = min(plan.segment_count for plan in both)
        return Prepared(first.x, second.y, first.starts[:count], second.starts[:count])

    shorter, chosen_engine = (
        min(reversed(cut), key=lambda plan: plan.segment_count),
        choose_engine(engine),
    )
    recipe = replace(fit_recipe(shorter)[0], surrogates=0)
    found = measure(paired(cut), recipe, chosen_engine, progress=progress.part(0.4, 0.9))
    strength = {key: each.strength for key, each in found.directions.items()}
    if cut is not plans:
        whole = paired(plans).segments(recipe.segment_length, recipe.decimation)
        uncut = strengths(whole, recipe, chosen_engine, progress.part(0.9, 1))
        strength = {key: each.value for key, each in uncut.items() if each}
    in_step = None
    if recipe.y_preparation.role == "breathing":
        in_step = share_in_step(first.y, second.y, recipe.rate_hz)
    elif recipe.x_preparation.role == "breathing":
        in_step = share_in_step(first.x, second.x, recipe.rate_hz)
    return Control(
        found.segments,
        c={key: each.c for key, each in found.directions.items()},
        m={key: each.m for key, each in found.directions.items()},
        strength={key: each for key, each in strength.items() if each is not None},
        share_in_step=in_step,
        recipe=recipe,
    )
