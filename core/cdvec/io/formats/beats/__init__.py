"""Tables and matrices with one row for each heartbeat: intervals, beat times, and values beside."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from cdvec.io.formats.beats import appearance, timing
from cdvec.io.formats.beats.timing import BeatTimes
from cdvec.io.formats.tables import headings
from cdvec.model import wording
from cdvec.model.arrays import Floats
from cdvec.model.errors import RateNeededError, UnclearTableError
from cdvec.model.recording import Channel, Recording, Role
from cdvec.model.roles import is_nameless, names_beat_times, names_intervals

MOST_BEATS = 2_000_000
"""Two weeks at 100 a minute. A longer table is not examined."""
_FEWEST_NAMED = 3
_SHORTEST_UNSTATED_MS = 600
"""Whole numbers that rise by less may well count samples, at 250 or 500 Hz."""
_KEPT = re.compile(r"kept|used|valid", re.IGNORECASE)
_IF_SAMPLED = (
    "If the rows are samples of a signal, enter their rate (--rate HZ on the command line)."
)


@dataclass(frozen=True, eq=False)
class Series:
    """One column of a table, or one row or column of a matrix."""

    name: str
    unit: str
    values: Floats

    @property
    def stated_unit_s(self) -> float | None:
        return headings.SECONDS_IN.get(headings.time_unit(self.name, self.unit) or "")


def read_beats(
    columns: Sequence[Series], clock: Series | None, rate_hz: float | None
) -> Recording | None:
    """The recording, if each row is a beat. Its times are those of `clock`, where there is one.

    Without a clock, a rate says that the rows are evenly spaced samples.
    """
    if clock is not None and not np.isfinite(clock.values).all():
        return None
    if len((clock or columns[0]).values) not in range(_FEWEST_NAMED, MOST_BEATS):
        return None
    if clock is not None:
        return _with_clock(columns, clock, rate_hz) or _of_beat_times(clock, columns, rate_hz)
    first, *others = columns
    if (not others or names_beat_times(first.name)) and (np.diff(first.values) > 0).all():
        return _of_beat_times(first, others, rate_hz)
    return _without_clock(columns) if rate_hz is None else None


def doubt_about_rate(columns: Sequence[Series]) -> tuple[str, ...]:
    """A warning for rows that were given a rate although they look like beats."""
    if len(columns[0].values) > MOST_BEATS or _without_clock(columns) is None:
        return ()
    return (
        "The rows were read as evenly spaced samples, but they look like one row for each "
        "heartbeat. If they are, leave the rate out.",
    )


def may_hold_intervals(column: Series) -> bool:
    return names_intervals(column.name) or _nameless_intervals_s(column) is not None


def counted_from(recording: Recording, origin_s: float) -> Recording:
    """The recording on a clock that starts `origin_s` later."""
    channels = (replace(each, start_s=each.start_s - origin_s) for each in recording.channels)
    return replace(recording, channels=tuple(channels))


def _named_intervals_s(column: Series) -> Floats | None:
    """The column in seconds, if its heading and its values both say that it holds intervals."""
    if not names_intervals(column.name) or not (column.values > 0).any():
        return None
    values = np.where(column.values > 0, column.values, np.nan)
    # “RR” also stands for the respiratory rate, and in German for blood pressure.
    unit_s = column.stated_unit_s or (None if column.unit else appearance.seconds_per_unit(values))
    if unit_s is not None and not 0.05 < np.nanmedian(values) * unit_s < 5:
        unit_s = appearance.seconds_per_unit(values)
    return None if unit_s is None else values * unit_s


def _nameless_intervals_s(column: Series) -> Floats | None:
    if not is_nameless(column.name) or (column.unit and not column.stated_unit_s):
        return None
    unit_s = appearance.seconds_per_unit(column.values)
    return None if unit_s is None else np.where(column.values > 0, column.values * unit_s, np.nan)


def _with_clock(
    columns: Sequence[Series], clock: Series, rate_hz: float | None
) -> Recording | None:
    for column in columns:
        named = _named_intervals_s(column)
        intervals_s = _nameless_intervals_s(column) if named is None else named
        if intervals_s is None or np.isfinite(intervals_s).mean() < 0.3:
            continue
        for unit_s in [clock.stated_unit_s] if clock.stated_unit_s else (1.0, 1e-3, 60.0):
            steps = np.diff(clock.values) * unit_s
            if not 0.5 < steps.sum() / (len(steps) * np.nanmean(intervals_s)) < 1000:
                continue
            is_uneven = np.ptp(np.percentile(steps, (10, 90))) > 0.005
            if (is_uneven or named is not None) and (
                beats := timing.matched(intervals_s, clock.values * unit_s)
            ):
                return _recording(columns, column, intervals_s, beats)
            is_beat_like = is_uneven and 0.7 < np.median(steps) / np.nanmedian(intervals_s) < 1.4
            if named is not None and is_beat_like and rate_hz is None:
                raise UnclearTableError(
                    f"The intervals in “{column.name}” do not add up to the times beside them. "
                    "Check that the rows are in order, or leave the time column out."
                )
    return None


def _without_clock(columns: Sequence[Series]) -> Recording | None:
    for column in columns:
        intervals_s = _named_intervals_s(column)
        if intervals_s is not None and np.isfinite(intervals_s).mean() > 0.5:
            # Software can also export the interval as a channel, repeated in every sample.
            if appearance.is_smooth(intervals_s) and len(columns) > 1:
                return None
            recording = _recording(columns, column, intervals_s, timing.added_up(intervals_s))
            return _warned(recording, _about_missing(intervals_s))
    found = [each for each in columns if appearance.looks_like_intervals(each.values)]
    intervals_s = _nameless_intervals_s(found[0]) if len(found) == 1 else None
    is_long = len(columns[0].values) >= appearance.FEWEST_SAMPLES
    is_waveform = appearance.looks_sampled if is_long else appearance.is_smooth
    if intervals_s is None or any(is_waveform(each.values) for each in columns):
        return None
    recording = _recording(columns, found[0], intervals_s, timing.added_up(intervals_s))
    which = (
        "The values look" if len(columns) == 1 else f"Channel {columns.index(found[0]) + 1} looks"
    )
    note = (
        f"{which} like the intervals between heartbeats, at {60 / np.nanmean(intervals_s):.0f} a "
        f"minute, so each row was read as one beat. {_IF_SAMPLED}"
    )
    return _warned(recording, (note, *_about_missing(intervals_s)))


def _of_beat_times(
    times: Series, others: Sequence[Series], rate_hz: float | None
) -> Recording | None:
    """A column of rising times: in seconds, in milliseconds, or as sample numbers with a rate."""
    steps, is_named = np.diff(times.values), names_beat_times(times.name)
    if (others and not is_named) or not (steps > 0).all():
        return None
    unit_s = times.stated_unit_s
    notes: tuple[str, ...] = ()
    if unit_s is None and not (times.values % 1).any() and np.median(steps) > 20:
        if rate_hz is not None:
            unit_s = 1 / rate_hz
        elif np.median(steps) < _SHORTEST_UNSTATED_MS or re.search("(?i)sampl|ind|idx", times.name):
            if is_named or appearance.looks_like_intervals(steps / np.median(steps)):
                raise RateNeededError(
                    "The file seems to list the beats by their sample numbers. Enter the rate that "
                    "they count at (--rate HZ on the command line), which is 1000 for milliseconds."
                )
        else:
            notes = (
                "If they are sample numbers, enter their rate (--rate HZ on the command line).",
            )
    unit_s = unit_s or appearance.seconds_per_unit(steps)
    if unit_s is None or not 0.05 < np.median(steps) * unit_s < 5:
        return None
    if not is_named and not appearance.looks_like_intervals(steps * unit_s):
        return None
    times_s = times.values * unit_s
    intervals_s = np.diff(times_s, prepend=np.nan)
    intervals = Series("RR", "ms", intervals_s)
    beats = BeatTimes(times_s, np.arange(len(times_s)))
    recording = _recording([intervals, *others], intervals, intervals_s, beats)
    per_minute = 60 / np.nanmean(intervals_s)
    read_as = f"The values were read as the times of heartbeats, at {per_minute:.0f} a minute."
    return _warned(recording, (" ".join((read_as, *notes)),) if notes or not is_named else ())


def _recording(
    columns: Sequence[Series], intervals: Series, intervals_s: Floats, beats: BeatTimes
) -> Recording:
    values_ms = 1000 * intervals_s
    flags = [c for c in columns if _KEPT.fullmatch(c.name) and np.isin(c.values, (0, 1)).all()]
    for flag in flags:
        values_ms[flag.values == 0] = np.nan
    columns = [column for column in columns if column not in flags]
    roles = _guessed_roles([c for c in columns if c is not intervals], intervals_s)
    channels = tuple(
        Channel.from_beats(c.name, beats.times_s, beats.spread(values_ms), "ms", "intervals")
        if c is intervals
        else Channel.from_beats(c.name, beats.times_s, beats.spread(c.values), c.unit, roles.get(c))
        for c in columns
    )
    warnings = []
    if roles:
        nouns = {"pressure": "systolic pressure", "breathing": "breathing"}
        taken = (f"channel {columns.index(c) + 1} as {nouns[role]}" for c, role in roles.items())
        warnings.append(
            f"The file names no channels. Going by their values, cdvec took {' and '.join(taken)}. "
            "If that is wrong, set their roles (--role on the command line)."
        )
    if beats.gap_count:
        gaps = wording.counted(beats.gap_count, "gap")
        warnings.append(f"The times show {gaps} in the list of beats. Gaps are left out.")
    return Recording(channels, warnings=tuple(warnings))


def _guessed_roles(columns: Sequence[Series], intervals_s: Floats) -> dict[Series, Role]:
    """Beside nameless intervals, the usual companions are systolic pressure and breathing."""
    if not all(is_nameless(column.name) for column in columns):
        return {}
    pressures = [c for c in columns if appearance.looks_like_systolic(c.values, intervals_s)]
    others = [column for column in columns if column not in pressures]
    roles: dict[Series, Role] = {}
    if pressures:
        roles[max(pressures, key=lambda column: np.nanmean(column.values))] = "pressure"
    if len(others) == 1 and appearance.looks_like_breathing(others[0].values, intervals_s):
        roles[others[0]] = "breathing"
    return roles


def _about_missing(intervals_s: Floats) -> tuple[str, ...]:
    if not (count := int(np.isnan(intervals_s[1:]).sum())):
        return ()
    return (
        f"The list lacks {wording.counted(count, 'interval')}. Each was taken to last as long as "
        "its neighbours, so the times of later beats are uncertain.",
    )


def _warned(recording: Recording, warnings: tuple[str, ...]) -> Recording:
    return replace(recording, warnings=warnings + recording.warnings)
