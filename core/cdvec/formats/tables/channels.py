"""Columns turned into channels and annotations on a true timeline."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from cdvec import wording
from cdvec.arrays import Flags, Floats, Ints
from cdvec.formats import limits
from cdvec.formats.tables.body import Column, Table, on_lines
from cdvec.formats.tables.sampling import Sampling
from cdvec.formats.timeline import Timeline
from cdvec.recording import Annotation, Channel, Recording

MAX_ANNOTATIONS = 20_000
"""A column that changes more often than this is not a list of events."""


@dataclass(frozen=True, eq=False)
class Placement:
    """Where a table's rows lie in time."""

    timeline: Timeline
    slots: Ints
    kept: Flags

    @classmethod
    def of(cls, sampling: Sampling, row_count: int) -> "Placement":
        rate = sampling.rate_hz
        limits.check_rate(rate)
        slots = np.arange(row_count) if sampling.slots is None else sampling.slots
        # Of rows that claim the same sample, the last stays.
        kept = np.r_[slots[:-1] < np.minimum.accumulate(slots[::-1])[::-1][1:], True]
        used = slots[kept]
        firsts = np.r_[0, np.flatnonzero(np.diff(used) > 1) + 1]
        counts = np.diff(np.r_[firsts, len(used)])
        return cls(Timeline.of(used[firsts] / rate, counts, rate), slots, kept)

    def seconds(self, rows: Ints) -> Floats:
        return self.slots[rows] / self.timeline.rate_hz


def recording_of(
    table: Table, signals: Sequence[Column], events: Sequence[Column], sampling: Sampling
) -> Recording:
    placement = Placement.of(sampling, len(table.lines))
    warnings = [*table.warnings, *sampling.warnings, *placement.timeline.warnings]
    if not placement.kept.all():
        repeated = on_lines(table.lines[~placement.kept])
        warnings.append(f"Rows that repeat the time of another were left out: {repeated}.")
    channels = []
    for column in signals:
        channel, missing = _channel(column, placement)
        channels.append(channel)
        warnings += missing_warning(column, missing, table.lines)
    notes = (note for column in events for note in _annotations(column, placement))
    return Recording(tuple(channels), annotations=tuple(notes), warnings=tuple(warnings))


def channel_on(timeline: Timeline, column: Column, values: Floats) -> Channel:
    """A channel whose gaps take up memory only once it is used."""
    return Channel(
        column.name,
        column.unit,
        timeline.rate_hz,
        timeline.sample_count,
        lambda _progress: timeline.fill(values),
    )


def missing_warning(column: Column, missing: int, lines: Ints) -> list[str]:
    if not missing:
        return []
    warning = (
        f"In {column.label}, {wording.counted(missing, 'sample has', 'samples have')} no value "
        f"and {'is' if missing == 1 else 'are'} treated as missing."
    )
    if column.texts:
        where = on_lines(lines[column.text_rows])
        warning += f" Text stands in place of a number on {where}."
    return [warning]


def _channel(column: Column, placement: Placement) -> tuple[Channel, int]:
    """The column's channel, and how many of its own cells lack a value."""
    values = column.values if placement.kept.all() else column.values[placement.kept]
    channel = channel_on(placement.timeline, column, values)
    filled = np.isfinite(values)
    present = int(np.count_nonzero(filled))
    if present < 10 or present > 0.51 * len(values):
        return channel, len(values) - present
    # A slower signal fills every second, or tenth, row and leaves the others empty.
    slots = placement.slots[placement.kept]
    stride = int(np.gcd.reduce(np.diff(slots[filled])))
    phase = int(slots[filled.argmax()]) % stride
    due = int(np.count_nonzero(slots % stride == phase))
    if stride == 1 or 2 * present < due:
        return channel, len(values) - present
    slower = replace(
        channel,
        rate_hz=channel.rate_hz / stride,
        sample_count=len(range(phase, channel.sample_count, stride)),
        start_s=phase / channel.rate_hz,
        loader=lambda progress: channel.loader(progress)[phase::stride],
    )
    return slower, due - present


def _annotations(column: Column, placement: Placement) -> list[Annotation]:
    """A text that fills a run of rows is one period; alone in its row it is an instant."""
    rows, texts = column.text_rows, np.array(column.texts, object)
    if not column.has_stamps and column.filled.any():
        coded = np.flatnonzero(np.nan_to_num(column.values))
        if len(coded) > MAX_ANNOTATIONS:
            coded = coded[:0]
        codes = np.array([f"{column.name} {code:g}" for code in column.values[coded]], object)
        order = np.argsort(np.r_[rows, coded])
        rows, texts = np.r_[rows, coded][order], np.r_[texts, codes][order]
    if len(rows) == 0:
        return []
    firsts = np.flatnonzero(np.r_[True, (np.diff(rows) > 1) | (texts[1:] != texts[:-1])])
    if len(firsts) > MAX_ANNOTATIONS:
        return []
    lasts = np.r_[firsts[1:], len(rows)] - 1
    starts = placement.seconds(rows[firsts])
    ends = placement.seconds(rows[lasts]) + (lasts > firsts) / placement.timeline.rate_hz
    return [
        Annotation(start, end - start, text)
        for start, end, text in zip(starts.tolist(), ends.tolist(), texts[firsts], strict=True)
    ]
