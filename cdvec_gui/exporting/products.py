"""What the Export menu can make of results. These run on a worker thread."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from cdvec.front import (
    REPORT_KINDS,
    TABLE_KINDS,
    VECTOR_KINDS,
    Findings,
    Sheet,
    Study,
    cohort_sheets,
    cohort_to_export,
    key_path,
    recording_sheets,
    refuse_to_overwrite_study,
    write_report,
    write_tables,
    write_vectors,
)
from cdvec.model.progress import Progress
from cdvec.model.recording import Recording


@dataclass(frozen=True)
class Order:
    """Everything that an export is made from, as it was when the writing began."""

    path: Path
    study: Study
    identify: bool
    engine: str


@dataclass(frozen=True)
class RecordingProduct:
    noun: str
    kinds: Mapping[str, str]
    write: Callable[[Order, Findings, Recording, Progress], None]


@dataclass(frozen=True)
class CohortProduct:
    noun: str
    kinds: Mapping[str, str]
    write: Callable[[Order, Progress], None]


def _report(order: Order, findings: Findings, recording: Recording, progress: Progress) -> None:
    from cdvec.front import recording_report

    report = recording_report(
        findings,
        recording,
        identify=order.identify,
        engine=order.engine,
        progress=progress.part(0, 0.5),
    )
    write_report(report, order.path, progress.part(0.5, 1))


def _cohort_report(order: Order, progress: Progress) -> None:
    from cdvec.front import cohort_report

    report = cohort_report(
        order.study, identify=order.identify, engine=order.engine, progress=progress.part(0, 0.5)
    )
    write_report(report, order.path, progress.part(0.5, 1))


def _table(order: Order, findings: Findings, _recording: Recording, progress: Progress) -> None:
    _write_sheets(order, recording_sheets(findings, identify=order.identify), progress)


def _cohort_table(order: Order, progress: Progress) -> None:
    cohort = cohort_to_export(order.study, identify=order.identify)
    _write_sheets(order, cohort_sheets(cohort, identify=order.identify), progress)


def _write_sheets(order: Order, sheets: list[Sheet], progress: Progress) -> None:
    if key := key_path(order.path):
        refuse_to_overwrite_study(key, order.study)
    progress.update(0.5)
    write_tables(sheets, order.path)


def _vectors(order: Order, findings: Findings, _recording: Recording, progress: Progress) -> None:
    progress.update(0.5)
    write_vectors(findings.result, order.path)


REPORT = RecordingProduct("report", REPORT_KINDS, _report)
TABLE = RecordingProduct("results", TABLE_KINDS, _table)
VECTORS = RecordingProduct("vectors", VECTOR_KINDS, _vectors)
COHORT_REPORT = CohortProduct("cohort report", REPORT_KINDS, _cohort_report)
COHORT_TABLE = CohortProduct("cohort results", TABLE_KINDS, _cohort_table)
