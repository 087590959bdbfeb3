"""MAT-files saved as -v7.3, which are HDF5 files with every array's axes reversed."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from cdvec.io.formats import limits, raw
from cdvec.io.formats.matlab.tree import (
    MAX_TEXT_BYTES,
    MAX_VALUES,
    MatContents,
    MatValue,
    Opaque,
    rows_of,
)
from cdvec.io.formats.variables.values import Array
from cdvec.model.arrays import Floats
from cdvec.model.progress import Progress

_SMALL_ARRAY_SIZE = 512


def read_version73(path: Path, progress: Progress) -> MatContents:
    walker = _Walker(path, MatContents(), progress)
    with _open(path) as file:
        for name, value in walker.members(file, depth=0).items():
            walker.contents.add(name, value)
    return walker.contents


def _open(path: Path) -> Any:
    import h5py

    # Locking fails on read-only and network drives.
    return h5py.File(path, "r", locking=False)


@dataclass
class _Walker:
    path: Path
    contents: MatContents
    progress: Progress
    unpacked: int = 0

    def members(self, group: Any, depth: int) -> dict[str, MatValue]:
        import h5py

        # Other kinds of link can lead to other files. Names with # are MATLAB's own storage.
        return {
            name: self._value(group[name], depth + 1)
            for name in group
            if not name.startswith("#") and isinstance(group.get(name, getlink=True), h5py.HardLink)
        }

    def _value(self, node: Any, depth: int) -> MatValue:
        import h5py

        self.contents.visit(depth)
        self.progress.update(0)
        if "MATLAB_object_decode" in node.attrs:
            return Opaque()
        if isinstance(node, h5py.Group):
            return None if "MATLAB_sparse" in node.attrs else self._struct(node, depth)
        if "MATLAB_empty" in node.attrs or node.external or node.is_virtual or not node.size:
            return None
        self.unpacked += node.nbytes
        size = self.path.stat().st_size
        if self.unpacked > size:
            limits.check_unpacked(self.unpacked, size)
        if h5py.check_ref_dtype(node.dtype) is h5py.Reference and node.size <= MAX_VALUES:
            return [self._value(node.file[link], depth + 1) for link in node[()].ravel()]
        return self._array(node) if node.dtype.kind in "fiub" else None

    def _struct(self, group: Any, depth: int) -> MatValue:
        fields = self.members(group, depth)
        # An array of structs holds one list for each field. Only cells name their class.
        lists = {
            name: value
            for name, value in fields.items()
            if isinstance(value, list) and "MATLAB_class" not in group[name].attrs
        }
        if not lists or len(lists) < len(fields):
            return fields
        elements = zip(*lists.values(), strict=True)
        return [dict(zip(lists, values, strict=True)) for values in elements]

    def _array(self, node: Any) -> MatValue:
        shape = node.shape[::-1]
        if node.attrs.get("MATLAB_class") in (b"char", "char"):
            if node.nbytes > MAX_TEXT_BYTES:
                return None
            return rows_of("".join(map(chr, node[()].ravel().tolist())), shape)
        if node.size <= _SMALL_ARRAY_SIZE:
            return Array.of(np.transpose(node[()]))
        return Array(shape, _Dataset(self.path, node.name))


@dataclass(frozen=True)
class _Dataset:
    path: Path
    name: str

    def __call__(self, positions: range, progress: Progress) -> Floats:
        with _open(self.path) as file:
            dataset = file[self.name]
            first = np.array(np.unravel_index(positions[0], dataset.shape))
            last = np.array(np.unravel_index(positions[-1], dataset.shape))
            # A row, a column or the whole is the box between its first and last positions.
            box = [slice(a, b + 1) for a, b in zip(first.tolist(), last.tolist(), strict=True)]
            axis = int(np.argmax(last > first))
            along, across = box[axis], len(positions) // (box[axis].stop - box[axis].start)
            step = max(raw.CHUNK_BYTES // 8 // across, 1)
            values, filled = np.empty(len(positions)), 0
            for start in range(along.start, along.stop, step):
                progress.update(filled / len(values))
                box[axis] = slice(start, min(start + step, along.stop))
                part = dataset[tuple(box)].ravel()
                values[filled : filled + len(part)] = part
                filled += len(part)
        return values
