"""EDF, EDF+ (continuous or with gaps) and their 24-bit relatives BDF and BDF+."""

from dataclasses import replace
from datetime import timedelta
from functools import partial
from pathlib import Path

import numpy as np

from cdvec.io.formats import sensors
from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.edf.annotations import read_annotations
from cdvec.io.formats.edf.header import (
    EXTENSIONS,
    EdfHeader,
    EdfSignal,
    looks_like_header,
    read_header,
)
from cdvec.io.formats.edf.samples import read_samples
from cdvec.io.formats.timeline import Timeline, gap_warnings
from cdvec.model import wording
from cdvec.model.arrays import Floats, Ints
from cdvec.model.errors import CdvecError
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel, Recording

_ONSET_ROUNDING_S = 1e-3
_OTHER_TYPES = ("EEG", "EOG", "EMG", "ERG", "EP ", "TEMP", "SAO2", "SOUND", "EVENT")
"""EDF+ labels start with the signal's type, which outweighs a transducer like “ECG electrode”."""


def _read(path: Path, _choices: ImportChoices, progress: Progress) -> Recording:
    header = read_header(path)
    onsets, notes = read_annotations(path, header, progress)
    origin_s = float(onsets[0]) if onsets is not None and np.isfinite(onsets[0]) else 0.0
    starts_s, records, time_warnings = _stretches(header, onsets)
    signals = [signal for signal in header.signals if not signal.holds_annotations]
    # Writers often give every signal the same transducer, which then says nothing.
    telling = len({signal.transducer for signal in signals}) > 1

    channels, timelines = [], []
    for signal in signals:
        rate_hz = max(signal.per_record, 1) / header.record_s
        timeline = Timeline.of(starts_s, records * signal.per_record, rate_hz)
        timelines.append(timeline)
        loader = partial(_load, path, header, signal, timeline)
        unit = signal.unit if signal.ranges else ""
        is_other = signal.label.upper().startswith(_OTHER_TYPES)
        role = sensors.described_role(signal.transducer) if telling and not is_other else None
        channels.append(
            Channel(signal.label, unit, rate_hz, timeline.sample_count, loader, role=role)
        )
    return Recording(
        tuple(channels),
        format=("BDF" if header.is_bdf else "EDF") + header.variant,
        start_time=header.start_time and header.start_time + timedelta(seconds=origin_s),
        annotations=tuple(replace(note, start_s=note.start_s - origin_s) for note in notes),
        warnings=(
            *header.warnings,
            *time_warnings,
            *gap_warnings(timelines),
            *_scale_warnings(signals),
        ),
    )


def _stretches(header: EdfHeader, onsets: Floats | None) -> tuple[Floats, Ints, tuple[str, ...]]:
    """The start of each unbroken run of records, its number of records, and any warning."""
    whole = np.zeros(1), np.array([header.records])
    if onsets is None or np.isnan(onsets).any():
        if header.variant == "+D":
            raise CdvecError(
                "The file says that it has gaps (EDF+D), but the start times of its records are "
                "missing or damaged, so the gaps cannot be placed. Export it again."
            )
        return *whole, ()
    sample_s = header.record_s / max(s.per_record for s in header.signals)
    pauses = np.diff(onsets) - header.record_s
    breaks = np.flatnonzero(np.abs(pauses) > max(sample_s / 2, _ONSET_ROUNDING_S))
    is_implausible = (pauses[breaks] < 0).any() or len(breaks) > header.records / 2
    if header.variant != "+D" and is_implausible:
        return *whole, (
            "The start times of the records do not fit their duration. They were ignored, "
            "because the header says that the recording is continuous.",
        )
    firsts = np.r_[0, breaks + 1]
    return onsets[firsts] - onsets[0], np.diff(firsts, append=header.records), ()


def _scale_warnings(signals: list[EdfSignal]) -> tuple[str, ...]:
    names = wording.quoted_list(signal.label for signal in signals if signal.ranges is None)
    warning = f"The header gives no usable range for {names}, so the values are converter counts."
    return (warning,) if names else ()


def _load(
    path: Path, header: EdfHeader, signal: EdfSignal, timeline: Timeline, progress: Progress
) -> Floats:
    return timeline.fill(read_samples(path, header, signal, progress))


FORMAT = Format("EDF or BDF", EXTENSIONS, looks_like_header, _read)
