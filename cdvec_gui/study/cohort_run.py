"""Analysing the cohort, or one recording's periods, in the background."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from cdvec.method.cost import LongRun
from cdvec.study.cohort.cost import long_runs_ahead
from cdvec.study.cohort.jobs import Finding
from cdvec.study.cohort.run import in_this_thread, run_cohort
from cdvec.study.model import Entry
from cdvec_gui.long_runs import offer_decimation
from cdvec_gui.study.locating import changed_sentence, keep_finding
from cdvec_gui.study.unsaved import finish_typing
from cdvec_gui.tasks import Task
from cdvec_gui.workspace import Workspace

LANE = "cohort"
PERIODS_LANE = "periods"


def analyse_periods(workspace: Workspace) -> None:
    """Analyse the current recording's periods as the cohort would, and keep each as it comes."""
    finish_typing(workspace.window)
    study, entry_id = workspace.document.study, workspace.document.entry_id
    workers = partial(in_this_thread, engine=workspace.engine)

    def work(job: Task) -> None:
        keep = partial(job.send, partial(keep_finding, workspace.document))
        run_cohort(study, workers, job.progress, keep, periods_of=entry_id)

    if entry_id is not None:
        workspace.banner.dismiss()
        workspace.tasks.run(PERIODS_LANE, work, lambda _: None, label="Analysing periods")


class CohortRun(QObject):
    """The Run All command."""

    started = Signal()
    finished = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self._workspace = workspace
        self._changed: list[Entry] = []
        with workspace.commands.at_top("Study"):
            self.action = workspace.commands.add(
                "Study",
                "&Run All",
                self.start,
                keys=["Ctrl+Shift+R"],
                tip="Analyse every recording that has no current result",
                when=lambda: workspace.document.study.entries and not self.is_running,
            )
        workspace.document.replaced.connect(self.cancel)
        workspace.document.replaced.connect(lambda: workspace.tasks.cancel(PERIODS_LANE))

    @property
    def is_running(self) -> bool:
        return self._workspace.tasks.is_running(LANE)

    def start(self, *, however_long: bool = False) -> None:
        finish_typing(self._workspace.window)
        study = self._workspace.document.study
        workers = partial(in_this_thread, engine=self._workspace.engine)
        self._changed = []

        def work(job: Task) -> list[LongRun]:
            keep, stop_if = partial(job.send, self._keep), None if however_long else long_runs_ahead
            done = run_cohort(study, workers, job.progress, keep, stop_if=stop_if)
            return stop_if(done) if stop_if else []

        self._workspace.tasks.run(LANE, work, self._end, label="Running all")
        self.started.emit()

    def cancel(self) -> None:
        self._workspace.tasks.cancel(LANE)

    def _end(self, held_back: list[LongRun]) -> None:
        if held_back:
            anyway = partial(self.start, however_long=True)
            offer_decimation(self._workspace, held_back, start_again=self.start, run_anyway=anyway)
        else:
            self.finished.emit()

    def _keep(self, finding: Finding) -> None:
        keep_finding(self._workspace.document, finding)
        if finding.file_changed:
            self._changed.append(finding.found)
            self._workspace.banner.problem(changed_sentence(self._changed))
