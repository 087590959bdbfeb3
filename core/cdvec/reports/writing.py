"""Putting a report in a file, whose extension chooses the kind."""

from collections.abc import Collection
from pathlib import Path

from cdvec.io.files import atomic_write
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.reports.content import Report

REPORT_KINDS = {".pdf": "PDF", ".html": "Web page"}


def kind_of(path: Path, kinds: Collection[str]) -> str:
    if path.suffix.lower() not in kinds:
        raise CdvecError(
            f"“{path.name}” does not say what to write. End it in {' or '.join(kinds)}."
        )
    return path.suffix.lower()


def write_report(report: Report, path: Path, progress: Progress = SILENT) -> None:
    if kind_of(path, REPORT_KINDS) == ".pdf":
        from cdvec.reports.pdf.pages import write_pdf as write
    else:
        from cdvec.reports.html import write_html as write
    with atomic_write(path) as partial:
        write(report, partial, progress)
        progress.update(1)
