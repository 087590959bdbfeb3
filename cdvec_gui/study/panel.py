"""The list of the study's recordings."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QMenu, QToolButton, QVBoxLayout, QWidget

from cdvec.front import Row, missing_files
from cdvec_gui.study.adding import Adding
from cdvec_gui.study.live import LiveCohort
from cdvec_gui.study.locating import FileNotices
from cdvec_gui.study.menu import StudyMenu
from cdvec_gui.study.table import GROUP, PARTICIPANT, STATE, EntryTable, Line, StudyColumn
from cdvec_gui.widgets import plain_label
from cdvec_gui.workspace import Workspace

HEADINGS = (StudyColumn(PARTICIPANT), StudyColumn(GROUP), StudyColumn(STATE))
WIDEST = {1: "control", 2: "analysed"}


class StudyPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._live = workspace, LiveCohort.of(workspace.document)
        self._menu = StudyMenu(workspace)
        FileNotices(workspace)
        self._missing: dict[object, bool] = {}
        """Whether an entry's files are missing, remembered because a network drive is slow."""
        self.heading = plain_label("Study", "heading")
        self.table = EntryTable(workspace, "Recordings in the study", HEADINGS)
        # Files of one study tend to differ at the ends of their names.
        self.table.setTextElideMode(Qt.TextElideMode.ElideLeft)
        header = self.table.horizontalHeader()
        header.hide()
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column, text in WIDEST.items():
            header.resizeSection(column, self.fontMetrics().horizontalAdvance(text) + 14)
        self._lay_out()
        self._live.changed.connect(self._show)
        workspace.document.replaced.connect(self._look_again)
        workspace.signals.changed.connect(self._look_again_at_current)
        self._show()

    def add_paths(self, paths: Sequence[Path]) -> None:
        """Add files or folders to the study, in the background and as one undo step."""
        Adding(self._workspace, paths)

    def _lay_out(self) -> None:
        add = QToolButton(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        add.setText("+ Add")
        add.setAccessibleName("Add recordings")
        add.setMenu(QMenu(add))
        add.menu().addActions(self._menu.add_actions)
        top = QHBoxLayout()
        top.setContentsMargins(8, 2, 2, 2)
        top.addWidget(self.heading, 1)
        top.addWidget(add)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(top)
        layout.addWidget(self.table)

    def _look_again(self) -> None:
        self._missing.clear()

    def _look_again_at_current(self) -> None:
        entry = self._workspace.document.entry
        if entry and self._missing.get(entry.sources, False) != bool(missing_files(entry)):
            self._look_again()
            self._show()

    def _show(self) -> None:
        lines = [self._line(row) for row in self._live.cohort.rows if row.period is None]
        self.table.show_lines(lines)
        self.table.setColumnHidden(1, not any(line.cells[1] for line in lines))
        self.heading.setText(f"Study ({len(lines)})" if len(lines) > 1 else "Study")

    def _line(self, row: Row) -> Line:
        entry = row.entry
        if entry.sources not in self._missing:
            self._missing[entry.sources] = bool(missing_files(entry))
        state = "missing" if self._missing[entry.sources] else row.state
        tips = [entry.participant, entry.name, entry.group and f"Group: {entry.group}", row.error]
        tips += ["Reviewed" * entry.reviewed, row.result.summary if row.result else ""]
        return Line(
            entry.id, (entry.participant, entry.group, state), "\n".join(filter(None, tips))
        )
