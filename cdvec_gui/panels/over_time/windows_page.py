"""Running the sliding window, and showing the run that the study keeps."""

from functools import cached_property, partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from cdvec.front import (
    FEWEST_SHIFTS,
    Outcome,
    SlidingWindows,
    Track,
    default_window_s,
    slide_window,
    stored_windows,
)
from cdvec.model import sentences, wording
from cdvec_gui import theme
from cdvec_gui.labels import ElidedLabel, paragraph, short_names, with_short_names
from cdvec_gui.panels.over_time.page import OverTimePage
from cdvec_gui.panels.over_time.windows_plot import WindowsPlots
from cdvec_gui.tasks import Task
from cdvec_gui.widgets import NumberField
from cdvec_gui.workspace import Workspace

LANE = "sliding window"
ACTION = "Analyse Windows"
HINT = f"Press {ACTION} to see how the coupling changes along the recording."
STALE = f"Out of date: the marks, settings or window length have changed since. Press {ACTION}."
KEY = (
    "A bar is the strength's 95 % interval. A filled dot is an accepted direction; luck alone "
    "gives one in about 1 window in 20."
)
UNTESTED = f"Untested: that takes at least {FEWEST_SHIFTS} time shifts."
LONGEST_WINDOW_S = 86_400
DRAWING_INTERVAL_MS = 200


class WindowsPage(OverTimePage):
    def __init__(self, workspace: Workspace) -> None:
        length = NumberField("Window length", 0.001, LONGEST_WINDOW_S, decimals=3, unit="s")
        super().__init__(workspace, ACTION, QLabel("Window length"), length)
        self.length = length
        self.readout, self.method = ElidedLabel(), paragraph(tone="muted")
        self.readout.setAccessibleName("The picked window")
        self.reveal = QPushButton("Show on Signals")
        self._chosen_s: float | None = None
        self._drawn: object = None
        self._pause = QTimer(self, interval=DRAWING_INTERVAL_MS, singleShot=True)
        self._pause.timeout.connect(self.refresh)
        length.setSingleStep(30)
        length.valueChanged.connect(self._choose_length)
        self.button.clicked.connect(self._start)
        self.reveal.clicked.connect(self._reveal)
        workspace.document.replaced.connect(self._forget)

    @cached_property
    def plots(self) -> WindowsPlots:
        plots = WindowsPlots()
        plots.changed.connect(self._show_readout)
        plots.opened.connect(self._reveal)
        return plots

    @property
    def run(self) -> SlidingWindows | None:
        """The current recording's windows, stale or not."""
        document = self._workspace.document
        return stored_windows(document.study, document.entry)[0] if document.entry else None

    def _content(self) -> QWidget:
        content, picked = QWidget(), QHBoxLayout()
        picked.addWidget(self.readout, 1)
        picked.addWidget(self.reveal)
        column = QVBoxLayout(content)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self.plots, 1)
        column.addLayout(picked)
        column.addWidget(self.method)
        return content

    def _redraw(self) -> None:
        plan, document = self._workspace.signals.plan, self._workspace.document
        entry, is_running = document.entry, self._workspace.tasks.is_running(LANE)
        run, state = stored_windows(document.study, entry) if entry else (None, "new")
        self.button.setEnabled(plan is not None)
        if plan is not None:
            usual_s = run.window_s if run else default_window_s(plan)
            self.length.show_value(self._chosen_s or usual_s)
        if run is None or entry is None:
            self._show_hint(HINT)
            return
        is_stale = state == "stale" or self._chosen_s not in (None, run.window_s)
        track = self._chosen(run.answers)
        caution = STALE if is_stale else sentences.OLDER_METHOD if state == "older" else ""
        if not (caution or run.is_finished or is_running):
            done, total = len(track.windows), len(run.centres_s)
            caution = f"Stopped after {done} of {total} windows. Press {ACTION} to start again."
        self._show_content(caution, has_two_answers=len(run.answers) > 1)
        self.readout.setEnabled(not is_stale)
        drawing = (run, track.names, entry.periods, is_stale, theme.colours())
        if drawing != self._drawn and not (is_running and self._pause.isActive()):
            self._drawn = drawing
            self._pause.start()
            self.plots.show_windows(run, track, entry.periods, is_stale=is_stale)
            key = KEY if track.recipe.surrogates >= FEWEST_SHIFTS else UNTESTED
            self.method.setText(f"{with_short_names(run.sentence)} {key}")

    def _show_readout(self) -> None:
        if (run := self.run) is not None:
            start_s, end_s = self._picked_span(run)
            found = _described(self._chosen(run.answers), self.plots.index)
            self.readout.setText(f"{wording.clock(start_s)} to {wording.clock(end_s)}: {found}")

    def _reveal(self) -> None:
        if (run := self.run) is not None:
            self._workspace.go_to(None, *self._picked_span(run))

    def _picked_span(self, run: SlidingWindows) -> tuple[float, float]:
        centre_s = run.centres_s[min(self.plots.index, len(run.centres_s) - 1)]
        return centre_s - run.window_s / 2, centre_s + run.window_s / 2

    def _choose_length(self, seconds: float) -> None:
        self._chosen_s = seconds
        self.refresh()

    def _start(self) -> None:
        self.length.interpretText()
        workspace, window_s = self._workspace, self.length.value()
        entry, plan, engine = workspace.document.entry, workspace.signals.plan, workspace.engine
        recording = workspace.signals.recording
        if entry is None or plan is None or recording is None:
            return
        outcome = partial(Outcome, entry.recording_key, plan.inputs.key)
        earlier, state = stored_windows(workspace.document.study, entry)
        # A run that may yet be cancelled must not replace one that is whole and still true.
        shows_progress = earlier is None or not earlier.is_finished or state != "analysed"

        def keep(found: SlidingWindows) -> None:
            if shows_progress or found.is_finished:
                workspace.document.store(entry.id, windows=outcome(found))

        def work(job: Task) -> None:
            for found in slide_window(
                plan, recording, window_s, engine=engine, progress=job.progress
            ):
                job.send(keep, found)

        workspace.banner.dismiss()
        workspace.tasks.run(LANE, work, lambda _: None, label="Analysing windows")

    def _forget(self) -> None:
        self._workspace.tasks.cancel(LANE)
        self._chosen_s = None


def _described(track: Track, index: int) -> str:
    if index >= len(track.windows):
        return "not analysed yet."
    window, names = track.windows[index], short_names(track.names)
    found = []
    for key, each in window.readings.items():
        # A p of 1 / (shifts + 1) is the smallest that the test can give.
        is_least = each.p is not None and each.p <= 1 / (track.recipe.surrogates + 1)
        figures = each.figures.replace(", p 0", ", p ≤ 0") if is_least else each.figures
        found.append(f"{names.arrow(key)}: {figures}")
    return window.gap or ". ".join(found)
