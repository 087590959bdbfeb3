"""Delimited text: any table of numbers that no other format claims."""

from contextlib import closing
from pathlib import Path

from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.tables import decoding
from cdvec.io.formats.tables.loading import TableFindings, read_table
from cdvec.model.progress import Progress
from cdvec.model.recording import Recording


def _recognises(_path: Path, head: bytes) -> bool:
    return decoding.opening_text(head) is not None


def _read(path: Path, choices: ImportChoices, progress: Progress) -> Recording:
    with closing(decoding.blocks(path, choices.encoding, progress.part(0, 0.85))) as blocks:
        return read_table(blocks, choices, progress.part(0.85, 1), TableFindings())


FORMAT = Format(
    "Delimited text",
    (".csv", ".tsv", ".txt", ".asc", ".csv.gz", ".tsv.gz", ".txt.gz"),
    _recognises,
    _read,
    precedence=20,
)
