"""The trace panel: its parts put together."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLineEdit,
    QStackedLayout,
    QVBoxLayout,
    QWidget,
)

from cdvec_gui.traces.actions import TraceActions
from cdvec_gui.traces.marks_list import MarksList
from cdvec_gui.traces.overview import Overview
from cdvec_gui.traces.plot import TracePlot
from cdvec_gui.traces.state import TraceState
from cdvec_gui.traces.strip import Strip
from cdvec_gui.widgets import hint_label
from cdvec_gui.workspace import Workspace


class TracePanel(QWidget):
    """The window places `marks_list` and `tool_actions` itself."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.state = state = TraceState(workspace, self)
        self.plot = TracePlot(state)
        actions = TraceActions(state, self.plot)
        self.strip = Strip(state, actions, self.plot)
        self.overview = Overview(state)
        self.hint = hint_label()
        self.marks_list = MarksList(state, actions)
        self.tool_actions = [*actions.tools.values(), actions.suggest]

        self._traces = QWidget()
        column = QVBoxLayout(self._traces)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.strip)
        column.addWidget(self.plot, 1)
        column.addWidget(self.overview)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.hint)
        self._pages.addWidget(self._traces)
        for widget in (self, self.overview):
            widget.setFocusProxy(self.plot)
        self.overview.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

        state.lanes.changed.connect(self._refresh)
        state.review.started.connect(self.plot.setFocus)
        self._refresh()

    def _refresh(self) -> None:
        if not self.state.is_ready:
            self.hint.setText(self._advice())
        elif self._pages.currentWidget() is self.hint:
            self._pages.setCurrentWidget(self._traces)
            if not _is_in_use(QApplication.focusWidget()):
                self.plot.setFocus()
            return
        self._pages.setCurrentWidget(self._traces if self.state.is_ready else self.hint)

    def _advice(self) -> str:
        workspace = self.state.workspace
        if workspace.document.entry is None:
            return "Open a recording with File ▸ Open, or drop its file here."
        return str(self.state.lanes.problem or workspace.signals.problem or "Reading the signals…")


def _is_in_use(widget: QWidget | None) -> bool:
    """Whether the user is typing in it, or is stepping through it with the arrow keys."""
    return isinstance(widget, QAbstractItemView | QAbstractSpinBox | QComboBox | QLineEdit)
