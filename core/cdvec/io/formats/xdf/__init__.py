"""XDF, in which Lab Streaming Layer recorders keep streams from several devices."""

from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from cdvec.io.formats import limits, sensors, stamps
from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.timeline import Timeline
from cdvec.io.formats.xdf.chunks import MAGIC, XdfStream, read_chunks
from cdvec.io.formats.xdf.streams import read_values, synchronised_stamps
from cdvec.model import wording
from cdvec.model.arrays import Floats, Ints
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Annotation, Channel, Recording

_SLOWEST_WAVEFORM_HZ = 5.0
"""A stream that states no rate and is slower than this holds events, not a waveform."""
_NOMINAL_TOLERANCE = 0.01
_DAMAGED = "The file is damaged or cut short. The parts that could not be read were left out."


@dataclass
class _Found:
    """What the streams hold, on the recorder's clock. Channels come with their stream's name."""

    channels: list[tuple[str, Channel]] = field(default_factory=list)
    notes: list[Annotation] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def _read(path: Path, _choices: ImportChoices, progress: Progress) -> Recording:
    contents = read_chunks(path, progress.part(0, 0.8))
    found = _Found(warnings=[_DAMAGED] if contents.is_damaged else [])
    for number, stream in enumerate(contents.streams.values()):
        progress.part(0.8, 1).update(number / len(contents.streams))
        try:
            _add_stream(found, path, stream)
        except CdvecError as error:
            found.warnings.append(f"The stream “{stream.text('name')}” was left out. {error}")
    if not found.channels:
        cause = " ".join(["The file holds no stream of regular samples.", *found.warnings])
        raise CdvecError(f"{cause} Check that the device's stream was ticked in the recorder.")

    origin_s = min(channel.start_s for _stream, channel in found.channels)
    _check_overlap([channel for _stream, channel in found.channels], origin_s)
    uses = Counter(channel.name for _stream, channel in found.channels)
    channels = (
        replace(c, name=f"{stream} {c.name}" if uses[c.name] > 1 else c.name)
        for stream, c in found.channels
    )
    return Recording(
        tuple(replace(channel, start_s=channel.start_s - origin_s) for channel in channels),
        start_time=_start_time(contents.started),
        annotations=tuple(replace(note, start_s=note.start_s - origin_s) for note in found.notes),
        warnings=tuple(found.warnings),
    )


def _add_stream(found: _Found, path: Path, stream: XdfStream) -> None:
    name = stream.text("name")
    if not stream.stamps:
        if stream.dtype is not None:
            raise CdvecError("It holds no samples.")
        return
    times, warnings = synchronised_stamps(stream)
    positions = np.concatenate(stream.positions)
    is_irregular = not stream.nominal_hz and len(times) - 1 <= _SLOWEST_WAVEFORM_HZ * np.ptp(times)
    is_markers = "marker" in stream.text("type").lower()
    if stream.dtype is None:
        found.notes += map(Annotation, times.tolist(), [0.0] * len(times), stream.texts)
    elif is_markers and not stream.nominal_hz:
        codes = read_values(path, positions, stream.dtype, SILENT).tolist()
        texts = (f"{name} {code:g}" for code in codes)
        found.notes += map(Annotation, times.tolist(), [0.0] * len(times), texts)
    elif is_irregular:
        raise CdvecError("It has no regular sampling rate.")
    else:
        fit = stamps.fit(times)
        found.channels += [(name, c) for c in _channels(path, stream, stream.dtype, positions, fit)]
        warnings += _timing_warnings(stream, fit)
        found.warnings += [f"Stream “{name}”: {text}" for text in warnings]


def _channels(
    path: Path, stream: XdfStream, dtype: np.dtype[Any], positions: Ints, fit: stamps.ClockFit
) -> list[Channel]:
    described = stream.info.findall("desc/channels/channel")
    timeline, channels = fit.timeline, []
    for index in range(stream.channel_count):
        details = described[index] if index < len(described) else ()
        about = {detail.tag: (detail.text or "").strip() for detail in details}
        number = f" {index + 1}" if stream.channel_count > 1 else ""
        label = about.get("label") or about.get("name")
        # A stream's type says less about one of several channels than its label does.
        sensor = about.get("type") or ("" if number and label else stream.text("type"))
        channels.append(
            Channel(
                label or stream.text("name") + number,
                about.get("unit", ""),
                timeline.rate_hz,
                timeline.sample_count,
                partial(_load, path, positions, index, dtype, timeline),
                start_s=fit.start_s,
                role=sensors.described_role(sensor),
            )
        )
    return channels


def _timing_warnings(stream: XdfStream, fit: stamps.ClockFit) -> tuple[str, ...]:
    rate_hz = fit.timeline.rate_hz
    if not stream.nominal_hz or abs(rate_hz / stream.nominal_hz - 1) <= _NOMINAL_TOLERANCE:
        return fit.warnings
    return (
        *fit.warnings,
        f"It states {stream.nominal_hz:g} Hz, but its time stamps show {rate_hz:.5g} Hz, "
        "which is used.",
    )


def _check_overlap(channels: list[Channel], origin_s: float) -> None:
    """Refuse streams that lie far apart, as they do if their clocks were not synchronised."""
    longest_s = max(channel.end_s - channel.start_s for channel in channels)
    for channel in channels:
        if not limits.gap_fits(channel.start_s - origin_s, longest_s, channel.rate_hz):
            raise CdvecError(
                f"“{channel.name}” starts {wording.duration(channel.start_s - origin_s)} after "
                "the first stream, so the streams do not share a clock. Record them again with "
                "Lab Streaming Layer's own clock, or export each as a file of its own."
            )


def _start_time(text: str) -> datetime | None:
    try:
        return datetime.fromisoformat(text.strip()).replace(tzinfo=None)
    except ValueError:
        return None


def _load(
    path: Path,
    positions: Ints,
    index: int,
    dtype: np.dtype[Any],
    timeline: Timeline,
    progress: Progress,
) -> Floats:
    return timeline.fill(read_values(path, positions + index * dtype.itemsize, dtype, progress))


FORMAT = Format("XDF", (".xdf",), lambda _path, head: head.startswith(MAGIC), _read)
