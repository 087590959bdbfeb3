"""Marks and periods as an EDF+ file that holds only annotations."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from cdvec.io.exchange.stretch import Stretch
from cdvec.io.files import atomic_write
from cdvec.io.formats.edf.annotations import read_annotations
from cdvec.io.formats.edf.header import read_header
from cdvec.io.formats.quiet import quiet
from cdvec.model.errors import CdvecError
from cdvec.model.progress import Progress

_NOT_VALID = (
    "The EDF+ file did not read back as it was written, so nothing was saved or replaced. "
    "Export the marks as a CSV table instead."
)


def write(path: Path, stretches: Sequence[Stretch]) -> list[str]:
    # pyedflib would cut the texts at 40 bytes, so edfio writes and pyedflib only checks.
    import edfio

    notes = [
        edfio.EdfAnnotation(round(each.start_s, 7), round(each.end_s - each.start_s, 7), each.text)
        for each in stretches
    ]
    with atomic_write(path) as partial:
        edfio.Edf([], annotations=notes).write(partial)
        _check_strictly(partial, sorted(note.onset for note in notes))
    return []


def _check_strictly(path: Path, onsets_s: list[float]) -> None:
    """Read the file back with pyedflib, if installed. Strict viewers use the same C library."""
    try:
        import pyedflib
    except ImportError:
        return
    try:
        with quiet(), pyedflib.EdfReader(str(path)) as reader:
            found_s = sorted(reader.readAnnotations()[0])
    except FileNotFoundError:
        return  # On Windows it cannot open every path that has letters beyond ASCII.
    except OSError as error:
        raise CdvecError(_NOT_VALID) from error
    if len(found_s) != len(onsets_s) or not np.allclose(found_s, onsets_s, rtol=0, atol=1e-6):
        raise CdvecError(_NOT_VALID)


def read(path: Path, progress: Progress) -> list[Stretch]:
    onsets, notes = read_annotations(path, read_header(path, needs_signals=False), progress)
    first = float(onsets[0]) if onsets is not None and onsets[0] == onsets[0] else 0.0
    return [
        Stretch.from_text(note.start_s - first, note.start_s - first + note.duration_s, note.text)
        for note in notes
    ]
