"""The chunks of an XDF file (github.com/sccn/xdf/wiki/Specifications).

`pyxdf.load_xdf` holds every channel in memory, and allocates whatever a damaged chunk claims, so
that two bad bytes can fill a computer's memory. This reader checks each chunk, and keeps only the
time stamps and the samples' positions. pyxdf still synchronises the clocks.
"""

import struct
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from cdvec.io.formats import limits, raw
from cdvec.model.arrays import Floats, Ints
from cdvec.model.progress import Progress

MAGIC = b"XDF:"
FILE_HEADER, STREAM_HEADER, SAMPLES, CLOCK_OFFSET = 1, 2, 3, 4
_BOUNDARY = bytes.fromhex("43a546dccbf5410fb30ed5467383cbe4")
"""Recorders write this every few seconds, so that reading can resume after damage."""
_MAX_CHUNK_BYTES = 2**30
_STAMP_BYTES = 8
_DTYPES = {"int8": "i1", "int16": "<i2", "int32": "<i4", "int64": "<i8"}
_DTYPES |= {"float32": "<f4", "double64": "<f8"}
_DAMAGE = (ValueError, LookupError, EOFError, struct.error, ElementTree.ParseError)


@dataclass
class XdfStream:
    info: ElementTree.Element
    channel_count: int
    nominal_hz: float
    dtype: np.dtype[Any] | None
    """None for a stream of strings."""
    stamps: list[Floats] = field(default_factory=list)
    """On the sender's clock, chunk by chunk; NaN stands for one step after the last."""
    positions: list[Ints] = field(default_factory=list)
    """Where in the file the values of each numeric sample start."""
    texts: list[str] = field(default_factory=list)
    clock_offsets: list[tuple[float, float]] = field(default_factory=list)

    def text(self, tag: str) -> str:
        return self.info.findtext(tag, "").strip()


@dataclass
class XdfContents:
    streams: dict[int, XdfStream] = field(default_factory=dict)
    started: str = ""
    is_damaged: bool = False


def read_chunks(path: Path, progress: Progress) -> XdfContents:
    contents, size = XdfContents(), path.stat().st_size
    with path.open("rb") as file:
        file.seek(len(MAGIC))
        while (start := file.tell()) < size:
            progress.update(start / size)
            try:
                prefix = raw.exactly(file, 1)
                length, _ = _length(prefix + raw.exactly(file, prefix[0]), 0)
                if not 2 <= length <= min(size - file.tell(), _MAX_CHUNK_BYTES):
                    raise EOFError
                position, chunk = file.tell(), raw.exactly(file, length)
            except _DAMAGE:
                contents.is_damaged = True
                _skip_to_boundary(file, start + 1, size, progress)
                continue
            try:
                _add(contents, position, chunk)
            except _DAMAGE:
                contents.is_damaged = True
    limits.check_channels(sum(s.channel_count for s in contents.streams.values() if s.stamps))
    return contents


def _add(contents: XdfContents, position: int, chunk: bytes) -> None:
    (tag,) = struct.unpack_from("<H", chunk)
    if tag == FILE_HEADER:
        contents.started = _xml(chunk[2:]).findtext("datetime", "")
    elif tag in (STREAM_HEADER, SAMPLES, CLOCK_OFFSET):
        (number,) = struct.unpack_from("<I", chunk, 2)
        if tag == STREAM_HEADER:
            contents.streams.setdefault(number, _stream(_xml(chunk[6:])))
        elif tag == SAMPLES:
            _add_samples(contents.streams[number], position, chunk)
        elif np.isfinite(measured := struct.unpack_from("<dd", chunk, 6)).all():
            contents.streams[number].clock_offsets.append(measured)


def _xml(content: bytes) -> ElementTree.Element:
    if b"<!ENTITY" in content:
        raise ValueError("entities can expand without end")
    return ElementTree.fromstring(raw.decode(content).strip("\0"))


def _stream(info: ElementTree.Element) -> XdfStream:
    kind = info.findtext("channel_format", "").strip()
    count = int(info.findtext("channel_count", ""))
    nominal_hz = float(info.findtext("nominal_srate", "0").replace(",", "."))
    if count < 1 or not 0 <= nominal_hz <= limits.MAX_RATE_HZ:
        raise ValueError(f"{count} channels at {nominal_hz} Hz")
    return XdfStream(info, count, nominal_hz, None if kind == "string" else np.dtype(_DTYPES[kind]))


def _add_samples(stream: XdfStream, position: int, chunk: bytes) -> None:
    """Note the time stamps and positions of one chunk's samples.

    Each sample is a byte (0 or 8), a time stamp of that many bytes, and the values.
    """
    count, first = _length(chunk, 6)
    if count > len(chunk):
        raise EOFError
    if count == 0:
        return
    texts: list[str] = []
    if stream.dtype is None:
        starts, texts = _walk_strings(chunk, first, count, stream.channel_count)
    else:
        starts = _walk_numbers(chunk, first, count, stream.channel_count * stream.dtype.itemsize)
    data = np.frombuffer(chunk, np.uint8)
    stamped = data[starts] == _STAMP_BYTES
    if data[starts][~stamped].any():
        raise ValueError("a time stamp of another size")
    stamps = np.full(count, np.nan)
    stamps[stamped] = gather(data, starts[stamped] + 1, np.dtype("<f8"))
    stream.stamps.append(stamps)
    stream.positions.append(position + starts + 1 + _STAMP_BYTES * stamped)
    stream.texts += texts


def _walk_numbers(chunk: bytes, at: int, count: int, value_bytes: int) -> Ints:
    stamped_bytes = 1 + _STAMP_BYTES + value_bytes
    if at + count * stamped_bytes == len(chunk):
        return np.arange(at, len(chunk), stamped_bytes)
    starts = []
    for _ in range(count):
        starts.append(at)
        at += 1 + chunk[at] + value_bytes
    if at != len(chunk):
        raise EOFError
    return np.array(starts)


def _walk_strings(chunk: bytes, at: int, count: int, channels: int) -> tuple[Ints, list[str]]:
    starts, texts = [], []
    for _ in range(count):
        starts.append(at)
        at += 1 + chunk[at]
        values = []
        for _channel in range(channels):
            length, at = _length(chunk, at)
            values.append(raw.decode(chunk[at : at + length]).strip())
            at += length
        texts.append(", ".join(filter(None, values)))
    if at != len(chunk):
        raise EOFError
    return np.array(starts), texts


def gather(data: Any, positions: Ints, dtype: np.dtype[Any]) -> Any:
    """The numbers that start at these positions of an array of bytes."""
    return data[positions[:, None] + np.arange(dtype.itemsize)].view(dtype).ravel()


def _length(data: bytes, at: int) -> tuple[int, int]:
    """A number that is preceded by its size in bytes, and the position after it."""
    size = data[at]
    return struct.unpack_from({1: "<B", 4: "<I", 8: "<Q"}[size], data, at + 1)[0], at + 1 + size


def _skip_to_boundary(file: raw.Stream, start: int, size: int, progress: Progress) -> None:
    block_bytes = 64 * 1024
    for first in range(start, size, block_bytes):
        progress.update(first / size)
        file.seek(first)
        found = file.read(block_bytes + len(_BOUNDARY)).find(_BOUNDARY)
        if found >= 0:
            file.seek(first + found + len(_BOUNDARY))
            return
    file.seek(size)
