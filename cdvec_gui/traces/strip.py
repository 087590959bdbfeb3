"""The line above the traces: what to do next, the selected item, or the suggestion in view."""

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QToolButton, QWidget

from cdvec.model import wording
from cdvec_gui import theme
from cdvec_gui.commands import key_of
from cdvec_gui.labels import ElidedLabel
from cdvec_gui.traces.actions import TraceActions
from cdvec_gui.traces.editor import Item, extent_of, label_of, noun_of
from cdvec_gui.traces.fields import LabelField
from cdvec_gui.traces.state import Tool, TraceState

HEIGHT = 30
HINTS = {
    Tool.PAN: "Drag to move along the recording. Scroll to zoom.",
    Tool.MARK: "Drag across an artefact to leave it out. Scroll to zoom.",
    Tool.PERIOD: "Drag across a phase, such as baseline or tilt, to analyse it by itself.",
}
BEATS_HINT = (
    "Drag across an artefact to leave it out. Scroll to zoom. "
    "Click a dot to correct a beat; double-click to add one."
)


class Strip(QFrame):
    def __init__(self, state: TraceState, actions: TraceActions, traces: QWidget) -> None:
        super().__init__()
        self._state, self._traces = state, traces
        self._item: Item | None = None
        self.message = ElidedLabel()
        self.label = LabelField()
        self.label.editor.editingFinished.connect(self._relabel)
        self.label.editor.returnPressed.connect(traces.setFocus)
        self.label.textActivated.connect(self._relabel)
        self.label.installEventFilter(self)
        self._edit, self._delete = _button(actions.edit), _button(actions.delete)
        self.review_buttons = [_button(action, with_key=True) for action in actions.review]

        self.setFixedHeight(HEIGHT)
        # The strip never forces the window to be wider.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 2, 6, 2)
        row.setSpacing(3)
        row.addWidget(self.message, 1)
        for widget in (self.label, self._edit, self._delete, *self.review_buttons):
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
        news = self._news()
        self.message.setText(news or self._hint())
        theme.set_tone(self.message, "" if news else "muted")
        theme.set_tone(self, "notice" if is_reviewing else "")

    def _news(self) -> str:
        editor, review = self._state.editor, self._state.review
        if (item := editor.draft or editor.current) is not None:
            return f"{noun_of(item).capitalize()} {extent_of(item)}"
        if editor.selected:
            return f"{len(editor.selected)} selected"
        if (beat_s := self._state.beats.selected_s) is not None:
            return self._beat_news(beat_s)
        if (mark := review.current) is not None:
            place = f"{review.found.index(mark) + 1} of {len(review.found)}"
            length = wording.duration(mark.end_s - mark.start_s)
            return f"Suggestion {place}: {mark.reason} ({length})"
        return ""

    def _beat_news(self, beat_s: float) -> str:
        intervals, name = self._state.lanes.landmarks.intervals, "Beat"
        if beat_s in intervals.doubtful_s:
            place = np.searchsorted(intervals.doubtful_s, beat_s) + 1
            name = f"Doubtful beat {place} of {len(intervals.doubtful_s)}"
        text = f"{name} at {wording.clock(beat_s, 3)}"
        if beat_s > intervals.beats_s[0]:
            text += f", {intervals.ending_at(np.array([beat_s]))[0]:.3f} s after the last"
        if beat_s in intervals.flagged[0]:
            text += ". The interval is left out: a true ectopic beat needs no correction."
        return text

    def _hint(self) -> str:
        lanes, signals = self._state.lanes, self._state.workspace.signals
        has_only_beats = lanes.intervals is not None and len(signals.channels) == 1
        if signals.problem is not None and not has_only_beats:
            return str(signals.problem)
        if lanes.intervals and not lanes.intervals.rhythm and lanes.landmarks.is_searching:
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


def _button(action: QAction, *, with_key: bool = False) -> QToolButton:
    name = action.iconText()
    action.setIconText(f"{name} ({key_of(action)})" if with_key else name)
    button = QToolButton(autoRaise=not with_key)
    button.setDefaultAction(action)
    button.setAccessibleName(name)
    # Each has a key and a menu item, and the focus stays on the traces.
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return button
