"""All that is known about one direction: its strength, the reason, the vector and the test."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QVBoxLayout

from cdvec.front import c_index
from cdvec.model import palette, sentences, wording
from cdvec.model.result import Result
from cdvec_gui import theme
from cdvec_gui.labels import ElidedLabel, paragraph
from cdvec_gui.panels.result.chance_plot import ChancePlot
from cdvec_gui.panels.result.vector_plot import VectorPlot
from cdvec_gui.widgets import plain_label, plain_tooltip

EXPLANATIONS = {
    "Strength (95 % interval)": "How strong the link is. Unlike c it does not grow with the length "
    "of a recording, so it is the number to compare between people and periods.",
    "p": "How often chance, or the explanation named above, gives a link this strong. "
    "At 0.05 or less, chance is an unlikely explanation.",
    "c": "The paper's coupling index: how far the start of the vector dips. It is near 0, on "
    "either side, without coupling. It grows with the length of a recording.",
    "M index": "The older index of nonlinear interdependence, for comparison with other work. "
    "It is near 0 without coupling and near 1 for synchronised signals.",
}
UNKNOWN = wording.index(None)


class DirectionCard(QFrame):
    def __init__(self, direction: str) -> None:
        super().__init__()
        self._direction = direction
        self.setObjectName("direction")
        self.title, self.reason = ElidedLabel("verdict"), paragraph()
        self.cells = {title: _number(explanation) for title, explanation in EXPLANATIONS.items()}
        self.vector, self.chance = VectorPlot(direction), ChancePlot(direction)
        numbers = QGridLayout()
        numbers.setVerticalSpacing(0)
        numbers.setHorizontalSpacing(10)
        for column, (title, cell) in enumerate(self.cells.items()):
            heading = QLabel(title)
            heading.setToolTip(cell.toolTip())
            theme.set_tone(heading, "muted")
            numbers.addWidget(heading, 0, column)
            numbers.addWidget(cell, 1, column)
        numbers.setColumnStretch(0, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 9, 0, 0)
        layout.setSpacing(5)
        layout.addWidget(self.title)
        layout.addWidget(self.reason)
        layout.addLayout(numbers)
        layout.addWidget(self.vector, 1)
        layout.addWidget(self.chance)

    def show_answer(
        self, answer: Result, ranks: tuple[int, int] | None, *, is_settled: bool
    ) -> None:
        """Fill in the words and numbers. At other `ranks` than the answer's, only c is known."""
        key, own = self._direction, answer.directions[self._direction]
        is_judged = is_settled and ranks is None
        roughly = "≈ " if answer.share_of_rows < 1 else ""
        c = own.c if ranks is None else c_index(own.vector, *ranks)
        has_p = ranks is None and own.p is not None
        texts = (
            sentences.strength_text(answer, key),
            sentences.p_text(answer, key).removeprefix("p ").removeprefix("= ")
            if has_p
            else UNKNOWN,
            roughly + wording.index(c),
            wording.index(own.m) if ranks is None else UNKNOWN,
        )
        arrow = answer.names.arrow(key)
        for (title, cell), text in zip(self.cells.items(), texts, strict=True):
            cell.setText(text)
            cell.setAccessibleName(f"{title}, {arrow}: {text}")
        self.title.setText(arrow)
        self.reason.setText(sentences.reason_line(answer, key) if is_judged else "")
        # A solid rule over the card marks a direction that the verdict claims.
        is_accepted = is_judged and self.isEnabled() and sentences.is_accepted(answer, key)
        colour = palette.DIRECTION[key] if self.isEnabled() else palette.MISSING
        rule = f"4px solid {colour}" if is_accepted else f"4px dotted {theme.colours().line}"
        sheet = f"#direction {{ border: none; border-top: {rule}; }}"
        if sheet != self.styleSheet():
            self.setStyleSheet(sheet)


def _number(explanation: str) -> QLabel:
    label = plain_label(tone="heading", selectable=True)
    label.setWordWrap(False)
    label.setAlignment(Qt.AlignmentFlag.AlignLeft)
    label.setToolTip(plain_tooltip(explanation))
    return label
