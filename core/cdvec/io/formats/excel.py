"""Excel workbooks (.xlsx). A sheet is read as any other table."""

import zipfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.tables import workbook
from cdvec.io.formats.tables.loading import TableFindings, read_table
from cdvec.model.progress import Progress
from cdvec.model.recording import Recording


def _recognises(path: Path, head: bytes) -> bool:
    if not head.startswith(b"PK\x03\x04"):
        return False
    try:
        with zipfile.ZipFile(path) as archive:
            return "xl/workbook.xml" in archive.namelist()
    except zipfile.BadZipFile:
        # Cut short: say that the workbook is damaged, not that it is an archive.
        return path.suffix.lower() in FORMAT.extensions


def _read(path: Path, choices: ImportChoices, progress: Progress) -> Recording:
    with workbook.opened(path, progress.part(0, 0.95)) as book:
        sheet, warnings = (choices.sheet, ()) if choices.sheet else book.find_sheet()
        with closing(book.blocks(sheet)) as blocks:
            recording = read_table(blocks, choices, progress.part(0.95, 1), TableFindings())
    return replace(recording, warnings=warnings + recording.warnings)


FORMAT = Format("Excel", (".xlsx", ".xlsm"), _recognises, _read)
