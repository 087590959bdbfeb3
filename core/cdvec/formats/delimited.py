"""Delimited text: any table of numbers that no other format claims."""

from contextlib import closing
from pathlib import Path

from cdvec.formats.base import Format
from cdvec.formats.choices import ImportChoices
from cdvec.formats.tables import decoding
from cdvec.formats.tables.reading import Findings, read_table
from cdvec.progress import Progress
from cdvec.recording import Recording


def _recognises(_path: Path, head: bytes) -> bool:
    return decoding.opening_text(head) is not None


def _read(path: Path, choices: ImportChoices, progress: Progress) -> Recording:
    with closing(decoding.blocks(path, choices.encoding, progress.part(0, 0.85))) as blocks:
        return read_table(blocks, choices, progress.part(0.85, 1), Findings())


FORMAT = Format(
    "Delimited text",
    (".csv", ".tsv", ".txt", ".asc", ".csv.gz", ".tsv.gz", ".txt.gz"),
    _recognises,
    _read,
    precedence=20,
)
