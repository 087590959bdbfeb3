"""BIOPAC AcqKnowledge and Student Lab files."""

from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from cdvec.io.formats import limits
from cdvec.io.formats.acq.headers import looks_like_header, read_headers
from cdvec.io.formats.acq.samples import count_samples, read_samples
from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.timeline import Timeline, gap_warnings, shorten_pauses
from cdvec.model.arrays import Floats
from cdvec.model.progress import Progress
from cdvec.model.recording import Annotation, Channel, Recording

_APPEND = "apnd"
"""The type of the marker that opens each segment. Segments are stored end to end."""
_CLOCK_SLACK_S = 2.0
"""A marker is dated by the computer's clock, a little after the segment's first sample."""


@dataclass(frozen=True)
class _Marker:
    stored_s: float
    text: str
    opens_segment: bool
    created: datetime | None


def _read(path: Path, _choices: ImportChoices, progress: Progress) -> Recording:
    reader = read_headers(path, progress)
    limits.check_rate(reader.samples_per_second)
    stored = reader.datafile.channels
    counts = count_samples(path, reader)
    length_s = max(
        n / channel.samples_per_second for n, channel in zip(counts, stored, strict=True)
    )
    markers = _markers(reader, length_s)
    segments = [marker for marker in markers if marker.opens_segment and marker.stored_s < length_s]
    stored_s, true_s, warnings = _place(segments, length_s, reader.samples_per_second)

    channels, timelines = [], []
    for index, (channel, count) in enumerate(zip(stored, counts, strict=True)):
        rate_hz = channel.samples_per_second
        firsts = np.minimum(np.ceil(stored_s * rate_hz - 1e-6), count)
        starts_s = true_s + np.maximum(firsts / rate_hz - stored_s, 0)
        timeline = Timeline.of(starts_s, np.diff(firsts, append=count), rate_hz)
        timelines.append(timeline)
        loader = partial(_load, path, reader, counts, index, timeline)
        channels.append(
            Channel(channel.name, channel.units, rate_hz, timeline.sample_count, loader)
        )

    def annotation(marker: _Marker) -> Annotation:
        segment = np.searchsorted(stored_s, marker.stored_s, side="right") - 1
        return Annotation(marker.stored_s + float((true_s - stored_s)[segment]), 0.0, marker.text)

    began = segments[0].created if segments and segments[0].stored_s == 0 else None
    return Recording(
        tuple(channels),
        start_time=began and began.astimezone().replace(tzinfo=None),
        annotations=tuple(map(annotation, markers)),
        warnings=(*_damage(reader, counts), *warnings, *gap_warnings(timelines)),
    )


def _markers(reader: Any, length_s: float) -> list[_Marker]:
    events = reader.event_markers or []
    # Positions are signed. In compressed files they can all be shifted below zero, and then
    # the first segment's marker shows where the first sample is.
    ticks = [(event.sample_index + 2**31) % 2**32 - 2**31 for event in events]
    opening = [t for t, event in zip(ticks, events, strict=True) if event.type_code == _APPEND]
    origin = min([0, *opening])
    markers = [
        _Marker(
            (tick - origin) / reader.samples_per_second,
            event.text.strip() or (event.type if event.type_code else "Marker"),
            event.type_code == _APPEND,
            _plausible(event.date_created_utc),
        )
        for tick, event in zip(ticks, events, strict=True)
    ]
    return sorted((m for m in markers if 0 <= m.stored_s <= length_s), key=lambda m: m.stored_s)


def _plausible(date: datetime | None) -> datetime | None:
    return date if date and 1990 < date.year < 2200 else None


def _place(
    segments: list[_Marker], length_s: float, rate_hz: float
) -> tuple[Floats, Floats, tuple[str, ...]]:
    """Where the segments start in the file and on the true timeline, and any warning."""
    joined = np.zeros(1)
    if not any(segment.stored_s > 0 for segment in segments):
        return joined, joined, ()
    stored_s = np.array([segment.stored_s for segment in segments])
    dates = np.array([s.created.timestamp() if s.created else np.nan for s in segments])
    pauses = np.diff(dates) - np.diff(stored_s)
    if stored_s[0] > 0 or not (pauses > -_CLOCK_SLACK_S).all():
        return (
            joined,
            joined,
            (
                "The recording was paused between segments, and the file does not say how long. "
                "The segments are joined end to end: mark each join, or analyse one segment.",
            ),
        )
    true_s = stored_s + np.r_[0, np.cumsum(np.maximum(pauses, 0))]
    return stored_s, *shorten_pauses(true_s, np.diff(stored_s, append=length_s), rate_hz)


def _damage(reader: Any, counts: list[int]) -> tuple[str, ...]:
    if counts != [channel.point_count for channel in reader.datafile.channels]:
        return ("The file holds less data than its header states. What it holds was read.",)
    if reader.event_markers is None:
        return ("The file's event markers could not be read, so it may be damaged.",)
    return ()


def _load(
    path: Path, reader: Any, counts: list[int], index: int, timeline: Timeline, progress: Progress
) -> Floats:
    return timeline.fill(read_samples(path, reader, counts, index, progress))


# The format has no magic number, so the formats that have one are asked first.
FORMAT = Format("BIOPAC AcqKnowledge", (".acq",), lambda _, h: looks_like_header(h), _read, 1)
