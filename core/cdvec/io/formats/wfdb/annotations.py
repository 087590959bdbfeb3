"""The notes and beats in a record's annotation files; see annot(5) of the WFDB Applications Guide.

`wfdb.rdann` loops for ever on a first note that starts with “## ” and that it does not know.
"""

import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from cdvec.io.formats import raw
from cdvec.model.progress import Progress
from cdvec.model.recording import Annotation, Channel, Recording

_MAX_FILE_BYTES = 16 * 2**20
_OTHER_EXTENSIONS = re.compile(r"\.(hea-?|dat|mat|edf|bdf|xws|txt|[ct]sv|json|npy|acq|info)", re.I)
_NOT_ANNOTATIONS = (OSError, ValueError, struct.error)
"""Annotation files have no magic number, so only a failure to parse tells others from them."""

_SIGNAL_QUALITY, _RHYTHM = 14, 28
_LAST_TYPE, _SKIP, _SUBTYPE, _TEXT = 49, 59, 61, 63
_LASTING = {_SIGNAL_QUALITY, _RHYTHM}
"""These hold until the next of their type."""
_EVENTS = {16: "Artefact", 32: "Ventricular flutter starts", 33: "Ventricular flutter ends"}
_MEANINGFUL = {*_LASTING, *_EVENTS}
"""These say something even without a text."""
_BEATS = {*range(1, 14), 25, 30, 31, 34, 35, 38, 41}
_SINUS_BEATS = {1, 2, 3, 25}
"""Normal beats, and those with a bundle-branch block."""
_RESOLUTION = re.compile(r"## time resolution: (\d+\.?\d*)")


@dataclass
class _Entry:
    tick: int
    type: int
    subtype: int = 0
    text: str = ""


def with_annotations(
    recording: Recording, header: Path, frame_rate_hz: float, progress: Progress
) -> Recording:
    """Add the notes of each annotation file beside the header. Beat labels are not notes."""
    if not recording.channels:
        return recording
    notes: list[Annotation] = []
    for path in files_beside(header):
        if path not in recording.files:
            with suppress(*_NOT_ANNOTATIONS):
                notes += read_notes(path, frame_rate_hz, recording.end_s, progress)
    return replace(recording, annotations=tuple(notes))


def files_beside(header: Path) -> list[Path]:
    """The files that may be the record's annotations, the reference annotations first."""
    namesakes = (path for path in header.parent.iterdir() if path.stem == header.stem)
    found = filter(may_be_annotations, namesakes)
    return sorted(found, key=lambda path: (path.suffix.lower() != ".atr", path))


def may_be_annotations(path: Path) -> bool:
    is_other = _OTHER_EXTENSIONS.fullmatch(path.suffix) or not path.is_file()
    return not is_other and 0 < path.stat().st_size <= _MAX_FILE_BYTES


def read_beats(path: Path, frame_rate_hz: float, progress: Progress) -> Channel | None:
    """The intervals between a file's beats; None if it has none, or holds no annotations."""
    try:
        entries = list(_entries(path.read_bytes(), progress))
    except _NOT_ANNOTATIONS:
        return None
    # A beat may be labelled once for each lead.
    types = {entry.tick: entry.type for entry in entries if entry.type in _BEATS}
    if len(types) < 3:
        return None
    ticks = sorted(types)
    times_s = np.array(ticks) / _ticks_per_s(entries, frame_rate_hz)
    ectopic = np.array([types[tick] not in _SINUS_BEATS for tick in ticks])
    return Channel.from_beat_times("Beats", times_s, ectopic)


def read_notes(
    path: Path, frame_rate_hz: float, end_s: float, progress: Progress
) -> list[Annotation]:
    """The notes of one annotation file, up to `end_s`."""
    entries = _entries(path.read_bytes(), progress)
    return _notes([each for each in entries if each.type not in _BEATS], frame_rate_hz, end_s)


def _entries(content: bytes, progress: Progress) -> Iterator[_Entry]:
    """The entries that are beats or notes. Raises unless the content is well formed to its end."""
    entry, tick, position = _Entry(0, 0), 0, 0
    while True:
        (word,) = struct.unpack_from("<H", content, position)
        code, number = divmod(word, 1024)
        position += 2
        if position % 2**14 == 0:
            progress.update(position / len(content))
        if code <= _LAST_TYPE:
            if entry.type in _BEATS or entry.text or entry.type in _MEANINGFUL:
                yield entry
            if word == 0:
                break
            tick += number
            entry = _Entry(tick, code)
        elif code == _SKIP:
            high, low = struct.unpack_from("<hH", content, position)
            tick, position = tick + high * 2**16 + low, position + 4
        elif code == _TEXT:
            entry.text = raw.decode(content[position : position + number].partition(b"\0")[0])
            position += number + number % 2
        elif code == _SUBTYPE:
            entry.subtype = number
        elif code < _SKIP:
            raise ValueError(f"annotation type {code}")
    if content[position:].strip(b"\0"):
        raise ValueError("data after the end")


def _ticks_per_s(entries: list[_Entry], frame_rate_hz: float) -> float:
    stated = (_RESOLUTION.match(entry.text) for entry in entries if entry.tick == 0)
    return next((float(match[1]) for match in stated if match), 0) or frame_rate_hz


def _notes(entries: list[_Entry], frame_rate_hz: float, end_s: float) -> list[Annotation]:
    # Comments at tick 0 up to the last one that starts with “## ” describe the file itself.
    preface = [n for n, e in enumerate(entries) if e.tick == 0 and e.text.startswith("## ")]
    ticks_per_s = _ticks_per_s(entries, frame_rate_hz)
    notes, next_s = [], dict.fromkeys(_LASTING, end_s)
    for entry in reversed(entries[max(preface, default=-1) + 1 :]):
        start_s = entry.tick / ticks_per_s
        if not 0 <= start_s <= end_s:
            continue
        stop_s = next_s.get(entry.type, start_s)
        if entry.type in _LASTING:
            next_s[entry.type] = start_s
        if text := _text(entry):
            notes.append(Annotation(start_s, max(stop_s - start_s, 0.0), text))
    return notes[::-1]


def _text(entry: _Entry) -> str:
    text = entry.text.strip()
    if entry.type == _RHYTHM and text:
        return f"Rhythm {text.removeprefix('(')}"
    if entry.type == _SIGNAL_QUALITY and entry.subtype:
        return text or "Noise"
    return text or _EVENTS.get(entry.type, "")
