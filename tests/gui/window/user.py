"""Drives the whole window with mouse and keys."""

import numpy as np
from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

import cdvec
from cdvec_gui.window import MainWindow
from tests.gui.driving import settle
from tests.gui.traces import gestures
from tests.gui.traces.gestures import LEFT, PLAIN


def write_person(path, seconds, columns=("ECG", "Resp", "Spare"), seed=0):
    person = cdvec.simulate("cardiorespiratory", samples=100 * seconds, step=0.01, seed=seed)
    ecg, breathing = (channel.samples for channel in person.channels)
    table = [np.arange(len(ecg)) / 100]
    table += [{"ECG": ecg, "Resp": breathing}.get(name, 0 * ecg) for name in columns]
    header = ",".join(["time (s)", *columns])
    np.savetxt(path, np.transpose(table), "%.4f", ",", header=header, comments="", encoding="utf-8")
    return path


class User:
    def __init__(self, qtbot, monkeypatch):
        self._qtbot, self._monkeypatch = qtbot, monkeypatch
        self.answers, self.questions = [], []
        self.window = None

    @property
    def workspace(self):
        return self.window.workspace

    @property
    def entry(self):
        return self.workspace.document.entry

    @property
    def banner(self):
        return self.workspace.banner.text

    def launch(self, *paths):
        self.window = MainWindow()
        self.window.show()
        self.window.resize(1366, 700)
        self.focus()
        self.window.opener.open_at_launch(list(paths))
        self.wait()

    def quit(self):
        assert self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def focus(self):
        self.window.activateWindow()
        self._qtbot.waitUntil(self.window.isActiveWindow)

    def wait(self):
        settle(self._qtbot, self.workspace)

    def reply_to(self, box):
        self.questions.append(box.text())
        buttons = {button.text().replace("&", ""): button for button in box.buttons()}
        answer = next((each for each in self.answers if each in buttons), None)
        assert answer, f"an unexpected question: {box.text()}"
        buttons[answer].click()

    def will_pick(self, *paths):
        names = [str(path) for path in paths]
        replies = {
            "getOpenFileNames": names,
            "getOpenFileName": names[0],
            "getSaveFileName": names[0],
        }
        for dialog, reply in replies.items():
            self._monkeypatch.setattr(
                QFileDialog, dialog, lambda *_, reply=reply, **__: (reply, "")
            )

    def press(self, key):
        combination = QKeySequence(key)[0]
        target = QApplication.focusWidget() or self.window
        QTest.keyClick(target, combination.key(), combination.keyboardModifiers())

    def click(self, widget):
        QTest.mouseClick(widget, LEFT, PLAIN, QPoint(8, widget.height() // 2))

    def menu(self, title, text):
        menu = self.workspace.commands.menus[title]
        menu.popup(QPoint(0, 0))
        gestures.pick(menu, text)

    def open(self, *paths):
        self.will_pick(*paths)
        self.press("Ctrl+O")
        self.wait()

    def drop(self, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        rest = Qt.DropAction.CopyAction, data, LEFT, PLAIN
        place = QPointF(500, 200)
        try:
            entering = QDragEnterEvent(place, *rest)
        except TypeError:  # Older Qt, which Macs get, takes only whole pixels.
            entering = QDragEnterEvent(place.toPoint(), *rest)
        QApplication.sendEvent(self.window, entering)
        QApplication.sendEvent(self.window, QDropEvent(place, *rest))
        self.wait()

    def brush(self, start_s, end_s):
        self.show("signals")
        gestures.brush(self._qtbot, self.window.traces, start_s, end_s)

    def show(self, view):
        self.click(self.window.toolbar.widgetForAction(self.window.views.switch[view]))
        QApplication.processEvents()

    def start_analysis(self):
        self.click(self.window.toolbar.widgetForAction(self.window.analyser.action))

    def analyse(self):
        """Analyse, and look at the result."""
        self.start_analysis()
        self.wait()
        self.show("result")
        return self.window.analyser.shown

    def type_setting(self, name, text, key="Return"):
        self.show("signals")
        self.window.settings.unfold.setChecked(True)
        field = self.window.settings.numbers.fields[name]
        field.setFocus()
        field.selectAll()
        QTest.keyClicks(field, text)
        if key:
            self.press(key)

    def choose(self, field, text):
        field.showPopup()
        field.view().setCurrentIndex(field.model().index(field.findText(text), 0))
        QTest.keyClick(field.view(), Qt.Key.Key_Return)
        self.wait()
        self.focus()
