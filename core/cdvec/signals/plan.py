"""What an analysis will use, worked out from spans alone: quick enough for every brush stroke."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from cdvec.method.segments import segment_starts, segments_per_run
from cdvec.model import spans, wording
from cdvec.model.arrays import Floats, Ints
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs, Settings
from cdvec.model.presets import Preset
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Channel, Recording
from cdvec.model.result import Names
from cdvec.model.roles import role_of
from cdvec.signals.grid import Grid
from cdvec.signals.pair import Pair, choose_pair

if TYPE_CHECKING:
    from cdvec.signals.rhythm import Rhythm

MISSING = "Missing data"
MARKED = "Marked"
IMPLAUSIBLE = "No plausible heart period"
SLIVERS = "Too short for a segment"
EQUALISED = "Beyond the equal length"


@dataclass(frozen=True, eq=False)
class Plan:
    inputs: Inputs
    pair: Pair
    preset: Preset
    grid: Grid
    """The times of the prepared samples."""
    segment_length: int
    decimation: int
    clean_runs: Ints
    """The index spans of the grid from which segments are cut."""
    excluded_seconds: dict[str, float]
    rhythm: "Rhythm | None"

    @cached_property
    def segment_count(self) -> int:
        return int(segments_per_run(self.clean_runs, self.segment_length, self.decimation).sum())

    @cached_property
    def starts(self) -> Ints:
        return segment_starts(self.clean_runs, self.segment_length, self.decimation)

    @property
    def usable_seconds(self) -> float:
        return spans.total(self.clean_runs) / self.grid.rate_hz

    @property
    def names(self) -> Names:
        pair = self.pair

        def name(channel: Channel) -> str:
            if not pair.is_cardiorespiratory:
                return channel.name
            return "Heart" if role_of(channel) == "ecg" else "Breathing"

        def unit(channel: Channel) -> str:
            return "s" if self.preset.uses_beats and channel is pair.heart else channel.unit

        return Names(name(pair.x), name(pair.y), unit(pair.x), unit(pair.y))


def make_plan(recording: Recording, inputs: Inputs, progress: Progress = SILENT) -> Plan:
    """Loads the two channels if need be and, for a preset that uses beats, finds those."""
    settings = inputs.settings
    pair = choose_pair(recording, inputs.x, inputs.y)
    preset = pair.preset(settings.preset)
    grid = _grid(pair, preset, settings)
    length = settings.segment_length or preset.segment_length
    decimation = settings.decimation or preset.decimation

    causes: dict[str, Floats] = {
        MISSING: np.concatenate([pair.x.missing_spans, pair.y.missing_spans]),
        MARKED: inputs.marked,
    }
    rhythm = None
    if preset.uses_beats:
        from cdvec.signals.rhythm import find_rhythm

        rhythm = find_rhythm(pair.heart, inputs.marked, inputs.beat_edits, progress)
        causes[IMPLAUSIBLE] = rhythm.unusable

    left = {}
    excluded = np.empty((0, 2), dtype=np.int64)
    for cause, time_spans in causes.items():
        excluded = spans.union(np.concatenate([excluded, grid.touched_by(time_spans)]))
        left[cause] = grid.count - spans.total(excluded)
    runs = spans.complement(excluded, 0, grid.count)
    runs = runs[segments_per_run(runs, length, decimation) > 0]
    left[SLIVERS] = spans.total(runs)
    runs = _limited(runs, length, decimation, settings.segment_limit)
    left[EQUALISED] = spans.total(runs)

    lost = -np.diff([grid.count, *left.values()]) / grid.rate_hz
    seconds = {cause: float(each) for cause, each in zip(left, lost, strict=True) if each > 0}
    return Plan(inputs, pair, preset, grid, length, decimation, runs, seconds, rhythm)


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
        # Unprepared signals keep their own samples.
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
