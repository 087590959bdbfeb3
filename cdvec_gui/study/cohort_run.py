"""Run All: the cohort in the background, each result kept as it comes."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from cdvec.cohort.jobs import Finding
from cdvec.cohort.run import in_this_thread, run_cohort
from cdvec.study.model import Entry
from cdvec_gui.study.locating import changed_sentence, keep_finding
from cdvec_gui.study.unsaved import finish_typing
from cdvec_gui.tasks import Job
from cdvec_gui.workspace import Workspace

LANE = "cohort"


class CohortRun(QObject):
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

    @property
    def is_running(self) -> bool:
        return self._workspace.tasks.is_running(LANE)

    def start(self) -> None:
        finish_typing(self._workspace.window)
        study = self._workspace.document.study
        workers = partial(in_this_thread, engine=self._workspace.engine)
        self._changed = []

        def work(job: Job) -> None:
            run_cohort(study, workers, job.progress, partial(job.send, self._keep))

        self._workspace.tasks.run(LANE, work, lambda _: self.finished.emit(), label="Running all")
        self.started.emit()

    def cancel(self) -> None:
        self._workspace.tasks.cancel(LANE)

    def _keep(self, finding: Finding) -> None:
        keep_finding(self._workspace.document, finding)
        if finding.file_changed:
            self._changed.append(finding.found)
            self._workspace.banner.problem(changed_sentence(self._changed))
