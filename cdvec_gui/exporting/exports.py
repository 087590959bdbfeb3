"""The commands that export reports, tables and vectors."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolButton

from cdvec.front import Entry, Findings, current_findings, has_codes_from_file_names
from cdvec.model.progress import Progress
from cdvec_gui import analyser
from cdvec_gui.exporting import products
from cdvec_gui.exporting.products import CohortProduct, Order, RecordingProduct
from cdvec_gui.exporting.series import add_series_commands
from cdvec_gui.exporting.target import ask_target, tell_saved
from cdvec_gui.exporting.waiting import Waiting
from cdvec_gui.study import cohort_run
from cdvec_gui.study.live import LiveCohort
from cdvec_gui.study.unsaved import finish_typing
from cdvec_gui.widgets import ask
from cdvec_gui.workspace import Workspace

CODES_NOTE = "If a file's name identifies a patient, use Study ▸ Number the Participants first."


class Exports(QObject):
    """Exports results, and has them analysed first if they are not current.

    The file is chosen before that analysis, so that nobody has to wait for it to be asked.
    """

    analysis_wanted = Signal()
    cohort_run_wanted = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self._workspace, self._document = workspace, workspace.document
        self._for_recording, self._for_cohort = Waiting(workspace), Waiting(workspace)
        with workspace.commands.at_top("Export"):
            report = self._add("&Report…", products.REPORT, "Ctrl+E")
            self._add("Co&hort Report…", products.COHORT_REPORT, "Ctrl+Shift+E")
            workspace.commands.separate("Export")
            self._add("Results &Table…", products.TABLE)
            self._add("Cohort Ta&ble…", products.COHORT_TABLE)
            self._add("&Vectors…", products.VECTORS)
            add_series_commands(workspace)
            self._identify = workspace.commands.add(
                "Export",
                "Include &File Names, Folders and Dates",
                lambda: None,
                tip="These may identify a patient, so reports and tables leave them out",
                checkable=True,
            )
        self.action = QAction("Export", self, enabled=False)
        """For the toolbar."""
        self.action.setToolTip(report.toolTip())
        self.action.triggered.connect(self._report_or_menu)
        report.enabledChanged.connect(self.action.setEnabled)
        self.action.setEnabled(report.isEnabled())
        self._document.replaced.connect(lambda: self._identify.setChecked(False))

    def _add(self, text: str, product: RecordingProduct | CohortProduct, *keys: str) -> QAction:
        if isinstance(product, RecordingProduct):
            run, least = partial(self._export_recording, product), 1
        else:
            run, least = partial(self._export_cohort, product), 2
        return self._workspace.commands.add(
            "Export", text, run, keys=keys, when=lambda: len(self._document.study.entries) >= least
        )

    def _report_or_menu(self) -> None:
        if len(self._document.study.entries) == 1:
            self._export_recording(products.REPORT)
            return
        button = next(
            each for each in self.action.associatedObjects() if isinstance(each, QToolButton)
        )
        self._workspace.commands.menus["Export"].popup(
            button.mapToGlobal(button.rect().bottomLeft())
        )

    def _export_recording(self, product: RecordingProduct) -> None:
        finish_typing(self._workspace.window)
        entry = self._document.entry
        if entry is None:
            return
        is_coming = self._findings(entry) or self._is_running(analyser.LANE)
        if not (is_coming or self._agrees("This recording has no current result.", "Analyse")):
            return
        if path := self._ask_target(product, entry.participant):
            finish = partial(self._write_recording, product, path, entry)
            self._for_recording.after(self._is_analysing, partial(self._analyse, entry, finish))

    def _analyse(self, entry: Entry, then: Callable[[], None]) -> None:
        if self._document.entry_id == entry.id and self._findings(entry) is None:
            self.analysis_wanted.emit()
        self._for_recording.after(self._is_analysing, then)

    def _write_recording(self, product: RecordingProduct, path: Path, entry: Entry) -> None:
        signals, findings = self._workspace.signals, self._findings(entry)
        if findings is None or signals.recording is None:
            cause = signals.problem or self._workspace.banner.problem_text
            self._workspace.banner.problem(
                f"“{path.name}” was not saved. "
                f"{cause or 'There is no current result. Analyse, then export again.'}"
            )
            return
        write = partial(product.write, self._order(path), findings, signals.recording)
        self._start(product.noun, path, write, [] if product is products.VECTORS else [entry])

    def _export_cohort(self, product: CohortProduct) -> None:
        finish_typing(self._workspace.window)
        is_running = partial(self._is_running, cohort_run.LANE)
        live = LiveCohort.of(self._document)
        is_coming = live.cohort.is_complete or is_running()
        if not (is_coming or self._agrees("Some recordings have no current result.", "Run All")):
            return
        study_file = self._document.path
        if path := self._ask_target(product, study_file.stem if study_file else ""):
            if not (live.cohort.is_complete or is_running()):
                self.cohort_run_wanted.emit()
            self._for_cohort.after(is_running, partial(self._write_cohort, product, path))

    def _write_cohort(self, product: CohortProduct, path: Path) -> None:
        order = self._order(path)
        self._start(product.noun, path, partial(product.write, order), order.study.entries)

    def _start(
        self, noun: str, path: Path, write: Callable[[Progress], None], named: Sequence[Entry]
    ) -> None:
        may_identify = has_codes_from_file_names(named) and not self._identify.isChecked()
        self._workspace.tasks.run(
            f"export {path}",
            lambda job: write(job.progress),
            lambda _: tell_saved(self._workspace, path, CODES_NOTE if may_identify else ""),
            label=f"Writing the {noun}",
        )

    def _agrees(self, problem: str, remedy: str) -> bool:
        offer = "Choose a file next, and it is saved as soon as the analysis ends."
        return bool(ask(self._workspace.window, problem, offer, f"{remedy} and Export"))

    def _ask_target(self, product: RecordingProduct | CohortProduct, owner: str) -> Path | None:
        name = f"{owner} {product.noun}".strip()
        return ask_target(self._workspace, f"Export the {product.noun}", name, product.kinds)

    def _order(self, path: Path) -> Order:
        return Order(path, self._document.study, self._identify.isChecked(), self._workspace.engine)

    def _findings(self, asked_for: Entry) -> Findings | None:
        """Find the entry's current findings, unless another recording is on screen by now."""
        entry = self._document.entry
        if entry is None or entry.id != asked_for.id:
            return None
        return current_findings(self._document.study, entry)

    def _is_analysing(self) -> bool:
        signals = self._workspace.signals
        is_opening = self._document.entry and signals.plan is None and signals.problem is None
        return bool(is_opening) or self._is_running(analyser.LANE)

    def _is_running(self, lane: str) -> bool:
        return self._workspace.tasks.is_running(lane)
