"""The pieces of a cohort's work. Each is sent whole to a thread, a process or a cluster."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from cdvec.analysis.run import run_analysis
from cdvec.model.errors import CancelledError, CdvecError
from cdvec.model.marks import Mark, spans_of
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording
from cdvec.model.settings import Settings
from cdvec.signals.fitting import fit_recipe
from cdvec.signals.pair import choose_pair
from cdvec.signals.plan import make_plan
from cdvec.signals.prepare import load_pair, prepare
from cdvec.study.cohort.control import measure_control
from cdvec.study.cohort.design import control_key
from cdvec.study.cohort.parts import Part
from cdvec.study.model import FILE, Entry, Extent, Outcome, Study
from cdvec.study.sources import is_untouched, open_entry


@dataclass(frozen=True)
class Finding:
    """What a job found out about one entry."""

    asked: Entry
    found: Entry
    """With the checksums that its files have now."""
    outcomes: Mapping[str, Outcome]
    new_marks: tuple[Mark, ...] = ()

    @property
    def file_changed(self) -> bool:
        return self.found.has_changed_from(self.asked)

    def with_checksums(self, study: Study) -> Study:
        return study.with_checksums(self.asked, self.found)

    def news(self, study: Study) -> Iterator[tuple[str, Outcome]]:
        """The outcomes to store, by scope. A file that opened again is no longer a problem."""
        if FILE not in self.outcomes and study.file_problem(self.found):
            yield FILE, Outcome(self.found.recording_key, "")
        for scope, outcome in self.outcomes.items():
            if outcome != study.outcomes.get((self.asked.id, scope)):
                yield scope, outcome

    def applied_to(self, study: Study) -> Study:
        study = self.with_checksums(study)
        if self.new_marks:
            study = study.with_entry(self.asked.id, marks=(*self.asked.marks, *self.new_marks))
        for scope, outcome in list(self.news(study)):
            study = study.with_outcome(self.asked.id, scope, outcome)
        return study


@dataclass(frozen=True, eq=False)
class Job(ABC):
    entry: Entry

    def run(self, engine: str, progress: Progress = SILENT) -> Finding:
        """Raises only when cancelled: any failure is a finding."""
        try:
            found, recording = open_entry(self.entry, progress.part(0, 0.1))
            return self._work(found, recording, engine, progress.part(0.1, 1))
        except CancelledError:
            raise
        except Exception as error:
            return Job.failed(self, _cause_of(error))

    def failed(self, cause: str) -> Finding:
        """The finding of a job that never came back."""
        outcome = Outcome(self.entry.recording_key, "", error=cause)
        return Finding(self.entry, self.entry, {FILE: outcome})

    @abstractmethod
    def _work(
        self, found: Entry, recording: Recording, engine: str, progress: Progress
    ) -> Finding: ...


@dataclass(frozen=True, eq=False)
class AutoMarking(Job):
    """Accepts every suggested artefact."""

    def _work(self, found: Entry, recording: Recording, engine: str, progress: Progress) -> Finding:
        from cdvec.signals.artefacts import suggest_marks

        pair = choose_pair(recording, found.inputs(Settings()))
        return Finding(self.entry, found, {}, suggest_marks(pair, spans_of(found.marks), progress))


@dataclass(frozen=True, eq=False)
class Inspection(Job):
    """Checks an entry's files, and measures the parts that are new or whose file has changed."""

    parts: tuple[Part, ...] = ()
    measured: tuple[Part, ...] = ()

    def run(self, engine: str, progress: Progress = SILENT) -> Finding:
        if len(self.measured) == len(self.parts) and is_untouched(self.entry, progress):
            return Finding(self.entry, self.entry, {})
        return super().run(engine, progress)

    def _work(self, found: Entry, recording: Recording, engine: str, progress: Progress) -> Finding:
        measured = self.measured if found.recording_key == self.entry.recording_key else ()
        parts = [part for part in self.parts if part not in measured]
        outcomes = {
            part.scope("extent"): _attempt(
                Outcome(found.recording_key, part.inputs.key),
                "extent",
                partial(_extent, recording, part, progress.step(index, len(parts))),
            )
            for index, part in enumerate(parts)
        }
        return Finding(self.entry, found, outcomes)


@dataclass(frozen=True, eq=False)
class Analysis(Job):
    part: Part

    def failed(self, cause: str) -> Finding:
        outcome = Outcome(self.entry.recording_key, self.part.inputs.key, error=cause)
        return Finding(self.entry, self.entry, {self.part.scope("cohort"): outcome})

    def _work(self, found: Entry, recording: Recording, engine: str, progress: Progress) -> Finding:
        inputs = self.part.inputs
        work = partial(
            run_analysis, recording, inputs, engine=engine, whole=False, progress=progress
        )
        blank = Outcome(found.recording_key, inputs.key)
        outcome = _attempt(blank, "result", work)
        return Finding(self.entry, found, {self.part.scope("cohort"): outcome})


@dataclass(frozen=True, eq=False)
class ControlAnalysis(Job):
    part: Part
    partner: Part

    def failed(self, cause: str) -> Finding:
        key = control_key(self.part, self.partner)
        outcome = Outcome(self.entry.recording_key, key, error=cause)
        return Finding(self.entry, self.entry, {self.part.scope("control"): outcome})

    def _work(self, found: Entry, recording: Recording, engine: str, progress: Progress) -> Finding:
        def work() -> object:
            other, heart = open_entry(self.partner.entry, progress.part(0, 0.1))
            if other.has_changed_from(self.partner.entry):
                raise CdvecError("The other person's file changed during the run. Run all again.")
            x_from = make_plan(heart, self.partner.inputs, progress.part(0.1, 0.2))
            y_from = make_plan(recording, self.part.inputs, progress.part(0.2, 0.3))
            return measure_control(x_from, y_from, engine, progress.part(0.3, 1))

        blank = Outcome(found.recording_key, control_key(self.part, self.partner))
        outcome = _attempt(blank, "control", work)
        return Finding(self.entry, found, {self.part.scope("control"): outcome})


def _cause_of(error: BaseException) -> str:
    if isinstance(error, CdvecError):
        return str(error)
    if isinstance(error, MemoryError):
        return "Memory ran out. Analyse a shorter stretch, or raise the decimation."
    # The error's own text could hold a path, and so a patient's name.
    return (
        f"An unexpected error ({type(error).__name__}) stopped this recording. "
        "Analyse it by itself to see more."
    )


def _attempt(blank: Outcome, field: str, work: Callable[[], Any]) -> Outcome:
    try:
        return replace(blank, **{field: work()})
    except CancelledError:
        raise
    except Exception as error:
        return replace(blank, error=_cause_of(error))


def _extent(recording: Recording, part: Part, progress: Progress) -> Extent:
    load_pair(recording, part.inputs, progress.part(0, 0.4))
    plan = make_plan(recording, part.inputs, progress.part(0.4, 0.7))
    # What cannot be analysed must fail now, before its length can shorten the others.
    fit_recipe(plan)
    prepare(plan, progress.part(0.7, 1))
    return Extent(plan.segment_count, plan.usable_seconds, plan.preset.name, plan.names)
