"""The paper's control: one person's breathing with another's heart."""

from dataclasses import replace

from cdvec.method.engines import choose_engine
from cdvec.method.measuring import Prepared, measure
from cdvec.model.progress import SILENT, Progress
from cdvec.signals.fitting import fit_recipe
from cdvec.signals.plan import Plan
from cdvec.signals.prepare import prepare
from cdvec.study.model import Control


def measure_control(
    x_from: Plan, y_from: Plan, engine: str, progress: Progress = SILENT
) -> Control:
    """The indices of one plan's x with the other's y, at the shorter one's length.

    Each signal is cut into segments around its own marks, and the segments are paired in order.
    Laying both people's marks on one clock would leave the control shorter than what it controls.
    """
    shorter = min(y_from, x_from, key=lambda plan: plan.segment_count)
    count, recipe = shorter.segment_count, replace(fit_recipe(shorter)[0], surrogates=0)
    first, second = (
        prepare(x_from, progress.part(0, 0.25)),
        prepare(y_from, progress.part(0.25, 0.5)),
    )
    swapped = Prepared(first.x, second.y, first.starts[:count], second.starts[:count])
    found = measure(swapped, recipe, choose_engine(engine), progress=progress.part(0.5, 1))
    directions = found.directions
    return Control(
        count,
        c={key: each.c for key, each in directions.items()},
        m={key: each.m for key, each in directions.items()},
    )
