"""Putting made-up recordings on the traces, and reading back what was done to them."""

from functools import cache

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from cdvec.model.recording import Channel, Recording
from cdvec.model.settings import Settings
from cdvec.study.model import Entry, Source, Study
from cdvec.systems.cardiorespiratory import Person, record
from tests.gui.driving import settle

PIXEL_S = 0.1
"""A little more than one pixel of a minute's view."""


@cache
def person():
    return record(Person(), 300)


@cache
def plain_recording():
    """One object for all tests, so that its beats and breaths are found only once."""
    return person().recording()


def recording_of(ecg=None, breathing=None, **details):
    ecg = person().ecg if ecg is None else ecg
    breathing = person().breathing if breathing is None else breathing
    channels = (
        Channel.from_samples("ECG", ecg, 250, "mV"),
        Channel.from_samples("Breathing", breathing, 250),
    )
    return Recording(channels, **details)


def show(qtbot, panel, recording, settings=None, **entry_fields):
    workspace = panel.state.workspace
    entry = Entry((Source(None, example="demo"),), **entry_fields)
    workspace.signals.offer(entry, recording)
    workspace.document.show_study(Study((entry,), settings or Settings()))
    settle(qtbot, workspace)
    QApplication.processEvents()
    panel.plot.setFocus()


def entry(panel):
    return panel.state.workspace.document.entry


def steps(panel):
    """The names of the undo steps so far."""
    stack = panel.state.workspace.document.undo_stack
    return [stack.text(index) for index in range(stack.index())]


def edges(items):
    return [edge for item in items for edge in (item.start_s, item.end_s)]


def about(*times_s):
    return pytest.approx(list(times_s), abs=PIXEL_S)


def shown(panel):
    return [panel.state.view.start_s, panel.state.view.end_s]


def tint(panel, position):
    """The red, green and blue that are drawn at a point."""
    return np.array(panel.plot.grab().toImage().pixelColor(position).getRgb()[:3])
