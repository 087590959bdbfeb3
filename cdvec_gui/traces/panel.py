"""The trace panel: its parts put together."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QStackedLayout,
    QVBoxLayout,
    QWidget,
)

from cdvec_gui.traces.actions import TraceActions
from cdvec_gui.traces.marks_list import MarksList
from cdvec_gui.traces.menus import ContextMenus
from cdvec_gui.traces.overview import Overview
from cdvec_gui.traces.plot import TracePlot
from cdvec_gui.traces.state import TraceState
from cdvec_gui.traces.strip import Strip
from cdvec_gui.traces.tools import TraceTools
from cdvec_gui.widgets import hint_label
from cdvec_gui.workspace import Workspace


class TracePanel(QWidget):
    """The traces with their tools. The window places `marks_list` beside the study's list."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.state = state = TraceState(workspace, self)
        self.plot = TracePlot(state)
        actions = TraceActions(state, self.plot)
        self.strip = Strip(state, actions, self.plot)
        self.overview = Overview(state)
        self.hint = hint_label()
        self.marks_list = MarksList(state, actions)
        menus = ContextMenus(state, actions, self.plot)
        self.plot.menu_wanted.connect(menus.show_for_target)
        self.marks_list.menu_wanted.connect(menus.show_for_selection)
        self.tools = TraceTools(state, actions)

        self._traces = QWidget()
        column = QVBoxLayout(self._traces)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.tools)
        column.addWidget(self.strip)
        column.addWidget(self.plot, 1)
        column.addWidget(self.overview)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.hint)
        self._pages.addWidget(self._traces)
        # Set before the proxy, which would otherwise take this policy and be skipped by Tab.
        self.overview.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        for widget in (self, self.overview):
            widget.setFocusProxy(self.plot)

        self._wants_focus = True
        workspace.document.replaced.connect(self._ask_for_focus)
        state.lanes.changed.connect(self._refresh)
        state.review.started.connect(self.plot.setFocus)
        self._refresh()

    def _ask_for_focus(self) -> None:
        self._wants_focus = True

    def _refresh(self) -> None:
        if self.state.is_ready:
            self._pages.setCurrentWidget(self._traces)
            if self._wants_focus:
                self.plot.setFocus()
            self._wants_focus = False
        else:
            self._wants_focus |= self.plot.hasFocus()
            self.hint.setText(self._advice())
            self._pages.setCurrentWidget(self.hint)

    def _advice(self) -> str:
        workspace = self.state.workspace
        if workspace.document.entry is None:
            return "Open a recording with File ▸ Open, or drop its file here."
        return str(self.state.lanes.problem or workspace.signals.problem or "Reading the signals…")
