"""What an analysis will use, worked out from spans alone: quick enough for every brush stroke."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from cdvec.method.segments import segment_starts, segments_per_run
from cdvec.model import sentences, spans, wording
from cdvec.model.arrays import Floats, Ints
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.presets import HEART_PERIOD, RAW, WAVEFORM, Preset
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recipe import Preparation
from cdvec.model.recording import Channel, Recording
from cdvec.model.result import Exclusion, Names
from cdvec.model.roles import label_of, named_role, role_of
from cdvec.model.settings import Settings
from cdvec.signals.grid import Grid
from cdvec.signals.missing import left_out
from cdvec.signals.pair import Pair, choose_pair, settled_channels
from cdvec.signals.recognition import HEART_ROLES, as_heart, role_from_signal
from cdvec.signals.third import Third, choose_third

if TYPE_CHECKING:
    from cdvec.signals.rhythm import Rhythm


@dataclass(frozen=True, eq=False)
class Plan:
    inputs: Inputs
    pair: Pair
    preset: Preset
    """With the user's settings in place of its own."""
    grid: Grid
    """The times of the prepared samples."""
    clean_runs: Ints
    """The index spans of the grid from which segments are cut."""
    excluded_seconds: dict[Exclusion, float]
    rhythm: "Rhythm | None"
    third: Third | None = None
    """The signal to allow for."""

    @cached_property
    def segment_count(self) -> int:
        return int(
            segments_per_run(
                self.clean_runs, self.preset.segment_length, self.preset.decimation
            ).sum()
        )

    @cached_property
    def starts(self) -> Ints:
        return segment_starts(self.clean_runs, self.preset.segment_length, self.preset.decimation)

    @property
    def usable_seconds(self) -> float:
        return spans.total(self.clean_runs) / self.grid.rate_hz

    def with_settings(self, **changes: Any) -> "Plan":
        """This plan with other ranks, window or test: settings that leave its segments alone."""
        inputs = self.inputs.with_settings(**changes)
        return replace(self, inputs=inputs, preset=inputs.settings.over(self.preset))

    @property
    def preparations(self) -> tuple[Preparation, Preparation]:
        """How x and y are prepared."""
        pair = self.pair
        heart, partner = self.preset.preparations(role_of(pair.heart), role_of(pair.partner))
        return (heart, partner) if pair.heart is pair.x else (partner, heart)

    @property
    def names(self) -> Names:
        (x, x_unit), (y, y_unit) = map(self._name, (self.pair.x, self.pair.y), self.preparations)
        if x == y:
            x, y = self.pair.x.name, self.pair.y.name
        given = ""
        if third := self.third:
            ours = self._name(third.channel, third.preparation)[0]
            names = ours, label_of(third.channel), third.channel.name
            # Words such as "Breathing" would name the third signal as one of the pair.
            given = next((n for n in names if n not in (x, y, sentences.SHAPE)), names[-1])
        return Names(x, y, x_unit, y_unit, given)

    def _name(self, channel: Channel, preparation: Preparation) -> tuple[str, str]:
        if preparation.quantity == "heart_period":
            return sentences.RHYTHM, "s"
        if preparation.quantity == "systolic":
            return sentences.SYSTOLIC, channel.unit
        if preparation.role == "breathing" and (
            self.preset.uses_beats or self.pair.is_ecg_and_breathing
        ):
            return sentences.BREATHING, channel.unit
        if self.pair.is_ecg_and_breathing:
            return sentences.SHAPE, channel.unit
        return label_of(channel), channel.unit


