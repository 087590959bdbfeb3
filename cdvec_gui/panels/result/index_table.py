"""The table of c, M and p in each direction."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from cdvec.method.indices import c_index
from cdvec.model import wording
from cdvec.model.result import Result
from cdvec.reports import palette
from cdvec_gui.widgets import plain_label, plain_tooltip

EXPLANATIONS = {
    "c": "The coupling index: how far the start of the vector dips. It is near 0, on either side, "
    "without coupling. It grows with the length of a recording, so compare only equal lengths.",
    "M index": "The older index of nonlinear interdependence, for comparison with other work. "
    "It is near 0 without coupling and near 1 for synchronised signals.",
    "p": "How often c is at least this large when the two signals are shifted apart in time. "
    "At 0.05 or less, chance is an unlikely explanation.",
}


class IndexTable(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Indices")
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(10)
        grid.setVerticalSpacing(4)
        grid.setColumnStretch(0, 1)
        self._names: dict[str, QLabel] = {}
        self.cells: dict[tuple[str, str], QLabel] = {}
        for row, direction in enumerate(palette.DIRECTION, start=1):
            self._names[direction] = name = plain_label()
            name.setMinimumWidth(60)
            colour = palette.DIRECTION[direction]
            name.setStyleSheet(f"QLabel {{ border: none; border-left: 4px solid {colour}; }}")
            name.setIndent(5)
            grid.addWidget(name, row, 0)
        for column, (title, explanation) in enumerate(EXPLANATIONS.items(), start=1):
            labels = [plain_label(title, "muted")]
            for direction in palette.DIRECTION:
                self.cells[direction, title] = plain_label(selectable=True)
                labels.append(self.cells[direction, title])
            for row, label in enumerate(labels):
                label.setWordWrap(False)
                label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                label.setToolTip(plain_tooltip(explanation))
                grid.addWidget(label, row, column)

    def show_result(self, result: Result, ranks: tuple[int, int] | None = None) -> None:
        """With other `ranks` than the result's, c is read off the vector; M and p are not known."""
        for key, direction in result.directions.items():
            self._names[key].setText(result.names.arrow(key))
            c, m, p = direction.c, direction.m, direction.p
            if ranks is not None:
                c, m, p = c_index(direction.vector, *ranks), float("nan"), None
            approximately = "≈ " if result.share_of_rows < 1 else ""
            texts = (approximately + wording.index(c), wording.index(m), wording.p_value(p))
            for title, text in zip(EXPLANATIONS, texts, strict=True):
                self.cells[key, title].setText(text)
                self.cells[key, title].setAccessibleName(
                    f"{title}, {result.names.arrow(key)}: {text}"
                )
