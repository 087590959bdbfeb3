"""Steps that the window's tests share."""

from cdvec.model.settings import Settings
from cdvec.study.model import Source, Study
from cdvec.study.sources import new_entry

PATIENCE_MS = 120_000


def settle(qtbot, workspace):
    qtbot.waitUntil(lambda: workspace.tasks.is_idle)


def show_recording(qtbot, workspace, path=None, example="demo", settings=None):
    entry, recording = new_entry([Source(path, example=None if path else example)])
    workspace.signals.offer(entry, recording)
    workspace.document.show_study(Study((entry,), settings or Settings()))
    settle(qtbot, workspace)
