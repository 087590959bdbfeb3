"""From a plan to the two series that the method compares."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from cdvec.method.measuring import Prepared
from cdvec.model.arrays import Floats
from cdvec.model.inputs import Inputs
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recipe import Preparation
from cdvec.model.recording import Channel, Recording
from cdvec.signals.conditioning import bridged, filtered, resampled
from cdvec.signals.pair import Pair, choose_pair
from cdvec.signals.plan import Plan


def load_pair(recording: Recording, inputs: Inputs, progress: Progress = SILENT) -> Pair:
    """Choose the two channels, and read their samples."""
    pair = choose_pair(recording, inputs)
    for index, channel in enumerate((pair.x, pair.y)):
        channel.load(progress.step(index, 2))
    return pair


def prepare(plan: Plan, progress: Progress = SILENT) -> Prepared:
    """Put both series on the plan's grid. Outside its clean runs they are bridges, not data."""
    (for_x, for_y), pair = plan.preparations, plan.pair
    with ThreadPoolExecutor(1) as beside:
        y = beside.submit(_series, plan, pair.y, for_y, replace(progress, report=None))
        return Prepared(_series(plan, pair.x, for_x, progress), y.result(), plan.starts)


def _series(plan: Plan, channel: Channel, preparation: Preparation, progress: Progress) -> Floats:
    grid = plan.grid
    if preparation.quantity == "heart_period" and plan.rhythm is not None:
        values = plan.rhythm.periods_at(grid.times())
    else:
        values, source = bridged(channel, plan.inputs.marked, grid.start_s, grid.end_s)
        values = resampled(values, source, grid, progress.part(0, 0.8))
    progress.update(0.8)
    return filtered(values, grid.rate_hz, preparation.band)
