"""Marks and periods as an EDF+ file that holds only annotations."""

from collections.abc import Sequence
from pathlib import Path

from cdvec.io.exchange.stretch import Stretch
from cdvec.io.files import atomic_write
from cdvec.io.formats.edf.annotations import read_annotations
from cdvec.io.formats.edf.header import read_header
from cdvec.model.progress import Progress


def write(path: Path, stretches: Sequence[Stretch]) -> list[str]:
    # Not pyedflib: it cuts texts at 40 bytes, and needs a C compiler from Python 3.13 on.
    import edfio

    notes = [
        edfio.EdfAnnotation(round(each.start_s, 7), round(each.end_s - each.start_s, 7), each.text)
        for each in stretches
    ]
    with atomic_write(path) as partial:
        edfio.Edf([], annotations=notes).write(partial)
    return []


def read(path: Path, progress: Progress) -> list[Stretch]:
    onsets, notes = read_annotations(path, read_header(path, needs_signals=False), progress)
    first = float(onsets[0]) if onsets is not None and onsets[0] == onsets[0] else 0.0
    return [
        Stretch.from_text(note.start_s - first, note.start_s - first + note.duration_s, note.text)
        for note in notes
    ]
