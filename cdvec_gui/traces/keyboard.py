"""Brushing without a mouse, and keeping the traces' plain keys to the traces."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QMenuBar, QWidget

from cdvec_gui.traces.drags import Brush
from cdvec_gui.traces.plot import TracePlot
from cdvec_gui.traces.state import TraceState


class KeyboardBrush(QObject):
    """One key starts a brush at the cursor; it follows the cursor until another ends it."""

    def __init__(self, state: TraceState, plot: TracePlot) -> None:
        super().__init__(plot)
        self._state, self._pointer = state, plot.pointer
        self._brush: Brush | None = None
        for signal in (state.navigator.cursor_moved, state.view.changed):
            signal.connect(self._follow)
        for signal in (state.editor.changed, state.lanes.opened):
            signal.connect(self._abandon)
        plot.installEventFilter(self)

    def start(self) -> None:
        navigator = self._state.navigator
        self._brush = Brush(self._state, navigator.here_s)
        self._state.editor.select()
        navigator.place_cursor(navigator.here_s)

    def end(self) -> None:
        if self._brush is None:
            self._state.workspace.banner.notice(
                "Press S where the mark should start, move the cursor with Shift and the arrow "
                "keys, then press E."
            )
            return
        self._follow()
        self._brush.finish()
        self._abandon()

    def eventFilter(self, _plot: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.key() != Qt.Key.Key_Escape:
            return False
        is_busy = self._brush is not None or self._pointer.is_pressed
        if event.type() == QEvent.Type.ShortcutOverride and is_busy:
            # Esc ends the gesture first, and leaves a running analysis alone.
            event.accept()
            return True
        if event.type() != QEvent.Type.KeyPress:
            return False
        if is_busy:
            self._pointer.abandon()
            self._abandon()
        else:
            self._state.editor.select()
            self._state.navigator.place_cursor(None)
        return True

    def _follow(self) -> None:
        if self._brush is not None and not self._pointer.is_pressed:
            self._brush.move(self._state.navigator.here_s)

    def _abandon(self) -> None:
        if self._brush is not None:
            self._brush = None
            self._state.editor.show_draft(None)


class FocusKeys(QObject):
    """Gives commands their keys only while a widget that they were added to has the focus.

    The menu bar of macOS fires a shortcut wherever the focus is, so Down in a list would change
    the amplitude. The keys are taken away, not the commands, which stay in menus and toolbars.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._keys: dict[QAction, list[QKeySequence]] = {}
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow)

    def add(self, action: QAction) -> None:
        self._keys[action] = action.shortcuts()
        action.setShortcuts([])
        # A closing window deletes its commands, and only then gives up the focus.
        action.destroyed.connect(self._forget)

    def _forget(self) -> None:
        self._keys = {}

    def _follow(self, _before: QWidget | None, focused: QWidget | None) -> None:
        if isinstance(focused, QMenu | QMenuBar):
            return
        own = focused.actions() if focused else []
        for action, keys in self._keys.items():
            if (wanted := keys if action in own else []) != action.shortcuts():
                action.setShortcuts(wanted)


class MenuKeys(QObject):
    """Keeps plain keys for the menu bar while it is in use: Qt would run their commands."""

    def __init__(self, window: QMainWindow, parent: QObject) -> None:
        super().__init__(parent)
        self._bar = window.menuBar()
        self._bar.installEventFilter(self)
        for menu in self._bar.findChildren(QMenu):
            menu.aboutToShow.connect(self._watch_menus)

    def _watch_menus(self) -> None:
        """Watch every menu again, since other panels add submenus later."""
        for menu in self._bar.findChildren(QMenu):
            menu.installEventFilter(self)

    def eventFilter(self, _menu: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        if event.modifiers() & (
            Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
        ):
            return False
        event.accept()
        return True
