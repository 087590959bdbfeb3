"""Holding an export back until the work that it needs has ended."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

from cdvec_gui.workspace import Workspace


class Waiting(QObject):
    """Calls one function once some work has ended, unless the user cancels or changes study."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self._pending: tuple[Callable[[], bool], Callable[[], object]] | None = None
        # One task's end can start the next at once, so look only when the event loop is idle.
        timer = QTimer(self, singleShot=True, interval=0)
        timer.timeout.connect(self._look)
        workspace.tasks.changed.connect(timer.start)
        workspace.signals.changed.connect(timer.start)
        workspace.tasks.cancelled_by_user.connect(self._give_up)
        workspace.document.replaced.connect(self._give_up)

    def after(self, is_busy: Callable[[], bool], then: Callable[[], object]) -> None:
        self._pending = is_busy, then
        self._look()

    def _look(self) -> None:
        if self._pending is not None and not self._pending[0]():
            then, self._pending = self._pending[1], None
            then()

    def _give_up(self) -> None:
        self._pending = None
