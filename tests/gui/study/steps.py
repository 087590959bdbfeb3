"""What a user does with the study's panels and dialogs."""

from contextlib import contextmanager

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QPushButton

from tests.gui.driving import settle

LEFT = Qt.MouseButton.LeftButton
CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def rest(qtbot, workspace):
    """Until the work, and the redrawing and further work that it sets off, are done."""
    for _ in range(2):
        settle(qtbot, workspace)
        qtbot.wait(1)


def command(workspace, text, menu="Study"):
    actions = workspace.commands.menus[menu].actions()
    action = next(each for each in actions if each.text().replace("&", "").startswith(text))
    assert action.isEnabled()
    action.trigger()


def click_button(qtbot, parent, text):
    buttons = parent.findChildren(QPushButton)
    qtbot.mouseClick(next(b for b in buttons if b.text() == text and not b.isHidden()), LEFT)


@contextmanager
def answering(qtbot, *answers):
    """Answers each dialog in turn, by a button's text or a function; expects no other."""
    waiting, unexpected = list(answers), []

    def answer():
        if (dialog := QApplication.activeModalWidget()) is None:
            return
        if not waiting:
            unexpected.append(dialog.windowTitle())
            dialog.reject()
        elif callable(next_answer := waiting.pop(0)):
            next_answer(dialog)
        else:
            click_button(qtbot, dialog, next_answer)

    timer = QTimer(interval=5)
    timer.timeout.connect(answer)
    timer.start()
    try:
        yield
    finally:
        timer.stop()
    assert (waiting, unexpected) == ([], [])


def will_pick(monkeypatch, path):
    """File dialogs are the system's own, and cannot be driven."""
    for name in ("getSaveFileName", "getOpenFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path or ""), ""))
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(path))


def texts(table, column):
    model = table.model()
    return [model.index(row, column).data() for row in range(model.rowCount())]


def click_cell(qtbot, table, row, column=0, modifier=Qt.KeyboardModifier.NoModifier):
    centre = table.visualRect(table.model().index(row, column)).center()
    qtbot.mouseClick(table.viewport(), LEFT, modifier, centre)


def start_typing(qtbot, table, text):
    qtbot.keyClick(table, Qt.Key.Key_F2)
    editor = table.focusWidget()
    qtbot.keyClicks(editor, text)
    return editor
