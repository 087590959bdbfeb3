"""What to check before relying on a result: the cautions by rank, with the lesser ones folded."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from cdvec.model import wording
from cdvec.model.cautions import distinct_cautions
from cdvec.model.result import Caution, Result
from cdvec_gui import theme
from cdvec_gui.labels import FoldButton, paragraph
from cdvec_gui.widgets import plain_label

MOST_UNFOLDED = 3


def cautions_to_list(result: Result) -> list[Caution]:
    """List both answers' cautions once each, by rank, except those that a headline has."""
    return [each for each in distinct_cautions(result) if each.rank != "headline"]


class Checks(QWidget):
    time_wanted = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("What to check")
        self.cautions: Sequence[Caution] = ()
        self.rows: list[QFrame] = []
        self.all_clear = paragraph(tone="muted")
        self.unfold = FoldButton()
        self._first, self._folded = QVBoxLayout(), QVBoxLayout()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(plain_label("What to check", "verdict"))
        layout.addWidget(self.all_clear)
        layout.addLayout(self._first)
        layout.addWidget(self.unfold, alignment=Qt.AlignmentFlag.AlignLeft)
        layout.addLayout(self._folded)
        self.unfold.toggled.connect(self._fold)

    def show_cautions(self, cautions: Sequence[Caution], if_none: str) -> None:
        """`if_none` is shown when no caution needs checking."""
        self.all_clear.setText(if_none)
        if cautions != self.cautions:
            self.cautions = cautions
            for row in self.rows:
                row.hide()
                row.deleteLater()
            self.rows = [self._row(caution) for caution in cautions]
            for index, row in enumerate(self.rows):
                (self._first if index < self._unfolded else self._folded).addWidget(row)
        self._fold()

    @property
    def _unfolded(self) -> int:
        return min(sum(each.rank == "check" for each in self.cautions), MOST_UNFOLDED)

    def _fold(self) -> None:
        folded = self.cautions[self._unfolded :]
        to_check = sum(each.rank == "check" for each in folded)
        notes = len(folded) - to_check
        parts = [to_check and f"{to_check} more to check", notes and wording.counted(notes, "note")]
        self.unfold.setText(" and ".join(str(part) for part in parts if part))
        self.unfold.setVisible(bool(folded))
        self.all_clear.setVisible(not self._unfolded)
        for row in self.rows[self._unfolded :]:
            row.setVisible(self.unfold.isChecked())

    def _row(self, caution: Caution) -> QFrame:
        row = QFrame()
        theme.set_tone(row, "caution" if caution.rank == "check" else "card")
        layout = QHBoxLayout(row)
        layout.setContentsMargins(8, 5, 6, 5)
        layout.addWidget(paragraph(caution.text), 1)
        if caution.time_s is not None:
            button = QToolButton()
            button.setText("Show")
            button.setToolTip(f"Show {wording.clock(caution.time_s)} on the traces")
            button.clicked.connect(partial(self._go_to, caution.time_s))
            layout.addWidget(button, alignment=Qt.AlignmentFlag.AlignTop)
        return row

    def _go_to(self, time_s: float, _checked: bool = False) -> None:
        self.time_wanted.emit(time_s)
