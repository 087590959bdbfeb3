import threading
from dataclasses import replace
from functools import cache, partial

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication, QMainWindow

from cdvec.systems.examples import EXAMPLES
from cdvec_gui import theme
from cdvec_gui.workspace import Workspace
from tests.gui.driving import PATIENCE_MS, show_recording

SHARED_DEMO = replace(EXAMPLES["demo"], make=cache(EXAMPLES["demo"].make))


@pytest.fixture(scope="session")
def themed(qapp):
    qapp.setStyle("Fusion")
    qapp.setFont(QFont("DejaVu Sans", 9))
    theme.apply()


@pytest.fixture
def qtbot(qtbot):
    """pytest-qt's robot, with waits long enough for a busy machine."""
    qtbot.waitUntil = partial(qtbot.waitUntil, timeout=PATIENCE_MS)
    qtbot.waitSignal = partial(qtbot.waitSignal, timeout=PATIENCE_MS)
    return qtbot


@pytest.fixture(autouse=True)
def one_demo(monkeypatch):
    """Simulate the demo, and find its beats and breaths, once for all tests."""
    monkeypatch.setitem(EXAMPLES, "demo", SHARED_DEMO)


@pytest.fixture(autouse=True)
def no_leaks(themed):
    """Fail a test that leaves a thread running or a window open."""
    threads = set(threading.enumerate())
    yield
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not [each.name for each in set(threading.enumerate()) - threads if not each.daemon]
    assert not [each for each in QApplication.topLevelWidgets() if each.isVisible()]


@pytest.fixture
def workspace(qtbot):
    """A workspace in a bare window; a test puts its panel in with `setCentralWidget`."""
    window = QMainWindow()
    window.resize(1000, 600)
    workspace = Workspace(window)
    window.statusBar().addWidget(workspace.banner)
    workspace.banner.dismiss()
    window.show()
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    yield workspace
    workspace.tasks.close()
    window.close()
    window.deleteLater()


@pytest.fixture
def demo(qtbot, workspace):
    """The workspace with the demo recording loaded."""
    show_recording(qtbot, workspace)
    return workspace
