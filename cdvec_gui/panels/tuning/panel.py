"""Tune L: drag the segment length, see what it does, and end on one sentence of advice."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSlider,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from cdvec.front import Plan, lags_s, rhythm_inputs, theiler_segments
from cdvec.model import wording
from cdvec.model.presets import HEART_PERIOD
from cdvec_gui import theme
from cdvec_gui.labels import paragraph, short_names
from cdvec_gui.panels.tuning.matrices import Matrices
from cdvec_gui.panels.tuning.scans import Scans
from cdvec_gui.panels.tuning.tuner import Tuner
from cdvec_gui.widgets import hint_label, plain_label, plain_tooltip, primary_button
from cdvec_gui.workspace import Workspace

MEASURING = "Measuring the distances between segments…"
STOPPED = "Stopped. Choose Analysis ▸ Suggest L to start again."
ABOUT_C = (
    "For information only. The advice does not look at c: picking the L with the largest c and "
    "then testing it would inflate significance."
)
ONLY_THE_SHAPE = (
    f"This L is for the ECG's shape. The answer on rhythm keeps its own L "
    f"{HEART_PERIOD.segment_length}; to tune that, choose the preset {HEART_PERIOD.title}."
)


class TuningPanel(QStackedWidget):
    wanted = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self.tuner = workspace, Tuner(workspace)
        self._lengths: list[int] = []
        self._drawn: dict[str, object] = {}
        self.hint = hint_label()
        self.slider = QSlider(Qt.Orientation.Horizontal, tickInterval=1)
        self.slider.setPageStep(1)
        self.slider.setTickPosition(QSlider.TickPosition.TicksBelow)
        self.slider.setAccessibleName("Segment length L")
        self.length, self.message = QLabel(), plain_label()
        self.message.setIndent(6)
        self.message.setAccessibleName("Assessment of L")
        self.conclusion, self.note = paragraph(tone="heading"), paragraph(ONLY_THE_SHAPE)
        self.conclusion.setAccessibleName("Advice on L")
        self.use, self.apply = QPushButton(), primary_button("")
        self.show_c = QPushButton("Show c Against L")
        self.show_c.setToolTip(plain_tooltip(ABOUT_C))
        self.addWidget(self.hint)
        self.slider.valueChanged.connect(self._redraw)
        self.use.clicked.connect(self._use_dragged)
        self.apply.clicked.connect(self._apply_advice)
        self.show_c.clicked.connect(self.tuner.start_c)
        workspace.commands.add(
            "Analysis", "&Suggest L", self._suggest, keys=["Ctrl+T"], when=lambda: self._plan
        )
        workspace.signals.changed.connect(self._follow)
        for source in (self.tuner, workspace.tasks, theme.events()):
            source.changed.connect(self._redraw)
        self._redraw()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow()

    @cached_property
    def matrices(self) -> Matrices:
        return Matrices()

    @cached_property
    def scans(self) -> Scans:
        scans = Scans()
        scans.shares.dragged.connect(self._snap_to)
        return scans

    @property
    def _plan(self) -> Plan | None:
        return self._workspace.signals.plan

    def _laid_out(self) -> QWidget:
        theme.set_tone(self.length, "heading")
        self.length.setFixedWidth(self.fontMetrics().horizontalAdvance("Segments of 0.00000 s"))
        self.slider.setFixedWidth(220)
        # A steady height keeps the pictures still while L is dragged.
        self.message.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 10)
        top = QHBoxLayout()
        for widget in (QLabel("Drag L"), self.slider, self.length, self.message, self.use):
            top.addWidget(widget, int(widget is self.message))
        middle = QHBoxLayout()
        middle.setSpacing(16)
        middle.addWidget(self.matrices, 5)
        middle.addWidget(self.scans, 6)
        ending, words = QFrame(), QVBoxLayout()
        theme.set_tone(ending, "notice")
        words.addWidget(self.conclusion)
        words.addWidget(self.note)
        bottom = QHBoxLayout(ending)
        bottom.addLayout(words, 1)
        bottom.addWidget(self.show_c)
        bottom.addWidget(self.apply)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.addLayout(top)
        layout.addLayout(middle, 1)
        layout.addWidget(ending)
        return page

    def _follow(self) -> None:
        if self._plan is not self.tuner.plan:
            (self.tuner.start if self.isVisible() else self.tuner.forget)()
        self._redraw()

    def _suggest(self) -> None:
        self.wanted.emit()
        if self.tuner.advice is None and not self.tuner.is_running:
            self.tuner.start()

    def _redraw(self) -> None:
        tuner, plan = self.tuner, self.tuner.plan
        waiting = tuner.problem or (MEASURING if tuner.is_running else STOPPED)
        if plan is None or not tuner.close_ups:
            absent = self._workspace.signals.problem or "Open a recording to tune L."
            self.hint.setText(waiting if plan else str(absent))
            self.setCurrentIndex(0)
            return
        if self.count() == 1:
            self.addWidget(self._laid_out())
            self.matrices.show_examples(tuner.examples)
        self.setCurrentIndex(1)
        self._show_advice(plan, waiting)
        self._show_length(plan, self._lengths[self.slider.value()])
        if self._is_new("c", tuner.sweep):
            self.scans.show_c(tuner.sweep)

    def _show_advice(self, plan: Plan, waiting: str) -> None:
        advice, current = self.tuner.advice, plan.preset.segment_length
        self.conclusion.setText(advice.reason if advice else waiting)
        if not self._is_new("advice", plan, advice):
            return
        scanned = [share.segment_length for share in advice.scans[0].shares] if advice else []
        if (lengths := sorted({current, *scanned})) != self._lengths or advice is None:
            self._lengths = lengths
            with QSignalBlocker(self.slider):
                self.slider.setMaximum(len(lengths) - 1)
                self.slider.setValue(lengths.index(current))
        self.note.setVisible(rhythm_inputs(plan) is not None)
        for widget in (self.slider, self.show_c):
            widget.setEnabled(advice is not None)
        self.apply.setVisible(advice is not None and not advice.is_in_force(plan))
        if advice is None:
            self.scans.shares.begin("", "")
        else:
            is_thinned = len(advice.scans) > 1
            self.apply.setText("Apply Both" if is_thinned else f"Apply L {advice.suggested_l}")
            is_guarded = theiler_segments(plan) > 0
            self.scans.shares.show_advice(advice, short_names(plan.names), is_guarded=is_guarded)

    def _show_length(self, plan: Plan, length: int) -> None:
        advice, close_ups = self.tuner.advice, self.tuner.close_ups.get(length)
        share = advice.scans[0].at(length) if advice else None
        self.length.setText(f"Segments of {wording.duration(length / plan.grid.rate_hz)}")
        self.message.setText(share.assessment if share else "")
        theme.set_tone(self.message, "" if share is None or share.passes else "caution")
        is_current = length == plan.preset.segment_length
        self.use.setText(f"L {length} in Use" if is_current else f"Use L {length}")
        self.use.setEnabled(not is_current)
        self.scans.shares.show_length(length)
        if close_ups and self._is_new("close-ups", close_ups):
            is_guarded = theiler_segments(plan) > 0
            names = short_names(plan.names)
            self.matrices.show_signals(close_ups, names, length, is_guarded=is_guarded)
            self.scans.show_subdiagonals(close_ups, lags_s(plan))

    def _is_new(self, part: str, *sources: object) -> bool:
        """Whether a part was last drawn from other sources, or in another theme."""
        before, self._drawn[part] = self._drawn.get(part), (*sources, theme.colours())
        return before != self._drawn[part]

    def _snap_to(self, length: float) -> None:
        self.slider.setValue(int(np.abs(np.log(np.divide(self._lengths, length))).argmin()))
        self._redraw()

    def _use_dragged(self) -> None:
        length = self._lengths[self.slider.value()]
        self._workspace.document.edit_settings("Change L", segment_length=length)

    def _apply_advice(self) -> None:
        if (advice := self.tuner.advice) is not None:
            self._workspace.document.edit(
                "Apply the advice on L",
                lambda study: replace(study, settings=advice.applied_to(study.settings)),
            )
