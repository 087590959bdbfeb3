import pytest
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QSplitter

from cdvec_gui.traces.panel import TracePanel
from tests.gui.traces.recordings import plain_recording, show


@pytest.fixture
def empty_panel(workspace):
    panel = TracePanel(workspace)
    splitter = QSplitter()
    splitter.addWidget(panel.marks_list)
    splitter.addWidget(panel)
    splitter.setSizes([210, 790])
    window = workspace.window
    window.setCentralWidget(splitter)
    undo = workspace.document.undo_stack.createUndoAction(window)
    undo.setShortcuts(QKeySequence.StandardKey.Undo)
    window.addAction(undo)
    workspace.commands.refresh()
    return panel


@pytest.fixture
def panel(qtbot, empty_panel):
    """Five minutes of a simulated person, with the focus on the traces."""
    show(qtbot, empty_panel, plain_recording())
    return empty_panel
