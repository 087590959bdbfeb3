"""Level 4 MAT-files, which LabChart writes: matrices one after another."""

import struct
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cdvec.io.formats import raw
from cdvec.io.formats.matlab.tree import MatContents, cut_short, rows_of
from cdvec.io.formats.variables.values import Array, Stored
from cdvec.model.progress import Progress

_HEADER_BYTES = 20
_DTYPES = ("f8", "f4", "i4", "i2", "u2", "u1")
_NUMBERS, _TEXT, _SPARSE = 0, 1, 2


class _Matrix(NamedTuple):
    dtype: str
    kind: int
    shape: tuple[int, int]
    is_complex: bool
    name_bytes: int


def looks_like_version4(head: bytes) -> bool:
    matrix = _matrix(head)
    if matrix is None:
        return False
    name = head[_HEADER_BYTES : _HEADER_BYTES + matrix.name_bytes]
    return name.endswith(b"\0") and name[:1].isalpha()


def read_version4(path: Path, progress: Progress) -> MatContents:
    contents, size = MatContents(), path.stat().st_size
    with path.open("rb") as file:
        while file.tell() < size:
            progress.update(file.tell() / size)
            contents.visit(0)
            matrix = _matrix(file.read(_HEADER_BYTES))
            if matrix is None:
                raise cut_short()
            name = raw.decode(file.read(matrix.name_bytes).partition(b"\0")[0])
            dtype = np.dtype(matrix.dtype)
            array = Array(matrix.shape, Stored(partial(raw.opened, path), file.tell(), dtype))
            end = file.tell() + array.size * dtype.itemsize * (1 + matrix.is_complex)
            if end > size:
                raise cut_short()
            if matrix.kind == _TEXT:
                letters = "".join(chr(int(code)) for code in array.whole().ravel(order="F"))
                contents.add(name, rows_of(letters, matrix.shape))
            elif matrix.kind == _NUMBERS and not matrix.is_complex:
                contents.add(name, array)
            file.seek(end)
    return contents


def _matrix(header: bytes) -> _Matrix | None:
    """Read one matrix's header.

    The type is a decimal number: byte order, 0, number format, kind of matrix.
    """
    for machine, order in enumerate("<>" if len(header) >= _HEADER_BYTES else ""):
        code, rows, columns, imaginary, name_bytes = struct.unpack_from(f"{order}5I", header)
        precision, kind = divmod(code - 1000 * machine, 10)
        if 0 <= precision < len(_DTYPES) and kind <= _SPARSE and imaginary < 2 <= name_bytes < 256:
            return _Matrix(
                order + _DTYPES[precision], kind, (rows, columns), bool(imaginary), name_bytes
            )
    return None
