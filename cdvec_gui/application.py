"""Starting Qt and the window."""

import gc
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer, QtMsgType, Signal, qInstallMessageHandler
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

import cdvec
from cdvec.front import prepare_to_analyse
from cdvec.model.folders import resource
from cdvec_gui import crash, theme
from cdvec_gui.native_message import tell_window_failed
from cdvec_gui.tasks import Task
from cdvec_gui.window import MainWindow

WARM_UP_DELAY_MS = 150
FILE_REQUEST_WAIT_MS = 100


class FileRequests(QObject):
    """Files that were double-clicked on macOS, which sends events and not arguments.

    They wait for any open question, such as whether to recover work, to be answered.
    """

    ready = Signal(list)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._paths: list[Path] = []
        self._timer = QTimer(self, interval=FILE_REQUEST_WAIT_MS)
        self._timer.timeout.connect(self._hand_over)

    def add(self, path: Path) -> None:
        self._paths.append(path)
        self._timer.start()

    def _hand_over(self) -> None:
        if QApplication.activeModalWidget() is None:
            self._timer.stop()
            paths, self._paths = self._paths, []
            self.ready.emit(paths)


class Application(QApplication):
    def __init__(self) -> None:
        super().__init__(sys.argv[:1])
        self.file_requests = FileRequests(self)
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
            self.file_requests.add(Path(event.file()))
        return super().event(event)


def run_window(paths: list[Path]) -> int:
    qInstallMessageHandler(_report_failed_start)
    application = Application()
    qInstallMessageHandler(None)
    window = start_window(paths)
    application.file_requests.ready.connect(window.opener.open_paths)
    crash.install(window, window.study_files.autosave_now)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return application.exec()


def _report_failed_start(kind: QtMsgType, _context: object, text: str) -> None:
    """Pass on Qt's messages while it starts. It aborts if it cannot load its display plug-in."""
    if kind == QtMsgType.QtFatalMsg:
        text = tell_window_failed(text.partition(". ")[0])
    print(text, file=sys.stderr)


def start_window(paths: list[Path]) -> MainWindow:
    window = MainWindow()
    window.show()
    window.opener.open_at_launch(paths)
    # Not at once: these imports would compete with drawing the first traces.
    QTimer.singleShot(WARM_UP_DELAY_MS, window, lambda: _start_warm_up(window))
    return window


def _start_warm_up(window: MainWindow) -> None:
    window.status.use_engine(window.workspace.engine)
    # Freezing keeps the garbage collector from walking the libraries' objects, a visible stall.
    window.workspace.tasks.run("warm-up", _warm_up, lambda _nothing: gc.freeze())


def _warm_up(job: Task) -> None:
    """Load what the first analysis needs while the user is still looking at the traces."""
    prepare_to_analyse(job.progress)
