"""Level 5 MAT-files (saved as -v6 or -v7), as MathWorks' “MAT-File Format” defines them.

`scipy.io.loadmat` reads every array whole, allocates whatever a damaged file claims and can crash
the process on one. This reader only notes where the numbers are.
"""

import math
import struct
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from cdvec.io.formats import limits, raw
from cdvec.io.formats.matlab.tree import (
    MAX_TEXT_BYTES,
    MatContents,
    MatValue,
    Opaque,
    cut_short,
    rows_of,
)
from cdvec.io.formats.variables.values import Array, Stored
from cdvec.model.progress import Progress

HEADER_BYTES = 128
_TAG_BYTES = 8
_SMALL_ARRAY_BYTES = 4096
"""Read at once, to spare unpacking everything before them again."""

# Types of data element.
_DTYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8"}
_DTYPES |= {12: "i8", 13: "u8", 17: "u2", 18: "u4"}
_MATRIX, _COMPRESSED, _UTF8 = 14, 15, 16
# Classes and flags of array.
_CELL, _STRUCT, _OBJECT, _CHAR, _OPAQUE = 1, 2, 3, 4, 17
_NUMERIC = range(6, 16)
_COMPLEX_FLAG = 0x800


@contextmanager
def _open_packed(path: Path, offset: int, size: int, progress: Progress) -> Iterator[raw.Stream]:
    with path.open("rb") as file:
        yield raw.Inflated(file, offset, size, progress)


def read_version5(path: Path, order: str, progress: Progress) -> MatContents:
    contents, size, unpacked = MatContents(), path.stat().st_size, 0
    with path.open("rb") as file:
        plain = _Parser(file, order, partial(raw.opened, path), contents)
        start = file.seek(HEADER_BYTES)
        while size - start >= _TAG_BYTES:
            progress.update(start / size)
            kind, length = plain.tag()
            start, end = file.tell(), file.tell() + length
            if end > size or kind not in (_MATRIX, _COMPRESSED):
                raise cut_short()
            if kind == _MATRIX:
                name, value = plain.matrix(end, depth=0)
            else:
                content = raw.Inflated(file, start, length, progress.part(start / size, end / size))
                packed = _Parser(
                    content, order, partial(_open_packed, path, start, length), contents
                )
                _kind, claimed = packed.tag()
                unpacked += claimed
                limits.check_unpacked(unpacked, size)
                name, value = packed.matrix(_TAG_BYTES + claimed, depth=0)
                content.verify()
            # MATLAB keeps the insides of objects in a last variable without a name.
            if name:
                contents.add(name, value)
            start = file.seek(end)
    return contents


@dataclass(frozen=True)
class _Parser:
    """Walks forwards through data elements, none of which may reach past its parent's `end`."""

    stream: raw.Stream
    order: str
    reopen: Callable[[Progress], AbstractContextManager[raw.Stream]]
    contents: MatContents

    def tag(self) -> tuple[int, int]:
        """An element's type and length. Elements of up to four bytes have a short tag."""
        (word,) = struct.unpack(f"{self.order}I", raw.exactly(self.stream, 4))
        if word >> 16:
            return word & 0xFFFF, word >> 16
        return word, struct.unpack(f"{self.order}I", raw.exactly(self.stream, 4))[0]

    def matrix(self, end: int, depth: int) -> tuple[str, MatValue]:
        self.contents.visit(depth)
        if self.stream.tell() == end:
            return "", None
        flags = self._integers(end)[0]
        array_class = flags & 0xFF
        shape = () if array_class == _OPAQUE else tuple(self._integers(end))
        if min(shape, default=0) < 0 or len(shape) > 32:
            raise cut_short()
        name = raw.decode(self._element(end)[1])
        value = None if flags & _COMPLEX_FLAG else self._value(array_class, shape, end, depth)
        self.stream.seek(end)
        return name, value

    def _value(self, array_class: int, shape: tuple[int, ...], end: int, depth: int) -> MatValue:
        if array_class in (_OPAQUE, _OBJECT):
            return Opaque()
        if array_class in _NUMERIC:
            return self._numbers(shape, end)
        if array_class == _CHAR:
            return self._text(shape, end)
        if array_class == _CELL:
            return [self._child(end, depth) for _ in range(math.prod(shape))]
        if array_class == _STRUCT:
            width, names = self._integers(end)[0], self._element(end)[1]
            padded = (names[first : first + width] for first in range(0, len(names), width or 1))
            fields = [raw.decode(name.partition(b"\0")[0]) for name in padded]
            count = math.prod(shape) if fields else 0
            return [{field: self._child(end, depth) for field in fields} for _ in range(count)]
        return None

    def _child(self, end: int, depth: int) -> MatValue:
        kind, length = self._tag_within(end)
        if kind != _MATRIX:
            raise cut_short()
        return self.matrix(self.stream.tell() + length, depth + 1)[1]

    def _numbers(self, shape: tuple[int, ...], end: int) -> Array:
        kind, length = self._tag_within(end)
        dtype = np.dtype(self.order + _DTYPES[kind])
        if length != math.prod(shape) * dtype.itemsize:
            raise cut_short()
        if length > _SMALL_ARRAY_BYTES:
            return Array(shape, Stored(self.reopen, self.stream.tell(), dtype))
        values = np.frombuffer(raw.exactly(self.stream, length), dtype)
        return Array.of(values.reshape(shape, order="F"))

    def _text(self, shape: tuple[int, ...], end: int) -> MatValue:
        if end - self.stream.tell() > MAX_TEXT_BYTES or not math.prod(shape):
            return None
        kind, data = self._element(end)
        if kind == _UTF8:
            return rows_of(raw.decode(data), shape)
        codes = np.frombuffer(data, self.order + _DTYPES[kind].replace("i", "u"))
        return rows_of("".join(map(chr, codes.tolist())), shape)

    def _integers(self, end: int) -> list[int]:
        return np.frombuffer(self._element(end)[1], f"{self.order}i4").tolist()

    def _element(self, end: int) -> tuple[int, bytes]:
        start = self.stream.tell()
        kind, length = self._tag_within(end)
        if length > MAX_TEXT_BYTES:
            raise cut_short()
        data = raw.exactly(self.stream, length)
        self.stream.seek(min(self.stream.tell() + (start - self.stream.tell()) % 8, end))
        return kind, data

    def _tag_within(self, end: int) -> tuple[int, int]:
        kind, length = self.tag()
        if self.stream.tell() + length > end:
            raise cut_short()
        return kind, length
