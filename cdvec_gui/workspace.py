"""What every panel is given."""

from typing import Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMainWindow, QWidget

from cdvec_gui.banner import Banner
from cdvec_gui.commands import Commands
from cdvec_gui.document import Document
from cdvec_gui.signals import Signals
from cdvec_gui.tasks import Tasks
from cdvec_gui.time_view import TimeView

ViewName = Literal["signals", "result", "cohort"]


class Workspace(QObject):
    """The document and the services that panels share, so that none need know another."""

    view_wanted = Signal(str)
    place_wanted = Signal(float, float)
    """The start and end of a stretch of the current recording, which may still be loading."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.window = window
        self.tasks = Tasks(window)
        self.document = Document(window)
        self.signals = Signals(self.document, self.tasks)
        self.view = TimeView(window)
        self.banner = Banner()
        self.commands = Commands(window)
        self.engine = "auto"
        self.tasks.failed.connect(self.banner.problem)
        for source in (self.document, self.signals, self.tasks):
            source.changed.connect(self.commands.refresh)

    def show_view(self, name: ViewName) -> None:
        self.view_wanted.emit(name)

    def go_to(
        self, entry_id: str | None = None, start_s: float | None = None, end_s: float | None = None
    ) -> None:
        """Show a recording's traces (by default the current one's), at a time or a stretch."""
        if entry_id is not None:
            self.document.select(entry_id)
        self.show_view("signals")
        if start_s is not None:
            self.place_wanted.emit(start_s, start_s if end_s is None else end_s)

    @staticmethod
    def of(widget: QWidget) -> "Workspace":
        """The workspace of the window that a widget, or its dialog, belongs to."""
        while (parent := widget.parentWidget()) is not None:
            widget = parent
        workspace = widget.findChild(Workspace)
        assert workspace is not None
        return workspace
