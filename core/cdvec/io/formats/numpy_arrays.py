"""NumPy's .npy and .npz files. Pickled objects are never loaded."""

import math
import zipfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.lib import format as npy

from cdvec.io.formats import limits, raw
from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.variables import read_variables
from cdvec.io.formats.variables.values import MAX_SETTING_SIZE, Array, Stored, Variables
from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec.model.progress import Progress
from cdvec.model.recording import Recording

_Opener = Callable[[Progress], AbstractContextManager[Any]]
_ZIP_NAME_OFFSET = 30
_PICKLE_ADVICE = "hold Python objects, which are not safe to open. Save plain arrays instead."


def _recognises(_path: Path, head: bytes) -> bool:
    name_bytes = int.from_bytes(head[26:28], "little")
    first_name = head[_ZIP_NAME_OFFSET : _ZIP_NAME_OFFSET + name_bytes]
    is_archive = head.startswith(b"PK\x03\x04") and first_name.endswith(b".npy")
    return is_archive or head.startswith(npy.MAGIC_PREFIX)


def _read(path: Path, choices: ImportChoices, progress: Progress) -> Recording:
    variables: Variables = {}
    pickled = []
    for name, (opener, size) in _members(path).items():
        progress.update(0)
        found = _variables(name, opener, size, progress)
        variables |= found or {}
        pickled += [name] if found is None else []
    if pickled and not any(isinstance(v, Array) and v.size > 1 for v in variables.values()):
        raise CdvecError(f"The file's arrays {_PICKLE_ADVICE}")
    recording = read_variables(variables, choices.rate_hz, progress)
    left_out = (f"{wording.quoted_list(pickled)} were left out: they {_PICKLE_ADVICE}",)
    return replace(recording, warnings=recording.warnings + (left_out if pickled else ()))


def _members(path: Path) -> dict[str, tuple[_Opener, int]]:
    """For each array's name, how to open it and its size in bytes."""
    size = path.stat().st_size
    with path.open("rb") as file:
        if file.read(len(npy.MAGIC_PREFIX)) == npy.MAGIC_PREFIX:
            return {"": (partial(raw.opened, path), size)}
        with zipfile.ZipFile(file) as archive:
            members = [info for info in archive.infolist() if info.filename.endswith(".npy")]
    limits.check_channels(len(members))
    if any(
        info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for info in members
    ):
        raise CdvecError("The archive was packed again by another program. Use numpy.savez.")
    if (unpacked := sum(info.file_size for info in members)) > size:
        limits.check_unpacked(unpacked, size)
    return {
        info.filename.removesuffix(".npy"): (partial(_open_member, path, info), info.file_size)
        for info in members
    }


@contextmanager
def _open_member(path: Path, info: zipfile.ZipInfo, _progress: Progress) -> Iterator[Any]:
    with zipfile.ZipFile(path) as archive, archive.open(info) as member:
        yield member


def _variables(name: str, opener: _Opener, size: int, progress: Progress) -> Variables | None:
    """The variables in one stored array, or None if it holds pickled objects."""
    with opener(progress) as stream:
        major, _minor = npy.read_magic(stream)
        read_header = npy.read_array_header_1_0 if major == 1 else npy.read_array_header_2_0
        shape, is_fortran, dtype = read_header(stream)
        if dtype.hasobject:
            return None
        offset, data_bytes = stream.tell(), math.prod(shape) * dtype.itemsize
        if min(shape, default=0) < 0 or offset + data_bytes > size:
            raise CdvecError("The file holds less data than its header states. Save it again.")
        if dtype.kind in "US" and 0 < data_bytes <= MAX_SETTING_SIZE:
            texts = np.frombuffer(raw.exactly(stream, data_bytes), dtype).tolist()
            return {name: tuple(raw.decode(t) if isinstance(t, bytes) else t for t in texts)}
        # An archive's checksum is only compared once a member has been read to its end.
        while isinstance(stream, zipfile.ZipExtFile) and stream.read(raw.CHUNK_BYTES):
            progress.update(0)
    fields = dtype.fields or {"": (dtype, 0)}
    return {
        ".".join(filter(None, (name, field))): Array(
            shape, Stored(opener, offset + place, kind, dtype.itemsize), "F" if is_fortran else "C"
        )
        for field, (kind, place, *_title) in fields.items()
        if kind.kind in "fiub"
    }


FORMAT = Format("NumPy", (".npy", ".npz"), _recognises, _read)
