"""Starting the window: double-clicked files, and a Qt that does not load."""

import sys
from pathlib import Path

from PySide6.QtWidgets import QDialog

from cdvec_gui import launch, native_message
from cdvec_gui.application import FILE_REQUEST_WAIT_MS, FileRequests


def test_a_double_clicked_study_waits_for_an_open_question(qtbot):
    question, opened = QDialog(modal=True), []
    requests = FileRequests(question)
    requests.ready.connect(opened.extend)
    question.show()
    requests.add(Path("tilt.cdvec"))
    qtbot.wait(3 * FILE_REQUEST_WAIT_MS)
    assert opened == []
    question.accept()
    qtbot.waitUntil(lambda: opened == [Path("tilt.cdvec")])


def test_without_qt_or_a_terminal_a_native_box_says_why(monkeypatch, capsys):
    shown = []
    monkeypatch.setitem(sys.modules, "cdvec_gui.application", None)
    monkeypatch.setattr(sys, "__stderr__", None)
    monkeypatch.setattr(native_message, "show_native_message", shown.append)
    assert launch.main([]) != 0
    assert "did not load" in shown[0]
    assert shown[0] in capsys.readouterr().err
