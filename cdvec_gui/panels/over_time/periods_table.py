"""A row for each period: both indices with their chance range, and the verdict."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from cdvec.analysis.over_time.readings import TestedIndex
from cdvec.model import wording
from cdvec.model.result import Direction, Names
from cdvec.model.sentences import short_verdict, verdict_sentence
from cdvec.reports import palette
from cdvec.study.cohort.rows import Row
from cdvec_gui import theme
from cdvec_gui.widgets import plain_tooltip

COLUMNS = 5
# Fixed, since a cause that spans the row would otherwise widen its first column.
FIXED_COLUMNS = ("0:00:00–00:00:00", "00.0 min")


class PeriodsTable(QTableWidget):
    def __init__(self) -> None:
        super().__init__(0, COLUMNS)
        self.setAccessibleName("Periods")
        self.setAccessibleDescription("Press Enter on a period to show it on the traces.")
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        header.setStretchLastSection(True)
        for column, widest in enumerate(FIXED_COLUMNS):
            header.resizeSection(column, self.fontMetrics().horizontalAdvance(widest) + 12)
        for column in range(len(FIXED_COLUMNS), COLUMNS - 1):
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.ResizeToContents)

    def show_rows(self, rows: Sequence[Row], names: Names) -> None:
        self.clearSpans()
        self.setRowCount(len(rows))
        arrows = [names.arrow(direction) for direction in palette.DIRECTION]
        self.setHorizontalHeaderLabels(["Period", "Usable", *arrows, "Verdict"])
        for column, colour in enumerate(palette.DIRECTION.values(), start=2):
            if item := self.horizontalHeaderItem(column):
                item.setIcon(_swatch(colour))
        for index, row in enumerate(rows):
            self._show_row(index, row)

    def _show_row(self, index: int, row: Row) -> None:
        period, result = row.period, row.result or row.stale_result
        assert period is not None
        when = f"{wording.clock(period.start_s)}–{wording.clock(period.end_s)}"
        if result is None:
            tip = (not row.is_stale and row.error) or "Not analysed yet."
            cells = [tip, "", "", ""]
            self.setSpan(index, 1, 1, COLUMNS - 1)
        else:
            tip = "Out of date." if row.is_stale else verdict_sentence(result)
            cells = [
                wording.duration(result.usable_seconds),
                *map(_direction_cell, result.directions.values()),
                "Out of date" if row.is_stale else short_verdict(result),
            ]
        for column, text in enumerate([f"{period.name}\n{when}", *cells]):
            item = QTableWidgetItem(text)
            item.setToolTip(plain_tooltip(f"{period.name}, {when}\n{tip}"))
            if column and (row.is_stale or result is None):
                item.setForeground(QColor(theme.colours().muted))
            self.setItem(index, column, item)


def _direction_cell(direction: Direction) -> str:
    reading = TestedIndex.of(direction)
    if reading.null_range is None:
        return reading.figures
    low, high = map(wording.index, reading.null_range)
    return f"{reading.figures}\nchance {low} to {high}"


def _swatch(colour: str) -> QIcon:
    pixmap = QPixmap(10, 10)
    pixmap.fill(QColor(colour))
    return QIcon(pixmap)
