"""The annotations of EDF+, and the time stamp that opens each of its data records."""

import math
import re
from pathlib import Path

import numpy as np

from cdvec.io.formats import raw
from cdvec.io.formats.edf.header import EdfHeader
from cdvec.model.arrays import Floats
from cdvec.model.progress import Progress
from cdvec.model.recording import Annotation

_NUMBER = rb"\d{1,15}(?:[.,]\d{0,30})?"
_LIST = re.compile(rb"([+-]%b)(?:\x15(%b)?)?\x14([^\0]*)" % (_NUMBER, _NUMBER))
"""A time-stamped annotation list: an onset, perhaps a duration, and texts that end in 0x14."""


def read_annotations(
    path: Path, header: EdfHeader, progress: Progress
) -> tuple[Floats | None, list[Annotation]]:
    """Each record's onset (NaN if unreadable) and the notes, in seconds after the start time."""
    signals = [s for s in header.signals if s.holds_annotations and s.per_record]
    onsets: list[float] = []
    notes: list[Annotation] = []
    shape = (header.records, header.record_bytes)
    with path.open("rb") as file:
        for number, signal in enumerate(signals):
            step = progress.step(number, len(signals))
            for rows in raw.columns(file, header.data_offset, shape, signal.bytes_in_record, step):
                records = np.ascontiguousarray(rows).view(f"S{rows.shape[1]}").ravel().tolist()
                if number == 0:
                    onsets += map(_onset, records)
                for record in records:
                    if record.partition(b"\x14")[2].strip(b"\x14"):
                        notes += _notes(record)
    return np.array(onsets) if signals else None, notes


def _onset(record: bytes) -> float:
    first = _LIST.match(record)
    return _seconds(first[1]) if first else math.nan


def _notes(record: bytes) -> list[Annotation]:
    return [
        Annotation(_seconds(onset), _seconds(duration or b"0"), raw.decode(text).strip())
        for onset, duration, texts in _LIST.findall(record)
        for text in texts.split(b"\x14")
        if text.strip()
    ]


def _seconds(text: bytes) -> float:
    return float(text.replace(b",", b"."))
