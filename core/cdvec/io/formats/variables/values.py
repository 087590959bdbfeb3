"""The named arrays and texts of a MATLAB or NumPy file."""

import math
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from cdvec.io.formats import raw
from cdvec.model.arrays import Floats
from cdvec.model.progress import SILENT, Progress

MAX_SETTING_SIZE = 2**22
"""Arrays that describe the signals, and so are read whole on opening, are no larger."""


@dataclass(frozen=True)
class Array:
    """Real numbers that stay in the file until asked for."""

    shape: tuple[int, ...]
    read: Callable[[range, Progress], Floats]
    """The values at these positions of the array, flattened in its `order`."""
    order: Literal["C", "F"] = "F"

    @classmethod
    def of(cls, values: Any) -> "Array":
        flat = np.asarray(values, dtype=np.float64).ravel(order="F")
        return cls(np.shape(values), lambda at, _: flat[at.start : at.stop : at.step].copy())

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def sides(self) -> tuple[int, ...]:
        """The shape without its sides of length 1."""
        return tuple(side for side in self.shape if side != 1)

    def whole(self) -> Floats:
        if self.size > MAX_SETTING_SIZE:
            raise ValueError(f"a setting with {self.size} values")
        return self.read(range(self.size), SILENT).reshape(self.shape, order=self.order)

    @property
    def length(self) -> int:
        """The samples in each signal. A matrix runs along its longer side, or down if square."""
        return max(self.sides, default=1)

    def line(self, index: int, progress: Progress, count: int | None = None) -> Floats:
        """One signal of a vector or matrix, or its first `count` values."""
        runs_down = not self.sides or self.sides[0] == self.length
        if runs_down == (self.order == "F"):
            positions = range(index * self.length, (index + 1) * self.length)
        else:
            positions = range(index, self.size, self.size // self.length)
        return self.read(positions[:count], progress)


Texts = tuple[str, ...]
Variables = dict[str, Array | Texts]
"""Structures are flattened: a field is “data.ecg”, and an element of a list is “trial.2”."""


@dataclass(frozen=True)
class Stored:
    """Reads the numbers that start at `offset` of a stream, which is opened for each read."""

    open_stream: Callable[[Progress], AbstractContextManager[raw.Stream]]
    offset: int
    dtype: np.dtype[Any]
    stride: int = 0
    """The bytes from one number to the next, when other fields lie between them."""

    def __call__(self, positions: range, progress: Progress) -> Floats:
        values = np.empty(len(positions))
        if not positions:
            return values
        size, stride = self.dtype.itemsize, self.stride or self.dtype.itemsize
        offset, row_bytes = self.offset + positions.start * stride, positions.step * stride
        # Seeking through compressed data takes time, but is not progress.
        with self.open_stream(Progress(is_cancelled=progress.is_cancelled)) as stream:
            filled, shape = 0, (len(positions) - 1, row_bytes)
            for rows in raw.columns(stream, offset, shape, range(size), progress):
                part = np.ascontiguousarray(rows).view(self.dtype).ravel()
                values[filled : filled + len(part)] = part
                filled += len(part)
            # A whole row from the last number on could reach past the end of the file.
            stream.seek(offset + filled * row_bytes)
            values[-1] = np.frombuffer(raw.exactly(stream, size), self.dtype)[0]
        return values
