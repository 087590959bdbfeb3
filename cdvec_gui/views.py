"""The window's three views, of which one fills it at a time."""

from functools import partial

from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QStackedWidget, QWidget

from cdvec_gui.workspace import ViewName, Workspace

VIEWS: dict[ViewName, tuple[str, str]] = {
    "signals": ("Si&gnals", "Look at the traces, mark artefacts and correct beats"),
    "result": ("&Result", "Which signal drives which in this recording, and why"),
    "cohort": ("&Cohort", "Compare the study's people, groups and periods"),
}


class Views(QStackedWidget):
    """Each view has a command, for the View menu and the toolbar's switch."""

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
