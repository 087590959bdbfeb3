"""What every panel is given."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMainWindow, QWidget

from cdvec_gui.banner import Banner
from cdvec_gui.commands import Commands
from cdvec_gui.document import Document
from cdvec_gui.signals import Signals
from cdvec_gui.tasks import Tasks
from cdvec_gui.time_view import TimeView


class Workspace(QObject):
    """Panels know this and never each other."""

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

    @staticmethod
    def of(widget: QWidget) -> "Workspace":
        """The workspace of the window that a widget, or its dialog, belongs to."""
        while (parent := widget.parentWidget()) is not None:
            widget = parent
        workspace = widget.findChild(Workspace)
        assert workspace is not None
        return workspace
