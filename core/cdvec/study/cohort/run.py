"""Running a cohort: measure every recording, analyse at the common length, then the controls."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from cdvec.model.progress import SILENT, Progress
from cdvec.model.recipe import REVISION
from cdvec.study.cohort.design import design_of
from cdvec.study.cohort.jobs import (
    Analysis,
    AutoMarking,
    ControlAnalysis,
    Finding,
    Inspection,
    Job,
    forget_recordings,
)
from cdvec.study.current import if_current
from cdvec.study.model import Entry, Study
from cdvec.study.parts import Part, parts_of

Workers = Callable[[Sequence[Job], Progress], Iterator[Finding]]
"""Yields one finding for each job, in any order."""


def in_this_thread(
    jobs: Sequence[Job], progress: Progress, *, engine: str = "auto"
) -> Iterator[Finding]:
    """Run the jobs one at a time, each with all the engine's threads."""
    entry_ids = list(dict.fromkeys(job.entry.id for job in jobs))
    try:
        for index, job in enumerate(jobs):
            label = f"{progress.label} {entry_ids.index(job.entry.id) + 1} of {len(entry_ids)}"
            yield job.run(engine, _under_one_label(progress.step(index, len(jobs)), label))
    finally:
        forget_recordings()


def run_cohort(
    study: Study,
    workers: Workers = in_this_thread,
    progress: Progress = SILENT,
    on_finding: Callable[[Finding], object] | None = None,
    *,
    auto_mark: bool = False,
    periods_of: str | None = None,
    is_quick: Callable[[Study], object] = lambda _measured: False,
) -> Study:
    """Do what is not yet done or was done by an older method, and try failures again.

    `on_finding` gets each piece as it is finished, so that a cancel or a crash loses none.
    `is_quick` sees the study once it is measured, and says whether a sample of rows will do.
    If not, quick results are replaced by exact ones.
    Given an entry's id, `periods_of` analyses only its periods. Everyone's periods are still
    measured, because they all decide the common length.
    """

    def do(jobs: Sequence[Job], part: Progress) -> None:
        nonlocal study
        for finding in workers(jobs, part):
            study = finding.applied_to(study)
            if on_finding is not None:
                on_finding(finding)

    entries = tuple(entry for entry in study.entries if entry.periods or not periods_of)
    if auto_mark:
        do([*map(AutoMarking, entries)], progress.part(0, 0.05, "Looking for artefacts"))
        # One that could not be marked must not be analysed as if it had been.
        entries = tuple(entry for entry in study.entries if not study.file_problem(entry))
    inspections = [_inspection(study, entry) for entry in entries]
    do(inspections, progress.part(0.05 * auto_mark, 0.15, "Measuring"))
    quick = bool(is_quick(study))
    if periods_of:
        own = [
            job for job in _analyses(study, quick) if job.entry.id == periods_of and job.part.period
        ]
        do(own, progress.part(0.15, 1, "Analysing the periods of recording"))
        return study
    controls, order = _controls(study, quick), [entry.id for entry in study.entries]
    # With one recording's jobs side by side, it is opened and its beats are found only once.
    jobs = sorted([*_analyses(study, quick), *controls], key=lambda job: order.index(job.entry.id))
    do(jobs, progress.part(0.15, 0.98, "Analysing"))
    # A recording that has failed meanwhile leaves its neighbour in need of another partner.
    tried = {(job.part.place, job.key) for job in controls}
    do(
        [job for job in _controls(study, quick) if (job.part.place, job.key) not in tried],
        progress.part(0.98, 1, "Analysing"),
    )
    return study


def _inspection(study: Study, entry: Entry) -> Inspection:
    def is_measured(part: Part) -> bool:
        extent = if_current(study.outcomes_of(*part.place).get("extent"), part).value
        return extent is not None and extent.revision == REVISION

    parts = tuple(part for part in parts_of(entry, study.settings) if not part.error)
    return Inspection(entry, parts, tuple(filter(is_measured, parts)))


def _analyses(study: Study, quick: bool) -> list[Analysis]:
    return [
        Analysis(each.part.entry, each.part, _quick_if(quick, each.cut))
        for each in design_of(study).members
        if each.extent and not (each.is_done if quick else each.is_done_exactly)
    ]


def _controls(study: Study, quick: bool) -> list[ControlAnalysis]:
    design, jobs = design_of(study), []
    for own, other in design.partners.items():
        outcome = design.controls[own]
        found = outcome.value
        if found is None or found.is_older_method or (found.is_quick and not quick):
            limits = (each.cut.inputs.settings.segment_limit for each in (own, other))
            limit = min(filter(None, limits), default=None)
            part, partner = (_quick_if(quick, each.part) for each in (own, other))
            jobs.append(ControlAnalysis(own.part.entry, part, partner, limit, outcome.inputs_key))
    return jobs


def _quick_if(quick: bool, part: Part) -> Part:
    return replace(part, inputs=part.inputs.with_settings(quick=True)) if quick else part


def _under_one_label(progress: Progress, label: str) -> Progress:
    """Show which job is running, in place of the names of the steps inside it."""
    labelled = progress.part(0, 1, label)
    return Progress(lambda fraction, _step: labelled.update(fraction), progress.is_cancelled)
