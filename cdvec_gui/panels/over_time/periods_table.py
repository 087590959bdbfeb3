"""A column for each period: its verdict, both directions' figures and its physiology."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from cdvec.model import palette, sentences, wording
from cdvec.model.marks import Period
from cdvec.model.physiology import MEASURES
from cdvec.model.result import DIRECTIONS, Names, Result
from cdvec.model.wording import shortened
from cdvec_gui import theme
from cdvec_gui.widgets import plain_tooltip

TextAndTip = tuple[str, str]
"""Its text, and its tooltip."""


class PeriodColumn(NamedTuple):
    period: Period
    result: Result | None
    answer: Result | None
    """The one of the result's answers that is on show."""
    is_stale: bool
    error: str


class PeriodsTable(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Periods")
        self.setAccessibleDescription("Press Enter on a period to show it on the traces.")
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setStyleSheet("QTableView::item { padding-right: 10px; }")
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setHighlightSections(False)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        header.setStretchLastSection(True)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)

    def show_columns(self, columns: Sequence[PeriodColumn], names: Names) -> None:
        cells = [_cells(column) for column in columns]
        titles = {"time": "Time", "usable": "Usable", "verdict": "Verdict"}
        for key in DIRECTIONS:
            titles[key] = names.arrow(key)
            titles |= {f"{key} strength": "    Strength", f"{key} c": "    c"}
        titles |= {name: measure.title for name, measure in MEASURES.items()}
        shown = [key for key in titles if any(key in column for column in cells)]
        self.clear()
        self.setColumnCount(len(columns))
        self.setRowCount(len(shown))
        self.setHorizontalHeaderLabels([shortened(each.period.name) for each in columns])
        self.setVerticalHeaderLabels([titles[key] for key in shown])
        for row, key in enumerate(shown):
            if key in palette.DIRECTION and (heading := self.verticalHeaderItem(row)):
                heading.setForeground(QColor(theme.legible(palette.DIRECTION[key])))
            for index, column in enumerate(columns):
                text, tip = cells[index].get(key, ("", ""))
                item = QTableWidgetItem(text)
                item.setToolTip(plain_tooltip(tip) if tip else "")
                if column.is_stale or column.answer is None:
                    item.setForeground(QColor(theme.colours().muted))
                self.setItem(row, index, item)


def _cells(column: PeriodColumn) -> dict[str, TextAndTip]:
    period, answer = column.period, column.answer
    cells = {
        "time": (f"{wording.clock(period.start_s)}–{wording.clock(period.end_s)}", period.name)
    }
    if answer is None or column.result is None:
        return cells | {"verdict": ("No answer" if column.error else "Not analysed", column.error)}
    cells["usable"] = wording.duration(answer.usable_seconds), ""
    cells["verdict"] = sentences.short_verdict(answer), sentences.answer_sentence(answer)
    for key, direction in answer.directions.items():
        cells[key] = sentences.p_text(answer, key), sentences.reason_line(answer, key)
        cells[f"{key} strength"] = sentences.strength_text(answer, key), "With its 95 % interval"
        cells[f"{key} c"] = wording.index(direction.c), ""
    if column.is_stale:
        cells["verdict"] = "Out of date", ""
    if physiology := column.result.physiology:
        for name, measure in MEASURES.items():
            value, reason = getattr(physiology, name), physiology.reasons.get(name, "")
            if value is not None or reason:
                cells[name] = measure.text(value), reason
    return cells
