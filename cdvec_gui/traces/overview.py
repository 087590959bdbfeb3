"""The bar that shows the whole recording, and where the traces are in it."""

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from cdvec.model import palette, wording
from cdvec_gui import theme
from cdvec_gui.plots import faded
from cdvec_gui.traces.painting import pen, shade
from cdvec_gui.traces.plot import AXIS_WIDTH, RIGHT_MARGIN
from cdvec_gui.traces.pointer import NOTCH
from cdvec_gui.traces.scales import Scale
from cdvec_gui.traces.state import TraceState
from cdvec_gui.traces.stretches import Ruler

HEIGHT = 34
TOP, BOTTOM = 2, HEIGHT - 4
NARROWEST_BOX = 6
PERIOD_HEIGHT = 4


class Overview(QWidget):
    def __init__(self, state: TraceState) -> None:
        super().__init__()
        self._state = state
        self._backdrop: QPixmap | None = None
        self._held_s: float | None = None
        self.setFixedHeight(HEIGHT)
        self.setAccessibleName("Overview of the whole recording")
        self.setToolTip("The whole recording. Click to go there, or drag the box.")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        state.view.changed.connect(self.update)
        state.changed.connect(self.update)
        for signal in (state.lanes.opened, theme.events().changed):
            signal.connect(self._redraw)

    @property
    def ruler(self) -> Ruler:
        """The bar's scale of time. Its pixels count from `AXIS_WIDTH`, as the traces' do."""
        navigator = self._state.navigator
        return Ruler(navigator.first_s, navigator.last_s, self.width() - AXIS_WIDTH - RIGHT_MARGIN)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        x, view, box = event.position().x() - AXIS_WIDTH, self._state.view, self._view_box()
        on_box = box.left() <= x <= box.right()
        self._held_s = self.ruler.time(x) - view.start_s if on_box else view.width_s / 2
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held_s is not None:
            time_s = self.ruler.time(event.position().x() - AXIS_WIDTH)
            self._state.navigator.go_to(time_s - self._held_s)

    def mouseReleaseEvent(self, _event: QMouseEvent) -> None:
        self._held_s = None

    def wheelEvent(self, event: QWheelEvent) -> None:
        delta = event.angleDelta()
        self._state.navigator.scroll(-(delta.x() + delta.y()) / NOTCH / 2)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._redraw()

    def paintEvent(self, _event: QPaintEvent) -> None:
        if self._backdrop is None or self._backdrop.devicePixelRatio() != self.devicePixelRatioF():
            self._backdrop = self._draw_backdrop()
        accent = theme.colours().accent
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._backdrop)
            painter.translate(AXIS_WIDTH, 0)
            self._draw_stretches(painter)
            painter.setPen(pen(accent, 2))
            painter.setBrush(faded(accent, 45))
            painter.drawRect(self._view_box())

    def _redraw(self) -> None:
        self._backdrop = None
        self.update()

    def _view_box(self) -> QRectF:
        left, right = self.ruler.x(self._state.view.start_s), self.ruler.x(self._state.view.end_s)
        width = max(right - left, NARROWEST_BOX)
        return QRectF((left + right - width) / 2, TOP, width, BOTTOM - TOP)

    def _draw_backdrop(self) -> QPixmap:
        colours, ruler, ratio = theme.colours(), self.ruler, self.devicePixelRatioF()
        backdrop = QPixmap(self.size() * ratio)
        backdrop.setDevicePixelRatio(ratio)
        backdrop.fill(QColor(colours.base))
        with QPainter(backdrop) as painter:
            painter.setFont(self.font())
            painter.setPen(QColor(colours.muted))
            length = wording.duration(ruler.end_s - ruler.start_s)
            painter.drawText(
                QRectF(0, TOP, AXIS_WIDTH - 2, BOTTOM - TOP), Qt.AlignmentFlag.AlignCenter, length
            )
            painter.translate(AXIS_WIDTH, 0)
            bar = QRectF(0, TOP, ruler.width, BOTTOM - TOP)
            painter.setClipRect(bar)
            painter.fillRect(bar, QColor(colours.window))
            self._draw_signals(painter)
        return backdrop

    def _draw_signals(self, painter: QPainter) -> None:
        ruler, lanes = self.ruler, self._state.lanes.raw
        for index, lane in enumerate(lanes):
            height = (BOTTOM - TOP) / len(lanes)
            scale = Scale(top=TOP + index * height, bottom=TOP + (index + 1) * height, gain=0.6)
            scale.fit(lane.series.usual_range(ruler.start_s, ruler.end_s, lane.cycle_s))
            columns = round(ruler.width * self.devicePixelRatioF())
            times, values, joined = lane.series.line(ruler.start_s, ruler.end_s, columns)
            xs = (times - ruler.start_s) / ruler.pixel_s
            grey = faded(palette.MISSING, 70)
            shade(painter, lane.missing, ruler, scale.top, scale.bottom, grey)
            painter.strokePath(
                pg.arrayToQPath(xs, scale.y(values), joined), pen(palette.MISSING, 0)
            )

    def _draw_stretches(self, painter: QPainter) -> None:
        state, ruler = self._state, self.ruler
        if (plan := state.lanes.plan) is not None:
            for left, right in (
                (0, ruler.x(plan.grid.start_s)),
                (ruler.x(plan.grid.end_s), ruler.width),
            ):
                if right - left > 1:
                    veil = faded(theme.colours().base, 185)
                    painter.fillRect(QRectF(left, TOP, right - left, BOTTOM - TOP), veil)
        for cover, colour, bottom in (
            (state.review.waiting.cover, faded(palette.SUGGESTION, 150), BOTTOM),
            (state.editor.marks.cover, faded(palette.MARK, 130), BOTTOM),
            (state.editor.periods.cover, QColor(palette.PERIOD), TOP + PERIOD_HEIGHT),
        ):
            shade(painter, cover, ruler, TOP, bottom, colour)
