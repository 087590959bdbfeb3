"""Random gestures on awkward recordings raise nothing and keep the marks in order."""

import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from cdvec.model.recording import Annotation, Channel, Recording
from cdvec.model.settings import Settings
from tests.gui.driving import settle
from tests.gui.traces.gestures import click, double_click, drag, press, wheel
from tests.gui.traces.recordings import entry, person, recording_of, show, steps

KEYS = "H M M P S E N Shift+N 1 Del F A X Z R W + - Up Down 0 B I . , PgDown Left Shift+Right Esc"
ECG = person().ecg[:10_000]


def shifted():
    ecg, breathing = recording_of().channels
    return Recording((replace(ecg, start_s=-20.0), replace(breathing, start_s=1000.0)))


RECORDINGS = {
    "annotated": lambda: recording_of(
        annotations=tuple(Annotation(each / 50 - 5, each % 3, "N") for each in range(20_000))
    ),
    "missing": lambda: recording_of(np.full(10_000, np.nan), ECG),
    "flat": lambda: recording_of(np.zeros(10_000), np.full(10_000, 1e9)),
    "one sample": lambda: recording_of([1.0], [2.0]),
    "extreme": lambda: recording_of(ECG * 1e-12, ECG * 1e30),
    "nearly flat": lambda: recording_of(ECG, 1 + (ECG > 0.5) * 2e-16),
    "apart": shifted,
    "lone": lambda: Recording((Channel.from_samples("$x$", ECG, 0.01),)),
}


def act(panel, chance):
    one, other = (QPoint(chance.randrange(790), chance.randrange(500)) for _ in range(2))
    chance.choice(
        [
            lambda: drag(panel, one, other),
            lambda: click(panel, one),
            lambda: double_click(panel, one),
            lambda: wheel(panel, one, up=chance.randint(-9, 9)),
            lambda: press(chance.choice(KEYS.split())),
            lambda: press(chance.choice(KEYS.split())),
        ]
    )()
    if (dialog := QApplication.activeModalWidget()) is not None:
        dialog.reject()
    panel.window().activateWindow()
    QApplication.processEvents()
    panel.plot.setFocus()


@pytest.mark.parametrize("name", RECORDINGS)
def test_random_gestures_leave_orderly_marks_that_undo_removes(qtbot, empty_panel, workspace, name):
    panel, chance = empty_panel, random.Random(name)
    show(qtbot, panel, RECORDINGS[name](), Settings(preset="heart-period"))
    untouched, navigator = entry(panel), panel.state.navigator
    drag(panel, QPoint(200, 400), QPoint(400, 400))
    assert steps(panel) == ["Add Mark"]
    for _ in range(25):
        before = len(steps(panel))
        act(panel, chance)
        assert len(steps(panel)) - before in (0, 1)
        times_s = [edge for mark in entry(panel).marks for edge in (mark.start_s, mark.end_s)]
        assert all(a <= b for a, b in pairwise([navigator.first_s, *times_s, navigator.last_s]))
    workspace.document.undo_stack.setIndex(0)
    settle(qtbot, workspace)
    assert entry(panel) == untouched