def make_plan(recording: Recording, inputs: Inputs, progress: Progress = SILENT) -> Plan:
    """Work out what will be analysed. This loads the channels, and finds beats if it needs them."""
    settings = inputs.settings
    pair = choose_pair(recording, inputs)
    preset = settings.over(pair.preset(settings.preset))
    if preset.name != RAW.name:
        likely = Pair(_recognised(pair.x), _recognised(pair.y))
        # Any slow oscillation looks like breathing, so looks count only beside a heart.
        pair = likely if role_of(likely.heart) in HEART_ROLES else pair
    if preset.uses_beats:
        pair = Pair(*(as_heart(each) if each is pair.heart else each for each in (pair.x, pair.y)))
    channels = settled_channels(recording, inputs)
    if pair.heart.per_beat and any(c.per_beat and role_of(c) == "pressure" for c in channels):
        preset = preset.for_table_with_pressure()
    grid = _grid(pair, preset, settings)
    length, decimation = preset.segment_length, preset.decimation

    causes: dict[Exclusion, Floats] = {
        "missing": np.concatenate([left_out(pair.x, preset), left_out(pair.y, preset)]),
        "marked": inputs.marked,
    }
    rhythm = None
    if preset.uses_beats:
        from cdvec.signals.rhythm import find_rhythm

        rhythm = find_rhythm(pair.heart, inputs.marked, inputs.beat_edits, progress)
        causes["implausible"] = rhythm.unusable
    if third := choose_third(recording, inputs, pair, preset, rhythm):
        causes["missing"] = np.concatenate([causes["missing"], third.missing(grid, preset)])
        if third.rhythm is not None:
            causes["implausible"] = np.concatenate([causes["implausible"], third.rhythm.unusable])
    for channel in (pair.x, pair.y, third and third.channel):
        if rhythm is not None and channel and role_of(channel) == "pressure":
            from cdvec.signals.pressure import find_systoles

            spoilt = find_systoles(channel, rhythm, inputs.marked).unusable
            causes["implausible"] = np.concatenate([causes["implausible"], spoilt])

    left: dict[Exclusion, float] = {}
    excluded = np.empty((0, 2), dtype=np.int64)
    for cause, time_spans in causes.items():
        excluded = spans.union(np.concatenate([excluded, grid.touched_by(time_spans)]))
        left[cause] = grid.count - spans.total(excluded)
    runs = spans.complement(excluded, 0, grid.count)
    runs = runs[segments_per_run(runs, length, decimation) > 0]
    left["slivers"] = spans.total(runs)
    runs = _limited(runs, length, decimation, settings.segment_limit)
    left["equalised"] = spans.total(runs)

    lost = -np.diff([grid.count, *left.values()]) / grid.rate_hz
    seconds = {cause: float(each) for cause, each in zip(left, lost, strict=True) if each > 0}
    return Plan(inputs, pair, preset, grid, runs, seconds, rhythm, third)


def rhythm_inputs(plan: Plan) -> Inputs | None:
    """The inputs for the answer on rhythm that goes with the ECG's shape, if there is one.

    L, k1 and the like were chosen for the waveform, so the rhythm takes its own preset's.
    """
    if plan.preset.name != WAVEFORM.name or not plan.pair.is_ecg_and_breathing:
        return None
    return replace(plan.inputs, settings=plan.inputs.settings.for_preset(HEART_PERIOD.name))


def _recognised(channel: Channel) -> Channel:
    """The channel with the role that its signal suggests, if its name suggests none."""
    role = None if named_role(channel) else role_from_signal(channel)
    return channel if role == "other" else channel.settled(role)


def _grid(pair: Pair, preset: Preset, settings: Settings) -> Grid:
    first, last = max(pair.x.start_s, pair.y.start_s), min(pair.x.end_s, pair.y.end_s)
    if last <= first:
        raise CdvecError(
            f"“{pair.x.name}” and “{pair.y.name}” share no stretch of time. "
            "Check the offset between the two files."
        )
    asked = first if settings.start_s is None else settings.start_s
    start = max(asked, first)
    end = last if settings.duration_s is None else min(asked + settings.duration_s, last)
    slower = min(pair.x, pair.y, key=lambda channel: channel.rate_hz)
    if preset.rate_hz is None:
        # Start on one of the slower signal's samples, so that it needs no resampling.
        skipped = math.ceil((start - slower.start_s) * slower.rate_hz - spans.SAMPLE_TOLERANCE)
        start = slower.start_s + skipped / slower.rate_hz
    rate = (preset.rate_hz or slower.rate_hz) / settings.downsampling
    count = math.floor((end - start) * rate + spans.SAMPLE_TOLERANCE)
    if count < 1:
        raise CdvecError(
            f"The chosen stretch holds no data: the signals run from {first:g} s to {last:g} s "
            f"({wording.clock(last)}). Change the start or the duration."
        )
    return Grid(start, rate, count)


def _limited(runs: Ints, length: int, decimation: int, limit: int | None) -> Ints:
    """The runs cut off after their first `limit` segments."""
    if limit is None or segments_per_run(runs, length, decimation).sum() <= limit:
        return runs
    stop = segment_starts(runs, length, decimation)[limit - 1] + length
    return np.minimum(runs[runs[:, 0] < stop], stop)
