"""Running the sliding window, and which run belongs on screen."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from cdvec.analysis.over_time.readings import SlidingWindows
from cdvec.analysis.over_time.spacing import default_window_s
from cdvec.analysis.over_time.windows import slide_window
from cdvec.method.verdict import FEWEST_SHIFTS
from cdvec.model import wording
from cdvec.study.current import stored_windows
from cdvec.study.outcomes import Outcome
from cdvec_gui import theme
from cdvec_gui.panels.over_time.page import OverTimePage
from cdvec_gui.panels.over_time.windows_plot import WindowsPlot
from cdvec_gui.tasks import Task
from cdvec_gui.widgets import NumberField, plain_label
from cdvec_gui.workspace import Workspace

LANE = "sliding window"
ACTION = "Analyse Windows"
HINT = f"Press {ACTION} to see how the coupling changes along the recording."
STALE = f"Out of date: the marks, settings or window length have changed since. Press {ACTION}."
LONGEST_WINDOW_S = 86_400


class WindowsPage(OverTimePage):
    def __init__(self, workspace: Workspace) -> None:
        length = NumberField("Window length", 0.001, LONGEST_WINDOW_S, decimals=3, unit="s")
        content = QWidget()
        super().__init__(workspace, ACTION, content, QLabel("Window length"), length)
        self.length, self.plot = length, WindowsPlot(workspace.view)
        self.readout, self.method = plain_label(selectable=True), plain_label(tone="muted")
        self.readout.setAccessibleName("The window at the traces' time")
        column = QVBoxLayout(content)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self.plot, 1)
        column.addWidget(self.readout)
        column.addWidget(self.method)

        self._chosen_s: float | None = None
        self._drawn: object = None
        length.setSingleStep(30)
        length.valueChanged.connect(self._choose_length)
        self.button.clicked.connect(self._start)
        workspace.view.changed.connect(self._show_readout)
        workspace.document.replaced.connect(self._forget)
        self.redraw()

    @property
    def run(self) -> SlidingWindows | None:
        """The current recording's, stale or not."""
        document = self._workspace.document
        return stored_windows(document.study, document.entry)[0] if document.entry else None

    def redraw(self) -> None:
        plan, document, run = self._workspace.signals.plan, self._workspace.document, self.run
        self.controls.setEnabled(plan is not None)
        if plan is not None:
            usual_s = run.window_s if run else default_window_s(plan)
            self.length.show_value(self._chosen_s or usual_s)
        if run is None or document.entry is None:
            self._show_hint(HINT)
            return
        state = stored_windows(document.study, document.entry)[1]
        is_stale = state != "analysed" or self._chosen_s not in (None, run.window_s)
        self._show_content(STALE if is_stale else self._if_stopped(run))
        self.readout.setEnabled(not is_stale)
        drawing = (run, is_stale, theme.colours())
        if drawing != self._drawn:
            self._drawn = drawing
            self.plot.show_windows(run, is_stale=is_stale)
            self.method.setText(run.sentence + _key_to_plot(run))
            self._show_readout()

    def _if_stopped(self, run: SlidingWindows) -> str:
        done, total = len(run.answers[0].windows), len(run.centres_s)
        if done == total or self._workspace.tasks.is_running(LANE):
            return ""
        return f"Stopped after {done} of {total} windows. Press {ACTION} to start again."

    def _show_readout(self) -> None:
        if (run := self.run) is None:
            return
        nearest = int(np.abs(np.array(run.centres_s) - self._workspace.view.centre_s).argmin())
        self.readout.setText(_described(run, nearest))

    def _choose_length(self, seconds: float) -> None:
        self._chosen_s = seconds
        self.redraw()

    def _start(self) -> None:
        self.length.interpretText()
        workspace, window_s = self._workspace, self.length.value()
        entry, plan, engine = workspace.document.entry, workspace.signals.plan, workspace.engine
        recording = workspace.signals.recording
        if entry is None or plan is None or recording is None:
            return
        outcome = partial(Outcome, entry.recording_key, plan.inputs.key)

        def keep(found: SlidingWindows) -> None:
            workspace.document.store(entry.id, windows=outcome(found))

        def work(job: Task) -> None:
            for found in slide_window(
                plan, recording, window_s, engine=engine, progress=job.progress
            ):
                job.send(keep, found)

        workspace.banner.dismiss()
        workspace.tasks.run(LANE, work, lambda _: self.redraw(), label="Analysing windows")

    def _forget(self) -> None:
        self._workspace.tasks.cancel(LANE)
        self._chosen_s = None


def _key_to_plot(run: SlidingWindows) -> str:
    if run.answers[0].recipe.surrogates < FEWEST_SHIFTS:
        return f" Untested: that takes at least {FEWEST_SHIFTS} surrogates."
    return " Shading is chance; filled dots have p ≤ 0.05, as 1 in 20 will by luck."


def _described(run: SlidingWindows, index: int) -> str:
    centre_s, reach = run.centres_s[index], run.window_s / 2
    when = f"{wording.clock(centre_s - reach)} to {wording.clock(centre_s + reach)}"
    track = run.answers[0]
    if index >= len(track.windows):
        return f"{when}: not analysed yet."
    window = track.windows[index]
    found = (f"{track.names.arrow(key)} {each.figures}" for key, each in window.readings.items())
    return f"{when}: {window.gap or '; '.join(found)}"
