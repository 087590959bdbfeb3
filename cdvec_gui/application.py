"""Starting Qt and the window."""

import gc
import signal
import sys
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

import cdvec
from cdvec.model.folders import resource
from cdvec_gui import crash, theme
from cdvec_gui.tasks import Task
from cdvec_gui.window import MainWindow

WARM_UP_DELAY_MS = 150


class Application(QApplication):
    file_requested = Signal(list)
    """macOS hands over a double-clicked file this way, and not as an argument."""

    def __init__(self) -> None:
        super().__init__(sys.argv[:1])
        self.setApplicationName("cdvec")
        self.setApplicationVersion(cdvec.__version__)
        self.setDesktopFileName("cdvec")
        self.setWindowIcon(QIcon(str(resource("icon.svg"))))
        self.setStyle("Fusion")
        theme.apply()
        self.styleHints().colorSchemeChanged.connect(lambda _scheme: theme.apply())
        # Python's default of 5 ms lets a busy worker hold up every step of a repaint.
        sys.setswitchinterval(0.0005)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.file_requested.emit([Path(event.file())])
        return super().event(event)


def run_window(paths: list[Path]) -> int:
    application = Application()
    window = start_window(paths)
    application.file_requested.connect(window.opener.open_paths)
    crash.install(window, window.study_files.autosave_now)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return application.exec()


def start_window(paths: list[Path]) -> MainWindow:
    window = MainWindow()
    window.show()
    window.opener.open_at_launch(paths)
    # Not at once: these imports would compete with drawing the first traces.
    QTimer.singleShot(WARM_UP_DELAY_MS, window, lambda: _start_warm_up(window))
    return window


def _start_warm_up(window: MainWindow) -> None:
    window.status.use_engine(window.workspace.engine)
    # Frozen, the libraries' objects no longer make each full collection a visible stall.
    window.workspace.tasks.run("warm-up", _warm_up, lambda _nothing: gc.freeze())


def _warm_up(job: Task) -> None:
    """Load what the first analysis needs while the user is still looking at the traces."""
    import_module("cdvec.method.engines").warm_up()
    job.progress.update(0.5)
    import_module("cdvec.analysis.cautions")
