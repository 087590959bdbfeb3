"""Columns turned into channels and annotations on a true timeline."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cdvec.io.formats import limits
from cdvec.io.formats.tables.body import TextColumn, TextTable, on_lines
from cdvec.io.formats.tables.sampling import Sampling
from cdvec.io.formats.timeline import Timeline
from cdvec.model.arrays import Flags, Floats, Ints
from cdvec.model.recording import Annotation, Channel, Recording

MAX_ANNOTATIONS = 20_000
"""A column that changes more often than this is not a list of events."""


@dataclass(frozen=True, eq=False)
class RowPlacement:
    """Where a table's rows lie in time."""

    timeline: Timeline
    slots: Ints
    kept: Flags

    @classmethod
    def of(cls, sampling: Sampling, row_count: int) -> "RowPlacement":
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
    table: TextTable,
    signals: Sequence[TextColumn],
    events: Sequence[TextColumn],
    sampling: Sampling,
) -> Recording:
    placement = RowPlacement.of(sampling, len(table.lines))
    warnings = [*table.warnings, *sampling.warnings, *placement.timeline.warnings]
    if not placement.kept.all():
        repeated = on_lines(table.lines[~placement.kept])
        warnings.append(f"Rows that repeat the time of another were left out: {repeated}.")
    for column in signals:
        if column.texts:
            warnings.append(
                f"In {column.label}, text in place of a number is treated as missing: "
                f"{on_lines(table.lines[column.text_rows])}."
            )
    channels = [_channel(column, placement) for column in signals]
    notes = (note for column in events for note in _annotations(column, placement))
    return Recording(tuple(channels), annotations=tuple(notes), warnings=tuple(warnings))


def _channel(column: TextColumn, placement: RowPlacement) -> Channel:
    """Make a channel of a column. Its gaps take up memory only once it is loaded."""
    timeline, kept = placement.timeline, placement.kept
    values = column.values if kept.all() else column.values[kept]
    phase, stride = _own_rows(np.isfinite(values), placement)
    return Channel(
        column.name,
        column.unit,
        timeline.rate_hz / stride,
        len(range(phase, timeline.sample_count, stride)),
        lambda _progress: timeline.fill(values)[phase::stride],
        start_s=phase / timeline.rate_hz,
    )


def _own_rows(filled: Flags, placement: RowPlacement) -> tuple[int, int]:
    """The first row and the step of a slower signal that fills only every nth row."""
    present = np.count_nonzero(filled)
    if not 10 <= present <= 0.51 * len(filled):
        return 0, 1
    slots = placement.slots[placement.kept][filled]
    steps = np.diff(slots)
    stride = int(np.gcd.reduce(steps))
    return (int(slots[0]) % stride, stride) if np.median(steps) == stride else (0, 1)


def _annotations(column: TextColumn, placement: RowPlacement) -> list[Annotation]:
    """Turn a column of texts or codes into annotations. A run of equal ones is one period."""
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
    is_constant = len(firsts) == 1 and len(rows) == len(column.values)
    if is_constant or len(firsts) > MAX_ANNOTATIONS:
        return []
    lasts = np.r_[firsts[1:], len(rows)] - 1
    starts = placement.seconds(rows[firsts])
    ends = placement.seconds(rows[lasts]) + (lasts > firsts) / placement.timeline.rate_hz
    return [
        Annotation(start, end - start, text)
        for start, end, text in zip(starts.tolist(), ends.tolist(), texts[firsts], strict=True)
    ]
