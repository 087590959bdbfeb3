"""Tables and matrices with one row for each heartbeat: intervals, beat times, and values beside."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cdvec.io.formats.beats import appearance, timing
from cdvec.io.formats.beats.channels import recording_of
from cdvec.io.formats.beats.series import BeatColumn, is_heart_period
from cdvec.model import wording
from cdvec.model.arrays import Floats
from cdvec.model.errors import RateNeededError, UnclearTableError
from cdvec.model.recording import Recording
from cdvec.model.roles import is_nameless, names_beat_times

__all__ = ["MOST_BEATS", "BeatColumn", "counted_from", "doubt_about_rate", "read_beats"]

MOST_BEATS = 2_000_000
"""Two weeks at 100 a minute. A longer table is not examined."""
_SHORTEST_UNSTATED_MS = 600
"""Whole numbers that rise by less may well count samples, at 250 or 500 Hz."""
_ENTER_RATE = "enter their rate (--rate HZ on the command line)"


def read_beats(
    columns: Sequence[BeatColumn], clock: BeatColumn | None, rate_hz: float | None
) -> Recording | None:
    """The recording, if each row is a beat. Its times are those of `clock`, where there is one.

    Without a clock, a rate says that the rows are evenly spaced samples.
    """
    if not 3 <= len((clock or columns[0]).values) <= MOST_BEATS:
        return None
    if clock is not None:
        # A row without a time becomes a gap.
        is_timed = np.isfinite(clock.values)
        if is_timed.mean() < 0.9:
            return None
        if not is_timed.all():
            clock, *columns = (replace(c, values=c.values[is_timed]) for c in (clock, *columns))
        return _with_clock(columns, clock, rate_hz) or _of_beat_times(clock, columns, rate_hz)
    first, *others = columns
    if recording := _of_beat_times(first, others, rate_hz):
        return recording
    return None if rate_hz else _named_list(columns) or _nameless_list(columns)


def doubt_about_rate(columns: Sequence[BeatColumn]) -> tuple[str, ...]:
    """A warning for rows that were given a rate although they look like beats."""
    if len(columns[0].values) > MOST_BEATS or not (_named_list(columns) or _nameless_list(columns)):
        return ()
    return (
        "The rows were read as evenly spaced samples, but they look like one row for each "
        "heartbeat. If they are, leave the rate out.",
    )


def counted_from(recording: Recording, origin_s: float) -> Recording:
    """The recording on a clock that starts `origin_s` later."""
    channels = (replace(each, start_s=each.start_s - origin_s) for each in recording.channels)
    return replace(recording, channels=tuple(channels))


def _with_clock(
    columns: Sequence[BeatColumn], clock: BeatColumn, rate_hz: float | None
) -> Recording | None:
    """Intervals that add up to the times beside them."""
    for column in columns:
        intervals_s, is_named = column.as_intervals_s(), column.is_named_intervals
        if intervals_s is None or np.isfinite(intervals_s).mean() < 0.3:
            continue
        for unit_s in [clock.stated_unit_s] if clock.stated_unit_s else (1.0, 1e-3, 60.0):
            times_s = clock.values * unit_s
            steps = np.diff(times_s)
            is_uneven = np.ptp(np.percentile(steps, (10, 90))) > 0.005
            if steps.mean() < np.nanmean(intervals_s) / 2 or not (is_uneven or is_named):
                continue
            # Without a heading to go by, long intervals must also come with long steps.
            known = np.nan_to_num(intervals_s, nan=float(np.nanmean(intervals_s)))
            match = np.asarray(np.corrcoef([steps, known[1:], known[:-1]]))[0, 1:].max()
            if not (is_named or match > 0.2):
                continue
            if beats := timing.matched(intervals_s, times_s):
                return recording_of(columns, column, intervals_s, beats)
            is_near = 0.7 < np.median(steps) / np.nanmedian(intervals_s) < 1.4
            if is_named and is_uneven and is_near and rate_hz is None:
                raise UnclearTableError(
                    f"The intervals in “{column.name}” do not add up to the times beside them. "
                    "Check that the rows are in order, or leave the time column out."
                )
    return None


def _named_list(columns: Sequence[BeatColumn]) -> Recording | None:
    for column in columns:
        intervals_s = column.as_intervals_s() if column.is_named_intervals else None
        if intervals_s is not None and np.isfinite(intervals_s).mean() > 0.5:
            # Software can also export the interval as a channel, repeated in every sample.
            is_sampled = len(columns) > 1 and appearance.is_smooth(intervals_s)
            return None if is_sampled else _added_up(columns, column, intervals_s)
    return None


def _nameless_list(columns: Sequence[BeatColumn]) -> Recording | None:
    found = [each for each in columns if appearance.looks_like_intervals(each.values)]
    intervals_s = found[0].as_intervals_s() if len(found) == 1 else None
    # A heading that says nothing to cdvec may still name some other signal in a wider table.
    if found and columns[1:] and not (is_nameless(found[0].name) or found[0].stated_unit_s):
        return None
    is_long = len(columns[0].values) >= appearance.FEWEST_SAMPLES
    is_waveform = appearance.looks_sampled if is_long else appearance.is_smooth
    if intervals_s is None or any(is_waveform(each.values) for each in columns):
        return None
    which = f"Channel {columns.index(found[0]) + 1} looks" if columns[1:] else "The values look"
    note = (
        f"{which} like the intervals between heartbeats, {_pace(intervals_s)}, so each row was "
        f"read as one beat. If the rows are samples of a signal, {_ENTER_RATE}."
    )
    return _added_up(columns, found[0], intervals_s, note)


def _added_up(
    columns: Sequence[BeatColumn], intervals: BeatColumn, intervals_s: Floats, *notes: str
) -> Recording:
    if missing := int(np.isnan(intervals_s[1:]).sum()):
        notes += (
            f"The list lacks {wording.counted(missing, 'interval')}. Each was taken to last as "
            "long as its neighbours, so the times of later beats are uncertain.",
        )
    return recording_of(columns, intervals, intervals_s, timing.added_up(intervals_s), notes)


def _of_beat_times(
    times: BeatColumn, others: Sequence[BeatColumn], rate_hz: float | None
) -> Recording | None:
    """A column of rising times: in seconds, in milliseconds, or as sample numbers with a rate."""
    steps, is_named = np.diff(times.values), names_beat_times(times.name)
    if (others and not is_named) or not (steps > 0).all():
        return None
    if not (is_named or appearance.looks_like_intervals(steps / np.median(steps))):
        return None
    unit_s, doubt = times.stated_unit_s, ""
    if unit_s is None and not (times.values % 1).any() and np.median(steps) > 20:
        unit_s = _unit_of_whole_numbers(times.name, float(np.median(steps)), rate_hz)
        doubt = "" if rate_hz else f" If they are sample numbers, {_ENTER_RATE}."
    unit_s = unit_s or appearance.seconds_per_unit(steps)
    if unit_s is None or not is_heart_period(np.median(steps) * unit_s):
        return None
    times_s = times.values * unit_s
    intervals = BeatColumn("RR", "s", np.diff(times_s, prepend=np.nan))
    beats = timing.BeatTimes(times_s, np.arange(len(times_s)))
    note = f"The values were read as the times of heartbeats, {_pace(intervals.values)}.{doubt}"
    notes = [note] if doubt or not is_named else []
    return recording_of([intervals, *others], intervals, intervals.values, beats, notes)


def _unit_of_whole_numbers(name: str, step: float, rate_hz: float | None) -> float:
    if rate_hz is not None and is_heart_period(step / rate_hz):
        return 1 / rate_hz
    if rate_hz or step < _SHORTEST_UNSTATED_MS or re.search("(?i)sampl|ind|idx", name):
        raise RateNeededError(
            "The file seems to list the beats by their sample numbers. Enter the rate that they "
            "count at (--rate HZ on the command line), which is 1000 for milliseconds."
        )
    return 1e-3


def _pace(intervals_s: Floats) -> str:
    return f"at {60 / np.nanmedian(intervals_s):.0f} a minute"
