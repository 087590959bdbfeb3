"""The verdict, both vectors, the indices and the cautions."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QFrame,
    QHBoxLayout,
    QScrollArea,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from cdvec.model import wording
from cdvec.model.result import Result
from cdvec.model.sentences import verdict_sentence
from cdvec.reports import palette
from cdvec_gui import theme
from cdvec_gui.analyser import Analyser, Shown
from cdvec_gui.panels.result.index_table import IndexTable
from cdvec_gui.panels.result.vector_plot import VectorPlot
from cdvec_gui.status import engine_text
from cdvec_gui.widgets import hint_label, plain_label, plain_tooltip
from cdvec_gui.workspace import Workspace

STALE = "Out of date: the recording, marks or settings have changed since. Press Analyse."
RANKS_CHANGED = "c follows the new k1 and k2. Press Analyse for the M index, p and the verdict."
FROM_COHORT = "From the cohort's run, at its length. Press Analyse for all of this recording."
KEY = "Coupling shows as a dip at the start, below the grey band of chance."
HOW_TO_READ = (
    "A dip at the start of a vector means coupling in that direction. The grey band shows where "
    "the vector lies when the signals are shifted apart in time. Drag the lines to move k1 and k2."
)
# Plots start out showing a little past k2, so that its line can be dragged either way.
ROOM_PAST_K2 = 1.25


class ResultPanel(QStackedWidget):
    def __init__(self, workspace: Workspace, analyser: Analyser) -> None:
        super().__init__()
        self._workspace, self._analyser = workspace, analyser
        self._dragged: tuple[int, int] | None = None
        self._drawn: object = None
        self.verdict = plain_label(tone="verdict", selectable=True)
        self.verdict.setAccessibleName("Verdict")
        self.state = plain_label(tone="caution")
        self.state.setMargin(3)
        self.plots = {direction: VectorPlot(direction) for direction in palette.DIRECTION}
        self.table = IndexTable()
        self.provenance = plain_label(tone="muted", selectable=True)
        self.cautions = plain_label(tone="caution", selectable=True)
        self.cautions.setAccessibleName("Cautions")
        self.whole, self.log = QCheckBox("Whole vector"), QCheckBox("Log rank")
        self.log.setChecked(True)
        self.addWidget(hint_label("Mark any artefacts on the traces, then press Analyse."))
        self.addWidget(self._laid_out())
        for plot in self.plots.values():
            plot.setAccessibleDescription(HOW_TO_READ)
            plot.plotItem.titleLabel.setToolTip(plain_tooltip(HOW_TO_READ))
            plot.dragged.connect(self._follow_drag)
            plot.dropped.connect(self._keep_dragged)
        for source in (analyser.changed, self.whole.toggled, self.log.toggled):
            source.connect(self._redraw)
        self._redraw()

    def _laid_out(self) -> QWidget:
        widget: QWidget
        facts = QWidget()
        column = QVBoxLayout(facts)
        column.setContentsMargins(0, 0, 6, 0)
        for widget in (self.table, self.cautions, plain_label(KEY, "muted"), self.provenance):
            column.addWidget(widget)
        column.addStretch()
        side = QScrollArea(widgetResizable=True)
        side.setFrameShape(QFrame.Shape.NoFrame)
        side.setAccessibleName("Indices and cautions")
        side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        side.setWidget(facts)
        side.setMinimumWidth(310)
        for widget in (facts, side.viewport()):
            widget.setAutoFillBackground(False)

        heading, body = QHBoxLayout(), QHBoxLayout()
        heading.addWidget(self.verdict, 1)
        heading.addWidget(self.whole)
        heading.addWidget(self.log)
        for plot in self.plots.values():
            body.addWidget(plot, 1)
        body.addWidget(side, 1)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.addLayout(heading)
        layout.addWidget(self.state)
        layout.addLayout(body, 1)
        return page

    def _redraw(self) -> None:
        shown = self._analyser.shown
        self.setCurrentIndex(0 if shown is None else 1)
        if shown is None:
            return
        result, ranks = shown.result, self._other_ranks(shown)
        is_readable = shown.is_current or ranks is not None
        state = "" if shown.is_current else RANKS_CHANGED if is_readable else STALE
        state = FROM_COHORT if shown.is_from_cohort else state
        theme.set_tone(self.state, "notice" if is_readable else "caution")
        self.state.setText(state)
        self.state.setVisible(bool(state))
        self.verdict.setText(_headline(shown))
        self.verdict.setEnabled(shown.is_current and ranks is None)
        self.table.show_result(result, ranks)
        self.table.setEnabled(is_readable)
        self.cautions.setText("\n\n".join(result.warnings))
        self.cautions.setVisible(bool(result.warnings))
        self.provenance.setText(
            f"{wording.duration(result.usable_seconds)} usable, {result.segments} segments. "
            f"{engine_text(result.engine, result.device)}."
        )
        k1, k2 = ranks or (result.recipe.k1, result.recipe.k2)
        if self._dragged is None:
            self._draw_vectors(result, k2, is_readable)
        for plot in self.plots.values():
            plot.show_ranks(k1, k2)

    def _other_ranks(self, shown: Shown) -> tuple[int, int] | None:
        """The k1 and k2 to read the vectors at, if they are not the result's own."""
        plan = self._workspace.signals.plan
        if self._dragged or shown.is_current or not shown.vectors_are_current or plan is None:
            return self._dragged
        asked, length = plan.inputs.settings, len(shown.result.y_to_x.vector)
        k1, k2 = plan.preset.k1, asked.k2 or min(plan.preset.k2, length // 4)
        return (k1, k2) if k1 < k2 <= length else None

    def _draw_vectors(self, result: Result, k2: int, is_current: bool) -> None:
        last_rank = round(k2 * ROOM_PAST_K2) if not self.whole.isChecked() else result.segments
        drawing = (result, last_rank, self.log.isChecked(), is_current)
        if drawing == self._drawn:
            return
        self._drawn = drawing
        # One relative scale for both plots: on its own scale, a flat vector's noise looks deep.
        levels, relative = {}, []
        for key, direction in result.directions.items():
            levels[key] = direction.vector[:k2].mean() or 1.0
            band = [direction.null.low, direction.null.high] if direction.null else []
            relative += [each[:last_rank] / levels[key] for each in (direction.vector, *band)]
        low, high = np.concatenate([*relative, [0.98, 1.02]]).min(), max(map(max, relative))
        for key, plot in self.plots.items():
            plot.show_result(
                result, last_rank=last_rank, log=self.log.isChecked(), current=is_current
            )
            plot.show_levels(low * levels[key], max(high, 1.02) * levels[key])

    def _follow_drag(self, k1: int, k2: int) -> None:
        self._dragged = k1, k2
        self._redraw()

    def _keep_dragged(self) -> None:
        dragged, self._dragged = self._dragged, None
        shown = self._analyser.shown
        if dragged is not None and shown is not None:
            before = self._other_ranks(shown) or (
                shown.result.recipe.k1,
                shown.result.recipe.k2,
            )
            moved = zip(("k1", "k2"), before, dragged, strict=True)
            changes = {name: new for name, old, new in moved if new != old}
            self._workspace.document.edit_settings("Move k1 or k2", **changes)
        self._redraw()


def _headline(shown: Shown) -> str:
    share = shown.result.share_of_rows
    if share < 1:
        amount = f"{share:.0%}" if share >= 0.01 else "under 1%"
        return f"An estimate from {amount} of the segments, being refined…"
    return "Testing whether to believe it…" if shown.is_running else verdict_sentence(shown.result)
