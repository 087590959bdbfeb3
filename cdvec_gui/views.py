"""The window's three views, of which one fills it at a time."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Generic, TypeVar

from PySide6.QtGui import QAction, QActionGroup, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QVBoxLayout, QWidget

from cdvec_gui.workspace import ViewName, Workspace

Panel = TypeVar("Panel", bound=QWidget)

VIEWS: dict[ViewName, tuple[str, str]] = {
    "signals": ("Si&gnals", "Look at the traces, mark artefacts and correct beats"),
    "result": ("&Result", "Which signal drives which in this recording, and why"),
    "cohort": ("&Cohort", "Compare the study's people, groups and periods"),
}


class LazyPage(QWidget, Generic[Panel]):
    """Holds a panel that is made when it is first needed, so that it costs the launch nothing."""

    def __init__(self, make: Callable[[], Panel]) -> None:
        super().__init__()
        self._make = make
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)

    @cached_property
    def panel(self) -> Panel:
        panel = self._make()
        self._column.addWidget(panel)
        return panel

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.panel.show()


class Views(QStackedWidget):
    """Shows one view at a time, and gives each a command for the View menu and the toolbar."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.current: ViewName = "signals"
        self.switch: dict[ViewName, QAction] = {}
        self._pages: dict[ViewName, QWidget] = {}
        group = QActionGroup(self)
        for number, (name, (text, tip)) in enumerate(VIEWS.items(), start=1):
            show = partial(workspace.show_view, name)
            action = workspace.commands.add(
                "View", text, show, keys=[f"Ctrl+{number}"], tip=tip, checkable=True
            )
            self.switch[name] = group.addAction(action)
        self.switch[self.current].setChecked(True)
        workspace.view_wanted.connect(self._show)

    def add(self, name: ViewName, page: QWidget) -> None:
        self._pages[name] = page
        self.addWidget(page)

    def _show(self, name: ViewName) -> None:
        self.switch[name].setChecked(True)
        if name != self.current:
            self.current = name
            self.setCurrentWidget(self._pages[name])
            self._pages[name].setFocus()
