"""The paper's control: one person's breathing with another's heart."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from cdvec.method.engines import choose_engine
from cdvec.method.measuring import Prepared, measure
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recipe import Recipe
from cdvec.model.recording import Recording
from cdvec.model.result import Coupling
from cdvec.signals.fitting import fit_recipe
from cdvec.signals.plan import Plan, make_plan, rhythm_inputs
from cdvec.signals.prepare import prepare
from cdvec.study.outcomes import Control

Person = tuple[Recording, Inputs]


def measure_control(
    x_from: Person,
    y_from: Person,
    segment_limit: int | None = None,
    *,
    engine: str = "auto",
    progress: Progress = SILENT,
) -> Control:
    """Measure one person's x with the other's y, for both answers, at the shorter one's length.

    `segment_limit` cuts c and M as it does in a result, and leaves the rhythm and strengths whole.
    """
    people = x_from, y_from
    plans = [make_plan(*each, progress.part(0, 0.1)) for each in people]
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
            finding = progress.part(0.6, 0.7)
            plans = [make_plan(x_from[0], for_x, finding), make_plan(y_from[0], for_y, finding)]
            return replace(control, rhythm=_swapped(plans, plans, engine, progress.part(0.7, 1)))
    return control


def _swapped(plans: list[Plan], cut: list[Plan], engine: str, progress: Progress) -> Control:
    """Pair the segments of the first plan's x, in order, with those of the second's y.

    Laying both people's marks on one clock would leave the control shorter than what it controls.
    """
    first, second = (prepare(plan, progress.part(0, 0.4)) for plan in plans)

    def measured(both: list[Plan], step: Progress) -> tuple[Coupling, Recipe]:
        shorter = min(reversed(both), key=lambda plan: plan.segment_count)
        count, recipe = shorter.segment_count, replace(fit_recipe(shorter)[0], surrogates=0)
        swapped = Prepared(first.x, second.y, first.starts[:count], second.starts[:count])
        return measure(swapped, recipe, choose_engine(engine), progress=step), recipe

    whole, recipe = found, _ = measured(plans, progress.part(0.4, 0.7))
    if min(plan.segment_count for plan in cut) < whole.segments:
        found, recipe = measured(cut, progress.part(0.7, 1))
    return Control(
        found.segments,
        c={key: each.c for key, each in found.directions.items()},
        m={key: each.m for key, each in found.directions.items()},
        strength={
            key: each.strength
            for key, each in whole.directions.items()
            if each.strength is not None
        },
        breathing_likeness=_breathing_likeness(first, second, recipe),
        recipe=recipe,
    )


def _breathing_likeness(first: Prepared, second: Prepared, recipe: Recipe) -> float | None:
    """Find the highest correlation, at any lag, between two people's breathing."""
    from scipy import signal, stats

    roles = [recipe.x_preparation.role, recipe.y_preparation.role]
    if "breathing" not in roles:
        return None
    count = min(len(first.starts), len(second.starts))
    # Ranks keep a sigh or a movement from outweighing the ordinary breaths.
    one, other = (
        stats.zscore(
            stats.rankdata((each.x, each.y)[roles.index("breathing")][each.starts[:count]])
        )
        for each in (first, second)
    )
    return float(np.abs(signal.correlate(one, other, method="fft")).max() / count)
