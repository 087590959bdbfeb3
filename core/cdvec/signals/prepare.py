"""From a plan to the two series that the method compares."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

from cdvec.method.engines.base import Segments
from cdvec.method.segments import cut_segments
from cdvec.model.arrays import Floats
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Channel, Recording
from cdvec.signals.conditioning import bridged, filtered, resampled
from cdvec.signals.pair import Pair, choose_pair
from cdvec.signals.plan import Plan


@dataclass(frozen=True, eq=False)
class PreparedPair:
    """Both series on the plan's grid. Outside its clean runs they are bridges, not data."""

    plan: Plan
    x: Floats
    y: Floats

    def segments(self) -> Segments:
        return cut_segments(self.x, self.y, self.plan.starts, self.plan.segment_length)


def load_pair(
    recording: Recording, x: str | None, y: str | None, progress: Progress = SILENT
) -> Pair:
    """The chosen channels, with their samples read."""
    pair = choose_pair(recording, x, y)
    for index, channel in enumerate((pair.x, pair.y)):
        channel.load(progress.step(index, 2))
    return pair


def prepare(plan: Plan, progress: Progress = SILENT) -> PreparedPair:
    with ThreadPoolExecutor(1) as beside:
        y = beside.submit(_prepared, plan, plan.pair.y, replace(progress, report=None))
        return PreparedPair(plan, _prepared(plan, plan.pair.x, progress), y.result())


def _prepared(plan: Plan, channel: Channel, progress: Progress) -> Floats:
    grid, is_heart = plan.grid, channel is plan.pair.heart
    if is_heart and plan.rhythm is not None:
        values = plan.rhythm.periods_at(grid.times())
    else:
        values, source = bridged(channel, plan.inputs.marked, grid.start_s, grid.end_s)
        values = resampled(values, source, grid, progress.part(0, 0.8))
    progress.update(0.8)
    band = plan.preset.heart_band if is_heart else plan.preset.breathing_band
    return filtered(values, grid.rate_hz, band)
