"""What the mouse does on the traces."""

from PySide6.QtCore import QObject, QPointF, Qt, QTimer
from PySide6.QtGui import QWheelEvent

from cdvec.model.marks import Period
from cdvec_gui.traces.drags import Brush, Drag, MoveBeat, Pan, Reshape
from cdvec_gui.traces.layout import LaneLayout
from cdvec_gui.traces.state import Tool, TraceState
from cdvec_gui.traces.targets import Target, snapped, target_at

CursorShape = Qt.CursorShape
CLICK_SLOP = 4
"""A press that moves fewer pixels than this is a click."""
NOTCH = 120
ZOOM_PER_NOTCH = 1.3
PAGES_PER_NOTCH = 0.1
EDGE_SCROLL_MS = 30
DRAGGABLE_BEATS_PIXEL_S = 0.025


class Pointer(QObject):
    """Turns presses, moves and the wheel into gestures. Points are in the layout's pixels."""

    def __init__(self, state: TraceState, layout: LaneLayout, parent: QObject) -> None:
        super().__init__(parent)
        self._state, self._layout = state, layout
        self._drag: Drag | None = None
        self._target = Target(0)
        self._pressed_x = self._x = 0.0
        self._has_moved = False
        self._edge_scroll = QTimer(self, interval=EDGE_SCROLL_MS)
        self._edge_scroll.timeout.connect(self._scroll_past_edge)
        # An undo, or another recording, takes away what the gesture had hold of.
        state.editor.changed.connect(self.abandon)
        state.lanes.opened.connect(self.abandon)

    @property
    def is_pressed(self) -> bool:
        return self._drag is not None

    def target(self, point: QPointF) -> Target:
        return target_at(self._state, self._layout, point)

    def shape(self, point: QPointF) -> CursorShape:
        """The cursor that says what a drag does here."""
        if isinstance(self._drag, Pan):
            return CursorShape.ClosedHandCursor
        if self._state.tool is Tool.PAN:
            return CursorShape.OpenHandCursor
        target = self._target if self.is_pressed else self.target(point)
        if target.beat_s is not None:
            return CursorShape.PointingHandCursor
        if target.part is None:
            return CursorShape.CrossCursor
        return CursorShape.SizeAllCursor if target.part == "body" else CursorShape.SizeHorCursor

    def press(self, point: QPointF, *, pans: bool) -> None:
        self.abandon()
        state, target = self._state, self.target(point)
        self._target, self._pressed_x, self._has_moved = target, point.x(), False
        if pans or state.tool is Tool.PAN:
            self._drag = Pan(state, target.time_s)
        elif target.beat_s is not None and self._can_drag(target.beat_s):
            self._drag = MoveBeat(state, target.beat_s)
        elif target.item is not None and target.part is not None:
            item = target.item
            held_s = {"start": item.start_s, "end": item.end_s, "body": target.time_s}[target.part]
            self._drag = Reshape(state, item, target.part, held_s)
        else:
            self._drag = Brush(state, self._time_at(point.x()))

    def move(self, point: QPointF) -> None:
        self._x = point.x()
        self._has_moved |= abs(self._x - self._pressed_x) >= CLICK_SLOP
        if self._drag is not None and self._has_moved:
            self._follow(self._drag)
            if not isinstance(self._drag, Pan) and not self._edge_scroll.isActive():
                self._edge_scroll.start()

    def release(self, point: QPointF) -> None:
        self.move(point)
        if self._drag is None:
            return
        if self._has_moved:
            self._drag.finish()
        else:
            self.choose(self._target)
        self.abandon()

    def abandon(self) -> None:
        self._edge_scroll.stop()
        if self._drag is not None:
            self._drag = None
            self._state.editor.show_draft(None)
            self._state.beats.show_draft(None)

    def choose(self, target: Target) -> None:
        """A click selects what is there and puts the cursor there."""
        state = self._state
        state.editor.select([target.item] if target.item else [])
        state.navigator.place_cursor(None if target.item else target.time_s)
        if target.item is None and target.suggestion is not None:
            state.review.look_at(target.suggestion)

    def wheel(self, point: QPointF, event: QWheelEvent) -> None:
        navigator, delta = self._state.navigator, event.angleDelta()
        is_sideways = abs(delta.x()) > abs(delta.y())
        notches = (delta.x() if is_sideways else delta.y()) / NOTCH
        if is_sideways or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            navigator.scroll(-notches * PAGES_PER_NOTCH)
        elif point.x() >= 0:
            navigator.zoom(ZOOM_PER_NOTCH**notches, self._layout.ruler.time(point.x()))
        elif (found := self._layout.lane_at(point)) is not None:
            found[1].magnify(ZOOM_PER_NOTCH**notches)
            self._state.changed.emit()

    def _can_drag(self, beat_s: float) -> bool:
        """Whether a drag moves this beat. Crowded dots would catch drags that are meant to mark."""
        is_close = self._layout.ruler.pixel_s <= DRAGGABLE_BEATS_PIXEL_S
        return is_close or beat_s == self._state.beats.selected_s

    def _follow(self, drag: Drag) -> None:
        is_pan = isinstance(drag, Pan)
        drag.move(self._layout.ruler.time(self._x) if is_pan else self._time_at(self._x))

    def _time_at(self, x: float) -> float:
        """An edit never reaches further than can be seen."""
        ruler, target = self._layout.ruler, self._target
        time_s = ruler.time(min(max(x, 0), ruler.width))
        is_brushing_period = target.part is None and self._state.tool is Tool.PERIOD
        is_resizing_period = isinstance(target.item, Period) and target.part in ("start", "end")
        if is_brushing_period or is_resizing_period:
            return snapped(self._state, time_s, ruler.pixel_s, target.item if target.part else None)
        return time_s

    def _scroll_past_edge(self) -> None:
        width = self._layout.ruler.width
        beyond = self._x - min(max(self._x, 0), width)
        if self._drag is not None and beyond:
            self._state.navigator.scroll(min(max(beyond, -100), 100) / 4 / width)
            self._follow(self._drag)
