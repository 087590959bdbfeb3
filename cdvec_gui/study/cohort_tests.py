"""The table of a cohort's tests."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent

from cdvec.front import CouplingVariable
from cdvec.model import palette, wording
from cdvec_gui import theme
from cdvec_gui.study.cohort_columns import PlainTable, fit_columns, text_widths

if TYPE_CHECKING:
    from cdvec.front import Comparison

HEADINGS = ("Measure", "Comparison", "Finding", "Medians", "Test", "p", "Effect")
MOST_ROWS_IN_SIGHT = 6


class ComparisonTable(PlainTable):
    """Copying gives the selected tests as sentences, ready for a paper."""

    def __init__(self) -> None:
        super().__init__("Tests")
        self._sentences: list[str] = []
        self._widths: list[int] = []
        self.setColumnCount(len(HEADINGS))
        self.setHorizontalHeaderLabels(HEADINGS)
        self.setSelectionBehavior(PlainTable.SelectionBehavior.SelectRows)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)

    def show_tests(self, tests: Sequence["Comparison"]) -> None:
        lines = [*map(_cells, tests)]
        self._sentences = [
            f"{each.variable.title}. {each.finding} {each.figures}." for each in tests
        ]
        self.setRowCount(len(tests))
        for row, (test, cells) in enumerate(zip(tests, lines, strict=True)):
            tip = self._sentences[row]
            measure, _, finding, *_ = [self.put(row, *cell, tip) for cell in enumerate(cells)]
            if isinstance(test.variable, CouplingVariable):
                colour = palette.DIRECTION[test.variable.direction]
                measure.setForeground(QColor(theme.legible(colour)))
            if not test.differs or test.may_be_echo:
                finding.setForeground(QColor(theme.colours().muted))
        height = self.verticalHeader().defaultSectionSize() * min(len(tests), MOST_ROWS_IN_SIGHT)
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + height + 2)
        self.setVisible(bool(tests))
        self._widths = text_widths(self, [HEADINGS, *lines])
        fit_columns(self, self._widths)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        fit_columns(self, self._widths)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            rows = sorted({index.row() for index in self.selectedIndexes()})
            QGuiApplication.clipboard().setText("\n".join(self._sentences[row] for row in rows))
        else:
            super().keyPressEvent(event)


def _cells(each: "Comparison") -> list[str]:
    cells = [each.variable.title, each.title, each.outcome, each.medians_text]
    if each.test is None:
        return [*cells, "", "", ""]
    name = each.test.name.split()[0] + ", Holm" * each.is_adjusted
    effect = (
        each.effect_text.split(" ", 1)[1] if each.test.effect_name.count(" ") else each.effect_text
    )
    return [*cells, name, wording.p_value(each.test.p), effect]
