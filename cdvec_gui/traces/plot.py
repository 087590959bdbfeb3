"""The traces: one plot with a lane for each signal, on a shared time axis."""

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip

from cdvec.model import wording
from cdvec_gui import theme
from cdvec_gui.plots import ClockAxis, Plot
from cdvec_gui.traces.editor import extent_of, label_of, noun_of
from cdvec_gui.traces.layers import Layer, Scenery
from cdvec_gui.traces.layout import LaneLayout
from cdvec_gui.traces.pointer import Pointer
from cdvec_gui.traces.state import TraceState
from cdvec_gui.traces.targets import Target
from cdvec_gui.widgets import plain_tooltip

AXIS_WIDTH = 58
RIGHT_MARGIN = 10
KEYS_HELP = "Arrow keys move along the recording, T adds a mark by its times, N goes to the next."
FOCUS_LINE = """
    TracePlot { border: none; border-top: 1px solid palette(base); }
    TracePlot:focus { border-top-color: palette(highlight); }
"""
Button = Qt.MouseButton


class TracePlot(Plot):
    """Draws the lanes. Its x is the recording's clock, and its y is pixels from the top."""

    menu_wanted = Signal(Target, QPoint)
    double_clicked = Signal(Target)

    def __init__(self, state: TraceState) -> None:
        super().__init__("Traces", axisItems={"bottom": ClockAxis()})
        self._state, self._box = state, self.plotItem.vb
        self.places = LaneLayout(state)
        self.pointer = Pointer(state, self.places, self)
        self.curves: list[pg.PlotCurveItem] = []
        self._drawn: object = None
        self._ticks: list[tuple[float, str]] | None = None
        self.setFocusPolicy(Qt.FocusPolicy.WheelFocus)
        self.setAcceptDrops(False)
        self.setAccessibleDescription(KEYS_HELP)
        self.setStyleSheet(FOCUS_LINE)
        self.setMinimumHeight(120)
        self.plotItem.layout.setContentsMargins(0, 2, RIGHT_MARGIN, 0)
        self.plotItem.getAxis("left").setWidth(AXIS_WIDTH)
        self._box.invertY(True)
        self._box.disableAutoRange()

        scenery = Scenery(state, self.places, self.font())
        self._layers = (
            Layer(self._box, -200, scenery.paint_under),
            Layer(self._box, 10, scenery.paint_over),
        )
        for signal in (state.changed, self._box.sigResized):
            signal.connect(self._arrange)
        theme.events().changed.connect(self._recolour)
        state.view.changed.connect(self._follow_view)
        drafts = state.editor.draft_changed, state.beats.draft_changed
        for signal in (*drafts, state.navigator.cursor_moved):
            signal.connect(self._repaint)

    def point_at(self, time_s: float, y: float) -> QPointF:
        """Where a time and a height in the layout lie in this widget."""
        return QPointF(self.places.ruler.x(time_s), y) + self._box.scenePos()

    def magnify(self, factor: float | None) -> None:
        """Scale the amplitude of every lane; None returns to the automatic scale."""
        for _, scale in self.places.lanes:
            scale.magnify(factor or 1 / scale.gain)
        self._follow_view()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = self._local(event.position())
        if event.button() in (Button.LeftButton, Button.MiddleButton):
            on_axis = point.y() > self.places.height
            self.pointer.press(point, pans=on_axis or event.button() == Button.MiddleButton)
        else:
            self.pointer.abandon()
        self._show_cursor(point)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self._local(event.position())
        if event.buttons():
            self.pointer.move(point)
        else:
            # The release went elsewhere, as it does when a dialog opens in mid-drag.
            self.pointer.abandon()
        self._show_cursor(point)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        point = self._local(event.position())
        self.pointer.release(point)
        self._show_cursor(point)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        target = self.pointer.target(self._local(event.position()))
        if event.button() == Button.LeftButton and (target.item or target.is_on_heart):
            self.double_clicked.emit(target)
        else:
            self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.pointer.wheel(self._local(event.position()), event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        state, position = self._state, event.globalPos()
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            target = Target(state.navigator.here_s, state.editor.current)
        else:
            target = self.pointer.target(self._local(QPointF(event.pos())))
            self.pointer.choose(target)
        self.menu_wanted.emit(target, position)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            text = _describe(self.pointer.target(self._local(QPointF(event.pos()))))
            QToolTip.showText(event.globalPos(), plain_tooltip(text) if text else "", self)
            return True
        if isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                about_s = self.places.ruler.time(self._local(event.position()).x())
                self._state.navigator.zoom(max(1 + event.value(), 0.1), about_s)
            return True
        return bool(super().viewportEvent(event))

    def _local(self, position: QPointF) -> QPointF:
        return position - self._box.scenePos()

    def _show_cursor(self, point: QPointF) -> None:
        self.viewport().setCursor(self.pointer.shape(point))

    def _arrange(self) -> None:
        self.places.arrange(self._box.height())
        while len(self.curves) < len(self.places.lanes):
            self.curves.append(pg.PlotCurveItem(antialias=True, skipFiniteCheck=True))
            self.addItem(self.curves[-1], ignoreBounds=True)
        while len(self.curves) > len(self.places.lanes):
            self.removeItem(self.curves.pop())
        self._follow_view()

    def _recolour(self) -> None:
        self._drawn = None
        self._follow_view()

    def _follow_view(self) -> None:
        places, view = self.places, self._state.view
        self._repaint()
        lanes = [(lane.series, scale.gain, scale.top, scale.bottom) for lane, scale in places.lanes]
        drawing = view.start_s, view.end_s, self._box.width(), self.devicePixelRatioF(), lanes
        if drawing == self._drawn:
            return
        self._drawn = drawing
        places.follow_view(self._box.width())
        self._box.setRange(
            xRange=(view.start_s, view.end_s), yRange=(0, max(places.height, 1)), padding=0
        )
        # Done here, because doing it during a paint would cause a second paint.
        self._box.prepareForPaint()
        columns = round(self._box.width() * self.devicePixelRatioF())
        for curve, (lane, scale) in zip(self.curves, places.lanes, strict=True):
            times, values, joined = lane.series.line(view.start_s, view.end_s, columns)
            ys, joined = scale.fitted(values, joined)
            curve.setData(times, ys, connect=joined, pen=theme.colours().trace)
        ticks = [tick for _, scale in places.lanes for tick in scale.ticks()]
        if ticks != self._ticks:
            self._ticks = ticks
            self.plotItem.getAxis("left").setTicks([ticks])

    def _repaint(self) -> None:
        for layer in self._layers:
            layer.update()


def _describe(target: Target) -> str:
    lines = [target.shading]
    if (item := target.item) is not None:
        lines += [f"{noun_of(item).capitalize()} {extent_of(item)}", label_of(item)]
    elif (suggestion := target.suggestion) is not None:
        lines += [f"Suggested {extent_of(suggestion)}", suggestion.reason]
    elif target.beat_s is not None:
        lines += [
            f"Beat at {wording.clock(target.beat_s, 3)}",
            "Click to select it, then drag or delete.",
        ]
    if target.note is not None:
        lines.append(f"Annotation {target.note.summary}")
    return "\n".join(filter(None, lines))
