"""A table of the study's recordings, whose selection follows the document."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtGui import QColor, QContextMenuEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from cdvec.model import palette
from cdvec.model.sentences import OLDER_METHOD
from cdvec_gui import theme
from cdvec_gui.study.grouping import set_groups
from cdvec_gui.study.live import LiveCohort
from cdvec_gui.widgets import plain_tooltip
from cdvec_gui.workspace import Workspace

EntryIndex = QModelIndex | QPersistentModelIndex
DataRole = Qt.ItemDataRole
TOP = QModelIndex()
PARTICIPANT, GROUP, STATE = "Participant", "Group", "State"
WHY_STALE = (
    "Out of date: its file, its marks, the settings or the cohort's common length have changed. "
    "Run All brings it up to date."
)
STATE_TIPS = {"stale": WHY_STALE, "older": OLDER_METHOD}
STATE_COLOURS = {
    "new": palette.MISSING,
    "analysed": palette.PERIOD,
    "stale": palette.MARK,
    "older": palette.MARK,
    "failed": palette.X_TO_Y,
    "missing": palette.X_TO_Y,
}


@dataclass(frozen=True)
class StudyColumn:
    title: str
    tip: str = ""
    is_number: bool = False


@dataclass(frozen=True)
class Line:
    entry_id: str
    cells: tuple[str, ...]
    tip: str
    is_failure: bool = False
    """Whether the cells hold the cause of a failure in place of numbers."""


class _Model(QAbstractTableModel):
    def __init__(self, workspace: Workspace, headings: Sequence[StudyColumn]) -> None:
        super().__init__()
        self._document = workspace.document
        self.headings = list(headings)
        self.lines: list[Line] = []

    def show_lines(self, lines: list[Line]) -> None:
        if [each.entry_id for each in lines] != [each.entry_id for each in self.lines]:
            self.beginResetModel()
            self.lines = lines
            self.endResetModel()
            return
        before, self.lines = self.lines, lines
        # Cell by cell: a wider signal would wipe what is being typed while results come in.
        for row, (old, new) in enumerate(zip(before, lines, strict=True)):
            for column, text in enumerate(new.cells):
                if text != old.cells[column]:
                    self.dataChanged.emit(self.index(row, column), self.index(row, column))

    def rowCount(self, parent: EntryIndex = TOP) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: EntryIndex = TOP) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        heading = self.headings[section]
        answers: dict[int, object] = {
            DataRole.DisplayRole: heading.title,
            DataRole.ToolTipRole: plain_tooltip(heading.tip) if heading.tip else None,
            DataRole.TextAlignmentRole: _alignment(heading.is_number),
        }
        return answers.get(role)

    def data(self, index: EntryIndex, role: int = 0) -> Any:
        line, heading = self.lines[index.row()], self.headings[index.column()]
        text = line.cells[index.column()]
        match role:
            case DataRole.DisplayRole | DataRole.EditRole:
                return text
            case DataRole.ToolTipRole if heading.title == STATE and text in STATE_TIPS:
                return plain_tooltip(STATE_TIPS[text])
            case DataRole.ToolTipRole:
                return plain_tooltip(line.tip)
            case DataRole.TextAlignmentRole:
                return _alignment(heading.is_number and not line.is_failure)
            case DataRole.ForegroundRole if heading.title == STATE and text in STATE_COLOURS:
                return QColor(theme.legible(STATE_COLOURS[text]))
        return None

    def flags(self, index: EntryIndex) -> Qt.ItemFlag:
        flags = super().flags(index)
        is_editable = self.headings[index.column()].title in (PARTICIPANT, GROUP)
        return flags | Qt.ItemFlag.ItemIsEditable if is_editable else flags

    def setData(self, index: EntryIndex, value: Any, role: int = 0) -> bool:
        line, text = self.lines[index.row()], str(value).strip()
        if self.headings[index.column()].title == PARTICIPANT:
            self._document.edit(
                "Rename the participant",
                lambda study: study.with_entry(line.entry_id, participant=text),
            )
        elif text != line.cells[index.column()]:
            selected = LiveCohort.of(self._document).selected
            chosen = selected if line.entry_id in selected else [line.entry_id]
            set_groups(self._document, dict.fromkeys(chosen, text))
        return True


class EntryTable(QTableView):
    """A row for each recording. A group that is typed in goes to every selected row."""

    def __init__(self, workspace: Workspace, name: str, headings: Sequence[StudyColumn]) -> None:
        super().__init__()
        self._workspace, self._live = workspace, LiveCohort.of(workspace.document)
        self._model = _Model(workspace, headings)
        self._model.setParent(self)
        self._is_following = False
        self.setModel(self._model)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        triggers = QTableView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.horizontalHeader().setHighlightSections(False)
        rows = self.verticalHeader()
        rows.hide()
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setMinimumSectionSize(1)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.selectionModel().selectionChanged.connect(self._tell_selection)

    def show_headings(self, headings: list[StudyColumn]) -> None:
        """Retitle the columns. Their number cannot change."""
        if headings != self._model.headings:
            self._model.headings = headings
            self._model.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(headings) - 1)

    def show_lines(self, lines: list[Line]) -> None:
        self._is_following = True
        try:
            self._model.show_lines(lines)
            self._follow_selection()
        finally:
            self._is_following = False

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._workspace.commands.menus["Study"].popup(event.globalPos())

    def _selected_ids(self) -> list[str]:
        rows = sorted({index.row() for index in self.selectedIndexes()})
        return list(dict.fromkeys(self._model.lines[row].entry_id for row in rows))

    def _tell_selection(self) -> None:
        if not self._is_following and (entry_ids := self._selected_ids()):
            self._live.select(entry_ids)

    def _follow_selection(self) -> None:
        wanted, model = self._live.selected, self._model
        if set(wanted) == set(self._selected_ids()):
            return
        flag, selection = QItemSelectionModel.SelectionFlag, QItemSelection()
        rows = [row for row, line in enumerate(model.lines) if line.entry_id in wanted]
        for row in rows:
            selection.select(model.index(row, 0), model.index(row, 0))
        if rows:
            current = model.index(rows[0], max(self.currentIndex().column(), 0))
            self.selectionModel().setCurrentIndex(current, flag.NoUpdate)
        self.selectionModel().select(selection, flag.ClearAndSelect | flag.Rows)


def _alignment(is_number: bool) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if is_number else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter
