"""The Cohort tab: run all, and see the table, the plots and the tests."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QScrollArea,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from cdvec.study.cohort.rows import Cohort
from cdvec_gui.study.cohort_run import CohortRun
from cdvec_gui.study.cohort_summary import SummaryView
from cdvec_gui.study.cohort_table import CohortTable
from cdvec_gui.study.live import LiveCohort
from cdvec_gui.widgets import plain_label, plain_tooltip, primary_button
from cdvec_gui.workspace import Workspace

TABLE, SUMMARY = 0, 1
EQUAL_LENGTH_TIP = (
    "c grows with length, so every recording is cut to the usable length of the shortest. "
    "One with less than half the usual length is left out of the comparisons instead."
)


class CohortPanel(QWidget):
    started = Signal()
    """Work on a cohort has begun: a run, or a study that now holds several recordings."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._live = workspace, LiveCohort.of(workspace.document)
        self.run = CohortRun(workspace)
        self._was_several = False
        self.run_button = primary_button("Run All")
        self.run_button.setToolTip(self.run.action.toolTip())
        self.equal_length = QCheckBox("Equal length")
        self.equal_length.setToolTip(plain_tooltip(EQUAL_LENGTH_TIP))
        self.status = plain_label(tone="muted", selectable=True)
        self.warnings = plain_label(tone="caution", selectable=True)
        self.views = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.views.setAccessibleName("Cohort view")
        self.table = CohortTable(workspace, self._live.cohort)
        self.summary = SummaryView(workspace)
        self._lay_out()

        self.run_button.clicked.connect(self._run_or_cancel)
        self.equal_length.clicked.connect(self._set_equal_length)
        self.run.started.connect(self.started)
        self.run.finished.connect(self._show_outcome)
        self._live.changed.connect(self._notice_growth)
        self._live.changed.connect(self._show)
        self.views.currentChanged.connect(self._show)
        workspace.tasks.changed.connect(self._show_button)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show()

    def _lay_out(self) -> None:
        # However many warnings there are, they must leave room for the plots.
        self._warning_area = QScrollArea(widgetResizable=True)
        self._warning_area.setFrameShape(QScrollArea.Shape.NoFrame)
        self._warning_area.setAccessibleName("Warnings about the cohort")
        self._warning_area.setWidget(self.warnings)
        self._warning_area.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 10)
        self._pages = QStackedWidget()
        for title, page in (("Table", self.table), ("Plots and Tests", self.summary)):
            self.views.addTab(title)
            self._pages.addWidget(page)
        top = QHBoxLayout()
        top.setSpacing(10)
        top.addWidget(self.run_button)
        top.addWidget(self.equal_length)
        top.addWidget(self.status, 1)
        top.addWidget(self.views)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 4, 8, 2)
        layout.setSpacing(4)
        layout.addLayout(top)
        layout.addWidget(self._warning_area)
        layout.addWidget(self._pages, 1)

    def _run_or_cancel(self) -> None:
        if self.run.is_running:
            self.run.cancel()
        else:
            self.run.start()

    def _set_equal_length(self, is_on: bool) -> None:
        text = f"Turn equal length {'on' if is_on else 'off'}"
        self._workspace.document.edit(text, lambda study: replace(study, equal_length=is_on))

    def _notice_growth(self) -> None:
        is_several = len(self._workspace.document.study.entries) > 1
        if is_several and not self._was_several:
            self.started.emit()
        self._was_several = is_several

    def _show_outcome(self) -> None:
        rows = self._live.cohort.rows
        is_plain_sailing = len(rows) > 1 and all(row.result for row in rows)
        # Not from under somebody who is typing in the table.
        if self.table.state() != self.table.State.EditingState:
            self.views.setCurrentIndex(SUMMARY if is_plain_sailing else TABLE)

    def _show_button(self) -> None:
        self.run_button.setText("Cancel" if self.run.is_running else "Run All")
        self.run_button.setEnabled(bool(self._workspace.document.study.entries))

    def _show(self) -> None:
        cohort, view = self._live.cohort, self.views.currentIndex()
        if view != SUMMARY or not self.isVisible():
            self.summary.forget_unless(cohort)
        if not self.isVisible():
            return
        self._show_button()
        self.equal_length.setChecked(self._workspace.document.study.equal_length)
        self.status.setText(_status(cohort))
        self.warnings.setText(" ".join(cohort.warnings))
        self._warning_area.setVisible(bool(cohort.warnings))
        self._pages.setCurrentIndex(view)
        if view == SUMMARY:
            self.summary.show_cohort(cohort)
        else:
            self.table.show_cohort(cohort)


def _status(cohort: Cohort) -> str:
    rows = cohort.rows
    if len(rows) < 2:
        return (
            "Add recordings with Study ▸ Add a Folder, then run them all with one set of settings."
        )
    if cohort.is_complete:
        return " ".join(length.sentence for length in cohort.lengths)
    done = sum(row.state in ("analysed", "failed") for row in rows)
    if all(row.state in ("new", "reviewed") for row in rows):
        return "Run All analyses every recording with one set of settings."
    if done == len(rows):
        return "Some controls are still to be run."
    return f"{done} of {len(rows)} rows are up to date. Only those are counted."
