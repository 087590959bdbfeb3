"""The paper's control: one person's breathing with another's heart."""

import numpy as np

from cdvec.method.coupling import measure, require_partners
from cdvec.method.engines import choose_engine
from cdvec.method.engines.base import Segments
from cdvec.method.segments import fewest_partners
from cdvec.model.progress import SILENT, Progress
from cdvec.signals.parameters import fit_settings, theiler_samples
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
    count, settings = shorter.segment_count, fit_settings(shorter)[0]
    first = prepare(x_from, progress.part(0, 0.25)).segments()
    second = prepare(y_from, progress.part(0.25, 0.5)).segments()
    # With the gaps closed, the Theiler window covers the time neighbours in both recordings.
    starts = np.arange(count) * settings.decimation
    theiler = theiler_samples(settings)
    require_partners(len(starts), fewest_partners(starts, theiler), settings.k2)
    directions = measure(
        Segments(first.x[:count], second.y[:count], starts, first.x_scale, second.y_scale),
        choose_engine(engine),
        k1=settings.k1,
        k2=settings.k2,
        theiler=theiler,
        whole=False,
        progress=progress.part(0.5, 1),
    ).directions
    return Control(
        count,
        c={key: each.c for key, each in directions.items()},
        m={key: each.m for key, each in directions.items()},
    )
