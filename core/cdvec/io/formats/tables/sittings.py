"""Blocks that were recorded one after another, each with its own header, on one timeline."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cdvec.io.formats import guard, limits
from cdvec.io.formats.tables.layout import NoDataError
from cdvec.io.formats.timeline import Timeline, shorten_pauses
from cdvec.model import wording
from cdvec.model.arrays import Floats
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel, Recording

UNKNOWN_PAUSE_S = 1.0
_VOLTS = {"V": 1.0, "mV": 1e-3, "µV": 1e-6, "uV": 1e-6, "nV": 1e-9}


def joined(blocks: Sequence[Recording]) -> Recording:
    """Join the blocks of a file into one recording.

    A channel that changes its rate or its quantity between blocks becomes two channels.
    """
    blocks = [block for block in blocks if block.channels]
    if not blocks:
        raise NoDataError
    starts, warnings = _starts(blocks)
    parts: dict[tuple[str, str, float], list[Channel]] = defaultdict(list)
    for block, start in zip(blocks, starts.tolist(), strict=True):
        names = guard.unique_names(channel.name for channel in block.channels)
        for name, channel in zip(names, block.channels, strict=True):
            quantity = "V" if channel.unit in _VOLTS else channel.unit
            moved = replace(channel, start_s=start + channel.start_s)
            parts[name, quantity, channel.rate_hz].append(moved)
        limits.check_channels(len(parts))
    channels, gaps = zip(*map(_channel, parts.values()), strict=True)
    if len({name for name, _, _ in parts}) < len(parts):
        warnings += ("A channel whose rate or unit changes between blocks is listed twice.",)
    return Recording(
        channels,
        start_time=blocks[0].start_time,
        annotations=tuple(
            replace(note, start_s=start + note.start_s)
            for block, start in zip(blocks, starts.tolist(), strict=True)
            for note in block.annotations
        ),
        warnings=(
            *warnings,
            *(warning for own in gaps for warning in own),
            *[warning for block in blocks for warning in block.warnings][:20],
        ),
    )


def _starts(blocks: Sequence[Recording]) -> tuple[Floats, tuple[str, ...]]:
    lengths = np.array([block.end_s for block in blocks])
    rates = [channel.rate_hz for block in blocks for channel in block.channels]
    times = [block.start_time for block in blocks if block.start_time]
    if len(blocks) == 1:
        return np.zeros(1), ()
    if len(times) == len(blocks):
        starts = np.array([(time - times[0]).total_seconds() for time in times])
        if (np.diff(starts) > lengths[:-1] - 1.5 / max(rates)).all():
            return shorten_pauses(starts, lengths, max(rates))
    warning = (
        "The blocks' start times are absent or out of order. The blocks were placed "
        f"{wording.duration(UNKNOWN_PAUSE_S)} apart, so times after the first are not true times."
    )
    return np.r_[0, np.cumsum(lengths[:-1] + UNKNOWN_PAUSE_S)], (warning,)


def _channel(parts: list[Channel]) -> tuple[Channel, tuple[str, ...]]:
    first = parts[0]
    starts = [part.start_s - first.start_s for part in parts]
    timeline = Timeline.of(starts, [part.sample_count for part in parts], first.rate_hz)

    def load(progress: Progress) -> Floats:
        scale = _VOLTS.get(first.unit, 1.0)
        samples = [part.loader(progress) * (_VOLTS.get(part.unit, 1.0) / scale) for part in parts]
        return timeline.fill(np.concatenate(samples))

    whole = Channel(
        first.name, first.unit, first.rate_hz, timeline.sample_count, load, first.start_s
    )
    return whole, timeline.warnings
