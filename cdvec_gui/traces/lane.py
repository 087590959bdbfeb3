"""One signal made ready for drawing, raw or as the analysis sees it."""

from dataclasses import dataclass, replace

import numpy as np

from cdvec.front import Grid, Plan, prepare
from cdvec.model import spans
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel
from cdvec.model.roles import label_of
from cdvec_gui.traces.envelope import Envelope
from cdvec_gui.traces.intervals import Intervals
from cdvec_gui.traces.stretches import Cover

PREPARED_QUANTITIES = {"heart_period": "Heart period", "systolic": "Systolic pressure"}


@dataclass(frozen=True, eq=False)
class Lane:
    title: str
    channel: Channel
    series: Envelope | Intervals
    missing: Cover
    cycle_s: float
    """Roughly how long one of the signal's oscillations lasts."""

    @property
    def key(self) -> tuple[Channel, str]:
        """The same for as long as the lane shows the same kind of thing."""
        return self.channel, self.title


def lane_title(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def raw_lane(channel: Channel, progress: Progress) -> Lane:
    """Read a channel as it was recorded. Call this off the window's thread."""
    values = channel.load(progress)
    envelope = Envelope(values, Grid(channel.start_s, channel.rate_hz, len(values)), progress)
    title = lane_title(channel.name, channel.unit)
    return Lane(title, channel, envelope, Cover(channel.missing_spans), envelope.cycle_s())


def prepared_lanes(plan: Plan, raw: tuple[Lane, ...], progress: Progress) -> tuple[Lane, ...]:
    """The lanes, with the plan's two as the analysis sees them: blank where it takes nothing."""
    prepared, names = prepare(plan, progress), plan.names
    is_used = spans.to_flags(plan.clean_runs, plan.grid.count)
    signals = (plan.pair.x, prepared.x, names.x_unit), (plan.pair.y, prepared.y, names.y_unit)
    lanes = {lane.channel.name: lane for lane in raw}
    for (channel, values, unit), preparation in zip(signals, plan.preparations, strict=True):
        name = PREPARED_QUANTITIES.get(preparation.quantity, label_of(channel))
        envelope = Envelope(np.where(is_used, values, np.nan), plan.grid, progress)
        title = lane_title(f"{name}, prepared", unit)
        lanes[channel.name] = replace(lanes[channel.name], title=title, series=envelope)
    return tuple(lanes.values())
