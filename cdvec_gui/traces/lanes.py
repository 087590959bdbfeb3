"""The signals on show, raw or prepared, made ready for drawing in the background."""

from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QObject, Signal

from cdvec.model import spans
from cdvec.model.errors import CdvecError
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel, Recording
from cdvec.model.roles import role_of
from cdvec.signals.grid import Grid
from cdvec.signals.plan import Plan
from cdvec.signals.prepare import prepare
from cdvec_gui.traces.envelope import Envelope
from cdvec_gui.traces.intervals import Intervals
from cdvec_gui.traces.stretches import Cover
from cdvec_gui.workspace import Workspace

RAW_JOB, PREPARED_JOB = "raw traces", "prepared traces"
BODY_CYCLE_S = 2.0
"""Holds at least one heartbeat."""
OPENING_CYCLES = 30


@dataclass(frozen=True, eq=False)
class Lane:
    title: str
    channel: Channel
    series: Envelope | Intervals
    missing: Cover
    cycle_s: float

    @property
    def key(self) -> tuple[Channel, str]:
        """The same for as long as the lane shows the same kind of thing."""
        return self.channel, self.title


class Lanes(QObject):
    changed = Signal()
    opened = Signal()
    """The lanes are of another recording, or of another pair of its channels."""

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._signals, self._tasks = workspace.signals, workspace.tasks
        self.raw: tuple[Lane, ...] = ()
        self.prepared: tuple[Lane, ...] = ()
        self.wants_prepared = False
        self.plan: Plan | None = None
        """The latest plan for these channels: it stays while the next is being worked out."""
        self.problem: CdvecError | None = None
        self._intervals: Intervals | None = None
        self._channels: tuple[Channel, ...] = ()
        self._signals.changed.connect(self._follow)

    @property
    def shown(self) -> tuple[Lane, ...]:
        if (intervals := self.interval_lane) is None:
            return self.prepared or self.raw
        below = 1 + [lane.channel for lane in self.raw].index(intervals.channel)
        return (*self.raw[:below], intervals, *self.raw[below:])

    @property
    def intervals(self) -> Intervals | None:
        """The beats, while they are on show: they belong to the raw ECG."""
        return self._intervals if self.raw and not self.prepared else None

    @property
    def heart(self) -> Lane | None:
        """The lane on which beats are drawn."""
        ecg = self.plan.pair.heart if self.plan and self.intervals else None
        return next((lane for lane in self.raw if lane.channel is ecg), None)

    @property
    def interval_lane(self) -> Lane | None:
        if self.heart is None or self.intervals is None:
            return None
        return replace(self.heart, title="Heart period (s)", series=self.intervals)

    @property
    def opening_width_s(self) -> float:
        return OPENING_CYCLES * max(lane.cycle_s for lane in self.raw)

    def show_prepared(self, wanted: bool) -> None:
        self.wants_prepared = wanted
        self._prepare()
        self.changed.emit()

    def _follow(self) -> None:
        signals = self._signals
        channels = (signals.pair.x, signals.pair.y) if signals.pair else _only(signals.recording)
        if channels != self._channels:
            self._channels, self.raw, self.prepared = channels, (), ()
            self.plan = self.problem = self._intervals = None
            self._tasks.cancel(RAW_JOB, PREPARED_JOB)
            if channels:
                self._tasks.run(
                    RAW_JOB,
                    lambda job: _raw_lanes(channels, job.progress),
                    self._take_raw,
                    on_error=self._fail,
                )
        if signals.plan is not self.plan and (signals.plan or signals.problem):
            self.plan = signals.plan
            rhythm = self.plan.rhythm if self.plan else None
            self._intervals = Intervals(rhythm) if rhythm else None
            self._prepare()
        self.changed.emit()

    def _take_raw(self, lanes: tuple[Lane, ...]) -> None:
        self.raw = lanes
        self._prepare()
        self.opened.emit()
        self.changed.emit()

    def _fail(self, error: CdvecError) -> None:
        self.problem = error
        self.changed.emit()

    def _prepare(self) -> None:
        plan, raw = self.plan, self.raw
        if self.wants_prepared and plan is not None and raw:
            self._tasks.run(
                PREPARED_JOB,
                lambda job: _prepared_lanes(plan, raw, job.progress),
                self._take_prepared,
                on_error=self._give_up_preparing,
            )
        else:
            self._tasks.cancel(PREPARED_JOB)
            self.prepared = ()

    def _take_prepared(self, lanes: tuple[Lane, ...]) -> None:
        self.prepared = lanes
        self.changed.emit()

    def _give_up_preparing(self, error: CdvecError) -> None:
        self.show_prepared(False)
        self._tasks.failed.emit(str(error))


def _only(recording: Recording | None) -> tuple[Channel, ...]:
    return recording.channels if recording and len(recording.channels) == 1 else ()


def _title(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def _raw_lanes(channels: tuple[Channel, ...], progress: Progress) -> tuple[Lane, ...]:
    is_body = any(role_of(channel) != "other" for channel in channels)
    lanes = []
    for channel in channels:
        values = channel.load(progress)
        envelope = Envelope(values, Grid(channel.start_s, channel.rate_hz, len(values)), progress)
        cycle_s = BODY_CYCLE_S if is_body else envelope.cycle_s()
        title = _title(channel.name, channel.unit)
        lanes.append(Lane(title, channel, envelope, Cover(channel.missing_spans), cycle_s))
    return tuple(lanes)


def _prepared_lanes(plan: Plan, raw: tuple[Lane, ...], progress: Progress) -> tuple[Lane, ...]:
    """What the analysis sees: nothing is drawn where it takes no segments."""
    prepared, names = prepare(plan, progress), plan.names
    is_used = spans.to_flags(plan.clean_runs, plan.grid.count)
    series = (prepared.x, names.x_unit), (prepared.y, names.y_unit)
    lanes = []
    for lane, (values, unit) in zip(raw, series, strict=True):
        is_rhythm = plan.rhythm is not None and lane.channel.name == plan.pair.heart.name
        name = "Heart period" if is_rhythm else lane.channel.name
        envelope = Envelope(np.where(is_used, values, np.nan), plan.grid, progress)
        lanes.append(replace(lane, title=_title(f"{name}, prepared", unit), series=envelope))
    return tuple(lanes)
