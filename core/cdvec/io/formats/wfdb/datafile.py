"""WFDB signal files, as signal(5) of the WFDB Applications Guide defines them."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cdvec.io.formats import limits
from cdvec.io.formats.wfdb.header import DEFAULT_GAIN, WfdbSignal
from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError
from cdvec.model.progress import Progress

Counts = NDArray[np.integer[Any]]
_CHUNK_BYTES = 2**19
"""Unpacking makes several passes, which are faster while a chunk stays in the processor's cache."""


@dataclass(frozen=True)
class _Coding:
    """A storage format, in which `samples` samples of `bits` bits take `size` bytes."""

    bits: int
    size: int
    samples: int = 1
    dtype: str = ""
    """Empty for the packed formats."""
    zero: int = 0


DIFFERENCES = 8
_CODINGS = {
    DIFFERENCES: _Coding(32, 1, dtype="i1"),
    16: _Coding(16, 2, dtype="<i2"),
    24: _Coding(24, 3),
    32: _Coding(32, 4, dtype="<i4"),
    61: _Coding(16, 2, dtype=">i2"),
    80: _Coding(8, 1, dtype="u1", zero=2**7),
    160: _Coding(16, 2, dtype="<u2", zero=2**15),
    212: _Coding(12, 3, samples=2),
    310: _Coding(10, 4, samples=3),
    311: _Coding(10, 4, samples=3),
}
_FLAC_BITS = {508: 8, 516: 16, 524: 24}
_UNCOMPRESSED_MAT_FILE = b"\x00\x01IM\x0e\x00\x00\x00"


