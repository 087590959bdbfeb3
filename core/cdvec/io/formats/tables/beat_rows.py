"""Reading a table whose rows are heartbeats."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

import numpy as np

from cdvec.io.formats import beats
from cdvec.io.formats.beats.appearance import seconds_per_unit
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.tables import time_column
from cdvec.io.formats.tables.body import TextColumn, TextTable
from cdvec.model.errors import RateNeededError
from cdvec.model.recording import OwnClock, Recording


def series_of(columns: Sequence[TextColumn]) -> list[beats.BeatColumn]:
    return [beats.BeatColumn(column.name, column.unit, column.values) for column in columns]


def rate_needed(signals: Sequence[TextColumn]) -> RateNeededError:
    """The request for a rate, with a hint if a lone column could still be intervals."""
    error, (first, *others) = RateNeededError(), series_of(signals)
    if others or not (first.values[:1000] > 0).all() or not seconds_per_unit(first.values[:1000]):
        return error
    return RateNeededError(f"{error} If it lists the intervals between beats, head it “RR”.")


def read_beat_rows(
    table: TextTable,
    signals: Sequence[TextColumn],
    clock: TextColumn | None,
    choices: ImportChoices,
    rate_hz: float | None,
) -> Recording | None:
    """The recording, or None if the rows are not beats."""
    if len(table.lines) > beats.MOST_BEATS or not (signals or clock):
        return None
    times, start = None, None
    if clock is not None and clock.has_stamps:
        if signals and all(each.as_intervals_s() is None for each in series_of(signals)):
            return None
        stamped = time_column.stamp_clock(table, clock, choices)
        times, start = beats.BeatColumn(clock.name, "s", stamped.seconds), stamped.start
    elif clock is not None:
        times = beats.BeatColumn(clock.name, choices.time_unit or clock.unit, clock.values)
    recording = beats.read_beats(series_of(signals), times, rate_hz)
    if recording is None:
        return None
    recording = replace(recording, warnings=table.warnings + recording.warnings)
    first_s = recording.channels[0].start_s
    if start is not None and times is not None:
        start += timedelta(seconds=first_s - float(np.nanmin(times.values)))
        return replace(beats.counted_from(recording, first_s), start_time=start)
    # Times near 0 count from the start of the recording, as another file's samples do.
    origin_s = first_s if abs(first_s) > max(recording.end_s - first_s, 600) else 0.0
    return replace(
        beats.counted_from(recording, origin_s),
        start_time=time_column.date_of_count(origin_s, "s"),
        own_clock=OwnClock("time column", origin_s) if clock or first_s else None,
    )
