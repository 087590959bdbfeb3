"""The pieces of a cohort's work. Each is sent whole to a thread, a process or a cluster."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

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
from cdvec.study.model import Entry, Study
from cdvec.study.outcomes import WHOLE, Control, Extent, Outcome, Outcomes, Value
from cdvec.study.parts import Part
from cdvec.study.sources import is_untouched, open_entry

# The recordings last opened in this process, by their content's key: a person's and a partner's.
_recent: dict[str, Recording] = {}
MOST_KEPT = 2


@dataclass(frozen=True)
class Finding:
    """What a job found out about one entry."""

    asked: Entry
    found: Entry
    """With the checksums that its files have now."""
    outcomes: Mapping[str, Outcomes] = field(default_factory=dict)
    """By a period's id or `WHOLE`."""
    new_marks: tuple[Mark, ...] = ()

    @property
    def file_changed(self) -> bool:
        return self.found.has_changed_from(self.asked)

    def with_checksums(self, study: Study) -> Study:
        return study.with_checksums(self.asked, self.found)

    def with_outcomes(self, study: Study) -> Study:
        """Store the outcomes. A file that has opened again is no longer a problem."""
        if study.file_problem(self.found):
            study = study.with_outcomes(self.asked.id, file=Outcome(self.found.recording_key, ""))
        for part_id, outcomes in self.outcomes.items():
            study = study.with_outcomes(self.asked.id, part_id, **outcomes)
        return study

    def applied_to(self, study: Study) -> Study:
        study = self.with_checksums(study)
        if self.new_marks:
            study = study.with_entry(self.asked.id, marks=(*self.asked.marks, *self.new_marks))
        return self.with_outcomes(study)


@dataclass(frozen=True, eq=False)
class Job(ABC):
    """Work on one entry, starting from its files."""

    entry: Entry

    def run(self, engine: str, progress: Progress = SILENT) -> Finding:
        """Do the work. A failure is returned as a finding; only a cancel is raised."""
        try:
            found, recording = self._open(self.entry, progress.part(0, 0.1))
            return self._work(found, recording, engine, progress.part(0.1, 1))
        except CancelledError:
            raise
        except Exception as error:
            return Job.failed(self, _cause_of(error))

    def failed(self, cause: str) -> Finding:
        """Make the finding of a job that could not finish."""
        outcome: Outcome[None] = Outcome(self.entry.recording_key, "", error=cause)
        return Finding(self.entry, self.entry, {WHOLE: {"file": outcome}})

    def _open(self, entry: Entry, progress: Progress) -> tuple[Entry, Recording]:
        """Open an entry, unless one of the last jobs did, which saves finding its beats again."""
        if known := _recent.get(entry.recording_key):
            return entry, known
        for key in list(_recent)[: 1 - MOST_KEPT]:
            _recent.pop(key, None)
        found, recording = open_entry(entry, progress)
        _recent[found.recording_key] = recording
        return found, recording

    @abstractmethod
    def _work(
        self, found: Entry, recording: Recording, engine: str, progress: Progress
    ) -> Finding: ...


@dataclass(frozen=True, eq=False)
class AutoMarking(Job):
    """Marks every suggested artefact."""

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
            return Finding(self.entry, self.entry)
        return super().run(engine, progress)

    def _open(self, entry: Entry, progress: Progress) -> tuple[Entry, Recording]:
        """Always read the files, since the point is to notice a change."""
        return open_entry(entry, progress)

    def _work(self, found: Entry, recording: Recording, engine: str, progress: Progress) -> Finding:
        measured = self.measured if found.recording_key == self.entry.recording_key else ()
        parts = [part for part in self.parts if part not in measured]
        outcomes: dict[str, Outcomes] = {}
        for index, part in enumerate(parts):
            work = partial(_extent, recording, part, progress.step(index, len(parts)))
            outcomes[part.id] = {"extent": _attempt(found, part.inputs.key, work)}
        return Finding(self.entry, found, outcomes)


@dataclass(frozen=True, eq=False)
class Analysis(Job):
    """Analyses one part, with its c limited as in `cut`."""

    part: Part
    cut: Part

    def failed(self, cause: str) -> Finding:
        key = self.entry.recording_key
        outcomes = Outcomes(cohort=Outcome(key, self.part.inputs.key, error=cause))
        return Finding(self.entry, self.entry, {self.part.id: outcomes})

    def _work(self, found: Entry, recording: Recording, engine: str, progress: Progress) -> Finding:
        work = partial(
            run_analysis, recording, self.cut.inputs, engine=engine, whole=False, progress=progress
        )
        outcome = _attempt(found, self.part.inputs.key, work)
        return Finding(self.entry, found, {self.part.id: {"cohort": outcome}})


@dataclass(frozen=True, eq=False)
class ControlAnalysis(Job):
    """Measures one part's breathing with its partner's heart."""

    part: Part
    partner: Part
    segment_limit: int | None
    key: str

    def failed(self, cause: str) -> Finding:
        outcomes = Outcomes(control=Outcome(self.entry.recording_key, self.key, error=cause))
        return Finding(self.entry, self.entry, {self.part.id: outcomes})

    def _work(self, found: Entry, recording: Recording, engine: str, progress: Progress) -> Finding:
        def work() -> Control:
            other, heart = self._open(self.partner.entry, progress.part(0, 0.1))
            if other.has_changed_from(self.partner.entry):
                raise CdvecError("The other person's file changed during the run. Run all again.")
            people = (heart, self.partner.inputs), (recording, self.part.inputs)
            step = progress.part(0.1, 1)
            return measure_control(*people, self.segment_limit, engine=engine, progress=step)

        outcome = _attempt(found, self.key, work)
        return Finding(self.entry, found, {self.part.id: {"control": outcome}})


def forget_recordings() -> None:
    """Free the memory of the recordings that this process kept for its next jobs."""
    _recent.clear()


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


def _attempt(entry: Entry, inputs_key: str, work: Callable[[], Value]) -> Outcome[Value]:
    try:
        return Outcome(entry.recording_key, inputs_key, work())
    except CancelledError:
        raise
    except Exception as error:
        return Outcome(entry.recording_key, inputs_key, error=_cause_of(error))


def _extent(recording: Recording, part: Part, progress: Progress) -> Extent:
    load_pair(recording, part.inputs, progress.part(0, 0.4))
    plan = make_plan(recording, part.inputs, progress.part(0.4, 0.7))
    # What cannot be analysed must fail now, before its length can shorten the others.
    fit_recipe(plan)
    prepare(plan, progress.part(0.7, 1))
    return Extent(plan.segment_count, plan.usable_seconds, plan.preset.name, plan.names)
