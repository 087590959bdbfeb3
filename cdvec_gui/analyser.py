"""The Analyse button, and which result belongs on screen."""

from dataclasses import dataclass
from itertools import product
from operator import is_

from PySide6.QtCore import QObject, Signal

from cdvec.front import (
    Entry,
    Outcome,
    Study,
    current_results,
    is_older,
    last_result,
    long_run_ahead,
    parts_of,
    run_analysis,
)
from cdvec.model.inputs import Inputs
from cdvec.model.recording import Recording
from cdvec.model.result import Result
from cdvec_gui.study.unsaved import finish_typing
from cdvec_gui.tasks import Task
from cdvec_gui.workspace import Workspace

LANE = "analysis"


@dataclass(frozen=True)
class Shown:
    """The result on screen, and how it stands to the present inputs."""

    result: Result
    is_current: bool
    vectors_are_current: bool
    """Also true when only k1 or k2 has changed, since the vectors do not depend on those."""
    is_running: bool
    is_from_cohort: bool = False

    @property
    def is_older(self) -> bool:
        """Whether an older method made it, so that analysing again may change the answer."""
        return is_older(self.result)


class Analyser(QObject):
    """Runs the analysis of the current recording, and shows its early results."""

    changed = Signal()
    started = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self._workspace = workspace
        self._early: tuple[str, Outcome[Result]] | None = None
        self._waiting_for: str | None = None
        self._is_exact = False
        self._last_shown: tuple[tuple[Study, object, object], Shown | None] | None = None
        self.action = workspace.commands.add(
            "Analysis",
            "&Analyse",
            self.analyse,
            keys=["Ctrl+Return", "Ctrl+Enter", "F5"],
            tip="Find which signal drives which",
            when=lambda: workspace.document.entry,
        )
        workspace.document.replaced.connect(lambda: workspace.tasks.cancel(LANE))
        workspace.document.changed.connect(self.changed)
        workspace.signals.changed.connect(self._start_when_ready)
        workspace.tasks.changed.connect(self._drop_early_result)

    @property
    def shown(self) -> Shown | None:
        """Worked out once for each change, since several views ask and many marks make it slow."""
        document, last = self._workspace.document, self._last_shown
        state = document.study, document.entry_id, self._early
        if last is None or not all(map(is_, last[0], state)):
            last = self._last_shown = state, self._find_shown()
        return last[1]

    def _find_shown(self) -> Shown | None:
        document = self._workspace.document
        entry, inputs = document.entry, document.inputs
        if entry is None or inputs is None:
            return None
        study, whole = document.study, parts_of(entry, document.study.settings)[0]
        early = self._early[1] if self._early and self._early[0] == entry.id else None
        own = early or study.outcomes_of(entry.id).get("analysis") or Outcome("", "")
        current = [] if early else current_results(study, whole)
        if current:
            return Shown(current[0], True, True, False, is_from_cohort=current[0] is not own.value)
        result = early.value if early else last_result(study, whole)
        if result is None:
            return None

        def is_from(these: Inputs) -> bool:
            keys = entry.recording_key, these.key
            return result is own.value and (own.recording_key, own.inputs_key) == keys

        ranks = product((None, result.recipe.k1), (None, result.recipe.k2))
        is_current = is_from(inputs)
        has_vectors = is_current or any(is_from(inputs.with_settings(k1=a, k2=b)) for a, b in ranks)
        return Shown(result, is_current, has_vectors, is_running=early is not None)

    def analyse(self) -> None:
        """Analyse the current recording, from a sample of the rows if it is long."""
        self._request(is_exact=False)

    def analyse_exactly(self) -> None:
        self._request(is_exact=True)

    def _request(self, *, is_exact: bool) -> None:
        finish_typing(self._workspace.window)
        self._waiting_for, self._is_exact = self._workspace.document.entry_id, is_exact
        self._start_when_ready()

    def _start_when_ready(self) -> None:
        workspace = self._workspace
        signals, document = workspace.signals, workspace.document
        if self._waiting_for is None or (signals.plan is None and signals.problem is None):
            return
        asked_for, self._waiting_for = self._waiting_for, None
        entry, recording, plan = document.entry, signals.recording, signals.plan
        if entry is None or entry.id != asked_for:
            return
        if recording is None or plan is None or signals.misfit:
            workspace.banner.problem(str(signals.problem or signals.misfit))
            return
        quick = not self._is_exact and long_run_ahead(recording, plan) is not None
        self._start(entry, recording, plan.inputs.with_settings(quick=quick))

    def _start(self, entry: Entry, recording: Recording, inputs: Inputs) -> None:
        workspace, engine = self._workspace, self._workspace.engine

        def show_early(result: Result) -> None:
            self._early = entry.id, Outcome(entry.recording_key, inputs.key, result)
            self.changed.emit()

        def work(job: Task) -> Result:
            return run_analysis(
                recording,
                inputs,
                engine=engine,
                progress=job.progress,
                on_partial=lambda result: job.send(show_early, result),
            )

        def keep(result: Result) -> None:
            self._early = None
            outcome = Outcome(entry.recording_key, inputs.key, result)
            workspace.document.store(entry.id, analysis=outcome)

        workspace.banner.dismiss_problem()
        workspace.tasks.run(LANE, work, keep, label="Analysing")
        self.started.emit()

    def _drop_early_result(self) -> None:
        if self._early is not None and not self._workspace.tasks.is_running(LANE):
            self._early = None
            self.changed.emit()
