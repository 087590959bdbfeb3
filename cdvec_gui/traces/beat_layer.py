"""The beats, their intervals and the breaths, as drawn on the traces."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QColor, QPainter

from cdvec.model import palette
from cdvec.model.arrays import Floats
from cdvec_gui import theme
from cdvec_gui.plots import faded
from cdvec_gui.traces.intervals import Intervals, around
from cdvec_gui.traces.lane import Lane
from cdvec_gui.traces.layout import LaneLayout
from cdvec_gui.traces.painting import pen, shade
from cdvec_gui.traces.state import TraceState

DOUBTFUL = "#E0463A"
RADIUS = 3.5
PIXELS_PER_BEAT = 5
"""Beats that lie closer together than this are neither drawn nor grabbed."""
TRIANGLE = (QPointF(0, -4.5), QPointF(4.5, 3.5), QPointF(-4.5, 3.5))


def beat_points(state: TraceState, layout: LaneLayout) -> dict[float, QPointF]:
    """Where each beat in view is drawn, by its time."""
    intervals, heart = state.lanes.intervals, state.lanes.heart
    if intervals is None or heart is None:
        return {}
    times_s = intervals.beats_s[_drawable(intervals.beats_s, layout)]
    return dict(zip(times_s.tolist(), _on_trace(heart, times_s, layout), strict=True))


def shade_intervals(painter: QPainter, state: TraceState, layout: LaneLayout) -> None:
    """Tint the intervals that are left out, on the heart's lanes."""
    lanes = state.lanes
    if lanes.intervals and lanes.heart and lanes.interval_lane:
        top, bottom = layout.scale_of(lanes.heart).top, layout.scale_of(lanes.interval_lane).bottom
        shade(painter, lanes.intervals.implausible, layout.ruler, top, bottom, faded(DOUBTFUL, 11))


def paint_landmarks(painter: QPainter, state: TraceState, layout: LaneLayout) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    _paint_periods(painter, state, layout)
    _paint_beats(painter, state, layout)
    _paint_breaths(painter, state, layout)
    painter.restore()


def _paint_beats(painter: QPainter, state: TraceState, layout: LaneLayout) -> None:
    if (intervals := state.lanes.intervals) is None:
        return
    colours, selected_s = theme.colours(), state.beats.selected_s
    doubtful = set(intervals.doubtful_s[_drawable(intervals.doubtful_s, layout)].tolist())
    for beat_s, point in beat_points(state, layout).items():
        is_selected = beat_s == selected_s
        if is_selected and state.beats.draft_s is not None:
            point.setX(layout.ruler.x(state.beats.draft_s))
        painter.setPen(pen(colours.text if is_selected else colours.base))
        painter.setBrush(QColor(DOUBTFUL if beat_s in doubtful else colours.accent))
        radius = RADIUS * (1.6 if is_selected else 1)
        painter.drawEllipse(point, radius, radius)


def _paint_periods(painter: QPainter, state: TraceState, layout: LaneLayout) -> None:
    intervals, lane, colours = state.lanes.intervals, state.lanes.interval_lane, theme.colours()
    if intervals is None or lane is None:
        return
    kept_s, flagged_s = intervals.plausible[0], intervals.flagged[0]
    painter.setPen(pen(colours.base))
    painter.setBrush(QColor(colours.accent))
    for point in _on_trace(lane, kept_s[_drawable(kept_s, layout)], layout):
        painter.drawEllipse(point, RADIUS - 1, RADIUS - 1)
    painter.setPen(pen(DOUBTFUL, 2))
    for point in _on_trace(lane, flagged_s[_drawable(flagged_s, layout)], layout):
        for arm in (QPointF(RADIUS, RADIUS), QPointF(RADIUS, -RADIUS)):
            painter.drawLine(QLineF(point - arm, point + arm))


def _paint_breaths(painter: QPainter, state: TraceState, layout: LaneLayout) -> None:
    lane, breaths = state.lanes.breathing, state.lanes.landmarks.breaths
    if lane is None or breaths is None:
        return
    painter.setPen(pen(palette.PERIOD, 1.2))
    starts = (breaths.in_s, 1, palette.PERIOD), (breaths.out_s, -1, theme.colours().base)
    for times_s, way_up, fill in starts:
        painter.setBrush(QColor(fill))
        for point in _on_trace(lane, times_s[_drawable(times_s, layout, 12)], layout):
            painter.drawPolygon([point + corner * way_up for corner in TRIANGLE])


def _drawable(times_s: Floats, layout: LaneLayout, pixels_each: int = PIXELS_PER_BEAT) -> slice:
    """The times in view, or none if their symbols would run together."""
    ruler = layout.ruler
    shown = around(times_s, ruler.start_s, ruler.end_s)
    return shown if len(times_s[shown]) * pixels_each <= ruler.width else slice(0)


def _on_trace(lane: Lane, times_s: Floats, layout: LaneLayout) -> list[QPointF]:
    if isinstance(lane.series, Intervals):
        values = lane.series.ending_at(times_s)
    else:
        indices = np.rint((times_s - lane.channel.start_s) * lane.channel.rate_hz).astype(np.int64)
        values = np.nan_to_num(lane.series.values.take(indices, mode="clip"))
    places = zip(times_s.tolist(), layout.scale_of(lane).y(values).tolist(), strict=True)
    return [QPointF(layout.ruler.x(time_s), y) for time_s, y in places]
