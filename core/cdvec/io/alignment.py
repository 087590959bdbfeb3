"""Putting the channels of two files on one clock."""

import math
from dataclasses import replace

from cdvec.model import checks, wording
from cdvec.model.recording import Channel, Recording

# Time zones lie whole half hours from UTC, and no further than this.
ZONE_STEP_S, FURTHEST_ZONE_S = 1800, 14 * 3600
# Of two files of one sitting, the shorter usually lasts at least this share of the longer.
SIMILAR_LENGTH = 0.85


def combine(first: Recording, second: Recording, offset_s: float | None = None) -> Recording:
    """One recording on the first file's clock, on which the second starts at `offset_s`.

    Without an offset, the files are aligned by a clock that they share, or by their start
    times if both have one and they overlap, and otherwise from their first samples.
    """
    checks.seconds("The offset", offset_s)
    shift, alignment = _alignment(first, second, offset_s)
    shared_names = {channel.name.casefold() for channel in first.channels} & {
        channel.name.casefold() for channel in second.channels
    }

    def placed(channel: Channel, number: int, shift: float) -> Channel:
        suffix = f" (file {number})" if channel.name.casefold() in shared_names else ""
        return replace(
            channel, name=channel.name + suffix, start_s=channel.start_s + shift, file_number=number
        )

    moved = (replace(note, start_s=note.start_s + shift) for note in second.annotations)
    return Recording(
        channels=(
            *(placed(channel, 1, 0.0) for channel in first.channels),
            *(placed(channel, 2, shift) for channel in second.channels),
        ),
        format=" + ".join(dict.fromkeys((first.format, second.format))),
        start_time=first.start_time,
        annotations=tuple(sorted((*first.annotations, *moved), key=lambda note: note.start_s)),
        warnings=(
            *(f"First file: {warning}" for warning in first.warnings),
            *(f"Second file: {warning}" for warning in second.warnings),
            *_unequal_lengths(first, second),
        ),
        files=first.files + second.files,
        alignment=alignment,
    )


def _alignment(first: Recording, second: Recording, offset_s: float | None) -> tuple[float, str]:
    if offset_s is not None:
        return offset_s, f"The two files are aligned by the given offset: {_lag(offset_s)}."
    from_first_samples = "The two files are aligned from their first samples, because"
    ours, theirs = first.own_clock, second.own_clock
    hint = ""
    if ours and theirs and ours.kind == theirs.kind:
        shift = round(theirs.start_s - ours.start_s, 9)
        if ours.kind != "time column":
            how = f"The two files are aligned by their {ours.kind}: {_lag(shift)}."
            return shift, how + _doubt(first, second, shift)
        if _shared_s(first, second, shift) > 0:
            # Two devices may each count from their own start, but beat times refer to a recording.
            if any(channel.per_beat for channel in first.channels + second.channels):
                return shift, "The two files are aligned by their time columns."
            if shift:
                hint = f" If their time columns share a clock, set the offset to {shift:g} s."
    if first.start_time is None or second.start_time is None:
        return 0.0, f"{from_first_samples} they do not both give a start time.{hint}"
    begins = [each.replace(tzinfo=None) for each in (first.start_time, second.start_time)]
    if first.start_time.tzinfo and second.start_time.tzinfo:
        begins = [first.start_time, second.start_time]
    shift = (begins[1] - begins[0]).total_seconds()
    if _shared_s(first, second, shift) > 0:
        how = f"The two files are aligned by their start times: {_lag(shift)}."
        return shift, how + _doubt(first, second, shift)
    how = f"{from_first_samples} by their start times they do not overlap."
    return 0.0, how + _other_zone(first, second, shift)


def _unequal_lengths(first: Recording, second: Recording) -> tuple[str, ...]:
    """A warning if the lengths differ and no start times explain it: the sign of a wrong rate."""
    shorter_s, longer_s = sorted((first.end_s, second.end_s))
    is_typed = any(channel.is_rate_typed for channel in first.channels + second.channels)
    is_dated = first.start_time and second.start_time
    if shorter_s >= SIMILAR_LENGTH * longer_s or (is_dated and not is_typed):
        return ()
    advice = (
        "If they were recorded together, check the rate of each (--rate HZ and --rate-y HZ on the "
        "command line)."
        if is_typed
        else "Check that they belong together, and when each one starts."
    )
    return (
        f"The first file lasts {wording.duration(first.end_s)} and the second "
        f"{wording.duration(second.end_s)}. {advice}",
    )


def _shared_s(first: Recording, second: Recording, shift: float) -> float:
    return min(first.end_s, shift + second.end_s) - max(shift, 0)


def _doubt(first: Recording, second: Recording, shift: float) -> str:
    """Start times can overlap by chance, or in spite of clocks that were set differently."""
    shared_s = _shared_s(first, second, shift)
    if 2 * shared_s >= min(first.end_s, second.end_s):
        return _other_zone(first, second, shift)
    return (
        f" That leaves only {wording.duration(shared_s)} in common. If their clocks did not "
        "agree, set the offset (--offset SECONDS on the command line)."
    )


def _other_zone(first: Recording, second: Recording, shift: float) -> str:
    """A count since 1970 is in UTC, whereas most recorders write the local time."""
    rest = round(math.remainder(shift, ZONE_STEP_S), 6)
    if 0 < round(abs(shift - rest)) <= FURTHEST_ZONE_S and _shared_s(first, second, rest) > 0:
        return f" If one clock kept another time zone, such as UTC, set the offset to {rest:g} s."
    return ""


def _lag(shift: float) -> str:
    if shift == 0:
        return "they start together"
    return f"the second starts {abs(shift):.10g} s {'after' if shift > 0 else 'before'} the first"
