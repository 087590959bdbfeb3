"""Both directions of one answer side by side, with a switch between answers and the details."""

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QTabBar, QVBoxLayout, QWidget

from cdvec.model import wording
from cdvec.model.arrays import Floats
from cdvec.model.result import DIRECTIONS, Result
from cdvec_gui import theme
from cdvec_gui.labels import FoldButton, paragraph
from cdvec_gui.panels.result.chance_plot import tested_values
from cdvec_gui.panels.result.direction_card import DirectionCard
from cdvec_gui.status import engine_text

ANSWER_TITLES = ("Why: Heart Rhythm", "Why: ECG Shape")
# Plots show a little past k2, so that its line can be dragged either way.
ROOM_PAST_K2 = 1.25


class EvidenceView(QWidget):
    changed = Signal()
    """The user chose another answer, or another way of drawing it."""

    def __init__(self) -> None:
        super().__init__()
        self._drawn: object = None
        self.switch = QTabBar(drawBase=False, expanding=False)
        self.switch.setAccessibleName("Answer to explain")
        for title in ANSWER_TITLES:
            self.switch.addTab(title)
        self.cards = {direction: DirectionCard(direction) for direction in DIRECTIONS}
        self.unfold = FoldButton("Details")
        self.provenance = paragraph(tone="muted")
        self.whole, self.log = QCheckBox("Whole vector"), QCheckBox("Log rank")
        self.log.setChecked(True)
        details = QWidget(visible=False)
        row = QHBoxLayout(details)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.provenance, 1)
        row.addWidget(self.whole)
        row.addWidget(self.log)
        heading, cards = QHBoxLayout(), QHBoxLayout()
        cards.setSpacing(20)
        heading.addWidget(self.switch)
        heading.addStretch()
        heading.addWidget(self.unfold)
        for card in self.cards.values():
            cards.addWidget(card, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(heading)
        layout.addWidget(details)
        layout.addLayout(cards, 1)
        self.unfold.toggled.connect(details.setVisible)
        for toggle in (self.unfold, self.whole, self.log):
            toggle.toggled.connect(self.changed)
        self.switch.currentChanged.connect(self.changed)

    def chosen_of(self, result: Result) -> Result:
        return result.answers[self.switch.currentIndex() if result.rhythm else 0]

    def show_answer(
        self, answer: Result, ranks: tuple[int, int] | None, *, is_current: bool, is_settled: bool
    ) -> None:
        """Show the words and numbers, at other `ranks` than the answer's if they are given."""
        used = answer.recipe
        for card in self.cards.values():
            card.setEnabled(is_current)
            card.show_answer(answer, ranks, is_settled=is_settled)
            card.chance.setVisible(ranks is None and used.surrogates > 0)
            card.vector.show_ranks(*(ranks or (used.k1, used.k2)))
        self.provenance.setText(
            f"{wording.duration(answer.usable_seconds)} usable, {answer.segments} segments. "
            f"L {used.segment_length}, decimation {used.decimation}, k1 {used.k1}, k2 {used.k2}. "
            f"{engine_text(answer.engine, answer.device)}."
        )
        self._level_reasons()

    def draw(self, answer: Result, k2: int, *, is_current: bool, can_drag: bool) -> None:
        last_rank = answer.segments if self.whole.isChecked() else round(k2 * ROOM_PAST_K2)
        log, has_lines = self.log.isChecked(), self.unfold.isChecked() and is_current
        for card in self.cards.values():
            card.vector.show_lines(visible=has_lines, movable=can_drag)
        drawing = (answer, last_rank, log, is_current, theme.colours())
        if drawing == self._drawn:
            return
        self._drawn = drawing
        # Both directions share their scales: on its own scale, a flat vector's noise looks deep.
        levels, relative, indices = {}, [np.array([0.98, 1.02])], [np.zeros(1)]
        for key, each in answer.directions.items():
            levels[key] = each.vector[:k2].mean() or 1.0
            band = [each.null.low, each.null.high] if each.null else []
            relative += [curve[:last_rank] / levels[key] for curve in (each.vector, *band)]
            indices.append(tested_values(each))
        (low, high), span = _extremes(relative), _extremes(indices)
        for key, card in self.cards.items():
            card.vector.show_result(answer, last_rank=last_rank, log=log, current=is_current)
            card.vector.show_levels(low * levels[key], high * levels[key])
            card.chance.show_test(answer, span, current=is_current)

    def resizeEvent(self, _event: object) -> None:
        self._level_reasons()

    def _level_reasons(self) -> None:
        """Give both reasons one height, so that the plots below them line up."""
        reasons = [card.reason for card in self.cards.values()]
        for reason in reasons:
            reason.setMinimumHeight(0)
        width = max(self.width() // 2 - 12, 1)
        height = max(reason.heightForWidth(width) for reason in reasons)
        for reason in reasons:
            reason.setMinimumHeight(max(height, 2 * self.fontMetrics().lineSpacing()))


def _extremes(parts: list[Floats]) -> tuple[float, float]:
    values = np.concatenate(parts)
    known = values[np.isfinite(values)]
    return float(known.min()), float(known.max())
