"""The list of the current recording's periods and marks."""

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QPoint,
    Qt,
    Signal,
)
from PySide6.QtWidgets import QHeaderView, QStackedLayout, QTableView, QVBoxLayout, QWidget

from cdvec.model import palette, spans, wording
from cdvec.model.marks import Mark
from cdvec_gui.plots import faded
from cdvec_gui.traces.actions import TraceActions
from cdvec_gui.traces.editor import Item, extent_of, label_of, noun_of
from cdvec_gui.traces.state import TraceState
from cdvec_gui.widgets import hint_label, plain_label, plain_tooltip

MarkIndex = QModelIndex | QPersistentModelIndex
ItemRole = Qt.ItemDataRole
COLUMNS = ("Start", "Length", "Reason or name")
ROOT = QModelIndex()


class ItemsModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.items: list[Item] = []

    def show_items(self, items: list[Item]) -> None:
        self.beginResetModel()
        self.items = items
        self.endResetModel()

    def rowCount(self, parent: MarkIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: MarkIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def headerData(
        self, section: int, way: Qt.Orientation, role: int = ItemRole.DisplayRole
    ) -> object:
        is_title = way == Qt.Orientation.Horizontal and role == ItemRole.DisplayRole
        return COLUMNS[section] if is_title else None

    def data(self, index: MarkIndex, role: int = ItemRole.DisplayRole) -> object:
        item, column = self.items[index.row()], index.column()
        if role == ItemRole.DisplayRole:
            length = wording.duration(item.end_s - item.start_s)
            return (wording.clock(item.start_s), length, label_of(item))[column]
        if role == ItemRole.BackgroundRole and not isinstance(item, Mark):
            return faded(palette.PERIOD, 45)
        if role == ItemRole.ToolTipRole:
            text = f"{noun_of(item).capitalize()} {extent_of(item)}\n{label_of(item)}"
            return plain_tooltip(text.strip())
        return None


class MarksList(QWidget):
    menu_wanted = Signal(QPoint)

    def __init__(self, state: TraceState, actions: TraceActions) -> None:
        super().__init__()
        self._state = state
        self._is_syncing = False
        self.heading = plain_label(tone="heading")
        self.heading.setContentsMargins(8, 6, 8, 4)
        self.model = ItemsModel(self)
        self.table = _table(self.model)
        self.table.addActions([actions.edit, actions.delete])
        self.table.selectionModel().selectionChanged.connect(self._choose)
        self.table.clicked.connect(self._reveal)
        self.table.doubleClicked.connect(actions.edit.trigger)
        self.table.customContextMenuRequested.connect(self._ask_for_menu)
        self._hint = hint_label("Drag across a trace to mark an artefact.")
        self._pages = QStackedLayout()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.heading)
        column.addLayout(self._pages, 1)
        self._pages.addWidget(self._hint)
        self._pages.addWidget(self.table)
        state.editor.changed.connect(self._fill)
        state.editor.selection_changed.connect(self._follow_selection)
        self._fill()

    def _fill(self) -> None:
        marks, periods = self._state.editor.marks, self._state.editor.periods
        counts = [wording.counted(len(marks), "mark")] if marks else []
        counts += [wording.counted(len(periods), "period")] if periods else []
        self.heading.setText(", ".join(counts) or "Marks")
        scrolled = self.table.verticalScrollBar().value()
        row = min(self.table.currentIndex().row(), len(periods) + len(marks) - 1)
        self.model.show_items([*periods.items, *marks.items])
        keep = QItemSelectionModel.SelectionFlag.NoUpdate
        self.table.selectionModel().setCurrentIndex(self.model.index(row, 0), keep)
        self.table.verticalScrollBar().setValue(scrolled)
        self._pages.setCurrentWidget(self.table if counts else self._hint)

    def _choose(self) -> None:
        if self._is_syncing:
            return
        self._is_syncing = True
        ranges = self.table.selectionModel().selection().toList()
        items = self.model.items
        self._state.editor.select(
            i for each in ranges for i in items[each.top() : each.bottom() + 1]
        )
        self._is_syncing = False
        self._reveal()

    def _reveal(self) -> None:
        self._state.visit(self._state.editor.current)

    def _follow_selection(self) -> None:
        if self._is_syncing:
            return
        model, selected = self.model, self._state.editor.selected
        runs = spans.runs(np.array([item.id in selected for item in model.items], dtype=bool))
        selection = QItemSelection()
        for first, stop in runs.tolist():
            selection.select(model.index(first, 0), model.index(stop - 1, len(COLUMNS) - 1))
        flag, chooser = QItemSelectionModel.SelectionFlag, self.table.selectionModel()
        self._is_syncing = True
        chooser.select(selection, flag.ClearAndSelect)
        if len(runs):
            chooser.setCurrentIndex(model.index(int(runs[0, 0]), 0), flag.NoUpdate)
        self._is_syncing = False

    def _ask_for_menu(self, position: QPoint) -> None:
        self.menu_wanted.emit(self.table.viewport().mapToGlobal(position))


def _table(model: ItemsModel) -> QTableView:
    table = QTableView(showGrid=False, wordWrap=False)
    table.setTabKeyNavigation(False)
    table.setAccessibleName("Marks and periods")
    table.setModel(model)
    table.setFrameShape(QTableView.Shape.NoFrame)
    table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
    table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    metrics = table.fontMetrics()
    rows, columns = table.verticalHeader(), table.horizontalHeader()
    rows.hide()
    rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    rows.setDefaultSectionSize(metrics.height() + 6)
    columns.hide()
    columns.setSectionResizeMode(len(COLUMNS) - 1, QHeaderView.ResizeMode.Stretch)
    for column, widest in enumerate(("00:00:00", "0.0 min")):
        columns.resizeSection(column, metrics.horizontalAdvance(widest) + 12)
    return table
