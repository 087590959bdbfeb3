"""The window's commands: each is a menu item, and may have a key."""

from collections.abc import Callable, Sequence

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

MENUS = (
    "&File",
    "&Edit",
    "&View",
    "&Marks",
    "&Analysis",
    "&Study",
    "E&xport",
    "Examp&les",
    "&Help",
)
Key = str | QKeySequence.StandardKey


class Commands:
    """Panels add their own commands. The shortcut sheet is read from the menus."""

    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self._conditions: dict[QAction, Callable[[], object]] = {}
        self.menus: dict[str, QMenu] = {
            title.replace("&", ""): window.menuBar().addMenu(title) for title in MENUS
        }

    def add(
        self,
        menu: str | QMenu,
        text: str,
        run: Callable[[], object],
        *,
        keys: Sequence[Key] = (),
        tip: str = "",
        when: Callable[[], object] | None = None,
        checkable: bool = False,
    ) -> QAction:
        """`when` says whether the command is available; `refresh` asks it again."""
        action = QAction(text, self._window, checkable=checkable)
        action.triggered.connect(lambda _checked=False: run())
        action.setShortcuts([each for key in keys for each in _sequences(key)])
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip((tip or action.iconText()) + (f" ({shortcut})" if shortcut else ""))
        (self.menus[menu] if isinstance(menu, str) else menu).addAction(action)
        if when is not None:
            self._conditions[action] = when
        return action

    def separate(self, menu: str) -> None:
        self.menus[menu].addSeparator()

    def refresh(self) -> None:
        for action, condition in self._conditions.items():
            action.setEnabled(bool(condition()))


def _sequences(key: Key) -> list[QKeySequence]:
    return [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
