"""The window's commands: each is a menu item, and may have a key."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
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
    """The menus, to which each panel adds its own commands."""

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
        """Add a command. `when` says whether it is available, and `refresh` asks that again."""
        action = QAction(text, self._window, checkable=checkable)
        action.triggered.connect(lambda _checked=False: run())
        action.setShortcuts([each for key in keys for each in _sequences(key)])
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setProperty("key", shortcut)
        action.setToolTip((tip or action.iconText()) + (f" ({shortcut})" if shortcut else ""))
        (self.menus[menu] if isinstance(menu, str) else menu).addAction(action)
        if when is not None:
            self._conditions[action] = when
        return action

    def add_choice(
        self,
        menu: str,
        title: str,
        titles: Mapping[str, str],
        current: str,
        choose: Callable[[str], object],
    ) -> None:
        """Add a submenu with one item ticked. `choose` gets that item's key in `titles`."""
        submenu = self.menus[menu].addMenu(title)
        group = QActionGroup(submenu)
        for key, text in titles.items():
            action = group.addAction(self.add(submenu, text, partial(choose, key), checkable=True))
            action.setChecked(key == current)

    @contextmanager
    def at_top(self, menu: str) -> Iterator[None]:
        """Put the commands that are added in this block above the menu's other items."""
        earlier = self.menus[menu].actions()
        yield
        self.separate(menu)
        for action in earlier:
            self.menus[menu].removeAction(action)
        self.menus[menu].addActions(earlier)

    def separate(self, menu: str) -> None:
        self.menus[menu].addSeparator()

    def refresh(self) -> None:
        for action, condition in self._conditions.items():
            action.setEnabled(bool(condition()))


def key_of(action: QAction) -> str:
    """A command's first key as the user reads it, whether or not that key is active now."""
    native = QKeySequence.SequenceFormat.NativeText
    return str(action.property("key") or action.shortcut().toString(native))


def _sequences(key: Key) -> list[QKeySequence]:
    return [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