@dataclass(frozen=True)
class DataFile:
    """A file of frames. Each frame holds `per_frame` samples of each signal in turn."""

    path: Path
    signals: tuple[WfdbSignal, ...]

    def count_frames(self) -> int:
        """How many whole frames the file holds."""
        first = self.signals[0]
        known = first.format in _CODINGS or first.format in _FLAC_BITS
        if not known or any(signal.format != first.format for signal in self.signals):
            numbers = " and ".join(sorted({str(signal.format) for signal in self.signals}))
            raise CdvecError(
                f"The header gives “{self.path.name}” the storage format {numbers}, which WFDB "
                "does not define. Copy or download the header again."
            )
        size = self.path.stat().st_size
        limits.check_file_size(size)
        self._check_not_saved_again()
        if first.format in _FLAC_BITS:
            return self._count_flac_frames(size)
        coding = _CODINGS[first.format]
        return max(size - first.byte_offset, 0) * coding.samples // coding.size // self._width

    def read(self, index: int, frames: int, progress: Progress) -> Floats:
        """The first `frames` frames of one signal, in its physical unit."""
        signal = self.signals[index]
        # A skewed signal is stored that many frames late, so the file may not reach its end.
        stored = min(frames + signal.skew, self.count_frames())
        if signal.format in _FLAC_BITS:
            bits, chunks = _FLAC_BITS[signal.format], self._flac_chunks(index, stored, progress)
        else:
            bits, chunks = _CODINGS[signal.format].bits, self._chunks(index, stored, progress)
        values = np.empty((frames + min(signal.skew, stored)) * signal.per_frame)
        filled, level = 0, signal.initial
        for counts in chunks:
            if signal.format == DIFFERENCES:
                counts = level + np.cumsum(counts, dtype=np.int64)
                level = int(counts[-1])
            part = values[filled : filled + len(counts)]
            np.divide(counts - float(signal.baseline), signal.gain or DEFAULT_GAIN, out=part)
            part[counts == -(2 ** (bits - 1))] = np.nan
            filled += len(counts)
        values[filled:] = np.nan
        return values[len(values) - frames * signal.per_frame :]

    @property
    def _width(self) -> int:
        return sum(signal.per_frame for signal in self.signals)

    def _check_not_saved_again(self) -> None:
        """Refuse a wfdb2mat file that MATLAB has compressed: its header no longer fits."""
        with self.path.open("rb") as file:
            head = file.read(132)
        if head.startswith(b"MATLAB") and head[124:] != _UNCOMPRESSED_MAT_FILE:
            raise CdvecError(
                f"“{self.path.name}” was saved again after its header was made, so the header no "
                "longer describes it. Use the original, or move it away from the header."
            )

    def _chunks(self, index: int, frames: int, progress: Progress) -> Iterator[Counts]:
        first = self.signals[0]
        coding, width = _CODINGS[first.format], self._width
        column = sum(signal.per_frame for signal in self.signals[:index])
        # Chunks end where both a frame and a packed group of samples end.
        step = max(_CHUNK_BYTES // (width * coding.size), 1) * coding.samples
        with self.path.open("rb") as file:
            file.seek(first.byte_offset)
            for frame in range(0, frames, step):
                progress.update(frame / frames)
                count = min(step, frames - frame) * width
                size = -(-count // coding.samples) * coding.size
                counts = _unpack(file.read(size).ljust(size, b"\0"), first.format)[:count]
                wanted = counts.reshape(-1, width)[:, column:][:, : self.signals[index].per_frame]
                yield wanted.ravel().astype(np.int32) - coding.zero

    def _count_flac_frames(self, size: int) -> int:
        import soundfile

        first = self.signals[0]
        with self.path.open("rb") as file, soundfile.SoundFile(file) as sound:
            if sound.format != "FLAC" or sound.channels != len(self.signals):
                raise CdvecError(
                    f"“{self.path.name}” does not hold the signals that its header describes. "
                    "Copy or download the record again."
                )
            limits.check_unpacked(sound.frames * sound.channels * 2, size)
            return max(sound.frames - first.byte_offset, 0) // first.per_frame

    def _flac_chunks(self, index: int, frames: int, progress: Progress) -> Iterator[Counts]:
        import soundfile

        total = frames * self.signals[index].per_frame
        step = _CHUNK_BYTES // len(self.signals)
        with self.path.open("rb") as file, soundfile.SoundFile(file) as sound:
            # In these formats the offset counts samples.
            sound.seek(self.signals[0].byte_offset)
            shift = 32 - {"PCM_S8": 8, "PCM_16": 16, "PCM_24": 24}[sound.subtype]
            for done in range(0, total, step):
                progress.update(done / total)
                count = min(step, total - done)
                counts = sound.read(count, dtype="int32", always_2d=True)
                if len(counts) < count:
                    raise EOFError
                yield counts[:, index] >> shift


def _unpack(data: bytes, format_: int) -> Counts:
    coding = _CODINGS[format_]
    if coding.dtype:
        return np.frombuffer(data, coding.dtype)
    if format_ == 212:
        return _unpack_pairs(data)
    if format_ == 24:
        low, middle, high = np.frombuffer(data, np.uint8).reshape(-1, 3).T.astype(np.int32)
        return _signed(low | middle << 8 | high << 16, 24)
    # Formats 310 and 311 pack three samples of ten bits into four bytes; see signal(5).
    words = np.frombuffer(data, "<u4").astype(np.int64)
    if format_ == 311:
        triples = words, words >> 10, words >> 20
    else:
        triples = words >> 1, words >> 17, (words >> 11 & 31) | (words >> 27 << 5)
    return _signed(np.column_stack(triples).ravel() & 1023, 10)


def _signed(counts: Counts, bits: int) -> Counts:
    """Two's complement numbers of this many bits."""
    return np.where(counts < 2 ** (bits - 1), counts, counts - 2**bits)


def _unpack_pairs(data: bytes) -> Counts:
    """Unpack format 212, which stores two samples of twelve bits in three bytes."""
    low_first, highs, low_second = np.frombuffer(data, np.uint8).reshape(-1, 3).T.astype(np.int16)
    pairs = np.empty((len(highs), 2), np.int16)
    # Shifting the top four bits up to the sign bit and back down extends their sign.
    pairs[:, 0] = (highs << 12) >> 4 | low_first
    pairs[:, 1] = (highs >> 4 << 12) >> 4 | low_second
    return pairs.ravel()
