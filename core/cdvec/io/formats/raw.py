"""Reading the bytes and labels of binary files."""

import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, Protocol

import numpy as np
from numpy.typing import NDArray

from cdvec.model.progress import SILENT, Progress

CHUNK_BYTES = 4 * 2**20
_WORTH_SKIPPING_BYTES = 16 * 1024
_SKIPPING_ROWS = 256
_PADDING_BYTES = 8


class Stream(Protocol):
    """An open file, or the content of a compressed one."""

    def read(self, size: int, /) -> bytes: ...
    def seek(self, position: int, /) -> int: ...
    def tell(self) -> int: ...


class Inflated:
    """The content of `size` bytes of zlib data, unpacked as it is read. It only seeks forwards."""

    def __init__(self, file: Stream, offset: int, size: int, progress: Progress = SILENT) -> None:
        file.seek(offset)
        self._file, self._left, self._size, self._progress = file, size, size, progress
        self._zlib = zlib.decompressobj()
        self._position = 0

    def read(self, size: int) -> bytes:
        parts = []
        while size > 0 and not self._zlib.eof:
            packed = self._zlib.unconsumed_tail or self._next_packed()
            part = self._zlib.decompress(packed, min(size, CHUNK_BYTES))
            if not packed and not part:
                break
            parts.append(part)
            size -= len(part)
            self._position += len(part)
        return b"".join(parts)

    def seek(self, position: int) -> int:
        if position < self._position:
            raise ValueError("cannot seek backwards in compressed data")
        while self._position < position:
            exactly(self, min(position - self._position, CHUNK_BYTES))
        return position

    def tell(self) -> int:
        return self._position

    def verify(self) -> None:
        """Read the checksum that follows the content, which zlib then checks."""
        if len(self.read(_PADDING_BYTES + 1)) > _PADDING_BYTES:
            raise ValueError("more data than was announced")

    def _next_packed(self) -> bytes:
        self._progress.update(1 - self._left / max(self._size, 1))
        packed = self._file.read(min(self._left, 64 * 1024))
        self._left -= len(packed)
        return packed


def opened(path: Path, _progress: Progress = SILENT) -> BinaryIO:
    return path.open("rb")


def exactly(stream: Stream, size: int) -> bytes:
    data = stream.read(max(size, 0))
    if len(data) != size:
        raise EOFError(f"{len(data)} bytes where {size} should be")
    return data


def decode(text: bytes) -> str:
    """Decode text as UTF-8, or failing that in the Western Windows code page."""
    try:
        return text.decode("utf-8-sig")
    except UnicodeDecodeError:
        return text.decode("cp1252", errors="replace")


def columns(
    stream: Stream, offset: int, shape: tuple[int, int], wanted: range, progress: Progress
) -> Iterator[NDArray[np.uint8]]:
    """The `wanted` bytes of each row of a table of bytes, some rows at a time."""
    rows, row_bytes = shape
    skip = row_bytes - len(wanted) > _WORTH_SKIPPING_BYTES
    width = len(wanted) if skip else row_bytes
    step = max(1, min(CHUNK_BYTES // width, _SKIPPING_ROWS if skip else rows))
    for row in range(0, rows, step):
        progress.update(row / rows)
        count, first = min(step, rows - row), offset + row * row_bytes
        if skip:
            parts = []
            for index in range(count):
                stream.seek(first + index * row_bytes + wanted.start)
                parts.append(exactly(stream, width))
            yield np.frombuffer(b"".join(parts), np.uint8).reshape(count, width)
        else:
            stream.seek(first)
            table = np.frombuffer(exactly(stream, count * width), np.uint8).reshape(count, width)
            yield table[:, wanted.start : wanted.stop]
