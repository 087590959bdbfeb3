"""All that is drawn under and over the curves, as two graphics items however much there is."""

from collections.abc import Callable
from itertools import pairwise

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QPainter

from cdvec.model import palette, wording
from cdvec.model.marks import Mark, Period
from cdvec_gui import theme
from cdvec_gui.plots import faded
from cdvec_gui.traces.beat_layer import paint_landmarks, shade_intervals
from cdvec_gui.traces.editor import Item
from cdvec_gui.traces.lane import Lane
from cdvec_gui.traces.layout import BAND_HEIGHT, LANE_GAP, LaneLayout
from cdvec_gui.traces.painting import pen, shade, write
from cdvec_gui.traces.state import TraceState

MOST_DETAILED = 80
"""With more items than this in view, their edges and labels would only blur."""
NARROWEST_DETAILED = 4
COAT = 32
BREATHS_KEY = "▲ breathing in   ▽ breathing out"
PERIODS_KEY = "× left out of the rhythm"


class Layer(pg.GraphicsObject):
    """Covers a view box and paints in its pixels."""

    def __init__(self, box: pg.ViewBox, z: float, draw: Callable[[QPainter], None]) -> None:
        super().__init__()
        self._draw, self._rect = draw, QRectF()
        self.setParentItem(box)
        self.setZValue(z)
        box.sigResized.connect(self._fit)

    def boundingRect(self) -> QRectF:
        return self._rect

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self._draw(painter)

    def _fit(self, box: pg.ViewBox) -> None:
        self.prepareGeometryChange()
        self._rect = box.rect()


