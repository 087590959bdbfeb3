"""Strokes that the traces and the overview share."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from cdvec.model import spans
from cdvec_gui.traces.stretches import Cover, Ruler

SHORTEST_LABEL = 24


def shade(
    painter: QPainter, cover: Cover, ruler: Ruler, top: float, bottom: float, colour: QColor
) -> None:
    """Shade by pixel column, so that the cost does not grow with the number of spans.

    A column that is only touched gets one coat and a covered one two: the shortest span stays
    visible, and many short ones do not look like one long one.
    """
    if not cover:
        return
    edges_s = ruler.start_s + np.arange(int(ruler.width) + 2) * ruler.pixel_s
    shares = cover.shares(edges_s[:-1], edges_s[1:])
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    for least_share in (0, 0.5):
        runs = spans.runs(shares > least_share).tolist()
        painter.drawRects([QRectF(left, top, stop - left, bottom - top) for left, stop in runs])


def pen(colour: QColor | str, width: float = 1, *, dashed: bool = False) -> QPen:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return QPen(QColor(colour), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.MiterJoin)


def write(
    painter: QPainter, room: QRectF, text: str, colour: str, ground: QColor | None = None
) -> None:
    """One line of plain text at the left of `room`, cut short to fit."""
    if not text or room.width() < SHORTEST_LABEL:
        return
    metrics = painter.fontMetrics()
    text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(room.width()) - 8)
    room = QRectF(room.left(), room.top(), metrics.horizontalAdvance(text) + 8, room.height())
    if ground is not None:
        painter.fillRect(room, ground)
    painter.setPen(QColor(colour))
    painter.drawText(room, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine, text)
