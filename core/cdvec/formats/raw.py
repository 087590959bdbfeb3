"""Reading the bytes and labels of binary files."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from cdvec.progress import Progress

CHUNK_BYTES = 4 * 2**20


def decode(text: bytes) -> str:
    """Text that should be ASCII or UTF-8, and is often in a Windows code page."""
    try:
        return text.decode("utf-8-sig")
    except UnicodeDecodeError:
        return text.decode("cp1252", errors="replace")


def columns(
    path: Path, offset: int, shape: tuple[int, int], wanted: slice, progress: Progress
) -> Iterator[NDArray[np.uint8]]:
    """The `wanted` bytes of each row of a table of bytes in a file, some rows at a time."""
    rows, row_bytes = shape
    first, stop, _ = wanted.indices(row_bytes)
    # Skipping the other channels pays once they take more than a few disk pages.
    skip = row_bytes - (stop - first) > 16 * 1024
    step = max(1, min(CHUNK_BYTES // max(stop - first if skip else row_bytes, 1), 2**20))
    if skip:
        step = min(step, 256)
    with path.open("rb", buffering=0) as file:
        for row in range(0, rows, step):
            progress.update(row / rows)
            count = min(step, rows - row)
            if skip:
                parts = []
                for index in range(row, row + count):
                    file.seek(offset + index * row_bytes + first)
                    parts.append(file.read(stop - first))
                yield np.frombuffer(b"".join(parts), np.uint8).reshape(count, stop - first)
            else:
                file.seek(offset + row * row_bytes)
                table = np.frombuffer(file.read(count * row_bytes), np.uint8)
                yield table.reshape(count, row_bytes)[:, wanted]