class Scenery:
    def __init__(self, state: TraceState, layout: LaneLayout, font: QFont) -> None:
        self._state, self._layout, self._font = state, layout, font

    def paint_under(self, painter: QPainter) -> None:
        layout, editor = self._layout, self._state.editor
        painter.setPen(pen(theme.colours().line))
        for _, scale in layout.lanes:
            y = round(scale.bottom + LANE_GAP)
            painter.drawLine(QLineF(0, y, layout.ruler.width, y))
        for lane, scale in layout.lanes:
            top, bottom = scale.top - LANE_GAP, scale.bottom + LANE_GAP
            shade(painter, lane.missing, layout.ruler, top, bottom, faded(palette.MISSING, COAT))
        top, bottom = layout.lanes_top, layout.lanes_bottom
        shade(painter, editor.marks.cover, layout.ruler, top, bottom, faded(palette.MARK, COAT))
        shade_intervals(painter, self._state, layout)
        self._suggestions(painter)

    def paint_over(self, painter: QPainter) -> None:
        painter.setFont(self._font)
        editor, ruler = self._state.editor, self._layout.ruler
        self._unanalysed(painter)
        self._notes(painter)
        draft = editor.draft
        marks = editor.marks.within(ruler.start_s, ruler.end_s, MOST_DETAILED)
        shortest_s = NARROWEST_DETAILED * ruler.pixel_s
        items: list[Item] = [*editor.periods.within(ruler.start_s, ruler.end_s)]
        items += (
            mark
            for mark in marks
            if mark.end_s - mark.start_s >= shortest_s or mark.id in editor.selected
        )
        if isinstance(current := editor.current, Mark) and not marks:
            items.append(current)
        for item in items:
            if draft is None or item.id != draft.id:
                self._item(painter, item, item.id in editor.selected)
        if draft is not None:
            self._item(painter, draft, True)
        paint_landmarks(painter, self._state, self._layout)
        self._titles(painter)
        self._cursor(painter)

    def _across(self, start_s: float, end_s: float) -> QRectF:
        return self._layout.rect(start_s, end_s, self._layout.lanes_top, self._layout.lanes_bottom)

    def _caption(self, painter: QPainter, rect: QRectF, text: str, colour: str) -> None:
        """Write in the band at the foot of `rect`, within the part that is in view."""
        foot = QRectF(2, rect.bottom() - BAND_HEIGHT, self._layout.ruler.width, BAND_HEIGHT)
        room = foot.intersected(rect.adjusted(2, 0, -2, 0))
        write(painter, room, text, colour)

    def _item(self, painter: QPainter, item: Item, is_selected: bool) -> None:
        rect = self._across(item.start_s, item.end_s)
        colour = palette.MARK if isinstance(item, Mark) else palette.PERIOD
        if is_selected:
            painter.fillRect(rect, faded(colour, COAT if isinstance(item, Mark) else COAT // 2))
        painter.setPen(pen(colour, 2 if is_selected else 1, dashed=isinstance(item, Period)))
        for x in (rect.left(), rect.right()):
            painter.drawLine(QLineF(x, rect.top(), x, rect.bottom()))
            if is_selected:
                painter.fillRect(QRectF(x - 3, rect.center().y() - 11, 6, 22), QColor(colour))
        if isinstance(item, Mark):
            self._caption(painter, rect, item.reason, theme.colours().text)
        else:
            band = self._layout.band_of(item)
            painter.fillRect(band.adjusted(0, 0, -1, 0), faded(colour, 170 if is_selected else 90))
            band.setLeft(max(band.left(), 0))
            write(painter, band, item.name, theme.colours().text)

    def _suggestions(self, painter: QPainter) -> None:
        review, layout = self._state.review, self._layout
        ruler, tint = layout.ruler, faded(palette.SUGGESTION, COAT // 2)
        shade(painter, review.waiting.cover, ruler, layout.lanes_top, layout.lanes_bottom, tint)
        for mark in review.waiting.within(ruler.start_s, ruler.end_s, MOST_DETAILED):
            painter.setPen(pen(palette.SUGGESTION, 2 if mark == review.current else 1, dashed=True))
            painter.setBrush(QBrush(faded(palette.SUGGESTION, 130), Qt.BrushStyle.BDiagPattern))
            painter.drawRect(self._across(mark.start_s, mark.end_s).adjusted(0, 1, 0, -1))

    def _unanalysed(self, painter: QPainter) -> None:
        plan, ruler, colours = self._state.lanes.plan, self._layout.ruler, theme.colours()
        if plan is None:
            return
        grid = plan.grid
        for start_s, end_s in ((ruler.start_s, grid.start_s), (grid.end_s, ruler.end_s)):
            if end_s - start_s > max(ruler.pixel_s, 1 / grid.rate_hz):
                rect = self._across(start_s, end_s)
                painter.fillRect(rect, faded(colours.window, 185))
                self._caption(painter, rect, "Not analysed", colours.muted)

    def _notes(self, painter: QPainter) -> None:
        layout, colours, notes = self._layout, theme.colours(), self._state.notes
        ruler, top = layout.ruler, layout.lanes_bottom
        shade(painter, notes.cover, ruler, top + 1, layout.height, faded(colours.accent, COAT // 2))
        shade(painter, notes.onsets, ruler, top + 1, layout.height, QColor(colours.accent))
        shown = notes.within(ruler.start_s, ruler.end_s, MOST_DETAILED)
        lefts = [*(ruler.x(note.start_s) for note in shown), ruler.width]
        for note, (left, right) in zip(shown, pairwise(lefts), strict=True):
            painter.setPen(pen(faded(colours.accent, 130), dashed=True))
            painter.drawLine(QLineF(left, layout.lanes_top, left, top))
            left = max(left, 0)
            write(painter, QRectF(left, top, right - left, BAND_HEIGHT), note.text, colours.text)

    def _titles(self, painter: QPainter) -> None:
        colours, width = theme.colours(), self._layout.ruler.width
        for lane, scale in self._layout.lanes:
            room = QRectF(2, scale.top - LANE_GAP - BAND_HEIGHT + 2, width / 2, BAND_HEIGHT)
            write(painter, room, lane.title, colours.text)
            room.translate(
                min(painter.fontMetrics().horizontalAdvance(lane.title), width / 2) + 20, 0
            )
            write(painter, room, self._key_to(lane), colours.muted)

    def _key_to(self, lane: Lane) -> str:
        """What the symbols on a lane mean."""
        lanes = self._state.lanes
        if lane.series is lanes.intervals:
            return PERIODS_KEY
        return BREATHS_KEY if lane is lanes.breathing and lanes.landmarks.breaths else ""

    def _cursor(self, painter: QPainter) -> None:
        layout, colours = self._layout, theme.colours()
        if (time_s := self._state.navigator.cursor_s) is None:
            return
        x, text = layout.ruler.x(time_s), wording.clock(time_s, 2)
        if not 0 <= x <= layout.ruler.width + 1:
            return
        painter.setPen(pen(colours.accent))
        painter.drawLine(QLineF(x, layout.lanes_top, x, layout.lanes_bottom))
        if self._state.beats.selected_s is not None:
            return
        width = painter.fontMetrics().horizontalAdvance(text) + 10
        left = x if x + width < layout.ruler.width else x - width + 2
        room = QRectF(left, layout.lanes_top, width, BAND_HEIGHT - 2)
        write(painter, room, text, "white", QColor(colours.accent))
