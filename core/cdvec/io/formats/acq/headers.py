"""An AcqKnowledge file's headers, read by bioread under a watch for damaged ones."""

import io
import logging
import struct
from pathlib import Path
from typing import Any

from cdvec.io.formats import limits
from cdvec.model.errors import CdvecError
from cdvec.model.progress import Progress

_MAX_REPEATED_READS = 5000


class _WatchedFile(io.BufferedReader):
    """A file that stops bioread when damaged lengths lead it in circles or past the end."""

    def __init__(self, path: Path, progress: Progress) -> None:
        super().__init__(io.FileIO(path))
        self._size, self._progress = path.stat().st_size, progress
        self._visited: set[int] = set()
        self._repeats = 0

    def read(self, size: int | None = -1, /) -> bytes:
        position = self.tell()
        self._progress.update(position / self._size)
        if size:
            self._repeats += position in self._visited
            self._visited.add(position)
        if size is None or not 0 <= size <= self._size or self._repeats > _MAX_REPEATED_READS:
            raise EOFError
        return super().read(size)


def looks_like_header(head: bytes) -> bool:
    """Whether the file starts with a plausible revision, header size and channel count."""
    for order in "<>" if len(head) >= 24 else "":
        revision, header_size, channels = struct.unpack_from(f"{order}2xiih", head)
        if 30 <= revision < 256 and 100 <= header_size < 2**20 and channels > 0:
            return True
    return False


def read_headers(path: Path, progress: Progress) -> Any:
    """Parse the headers into a bioread `Reader`, whose `event_markers` are None if unreadable."""
    from bioread.reader import Reader

    logging.getLogger("bioread").disabled = True
    with _WatchedFile(path, progress) as file:
        reader = Reader.read_headers(file)
    if reader.datafile is None or any(
        channel.point_count < 0 or channel.frequency_divider < 1
        for channel in reader.datafile.channels
    ):
        raise CdvecError(
            "The AcqKnowledge file's header is damaged or cut short. Copy the file again, or "
            "open it in AcqKnowledge and save it as a MATLAB or EDF file."
        )
    limits.check_channels(len(reader.datafile.channels))
    return reader
