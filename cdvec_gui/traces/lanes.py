"""Which signals the traces show: the analysed pair, the heart period, and any that are ticked."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from cdvec.front import Plan
from cdvec.model.errors import CdvecError
from cdvec.model.recording import Channel, Recording
from cdvec.model.roles import role_of
from cdvec_gui.roles import BEATING_ROLES
from cdvec_gui.traces.intervals import Intervals
from cdvec_gui.traces.landmarks import Landmarks
from cdvec_gui.traces.lane import Lane, lane_title, prepared_lanes, raw_lane
from cdvec_gui.workspace import Workspace

RAW_JOB, PREPARED_JOB = "raw traces", "prepared traces"
BODY_CYCLE_S = 2.0
"""Long enough to hold a heartbeat."""
OPENING_CYCLES = 30


class Lanes(QObject):
    changed = Signal()
    opened = Signal()
    """The lanes are of another recording, or of another pair of its channels."""

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._signals, self._tasks = workspace.signals, workspace.tasks
        self.raw: tuple[Lane, ...] = ()
        self.prepared: tuple[Lane, ...] = ()
        self.landmarks = Landmarks(workspace, self)
        self.wants_prepared, self.wants_landmarks = False, True
        self.plan: Plan | None = None
        """The latest plan for these channels: it stays while the next is being worked out."""
        self.problem: CdvecError | None = None
        self._recording: Recording | None = None
        self._main: tuple[Channel, ...] = ()
        self._wanted: tuple[Channel, ...] = ()
        self._read: dict[str, Lane] = {}
        self._is_newly_opened = self._is_interval_list = False
        self._signals.changed.connect(self._follow)
        self._signals.shown_changed.connect(self._follow)
        self.landmarks.changed.connect(self.changed)

    @property
    def shown(self) -> tuple[Lane, ...]:
        if (periods := self.interval_lane) is None:
            return self.prepared or self.raw
        place = [lane.channel for lane in self.raw].index(periods.channel)
        # A list of intervals is its own heart period, so it needs no second lane.
        above = self.raw[: place + (not self._is_interval_list)]
        return (*above, periods, *self.raw[place + 1 :])

    @property
    def intervals(self) -> Intervals | None:
        """The beats, while they are on show."""
        return self.landmarks.intervals if self._raw_lane(self.landmarks.heart) else None

    @property
    def heart(self) -> Lane | None:
        """The lane on which beats are drawn and corrected."""
        lane = self._raw_lane(self.landmarks.heart)
        return self.interval_lane if self._is_interval_list else lane

    @property
    def breathing(self) -> Lane | None:
        """The lane on which breaths are drawn."""
        return self._raw_lane(self.landmarks.breathing)

    @property
    def interval_lane(self) -> Lane | None:
        lane = self._raw_lane(self.landmarks.heart)
        return lane and replace(lane, title="Heart period (s)", series=self.landmarks.intervals)

    @property
    def opening_width_s(self) -> float:
        return OPENING_CYCLES * max(lane.cycle_s for lane in self.raw[: len(self._main) or None])

    def show_prepared(self, wanted: bool) -> None:
        self.wants_prepared = wanted
        self._prepare()
        self.changed.emit()

    def show_landmarks(self, wanted: bool) -> None:
        self.wants_landmarks = wanted
        self._follow()

    def _raw_lane(self, channel: Channel | None) -> Lane | None:
        if channel is None or self.prepared:
            return None
        return next((lane for lane in self.raw if lane.channel.name == channel.name), None)

    def _follow(self) -> None:
        signals = self._signals
        if signals.recording is not self._recording:
            self._tasks.cancel(RAW_JOB, PREPARED_JOB)
            self._recording, self._read = signals.recording, {}
            self._main = self._wanted = self.raw = self.prepared = ()
            self.plan = self.problem = None
        if (main := signals.main_channels) and main != self._main:
            self._is_newly_opened |= _names(main) != _names(self._main)
            self._main, self.prepared, self.plan = main, (), None
        if main and (wanted := (*main, *signals.other_shown_channels)) != self._wanted:
            self._wanted = wanted
            self._read_wanted()
        if signals.plan is not self.plan and (signals.plan or signals.problem):
            self.plan = signals.plan
            self._prepare()
        self._find_landmarks()
        self.changed.emit()

    def _find_landmarks(self) -> None:
        pair = self.plan.pair if self.plan else self._signals.pair
        channels = (pair.heart, pair.partner) if pair else self._main
        channels = channels if self.wants_landmarks else ()
        heart = next((each for each in channels if role_of(each) in BEATING_ROLES), None)
        breathing = next((each for each in channels if role_of(each) == "breathing"), None)
        self._is_interval_list = heart is not None and role_of(heart) == "intervals"
        self.landmarks.follow(heart, breathing)

    def _read_wanted(self) -> None:
        unread = [channel for channel in self._wanted if channel.name not in self._read]
        self._tasks.run(
            RAW_JOB,
            lambda job: [raw_lane(channel, job.progress) for channel in unread],
            self._take_raw,
            on_error=self._fail,
        )

    def _take_raw(self, lanes: list[Lane]) -> None:
        self._read |= {lane.channel.name: lane for lane in lanes}
        is_body = any(role_of(channel) != "other" for channel in self._main)
        self.raw = tuple(
            replace(
                lane := self._read[channel.name],
                channel=channel,
                title=lane_title(self._signals.titles[channel.name], channel.unit),
                cycle_s=BODY_CYCLE_S if is_body else lane.cycle_s,
            )
            for channel in self._wanted
        )
        self._prepare()
        if self._is_newly_opened:
            self._is_newly_opened = False
            self.opened.emit()
        self.changed.emit()

    def _fail(self, error: CdvecError) -> None:
        self.problem = error
        if self.raw:
            self._tasks.failed.emit(str(error))
        self.changed.emit()

    def _prepare(self) -> None:
        plan, raw = self.plan, self.raw
        is_read = _names(self._main) == _names(tuple(lane.channel for lane in raw[:2]))
        if self.wants_prepared and plan is not None and is_read:
            self._tasks.run(
                PREPARED_JOB,
                lambda job: prepared_lanes(plan, raw, job.progress),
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


def _names(channels: tuple[Channel, ...]) -> list[str]:
    return [channel.name for channel in channels]
