"""Marks and periods as a WFDB annotation file: a bracket with a note at each start and end."""

import math
import shutil
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from cdvec.io.exchange.stretch import Stretch
from cdvec.io.files import atomic_write
from cdvec.io.formats.wfdb.annotations import read_notes
from cdvec.model.progress import Progress

TICKS_PER_S = 1000
STARTS, ENDS = "start ", "end "
LONGEST_TEXT_BYTES = 240


def write(path: Path, stretches: Sequence[Stretch]) -> list[str]:
    import wfdb

    texts = [each.text.encode("utf-8", "replace") for each in stretches]
    brackets = []
    for each, text in zip(stretches, texts, strict=True):
        # wfdb writes a character as one byte, so it gets the UTF-8 bytes as characters.
        whole_letters = text[:LONGEST_TEXT_BYTES].decode("utf-8", "ignore")
        note = whole_letters.encode("utf-8").decode("latin-1")
        brackets.append((math.floor(round(each.start_s * TICKS_PER_S, 6)), STARTS + note))
        brackets.append((math.ceil(round(each.end_s * TICKS_PER_S, 6)), ENDS + note))
    ticks, notes = zip(*sorted(brackets), strict=True)
    # wfdb accepts only plain record names.
    with atomic_write(path) as partial, tempfile.TemporaryDirectory() as folder:
        wfdb.wrann(
            "marks",
            "ann",
            np.array(ticks),
            symbol=["(" if note.startswith(STARTS) else ")" for note in notes],
            aux_note=list(notes),
            fs=TICKS_PER_S,
            write_dir=folder,
        )
        shutil.copyfile(Path(folder) / "marks.ann", partial)
    if max(map(len, texts)) <= LONGEST_TEXT_BYTES:
        return []
    return [f"Texts were cut to {LONGEST_TEXT_BYTES} bytes; a CSV table keeps them whole."]


def read(path: Path, frame_rate_hz: float, progress: Progress) -> list[Stretch]:
    """Read marks and periods from an annotation file.

    `frame_rate_hz` is for a file that does not state its time resolution.
    """
    stretches = []
    open_since: dict[str, list[float]] = defaultdict(list)
    for note in read_notes(path, frame_rate_hz, math.inf, progress):
        text = note.text.partition(" ")[2]
        if note.text.startswith(STARTS):
            open_since[text].append(note.start_s)
        elif note.text.startswith(ENDS) and open_since[text]:
            stretches.append(Stretch.from_text(open_since[text].pop(0), note.start_s, text))
        else:
            end_s = note.start_s + note.duration_s
            stretches.append(Stretch.from_text(note.start_s, end_s, note.text))
    unended = [Stretch(at, at, text) for text, times in open_since.items() for at in times]
    return sorted(stretches + unended, key=lambda each: each.start_s)
