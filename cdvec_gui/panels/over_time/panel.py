"""The Over Time tab: a switch between its two pages, beside the shown page's controls."""

from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from cdvec_gui.panels.over_time.periods_page import PeriodsPage
from cdvec_gui.panels.over_time.windows_page import WindowsPage
from cdvec_gui.workspace import Workspace


class OverTimePanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.windows, self.periods = WindowsPage(workspace), PeriodsPage(workspace)
        self.switch = QTabBar(drawBase=False, expanding=False)
        self.switch.setAccessibleName("Way of looking over time")
        controls, pages = QStackedWidget(), QStackedWidget()
        for title, page in (("Sliding Window", self.windows), ("Periods", self.periods)):
            self.switch.addTab(title)
            controls.addWidget(page.controls)
            pages.addWidget(page)
        for stack in (controls, pages):
            self.switch.currentChanged.connect(stack.setCurrentIndex)
        heading = QHBoxLayout()
        heading.addWidget(self.switch)
        heading.addWidget(controls, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 6, 12, 6)
        layout.setSpacing(4)
        layout.addLayout(heading)
        layout.addWidget(pages, 1)
