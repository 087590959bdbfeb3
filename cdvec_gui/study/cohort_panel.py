"""The Cohort view: run all, then compare the groups, read each row, or check the data."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QLabel,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from cdvec.front import Cohort, problems_in, topics_of
from cdvec_gui.study.cohort_grid import ProblemView
from cdvec_gui.study.cohort_run import CohortRun
from cdvec_gui.study.cohort_summary import SummaryView
from cdvec_gui.study.cohort_table import CohortTable
from cdvec_gui.study.live import LiveCohort
from cdvec_gui.widgets import ChoiceField, plain_label, plain_tooltip, primary_button
from cdvec_gui.workspace import Workspace

SUMMARY, TABLE, PROBLEMS = range(3)
PROBLEMS_TITLE = "Data Problems"
EQUAL_LENGTH_TIP = (
    "c grows with length, so the c of the waveform is taken at the usable length of the shortest "
    "recording. The rhythm, the strengths and the physiology always use all usable data."
)


class CohortPanel(QWidget):
    def __init__(self, workspace: Workspace, run: CohortRun) -> None:
        super().__init__()
        self._workspace, self._live = workspace, LiveCohort.of(workspace.document)
        self.run = run
        self._is_new_study = True
        self.run_button = primary_button("Run All")
        self.run_button.setToolTip(self.run.action.toolTip())
        self.equal_length = QCheckBox("Equal length for c")
        self.measure = ChoiceField("Measure")
        self.measure.setMinimumContentsLength(24)
        self.measure.setMaxVisibleItems(16)
        self.status = plain_label(tone="muted", selectable=True)
        self.views = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.views.setAccessibleName("Cohort view")
        self.summary = SummaryView(workspace)
        self.table = CohortTable(workspace)
        self.problems = ProblemView(workspace)
        self._lay_out()

        self.run_button.clicked.connect(self._run_or_cancel)
        self.equal_length.clicked.connect(self._set_equal_length)
        self.run.finished.connect(self._show_best_page)
        self._live.changed.connect(self._show)
        self.views.currentChanged.connect(self._show)
        self.measure.currentIndexChanged.connect(self._show)
        workspace.tasks.changed.connect(self._show_button)
        workspace.document.replaced.connect(self._forget_study)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show()

    def _lay_out(self) -> None:
        self._pages = QStackedWidget()
        pages = {"Comparison": self.summary, "People": self.table, PROBLEMS_TITLE: self.problems}
        for title, page in pages.items():
            self.views.addTab(title)
            self._pages.addWidget(page)
        self._measure_label = QLabel("Measure")
        self._measure_label.setBuddy(self.measure)
        top = QHBoxLayout()
        top.setSpacing(10)
        top.addWidget(self.views)
        top.addStretch()
        for widget in (self._measure_label, self.measure, self.equal_length, self.run_button):
            top.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 6, 12, 8)
        layout.setSpacing(8)
        layout.addLayout(top)
        layout.addWidget(self.status)
        layout.addWidget(self._pages, 1)

    def _run_or_cancel(self) -> None:
        if self.run.is_running:
            self.run.cancel()
        else:
            self.run.start()

    def _set_equal_length(self, is_on: bool) -> None:
        text = f"Turn equal length {'on' if is_on else 'off'}"
        self._workspace.document.edit(text, lambda study: replace(study, equal_length=is_on))

    def _forget_study(self) -> None:
        self._is_new_study = True

    def _show_best_page(self) -> None:
        """Turn to the comparison if every row has a result, and otherwise to the rows."""
        rows = self._live.cohort.rows
        has_all_results = len(rows) > 1 and all(row.result for row in rows)
        is_typing = self.table.state() == self.table.State.EditingState
        if not is_typing:
            self.views.setCurrentIndex(SUMMARY if has_all_results else TABLE)

    def _show_button(self) -> None:
        self.run_button.setText("Cancel" if self.run.is_running else "Run All")
        self.run_button.setEnabled(bool(self._workspace.document.study.entries))

    def _show(self) -> None:
        if self._is_new_study and self.isVisible():
            self._is_new_study = False
            self._show_best_page()
        cohort, view = self._live.cohort, self.views.currentIndex()
        if view != SUMMARY or not self.isVisible():
            self.summary.forget_unless(cohort)
        if not self.isVisible():
            return
        self._show_button()
        self.equal_length.setChecked(self._workspace.document.study.equal_length)
        costs = (length.sentence for length in cohort.lengths)
        self.equal_length.setToolTip(plain_tooltip("\n".join([EQUAL_LENGTH_TIP, *costs])))
        self.status.setText(_status(cohort))
        self.status.setVisible(bool(self.status.text()))
        kinds = sum(each.rank != "note" for each in problems_in(cohort.rows))
        self.views.setTabText(PROBLEMS, PROBLEMS_TITLE + f" ({kinds})" * bool(kinds))
        topics = topics_of(cohort)
        self._offer_measures(list(topics))
        for widget in (self._measure_label, self.measure):
            widget.setVisible(view != PROBLEMS and any(row.result for row in cohort.rows))
        self._pages.setCurrentIndex(view)
        if view == SUMMARY:
            self.summary.show_cohort(cohort, self.measure.currentText())
        elif view == TABLE:
            self.table.show_cohort(cohort, topics[self.measure.currentText()])
        else:
            self.problems.show_cohort(cohort)

    def _offer_measures(self, topics: list[str]) -> None:
        """Keep the user's choice while it exists. Until they make one, follow the first."""
        if topics != [self.measure.itemText(at) for at in range(self.measure.count())]:
            chosen = self.measure.currentText() if self.measure.currentIndex() > 0 else ""
            with QSignalBlocker(self.measure):
                self.measure.clear()
                self.measure.addItems(topics)
                self.measure.setCurrentIndex(topics.index(chosen) if chosen in topics else 0)


def _status(cohort: Cohort) -> str:
    rows = cohort.rows
    if len(rows) < 2:
        return (
            "Add recordings with Study ▸ Add a Folder, then run them all with one set of settings."
        )
    if cohort.has_older:
        return "Some results were made by an older method. Run All brings them up to date."
    if cohort.is_complete:
        return ""
    if all(row.state in ("new", "reviewed") for row in rows):
        return "Run All analyses every recording with one set of settings."
    done = sum(row.state in ("analysed", "failed") for row in rows)
    if done == len(rows):
        return "Some controls are still to be run."
    return f"{done} of {len(rows)} rows are up to date. Only those are counted."
