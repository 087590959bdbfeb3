"""Running a cohort: measure every recording, analyse at the common length, then the controls."""

from collections.abc import Callable, Iterator, Sequence

from cdvec.model.progress import SILENT, Progress
from cdvec.study.cohort.design import control_key, design_of
from cdvec.study.cohort.jobs import Analysis, AutoMarking, ControlAnalysis, Finding, Inspection, Job
from cdvec.study.cohort.parts import Known, parts_of
from cdvec.study.model import Entry, Study

Workers = Callable[[Sequence[Job], Progress], Iterator[Finding]]
"""Yields one finding for each job, in any order."""


def in_this_thread(
    jobs: Sequence[Job], progress: Progress, *, engine: str = "auto"
) -> Iterator[Finding]:
    """One job at a time, each with all the engine's threads."""
    for index, job in enumerate(jobs):
        step = progress.step(index, len(jobs))
        label = f"{progress.label} {index + 1} of {len(jobs)}"
        yield job.run(engine, _under_one_label(step, label))


def run_cohort(
    study: Study,
    workers: Workers = in_this_thread,
    progress: Progress = SILENT,
    on_finding: Callable[[Finding], object] | None = None,
    *,
    auto_mark: bool = False,
    stop_if: Callable[[Study], object] | None = None,
) -> Study:
    """Do what is not yet done, and try failures again.

    `on_finding` gets each piece as it is finished, so that a cancel or a crash loses none.
    `stop_if` sees the study once it is measured, and can end the run before any analysis.
    """

    def do(jobs: Sequence[Job], part: Progress) -> None:
        nonlocal study
        for finding in workers(jobs, part):
            study = finding.applied_to(study)
            if on_finding is not None:
                on_finding(finding)

    entries = study.entries
    if auto_mark:
        do([*map(AutoMarking, entries)], progress.part(0, 0.05, "Looking for artefacts"))
        # One that could not be marked must not be analysed as if it had been.
        entries = tuple(entry for entry in study.entries if not study.file_problem(entry))
    do(_surveys(study, entries), progress.part(0.05 * auto_mark, 0.15, "Measuring"))
    if stop_if is not None and stop_if(study):
        return study
    do(_analyses(study), progress.part(0.15, 0.8, "Analysing"))
    do(_controls(study), progress.part(0.8, 1, "Analysing control"))
    return study


def _surveys(study: Study, entries: Sequence[Entry]) -> Sequence[Job]:
    known = Known(study)
    surveys = []
    for entry in entries:
        parts = parts_of(entry, study.settings)
        measured = (each for each in parts if (had := known.outcome(each, "extent")) and had.extent)
        surveys.append(Inspection(entry, parts, tuple(measured)))
    return surveys


def _analyses(study: Study) -> Sequence[Job]:
    members = design_of(study).members
    return [Analysis(m.part.entry, m.part) for m in members if m.extent and not m.result]


def _controls(study: Study) -> Sequence[Job]:
    design, jobs = design_of(study), []
    for member, partner in design.partners.items():
        had = design.known.outcome(member.part, "control", control_key(member.part, partner.part))
        if not (had and had.control):
            jobs.append(ControlAnalysis(member.part.entry, member.part, partner.part))
    return jobs


def _under_one_label(progress: Progress, label: str) -> Progress:
    """Which recording is being worked on says more than the steps inside its analysis."""
    labelled = progress.part(0, 1, label)
    return Progress(lambda fraction, _step: labelled.update(fraction), progress.is_cancelled)
