"""A row of buttons with icons."""

from collections.abc import Mapping

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

from cdvec_gui import icons, theme


class ToolBar(QToolBar):
    def __init__(self, name: str) -> None:
        super().__init__(name, movable=False)
        self.setAccessibleName(name)
        for overflow in self.findChildren(QToolButton):
            overflow.setAccessibleName("More tools")
        self.setIconSize(QSize(icons.SIZE + 2 * icons.SIDE_MARGIN, icons.SIZE))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def add_buttons(
        self, actions: Mapping[str, QAction], tone: str = "", *, with_text: bool = True
    ) -> None:
        """Add a button for each action. The keys name their icons."""
        for icon, action in actions.items():
            icons.set_icon(action, icon, "#FFFFFF" if tone == "primary" else None)
            self.addAction(action)
            button = self.widgetForAction(action)
            button.setAccessibleName(action.iconText())
            theme.set_tone(button, tone)
            if not with_text:
                button.setProperty("toolButtonStyle", Qt.ToolButtonStyle.ToolButtonIconOnly)

    def add_space(self) -> None:
        """Push the buttons that follow to the right."""
        space = QWidget()
        space.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(space)
