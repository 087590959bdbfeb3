"""Exporting an entry's marks and periods, and importing them into one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from cdvec.io.exchange import edf, table, wfdb
from cdvec.io.exchange.stretch import Stretch, StretchKind, stretches_of
from cdvec.io.formats.edf.header import looks_like_header
from cdvec.io.formats.guard import plain_errors
from cdvec.io.formats.tables.decoding import opening_text
from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec.model.marks import Mark, Period, merged
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording
from cdvec.study.model import Entry

MARK_FILE_KINDS = {".csv": "CSV table", ".edf": "EDF+ annotations", ".ann": "WFDB annotations"}
LARGEST_BYTES = 20 * 2**20


@dataclass(frozen=True)
class Imported:
    """All of the entry's marks and periods, the imported ones included."""

    marks: tuple[Mark, ...]
    periods: tuple[Period, ...]
    summary: str


def export_stretches(entry: Entry, path: Path) -> list[str]:
    """Returns a note on anything that the format could not hold."""
    stretches = stretches_of(entry.marks, entry.periods)
    suffix = path.suffix.lower()
    if suffix != ".csv":
        # These formats have no negative times, and no analysis uses any.
        stretches = [replace(s, start_s=max(s.start_s, 0)) for s in stretches if s.end_s > 0]
    if not stretches:
        raise CdvecError("There are no marks or periods to export. Draw some on the traces first.")
    return {".csv": table, ".edf": edf, ".ann": wfdb}[suffix].write(path, stretches)


def read_stretches(path: Path, recording: Recording, progress: Progress = SILENT) -> list[Stretch]:
    with plain_errors(path, "marks and periods"):
        with path.open("rb") as file:
            head = file.read(4096)
        if looks_like_header(path, head):
            stretches = edf.read(path, progress)
        elif path.stat().st_size > LARGEST_BYTES:
            raise CdvecError(
                f"“{path.name}” is too large for a list of marks. Choose another file."
            )
        # WFDB annotations can pass for text, but only they end in a zero word.
        elif opening_text(head) and not path.read_bytes().endswith(b"\0\0"):
            stretches = table.read(path, progress)
        else:
            stretches = wfdb.read(path, min(each.rate_hz for each in recording.channels), progress)
    if not any(each.end_s > each.start_s for each in stretches):
        raise CdvecError(
            f"“{path.name}” lists no stretch of time. Choose a file with starts and ends."
        )
    return stretches


def with_stretches(
    entry: Entry, recording: Recording, stretches: Sequence[Stretch], unsaid: StretchKind = "mark"
) -> Imported:
    """`unsaid` is what a stretch becomes if its file does not say."""
    first_s, last_s = min(each.start_s for each in recording.channels), recording.end_s
    lasting = [each for each in stretches if each.end_s > each.start_s]
    inside = [
        replace(each, start_s=max(each.start_s, first_s), end_s=min(each.end_s, last_s))
        for each in lasting
        if each.end_s > first_s and each.start_s < last_s
    ]
    if not inside:
        raise CdvecError(
            f"All of these lie outside the recording, which ends at {last_s:g} s. "
            "Give the times in seconds from its start."
        )
    marks, periods = [], list(entry.periods)
    for each in inside:
        if (each.kind or unsaid) == "mark":
            marks.append(Mark(each.start_s, each.end_s, each.label, "imported"))
        elif not any(_is_same(each, period) for period in periods):
            periods.append(Period(each.start_s, each.end_s, each.label or "Period"))
    added = wording.counted(len(periods) - len(entry.periods), "period")
    summary = f"Imported {wording.counted(len(marks), 'mark')} and {added}."
    for count, why in (
        (len(lasting) - len(inside), "outside the recording"),
        (len(stretches) - len(lasting), "without a duration"),
    ):
        summary += f" Left out {count} {why}." if count else ""
    periods.sort(key=lambda period: period.start_s)
    return Imported(merged([*entry.marks, *marks]), tuple(periods), summary)


def _is_same(stretch: Stretch, period: Period) -> bool:
    apart_s = max(abs(stretch.start_s - period.start_s), abs(stretch.end_s - period.end_s))
    return stretch.label == period.name and apart_s < 0.002
