"""The line above the traces: what to do next, the selected item, or the suggestion in view."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from cdvec.model import wording
from cdvec_gui import theme
from cdvec_gui.traces.actions import TraceActions
from cdvec_gui.traces.editor import Item, extent_of, label_of, noun_of
from cdvec_gui.traces.fields import LabelField
from cdvec_gui.traces.state import Tool, TraceState
from cdvec_gui.widgets import plain_tooltip

HEIGHT = 30
HINTS = {
    Tool.PAN: "Drag to move along the recording. Scroll to zoom.",
    Tool.MARK: "Drag across an artefact to leave it out. Scroll to zoom.",
    Tool.PERIOD: "Drag across a phase, such as baseline or tilt, to analyse it by itself.",
}
BEATS_HINT = "Double-click the ECG to add a beat. Drag a dot to move it; right-click to delete it."


class Strip(QFrame):
    def __init__(self, state: TraceState, actions: TraceActions, traces: QWidget) -> None:
        super().__init__()
        self._state, self._traces = state, traces
        self._item: Item | None = None
        self.message = _Line()
        self.label = LabelField()
        self.label.editor.editingFinished.connect(self._relabel)
        self.label.editor.returnPressed.connect(traces.setFocus)
        self.label.textActivated.connect(self._relabel)
        self.label.installEventFilter(self)
        self._edit, self._delete = _button(actions.edit), _button(actions.delete)
        self.review_buttons = [_button(action, with_key=True) for action in actions.review]
        self._view_buttons: list[QWidget] = [
            _switch(actions.prepared, "Prepared"),
            _button(actions.zoom_out, "−"),
            _button(actions.zoom_in, "+"),
            _button(actions.zoom_all, "All"),
        ]

        self.setFixedHeight(HEIGHT)
        # The strip never forces the window to be wider.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 2, 6, 2)
        row.setSpacing(3)
        row.addWidget(self.message, 1)
        for widget in (self.label, self._edit, self._delete, *self.review_buttons):
            row.addWidget(widget)
        row.addSpacing(10)
        for widget in self._view_buttons:
            row.addWidget(widget)
        state.changed.connect(self._refresh)
        state.editor.draft_changed.connect(self._refresh)
        state.navigator.cursor_moved.connect(self._refresh)
        state.period_drawn.connect(self._ask_name)
        self._refresh()

    def eventFilter(self, _label: QObject, event: QEvent) -> bool:
        is_press = event.type() == QEvent.Type.KeyPress
        if is_press and isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            self.label.setEditText(label_of(self._item) if self._item else "")
            self._traces.setFocus()
            return True
        return False

    def _refresh(self) -> None:
        editor = self._state.editor
        item = editor.current if editor.draft is None else None
        has_selection = bool(editor.selected) or self._state.beats.selected_s is not None
        is_reviewing = bool(self._state.review.current) and not (has_selection or editor.draft)
        if item != self._item:
            self._item = item
            if item is not None:
                self.label.show_item(item)
            elif self.label.hasFocus():
                self._traces.setFocus()
        self.label.setVisible(item is not None)
        self._edit.setVisible(item is not None)
        self._delete.setVisible(has_selection and editor.draft is None)
        for button in self.review_buttons:
            button.setVisible(is_reviewing)
        for widget in self._view_buttons:
            widget.setVisible(not is_reviewing)
        news = self._news()
        self.message.setText(news or self._hint())
        self.message.setToolTip(plain_tooltip(self.message.text()))
        theme.set_tone(self.message, "" if news else "muted")
        theme.set_tone(self, "notice" if is_reviewing else "")

    def _news(self) -> str:
        editor, review = self._state.editor, self._state.review
        if (item := editor.draft or editor.current) is not None:
            return f"{noun_of(item).capitalize()} {extent_of(item)}"
        if editor.selected:
            return f"{len(editor.selected)} selected"
        if (beat_s := self._state.beats.selected_s) is not None:
            return f"Beat at {wording.clock(beat_s, 3)}"
        if (mark := review.current) is not None:
            place = f"{review.found.index(mark) + 1} of {len(review.found)}"
            length = wording.duration(mark.end_s - mark.start_s)
            return f"Suggestion {place}: {mark.reason} ({length})"
        return ""

    def _hint(self) -> str:
        lanes, signals = self._state.lanes, self._state.workspace.signals
        if signals.problem is not None:
            return str(signals.problem)
        if signals.plan is None and not (lanes.plan and lanes.plan.rhythm):
            return "Finding the beats…"
        if lanes.wants_prepared and lanes.plan and not lanes.prepared:
            return "Preparing the signals…"
        if lanes.intervals is not None and self._state.tool is Tool.MARK:
            return BEATS_HINT
        return HINTS[self._state.tool]

    def _relabel(self) -> None:
        item = self._item and self._state.editor.find(self._item.id)
        if item is not None:
            self._state.editor.relabel(item, self.label.currentText())
            if self._item is not None:
                self.label.setEditText(label_of(self._item))

    def _ask_name(self) -> None:
        self._refresh()
        self.label.setFocus()
        self.label.editor.selectAll()


class _Line(QLabel):
    """Plain text on one line, cut short when there is no room."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def paintEvent(self, _event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


def _switch(action: QAction, text: str) -> QCheckBox:
    box = QCheckBox(text)
    box.setToolTip(action.toolTip())
    box.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    box.clicked.connect(action.trigger)
    action.toggled.connect(box.setChecked)
    action.enabledChanged.connect(box.setEnabled)
    return box


def _button(action: QAction, text: str = "", *, with_key: bool = False) -> QToolButton:
    key = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    name = action.iconText()
    action.setIconText(f"{name} ({key})" if with_key else text or name)
    button = QToolButton(autoRaise=not with_key)
    button.setDefaultAction(action)
    button.setAccessibleName(name)
    # Each has a key and a menu item, and the focus stays on the traces.
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return button
