"""The answer first, then the evidence for it, what to check and the physiology."""

from functools import cached_property, lru_cache

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from cdvec.front import long_run_ahead, quick_notice
from cdvec.model import sentences
from cdvec.model.result import Result
from cdvec_gui import theme
from cdvec_gui.analyser import Analyser, Shown
from cdvec_gui.labels import for_display, paragraph
from cdvec_gui.panels.result.evidence import EvidenceView
from cdvec_gui.panels.result.side import SideColumn
from cdvec_gui.panels.result.vector_plot import VectorPlot
from cdvec_gui.widgets import hint_label, plain_label
from cdvec_gui.workspace import Workspace

STALE = "Out of date: the recording, marks or settings have changed since."
RANKS_CHANGED = "c follows the new k1 and k2. Analyse again for the M index, p and the verdict."
FROM_COHORT = "From the cohort's run, which may cut c and p to a common length."
# A headline with more letters than this is set in a smaller size.
LONGEST_LARGE_HEADLINE = 110


class ResultPanel(QStackedWidget):
    def __init__(self, workspace: Workspace, analyser: Analyser) -> None:
        super().__init__()
        self._workspace, self._analyser = workspace, analyser
        self._dragged: tuple[int, int] | None = None
        self._for_display = lru_cache(maxsize=1)(for_display)
        self.verdict, self.second = paragraph(tone="answer"), paragraph()
        font = self.second.font()
        font.setPointSizeF(font.pointSizeF() * 1.25)
        self.second.setFont(font)
        self.verdict.setAccessibleName("Verdict")
        self.second.setAccessibleName("Verdict on the ECG's shape")
        self.state, self.again = plain_label(), QPushButton("Analyse Again")
        self.exactly = QPushButton("Analyse Exactly")
        self._strip = QFrame()
        self.addWidget(hint_label("Mark any artefacts on the signals, then press Analyse."))
        self.again.clicked.connect(analyser.analyse)
        self.exactly.clicked.connect(analyser.analyse_exactly)
        for source in (analyser, workspace.signals, theme.events()):
            source.changed.connect(self._redraw)

    @cached_property
    def evidence(self) -> EvidenceView:
        """Made on first use, since plots take long enough to hold up the launch."""
        evidence = EvidenceView()
        evidence.changed.connect(self._redraw)
        for card in evidence.cards.values():
            card.vector.dragged.connect(self._follow_drag)
            card.vector.dropped.connect(self._keep_dragged)
        return evidence

    @cached_property
    def side(self) -> SideColumn:
        side = SideColumn()
        side.checks.time_wanted.connect(self._show_time)
        return side

    @property
    def plots(self) -> dict[str, VectorPlot]:
        return {direction: card.vector for direction, card in self.evidence.cards.items()}

    def choose(self, index: int) -> None:
        """Explain the rhythm's answer (0) or the shape's (1)."""
        self.evidence.switch.setCurrentIndex(index)

    def showEvent(self, _event: QShowEvent) -> None:
        self._redraw()

    def _laid_out(self) -> QWidget:
        strip = QHBoxLayout(self._strip)
        strip.setContentsMargins(10, 4, 6, 4)
        strip.addWidget(self.state, 1)
        strip.addWidget(self.again)
        strip.addWidget(self.exactly)
        answer = QVBoxLayout()
        answer.setSpacing(4)
        answer.addWidget(self.verdict)
        answer.addWidget(self.second)
        answer.addSpacing(4)
        answer.addWidget(self.evidence, 1)
        body = QHBoxLayout()
        body.setSpacing(24)
        body.addLayout(answer, 9)
        body.addWidget(self.side, 4)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(16, 12, 10, 6)
        layout.addWidget(self._strip)
        layout.addLayout(body, 1)
        return page

    def _redraw(self) -> None:
        # Drawing out of sight would hold up every stroke on the traces.
        if not self.isVisible():
            return
        shown = self._analyser.shown
        if shown is not None and self.count() == 1:
            self.addWidget(self._laid_out())
        self.setCurrentIndex(0 if shown is None else 1)
        if shown is None:
            return
        result, ranks = self._for_display(shown.result), self._other_ranks(shown)
        is_readable = shown.is_current or ranks is not None
        self._show_state(shown, is_readable)
        self._show_headlines(result, shown, is_current=shown.is_current and ranks is None)
        self.side.show_result(result, is_current=is_readable, is_running=shown.is_running)

        answer = self.evidence.chosen_of(result)
        # Beside an answer on shape, the rhythm's keeps its own k1 and k2.
        is_own = answer is result
        ranks, is_settled = ranks if is_own else None, answer.is_finished or not shown.is_running
        self.evidence.switch.setVisible(result.rhythm is not None)
        if self._dragged is None:
            k2 = ranks[1] if ranks else answer.recipe.k2
            can_drag = (
                is_own and not shown.is_running and len(answer.y_to_x.vector) > answer.recipe.k2
            )
            self.evidence.draw(answer, k2, is_current=is_readable, can_drag=can_drag)
        self.evidence.show_answer(answer, ranks, is_current=is_readable, is_settled=is_settled)

    def _show_state(self, shown: Shown, is_readable: bool) -> None:
        is_quick = shown.result.is_quick and shown.is_current and not shown.is_running
        self.again.setVisible(not is_quick)
        self.exactly.setVisible(is_quick)
        if shown.result.recipe.is_older_method:
            state, tone = sentences.OLDER_METHOD, "caution"
        elif not shown.is_current:
            state, tone = (RANKS_CHANGED, "notice") if is_readable else (STALE, "caution")
        elif is_quick:
            recording, plan = self._workspace.signals.recording, self._workspace.signals.plan
            seconds = long_run_ahead(recording, plan) if recording and plan else None
            state, tone = quick_notice(seconds), "notice"
        else:
            state, tone = FROM_COHORT if shown.is_from_cohort else "", "notice"
        self.state.setText(state)
        theme.set_tone(self._strip, tone)
        self._strip.setVisible(bool(state))

    def _show_headlines(self, result: Result, shown: Shown, *, is_current: bool) -> None:
        waiting = _waiting_line(result) if shown.is_running and not result.is_finished else ""
        first = result.summary if result.rhythm else waiting or result.summary
        self.verdict.setText(first)
        theme.set_tone(self.verdict, "verdict" if len(first) > LONGEST_LARGE_HEADLINE else "answer")
        self.second.setVisible(result.rhythm is not None)
        if result.rhythm is not None:
            shape = waiting or sentences.answer_sentence(result)
            self.second.setText(shape if "shape" in shape else f"{sentences.SHAPE}: {shape}")
        for label in (self.verdict, self.second):
            label.setEnabled(is_current)

    def _show_time(self, time_s: float) -> None:
        self._workspace.go_to(start_s=time_s)

    def _other_ranks(self, shown: Shown) -> tuple[int, int] | None:
        """The k1 and k2 to read the vectors at, if they are not the result's own."""
        plan = self._workspace.signals.plan
        if self._dragged or shown.is_current or not shown.vectors_are_current or plan is None:
            return self._dragged
        asked, length = plan.inputs.settings, len(shown.result.y_to_x.vector)
        k1, k2 = plan.preset.k1, asked.k2 or min(plan.preset.k2, length // 4)
        return (k1, k2) if k1 < k2 <= length else None

    def _follow_drag(self, k1: int, k2: int) -> None:
        self._dragged = k1, k2
        self._redraw()

    def _keep_dragged(self) -> None:
        dragged, self._dragged = self._dragged, None
        shown = self._analyser.shown
        if dragged is not None and shown is not None:
            used = shown.result.recipe
            before = self._other_ranks(shown) or (used.k1, used.k2)
            moved = zip(("k1", "k2"), before, dragged, strict=True)
            changes = {name: new for name, old, new in moved if new != old}
            self._workspace.document.edit_settings("Move k1 or k2", **changes)
        self._redraw()


def _waiting_line(result: Result) -> str:
    share = result.share_of_rows
    if share < 1 and not result.recipe.quick:
        amount = f"{share:.0%}" if share >= 0.01 else "under 1%"
        return f"An estimate from {amount} of the segments, being refined…"
    return "Testing whether to believe it…"
