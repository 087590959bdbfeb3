"""Running the sliding window, and which run belongs on screen."""

from dataclasses import dataclass, field

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from cdvec.analysis.over_time.spacing import WindowSpacing, default_window_s, lay_out
from cdvec.analysis.over_time.windows import Window, analyse_windows
from cdvec.method.verdict import FEWEST_SHIFTS
from cdvec.model import wording
from cdvec.model.result import Names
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
DRAWING_INTERVAL_MS = 200


@dataclass(eq=False)
class WindowsRun:
    """Grows as its windows arrive."""

    recording_key: str
    inputs_key: str
    names: Names
    layout: WindowSpacing
    windows: list[Window] = field(default_factory=list)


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

        self._runs: dict[str, WindowsRun] = {}
        """By entry id."""
        self._latest: WindowsRun | None = None
        self._chosen_s: float | None = None
        self._drawn: object = None
        self._drawing = QTimer(self, interval=DRAWING_INTERVAL_MS, singleShot=True)
        self._drawing.timeout.connect(self.redraw)
        length.setSingleStep(30)
        length.valueChanged.connect(self._choose_length)
        self.button.clicked.connect(self._start)
        workspace.view.changed.connect(self._show_readout)
        workspace.document.replaced.connect(self._forget)
        self.redraw()

    @property
    def run(self) -> WindowsRun | None:
        """The current recording's, stale or not."""
        entry = self._workspace.document.entry
        run = self._runs.get(entry.id) if entry else None
        return run if run and entry and run.recording_key == entry.recording_key else None

    def redraw(self) -> None:
        plan, inputs, run = self._workspace.signals.plan, self._workspace.document.inputs, self.run
        self.controls.setEnabled(plan is not None)
        if plan is not None:
            self.length.show_value(self._chosen_s or default_window_s(plan))
        if run is None or inputs is None:
            self._show_hint(HINT)
            return
        is_stale = (run.inputs_key, run.layout.window_s) != (inputs.key, self.length.value())
        self._show_content(STALE if is_stale else self._if_stopped(run))
        self.readout.setEnabled(not is_stale)
        drawing = (run, len(run.windows), is_stale, theme.colours())
        if drawing != self._drawn:
            self._drawn = drawing
            self.plot.show_windows(run.layout, run.windows, run.names, is_stale=is_stale)
            self.method.setText(run.layout.sentence + _key_to_plot(run.layout))
            self._show_readout()

    def _if_stopped(self, run: WindowsRun) -> str:
        done, total = len(run.windows), len(run.layout.starts)
        if done == total or (run is self._latest and self._workspace.tasks.is_running(LANE)):
            return ""
        return f"Stopped after {done} of {total} windows. Press {ACTION} to start again."

    def _show_readout(self) -> None:
        if (run := self.run) is None:
            return
        nearest = int(np.abs(run.layout.centres_s - self._workspace.view.centre_s).argmin())
        self.readout.setText(_described(run, nearest))

    def _choose_length(self, seconds: float) -> None:
        self._chosen_s = seconds
        self.redraw()

    def _start(self) -> None:
        self.length.interpretText()
        workspace, window_s = self._workspace, self.length.value()
        entry, plan, engine = workspace.document.entry, workspace.signals.plan, workspace.engine
        if entry is None or plan is None:
            return

        def begin(run: WindowsRun) -> None:
            self._runs[entry.id] = self._latest = run
            self.redraw()

        def work(job: Task) -> None:
            layout = lay_out(plan, window_s, job.progress.part(0, 0))
            job.send(begin, WindowsRun(entry.recording_key, plan.inputs.key, plan.names, layout))
            for window in analyse_windows(plan, layout, engine=engine, progress=job.progress):
                job.send(self._add, window)

        workspace.banner.dismiss()
        workspace.tasks.run(LANE, work, lambda _: self.redraw(), label="Analysing windows")

    def _add(self, window: Window) -> None:
        assert self._latest is not None
        self._latest.windows.append(window)
        if not self._drawing.isActive():
            self._drawing.start()

    def _forget(self) -> None:
        self._workspace.tasks.cancel(LANE)
        self._runs.clear()
        self._chosen_s = None


def _key_to_plot(layout: WindowSpacing) -> str:
    if layout.recipe.surrogates < FEWEST_SHIFTS:
        return f" Untested: that takes at least {FEWEST_SHIFTS} surrogates."
    return " Shading is chance; filled dots have p ≤ 0.05, as 1 in 20 will by luck."


def _described(run: WindowsRun, index: int) -> str:
    centre_s, reach = run.layout.centres_s[index], run.layout.window_s / 2
    when = f"{wording.clock(centre_s - reach)} to {wording.clock(centre_s + reach)}"
    if index >= len(run.windows):
        return f"{when}: not analysed yet."
    window = run.windows[index]
    found = (f"{run.names.arrow(key)} {each.figures}" for key, each in window.readings.items())
    return f"{when}: {window.gap or '; '.join(found)}"
