"""The beats of a channel that holds heart periods, and no wave to search."""

import numpy as np

from cdvec.model import spans
from cdvec.model.arrays import Floats
from cdvec.model.recording import Channel
from cdvec.model.roles import role_of
from cdvec.signals.beats import Detection
from cdvec.signals.intervals import SHORTEST_S

# No heart period is this many seconds, so larger values with no unit are milliseconds.
LONGEST_IN_SECONDS = 10
RATE_UNITS = ("bpm", "1/min", "/min", "beats/min", "min-1")
# A trace holds each value until the next beat if this share of its samples repeat the last,
HELD_SHARE = 0.5
# and its steps typically come within this share of a period of when the values say.
STEP_TOLERANCE = 0.2


def is_listed(channel: Channel) -> bool:
    return channel.per_beat is not None or role_of(channel) == "intervals"


def listed_beats(channel: Channel, marked: Floats) -> Detection:
    """The beats of a list of intervals, or of an evenly sampled trace of heart period or rate."""
    if (listed := channel.per_beat) is None:
        beats_s, periods_s = _from_trace(_in_seconds(channel, marked), channel.rate_hz)
    else:
        beats_s = listed.times_s
        periods_s = np.where(np.isnan(listed.values), np.nan, np.diff(beats_s, prepend=np.nan))
    labels = listed.ectopic if listed else None
    odd = np.zeros(len(beats_s), dtype=bool) if labels is None else labels
    beats_s = channel.start_s + beats_s
    free = ~spans.overlapping(np.column_stack([beats_s, beats_s]), marked)
    known = periods_s[free & np.isfinite(periods_s)]
    is_too_fast = len(known) > 0 and np.median(known) < SHORTEST_S
    too_fast = spans.as_spans([channel.start_s, channel.end_s] if is_too_fast else [])
    return Detection(beats_s[free], odd[free], too_fast, periods_s=periods_s[free])


def _in_seconds(channel: Channel, marked: Floats) -> Floats:
    """The trace as periods, with NaN where it is marked. Recorders write 0 for an unknown one."""
    touched = spans.touched_samples(marked, channel.start_s, channel.rate_hz, channel.sample_count)
    is_known = (channel.samples > 0) & ~spans.to_flags(touched, channel.sample_count)
    values = np.where(is_known, channel.samples, np.nan)
    if channel.unit.strip().casefold() in RATE_UNITS:
        return 60 / values
    in_ms = is_known.any() and np.median(values[is_known]) > LONGEST_IN_SECONDS
    return values / 1000 if in_ms else values


def _from_trace(periods_s: Floats, rate_hz: float) -> Floats:
    """Rows of times and periods. The first beat after a gap has no period."""
    found = [np.empty((2, 0))]
    for first, stop in spans.runs(np.isfinite(periods_s)):
        stretch = periods_s[first:stop]
        beats = _at_steps(stretch, rate_hz)
        if beats is None:
            beats = _by_counting(stretch, rate_hz)
        beats[0] += first / rate_hz
        beats[1, :1] = np.nan
        found.append(beats)
    return np.concatenate(found, axis=1)


def _at_steps(periods_s: Floats, rate_hz: float) -> Floats | None:
    """The times and periods of a staircase's beats, or None if the trace is no such staircase."""
    steps = np.flatnonzero(np.diff(periods_s)) + 1
    if not 2 < len(steps) < (1 - HELD_SHARE) * len(periods_s):
        return None
    held, following = periods_s[steps[:-1]], periods_s[steps[1:]]
    # Equal periods in a row make no step, so a long tread holds more than one beat.
    repeats = (np.diff(steps) / rate_hz - following) / held
    counts = 1 + np.maximum(np.round(repeats), 0).astype(int)
    if np.median(np.abs(repeats + 1 - counts)) > STEP_TOLERANCE:
        return None
    within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    periods = held.repeat(counts)
    return np.array([steps[:-1].repeat(counts) / rate_hz + within * periods, periods])


def _by_counting(periods_s: Floats, rate_hz: float) -> Floats:
    """A smooth trace has lost its beats' times, so one is put wherever a period has passed."""
    times_s = np.arange(len(periods_s)) / rate_hz
    # The cap keeps one tiny faulty value from making countless beats.
    passed = np.cumsum(np.minimum(1 / periods_s / rate_hz, max(1, 5 / rate_hz)))
    beats_s = np.interp(np.arange(passed[0], passed[-1]), passed, times_s)
    return np.array([beats_s, np.interp(beats_s, times_s, periods_s)])
