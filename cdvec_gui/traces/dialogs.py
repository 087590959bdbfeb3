"""Typing an item's times, and choosing among the file's annotations."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSortFilterProxyModel, QStringListModel, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QListView,
    QVBoxLayout,
    QWidget,
)

from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec_gui.traces.annotations import INSTANT_MARK_S, Note
from cdvec_gui.traces.editor import Item, labelled, noun_of
from cdvec_gui.traces.fields import LabelField, TimeField
from cdvec_gui.traces.state import TraceState
from cdvec_gui.widgets import plain_label

Standard = QDialogButtonBox.StandardButton
MOST_PERIODS_AT_ONCE = 200


class _Dialog(QDialog):
    def __init__(self, state: TraceState, title: str, parent: QWidget) -> None:
        super().__init__(parent)
        self._state = state
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        # Close if another recording opens meanwhile: the dialog was about the old one.
        state.lanes.changed.connect(self._close_if_gone)

    def _close_if_gone(self) -> None:
        if not self._state.is_ready:
            self.reject()


class ItemDialog(_Dialog):
    """Adds or changes a mark or a period, as one undo step."""

    def __init__(self, state: TraceState, item: Item, parent: QWidget) -> None:
        self._verb = "Edit" if state.editor.find(item.id) else "Add"
        super().__init__(state, f"{self._verb} {noun_of(item)}", parent)
        self._item = item
        self.start, self.end = TimeField("Start", item.start_s), TimeField("End", item.end_s)
        self.label = LabelField()
        self.label.show_item(item)
        self.problem = plain_label(tone="problem")
        self.problem.hide()
        buttons = QDialogButtonBox(Standard.Ok | Standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.setSizeConstraint(QFormLayout.SizeConstraint.SetMinimumSize)
        form.addRow("&Start", self.start)
        form.addRow("&End", self.end)
        form.addRow(f"&{self.label.accessibleName()}", self.label)
        form.addRow(plain_label("Times are h:mm:ss, or plain seconds.", "muted"))
        form.addRow(self.problem)
        form.addRow(buttons)
        self.resize(380, self.sizeHint().height())
        self.start.selectAll()

    def accept(self) -> None:
        try:
            item = self._typed()
        except CdvecError as error:
            self.problem.setText(str(error))
            self.problem.show()
        else:
            self._state.editor.put(item, self._verb)
            self._state.navigator.reveal(item.start_s, item.end_s)
            super().accept()

    def _typed(self) -> Item:
        start_s, end_s = _time_in(self.start), _time_in(self.end)
        first_s, last_s = self._state.navigator.first_s, self._state.navigator.last_s
        if start_s >= end_s:
            raise CdvecError("The end must come after the start.")
        if start_s >= last_s or end_s <= first_s:
            raise CdvecError(
                f"The recording runs from {wording.clock(first_s)} to {wording.clock(last_s)}. "
                "Give times within it."
            )
        item = replace(self._item, start_s=max(start_s, first_s), end_s=min(end_s, last_s))
        return labelled(item, self.label.currentText())


def _time_in(field: TimeField) -> float:
    if (time_s := field.time_s) is None:
        field.setFocus()
        raise CdvecError(f"“{field.text()}” is not a time. Write it as 0:02:10.5 or as 130.5.")
    return time_s


class AnnotationsDialog(_Dialog):
    def __init__(self, state: TraceState, parent: QWidget) -> None:
        super().__init__(state, "Annotations", parent)
        self._notes = state.notes.items
        self._matching = QSortFilterProxyModel(self)
        self._matching.setSourceModel(QStringListModel([n.summary for n in self._notes], self))
        self._matching.setFilterCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.search = QLineEdit(placeholderText="Find", clearButtonEnabled=True)
        self.search.setAccessibleName("Find annotations")
        self.search.textChanged.connect(self._find)
        self.list = QListView(uniformItemSizes=True)
        self.list.setAccessibleName("Annotations")
        self.list.setModel(self._matching)
        self.list.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.list.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.list.selectionModel().selectionChanged.connect(self._offer)

        buttons = QDialogButtonBox(Standard.Cancel)
        role = QDialogButtonBox.ButtonRole.ActionRole
        self.as_periods = buttons.addButton("Make &Periods", role)
        self.as_marks = buttons.addButton("Make &Marks", role)
        self.as_periods.clicked.connect(lambda: self._make(self._divide))
        self.as_marks.clicked.connect(lambda: self._make(state.mark_notes))
        buttons.rejected.connect(self.reject)
        advice = (
            "Select the annotations to use. One that has no length of its own becomes a period "
            "that lasts until the next selected one, or a mark of "
            f"{wording.duration(INSTANT_MARK_S)} around it."
        )
        column = QVBoxLayout(self)
        for widget in (plain_label(advice), self.search, self.list, buttons):
            column.addWidget(widget)
        self.resize(440, 400)
        self.list.selectAll()

    def _rows(self) -> list[int]:
        ranges = self.list.selectionModel().selection().toList()
        return sorted({row for each in ranges for row in range(each.top(), each.bottom() + 1)})

    def _find(self, text: str) -> None:
        self.list.clearSelection()
        self._matching.setFilterFixedString(text)
        self.list.selectAll()

    def _offer(self) -> None:
        count = len(self._rows())
        self.as_marks.setEnabled(count > 0)
        self.as_periods.setEnabled(0 < count <= MOST_PERIODS_AT_ONCE)
        too_many = f"Select at most {MOST_PERIODS_AT_ONCE}: each period is analysed by itself."
        self.as_periods.setToolTip(too_many if count > MOST_PERIODS_AT_ONCE else "")

    def _divide(self, notes: list[Note]) -> None:
        self._state.divide_by_notes(notes, notes)

    def _make(self, make: Callable[[list[Note]], None]) -> None:
        indices = (self._matching.mapToSource(self._matching.index(row, 0)) for row in self._rows())
        make([self._notes[index.row()] for index in indices])
        self.accept()
