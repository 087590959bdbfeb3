"""Analysing the cohort, or one recording's periods, in the background."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal

from cdvec.front import (
    Entry,
    Finding,
    Study,
    design_of,
    in_this_thread,
    long_runs_ahead,
    quick_notice,
    run_cohort,
)
from cdvec_gui.study.locating import changed_sentence, keep_finding
from cdvec_gui.study.unsaved import finish_typing
from cdvec_gui.tasks import Task
from cdvec_gui.workspace import Workspace

LANE = "cohort"
PERIODS_LANE = "periods"


def analyse_periods(workspace: Workspace, *, is_exact: bool = False) -> None:
    """Analyse the current recording's periods as the cohort would, and keep each as it comes."""
    finish_typing(workspace.window)
    study, entry_id = workspace.document.study, workspace.document.entry_id
    workers = partial(in_this_thread, engine=workspace.engine)

    def work(job: Task) -> Study:
        keep = partial(job.send, partial(keep_finding, workspace.document))
        is_quick = partial(_is_quick, is_exact)
        return run_cohort(
            study, workers, job.progress, keep, periods_of=entry_id, is_quick=is_quick
        )

    def end(done: Study) -> None:
        members = [each for each in design_of(done).members if each.part.entry.id == entry_id]
        if any(each.part.period and each.result and each.result.is_quick for each in members):
            _offer_exact(
                workspace, quick_notice(None), partial(analyse_periods, workspace, is_exact=True)
            )

    if entry_id is not None:
        workspace.banner.dismiss()
        workspace.tasks.run(PERIODS_LANE, work, end, label="Analysing periods")


def _is_quick(is_exact: bool, measured: Study) -> bool:
    return not is_exact and long_runs_ahead(measured) > 0


def _offer_exact(workspace: Workspace, text: str, run: Callable[[], object]) -> None:
    if not workspace.banner.problem_text:
        workspace.banner.notice(text, ("Analyse Exactly", run))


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

    def start(self, *, is_exact: bool = False) -> None:
        finish_typing(self._workspace.window)
        study = self._workspace.document.study
        workers = partial(in_this_thread, engine=self._workspace.engine)
        self._changed = []

        def work(job: Task) -> float:
            keep, is_quick = partial(job.send, self._keep), partial(_is_quick, is_exact)
            done = run_cohort(study, workers, job.progress, keep, is_quick=is_quick)
            return 0 if is_exact else long_runs_ahead(done)

        self._workspace.tasks.run(LANE, work, self._end, label="Running all")
        self.started.emit()

    def cancel(self) -> None:
        self._workspace.tasks.cancel(LANE)

    def _end(self, seconds_for_exact: float) -> None:
        if seconds_for_exact:
            text = quick_notice(seconds_for_exact)
            _offer_exact(self._workspace, text, partial(self.start, is_exact=True))
        self.finished.emit()

    def _keep(self, finding: Finding) -> None:
        keep_finding(self._workspace.document, finding)
        if finding.file_changed:
            self._changed.append(finding.found)
            self._workspace.banner.problem(changed_sentence(self._changed))
