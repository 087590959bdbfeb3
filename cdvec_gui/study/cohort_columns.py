"""What the cohort's tables share: columns that fit the window, under plain headings."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView, QTableWidget, QTableWidgetItem

from cdvec_gui import theme
from cdvec_gui.widgets import plain_tooltip

PADDING = 16
NARROWEST_CUT = 64
INSET = 4


@dataclass(frozen=True)
class ColumnSpan:
    """A title over several columns."""

    title: str
    colour: str
    columns: range


class FlatHeader(QHeaderView):
    """Muted headings on the table's own ground, with an optional line of titles above them."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._spans: Sequence[ColumnSpan] = ()

    def show_spans(self, spans: Sequence[ColumnSpan]) -> None:
        self._spans = spans
        self.geometriesChanged.emit()
        self.viewport().update()

    def sizeHint(self) -> QSize:
        most = max((self._title(at).count("\n") + 1 for at in range(self.count())), default=1)
        line = self.fontMetrics().height()
        return QSize(0, most * line + (line + 6) * bool(self._spans) + 12)

    def paintSection(self, painter: QPainter, rect: QRect, column: int) -> None:
        side = self.model().headerData(
            column, self.orientation(), Qt.ItemDataRole.TextAlignmentRole
        )
        across = Qt.AlignmentFlag(side or 0) & Qt.AlignmentFlag.AlignHorizontal_Mask
        room = rect.adjusted(INSET, 0, -INSET, -6)
        lines = (self._fitted(line, room) for line in self._title(column).split("\n"))
        painter.fillRect(rect, QColor(theme.colours().base))
        painter.setPen(QColor(theme.colours().muted))
        painter.drawText(room, across | Qt.AlignmentFlag.AlignBottom, "\n".join(lines))
        painter.setPen(QColor(theme.colours().line))
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            for span in self._spans:
                left = self.sectionViewportPosition(span.columns[0]) + PADDING // 2
                width = sum(map(self.sectionSize, span.columns)) - PADDING // 2 - INSET
                room = QRect(left, 2, width, self.fontMetrics().height() + 4)
                painter.setPen(QColor(theme.legible(span.colour)))
                painter.drawText(room, Qt.AlignmentFlag.AlignCenter, self._fitted(span.title, room))
                painter.drawLine(room.bottomLeft(), room.bottomRight())

    def _title(self, column: int) -> str:
        return str(self.model().headerData(column, self.orientation(), Qt.ItemDataRole.DisplayRole))

    def _fitted(self, text: str, room: QRect) -> str:
        return self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, room.width())


class PlainTable(QTableWidget):
    """A table that is only read."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setHorizontalHeader(FlatHeader())
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setFrameShape(QTableWidget.Shape.NoFrame)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

    def put(self, row: int, column: int, text: str, tip: str = "") -> QTableWidgetItem:
        item = QTableWidgetItem(text)
        item.setToolTip(plain_tooltip(tip) if tip else "")
        self.setItem(row, column, item)
        return item


def text_widths(table: QTableView, lines: Sequence[Sequence[str]]) -> list[int]:
    """The width at which each column shows all its texts."""
    metrics = table.fontMetrics()
    return [
        PADDING
        + max(metrics.horizontalAdvance(line) for text in {*texts} for line in text.split("\n"))
        for texts in zip(*lines, strict=True)
    ]


def fit_columns(table: QTableView, widths: Sequence[int]) -> None:
    """Fill the table's width exactly: share out what is spare, or cut the widest columns."""
    shown = {at: width for at, width in enumerate(widths) if not table.isColumnHidden(at)}
    room, widest = table.viewport().width(), max(shown.values(), default=0)
    limits = range(widest, NARROWEST_CUT, -1)
    fitting = (most for most in limits if sum(min(each, most) for each in shown.values()) <= room)
    limit = next(fitting, NARROWEST_CUT)
    spare = max(room - sum(min(each, limit) for each in shown.values()), 0)
    for place, (column, width) in enumerate(shown.items()):
        table.setColumnWidth(column, min(width, limit) + (spare + place) // len(shown))
