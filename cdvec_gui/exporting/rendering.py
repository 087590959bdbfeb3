"""Painting a plot on a picture or a page, so that other programs show it as the window does."""

from typing import Any

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPaintDevice, QPainter, QPainterPath, QPen, QTransform
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem

from cdvec_gui.plots import Plot

LEAST_IMAGE_PIXELS = 800


def render(plot: Plot, device: QPaintDevice) -> None:
    """Paint a plot one item at a time, since Qt's SVG writer cannot restore an earlier clip."""
    plot.scene().prepareForPaint()
    with _Painter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(plot.rect(), plot.backgroundBrush())
        for item in plot.scene().items(Qt.SortOrder.AscendingOrder):
            if item.isVisible() and not item.flags() & item.GraphicsItemFlag.ItemHasNoContents:
                painter.save()
                painter.setClipRect(_room_of(item, plot))
                painter.setWorldTransform(item.deviceTransform(plot.viewportTransform()))
                _paint(item, painter)
                painter.restore()


def _room_of(item: QGraphicsItem, plot: Plot) -> QRectF:
    room = QRectF(plot.rect())
    while (item := item.parentItem()) is not None:
        if item.flags() & item.GraphicsItemFlag.ItemClipsChildrenToShape:
            room &= plot.viewportTransform().mapRect(item.sceneBoundingRect())
    return room


def _paint(item: QGraphicsItem, painter: QPainter) -> None:
    option: Any = QStyleOptionGraphicsItem()
    option.exposedRect = item.boundingRect()
    # In this mode pyqtgraph draws dots as shapes, and not from its small cached images.
    set_export_mode = getattr(item, "setExportMode", lambda _is_on: None)
    set_export_mode(True)
    try:
        item.paint(painter, option, None)
    finally:
        set_export_mode(False)


class _Painter(QPainter):
    """A painter that keeps lines as wide as they are on screen.

    Plots give lines in the data's units but their widths in pixels. In a fine picture they would
    come out thin, and in an SVG many programs would stretch them with the units.
    """

    def setPen(self, pen: QPen | QColor | Qt.PenStyle) -> None:  # type: ignore[override]
        if isinstance(pen, QPen) and pen.isCosmetic():
            pen = QPen(pen)
            pen.setWidthF(max(pen.widthF(), 1) * self.device().devicePixelRatioF())
        super().setPen(pen)

    def drawPath(self, path: QPainterPath) -> None:
        transform = self.worldTransform()
        if self.pen().isCosmetic():
            path = transform.map(path)
            self.setWorldTransform(QTransform())
        super().drawPath(path)
        self.setWorldTransform(transform)

    def drawLine(self, *ends: Any) -> None:
        line = QLineF(*ends)
        path = QPainterPath(line.p1())
        path.lineTo(line.p2())
        self.drawPath(path)

    def drawImage(self, area: QRectF, image: QImage) -> None:  # type: ignore[override]
        """Enlarge an image first, since viewers would blur a heat map's cells together."""
        factor = LEAST_IMAGE_PIXELS // max(image.width(), image.height()) + 1
        super().drawImage(area, image.scaled(image.size() * factor))
