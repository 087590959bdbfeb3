"""Marks and periods as an EDF+ file that holds only annotations."""

import shutil
import tempfile
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from cdvec.exchange.stretch import Stretch
from cdvec.files import atomic_write
from cdvec.formats.edf.annotations import read_annotations
from cdvec.formats.edf.header import read_header
from cdvec.progress import SILENT, Progress

# The date that EDF+ prescribes for an anonymised file.
NO_DATE = datetime(1985, 1, 1)
LONGEST_TEXT_BYTES = 40


def write(path: Path, stretches: Sequence[Stretch]) -> list[str]:
    import pyedflib

    texts = [_shortened(each.text) for each in stretches]
    # pyedflib reports neither a full disk nor a path outside the local code page.
    with atomic_write(path) as partial, tempfile.TemporaryDirectory() as folder:
        plain = Path(folder) / "marks.edf"
        with pyedflib.EdfWriter(str(plain), 0, pyedflib.FILETYPE_EDFPLUS) as writer:
            writer.setStartdatetime(NO_DATE)
            for each, text in zip(stretches, texts, strict=True):
                writer.writeAnnotation(each.start_s, each.end_s - each.start_s, text)
        if len(read(plain, SILENT)) != len(stretches):
            raise OSError("not every annotation reached the disk")
        shutil.copyfile(plain, partial)
    if texts == [each.text for each in stretches]:
        return []
    return [f"Texts were cut to {LONGEST_TEXT_BYTES} bytes; a CSV table keeps them whole."]


def read(path: Path, progress: Progress) -> list[Stretch]:
    onsets, notes = read_annotations(path, read_header(path, needs_signals=False), progress)
    first = float(onsets[0]) if onsets is not None and onsets[0] == onsets[0] else 0.0
    return [
        Stretch.from_text(note.start_s - first, note.start_s - first + note.duration_s, note.text)
        for note in notes
    ]


def _shortened(text: str) -> str:
    return text.encode("utf-8", "replace")[:LONGEST_TEXT_BYTES].decode("utf-8", "ignore")
