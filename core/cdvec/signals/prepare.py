"""From a plan to the two series that the method compares."""

import math
from typing import TYPE_CHECKING, NamedTuple

from cdvec.method.measuring import Prepared
from cdvec.model.arrays import Floats
from cdvec.model.inputs import Inputs
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recipe import Preparation, Thresholds
from cdvec.model.recording import Channel, Recording
from cdvec.signals.conditioning import bridged, filtered, resampled
from cdvec.signals.grid import Grid
from cdvec.signals.pair import Pair, choose_pair
from cdvec.signals.plan import Plan

if TYPE_CHECKING:
    from cdvec.signals.rhythm import Rhythm


def load_pair(recording: Recording, inputs: Inputs, progress: Progress = SILENT) -> Pair:
    """Choose the two channels, and read their samples."""
    pair = choose_pair(recording, inputs)
    for index, channel in enumerate((pair.x, pair.y)):
        channel.load(progress.step(index, 2))
    return pair


def prepare(plan: Plan, progress: Progress = SILENT) -> Prepared:
    """Put both series on the plan's grid. Outside its clean runs they are bridges, not data."""
    (for_x, for_y), pair, rhythm = plan.preparations, plan.pair, plan.rhythm
    x = _series(plan, pair.x, for_x, rhythm, progress.part(0, 0.45))
    y = _series(plan, pair.y, for_y, rhythm, progress.part(0.45, 0.9))
    given = None
    if third := plan.third:
        given = _series(
            plan, third.channel, third.preparation, third.rhythm, progress.part(0.9, 1)
        ).values
    has_pulse = x.has_pulse or y.has_pulse
    return Prepared(x.values, y.values, plan.starts, given=given, has_pulse=has_pulse)


class _Series(NamedTuple):
    values: Floats
    has_pulse: bool = False
    """Whether it holds a pulse that could not be removed."""


def _series(
    plan: Plan,
    channel: Channel,
    preparation: Preparation,
    rhythm: "Rhythm | None",
    progress: Progress,
) -> _Series:
    grid, marked, has_pulse = plan.grid, plan.inputs.marked, False
    if rhythm is not None and preparation.quantity == "heart_period":
        values = rhythm.periods_at(grid.times())
    elif rhythm is not None and preparation.quantity == "systolic":
        from cdvec.signals.pressure import find_systoles

        values = find_systoles(channel, rhythm, marked).at(grid.times())
    else:
        values, source = bridged(channel, marked, grid.start_s, grid.end_s)
        if rhythm is not None and preparation.role == "breathing" and channel.per_beat is None:
            from cdvec.signals.pulse_removal import RATE_HZ, without_pulse

            fine = Grid(source.start_s, RATE_HZ, math.ceil(source.duration_s * RATE_HZ))
            values, source = resampled(values, source, fine, progress.part(0, 0.6)), fine
            values, has_pulse = without_pulse(values, fine, rhythm, marked, Thresholds())
        values = resampled(values, source, grid, progress.part(0.6, 0.8))
    progress.update(0.8)
    if preparation.is_detrended:
        from scipy import signal

        values = signal.detrend(values)
    return _Series(filtered(values, grid.rate_hz, preparation.band), has_pulse)
