"""A WFDB record's segments and signals, joined into channels."""

from collections import Counter
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from cdvec.io.formats import limits
from cdvec.io.formats.timeline import Timeline, gap_warnings
from cdvec.io.formats.wfdb.datafile import DataFile
from cdvec.io.formats.wfdb.header import ABSENT, WfdbHeader, WfdbSignal, beside, read_header
from cdvec.model import wording
from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError, RateNeededError
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel, Recording

_VOLTS = {"V": 1.0, "mV": 1e-3, "uV": 1e-6, "µV": 1e-6, "μV": 1e-6}


@dataclass(frozen=True)
class _Piece:
    """One signal in one segment."""

    file: DataFile
    index: int
    first_frame: int
    frames: int

    @property
    def signal(self) -> WfdbSignal:
        return self.file.signals[self.index]


@dataclass(frozen=True)
class _Segment:
    header: WfdbHeader
    pieces: list[_Piece]
    frames: int
    warnings: tuple[str, ...]


def read_record(header: WfdbHeader, given_rate_hz: float | None, progress: Progress) -> Recording:
    rate_hz = header.frame_rate_hz or given_rate_hz
    if rate_hz is None:
        raise RateNeededError
    limits.check_rate(rate_hz)
    if header.segments:
        frames = sum(frames for _name, frames in header.segments)
        limits.check_samples(frames)
        segments = _segments(header, progress)
    else:
        segments = [_segment(header, 0, header.frames)]
        frames = segments[0].frames
    warnings = [warning for segment in segments for warning in segment.warnings]
    recorded = sum(segment.frames for segment in segments)
    channels, timelines = [], []
    for pieces in _pieces_by_channel(segments, by_name=_has_layout(header)):
        signal, timeline = pieces[0].signal, _timeline(pieces, rate_hz, frames, recorded)
        loader = partial(_load, pieces, timeline)
        channels.append(
            Channel(signal.name, signal.unit, timeline.rate_hz, timeline.sample_count, loader)
        )
        timelines.append(timeline)
    warnings += gap_warnings(timelines)
    files = [header.path, *(segment.header.path for segment in segments)]
    files += [piece.file.path for segment in segments for piece in segment.pieces]
    return Recording(
        tuple(channels), start_time=header.start_time, warnings=tuple(warnings), files=tuple(files)
    )


def data_path(header: WfdbHeader, name: str) -> Path | None:
    """The data file `name`, or the one that was renamed together with the header."""
    found = beside(header.path, name)
    if found is None and len({signal.file for signal in header.signals}) == 1:
        return beside(header.path, header.path.stem + Path(name).suffix)
    return found


def _has_layout(header: WfdbHeader) -> bool:
    """Whether the first segment has no samples, and only lists the signals of the others."""
    return bool(header.segments) and header.segments[0][1] == 0


def _segments(header: WfdbHeader, progress: Progress) -> list[_Segment]:
    segments, first_frame = [], 0
    for number, (name, frames) in enumerate(header.segments):
        progress.update(number / len(header.segments))
        if name != ABSENT:
            path = beside(header.path, f"{name}.hea")
            if path is None:
                raise _not_found("segment header", f"{name}.hea")
            part = read_header(path)
            if part.segments or part.frame_rate_hz not in (None, header.frame_rate_hz):
                raise CdvecError(
                    f"The segment “{path.name}” has another rate than its record, or segments of "
                    "its own. Open it by itself, or download the record again."
                )
            if frames:
                segments.append(_segment(part, first_frame, frames))
            elif number == 0:
                segments.append(_Segment(part, [], 0, ()))
        first_frame += frames
    return segments


def _segment(header: WfdbHeader, first_frame: int, claimed: int) -> _Segment:
    pieces, warnings = [], []
    stored = [s for s in header.signals if s.file != ABSENT and s.format != 0]
    for name in dict.fromkeys(signal.file for signal in stored):
        path = data_path(header, name)
        if path is None:
            raise _not_found("data file", name)
        file = DataFile(path, tuple(signal for signal in stored if signal.file == name))
        held = file.count_frames()
        frames = min(held, claimed or held)
        if held < claimed:
            warnings.append(
                f"A data file is shorter than its header states: it holds {held:,} of "
                f"{claimed:,} frames. What it holds was read."
            )
        pieces += [_Piece(file, index, first_frame, frames) for index in range(len(file.signals))]
    if uncalibrated := [piece.signal.name for piece in pieces if not piece.signal.gain]:
        warnings.append(
            f"The header gives no gain for {wording.quoted_list(uncalibrated)}, so the size of "
            "the values is arbitrary."
        )
    longest = max((piece.frames for piece in pieces), default=0)
    return _Segment(header, pieces, longest, tuple(warnings))


def _pieces_by_channel(segments: list[_Segment], by_name: bool) -> list[list[_Piece]]:
    """Group the segments' signals into channels: by name, or else by position."""
    channels: dict[tuple[str, int], list[_Piece]] = {}
    if by_name and segments:
        channels = {(signal.name, 1): [] for signal in segments[0].header.signals}
    for segment in segments:
        seen: Counter[str] = Counter()
        for piece in segment.pieces:
            name = piece.signal.name if by_name else ""
            seen[name] += 1
            channels.setdefault((name, seen[name]), []).append(piece)
    return [pieces for pieces in channels.values() if pieces]


def _timeline(pieces: list[_Piece], frame_rate_hz: float, frames: int, recorded: int) -> Timeline:
    first = pieces[0].signal
    if any((p.signal.name, p.signal.per_frame) != (first.name, first.per_frame) for p in pieces):
        raise CdvecError(
            f"The signal “{first.name}” changes its name or rate from one segment to the next. "
            "Open the header of a single segment instead."
        )
    return Timeline.of(
        [piece.first_frame / frame_rate_hz for piece in pieces],
        [piece.frames * first.per_frame for piece in pieces],
        frame_rate_hz * first.per_frame,
        end_s=frames / frame_rate_hz,
        recorded_s=recorded / frame_rate_hz,
    )


def _load(pieces: list[_Piece], timeline: Timeline, progress: Progress) -> Floats:
    parts = []
    for number, piece in enumerate(pieces):
        values = piece.file.read(piece.index, piece.frames, progress.step(number, len(pieces)))
        if piece.signal.unit != pieces[0].signal.unit:
            values *= _conversion(piece.signal, pieces[0].signal.unit)
        parts.append(values)
    return timeline.fill(parts[0] if len(parts) == 1 else np.concatenate(parts))


def _conversion(signal: WfdbSignal, unit: str) -> float:
    if signal.unit not in _VOLTS or unit not in _VOLTS:
        raise CdvecError(
            f"The signal “{signal.name}” is in {unit} in one segment and in {signal.unit} in "
            "another. Open the header of a single segment instead."
        )
    return _VOLTS[signal.unit] / _VOLTS[unit]


def _not_found(what: str, name: str) -> CdvecError:
    return CdvecError(
        f"The {what} “{name}” was not found. Put it in the same folder as the header; "
        "cdvec looks nowhere else."
    )
