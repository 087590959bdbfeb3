"""What every panel is given."""

from PySide6.QtWidgets import QMainWindow

from cdvec_gui.banner import Banner
from cdvec_gui.commands import Commands
from cdvec_gui.document import Document
from cdvec_gui.signals import Signals
from cdvec_gui.tasks import Tasks
from cdvec_gui.time_view import TimeView


class Workspace:
    """Panels know this and never each other."""

    def __init__(self, window: QMainWindow) -> None:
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
