"""The beats as drawn on the ECG and on the trace of their intervals."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QColor, QPainter

from cdvec.model.arrays import Floats
from cdvec_gui import theme
from cdvec_gui.plots import faded
from cdvec_gui.traces.intervals import around
from cdvec_gui.traces.layout import LaneLayout
from cdvec_gui.traces.painting import pen, shade
from cdvec_gui.traces.scales import Scale
from cdvec_gui.traces.state import TraceState

IMPLAUSIBLE = "#D9382C"
RADIUS = 3.5
PIXELS_PER_BEAT = 5
"""Beats that lie closer together than this are neither drawn nor grabbed."""


def beat_points(state: TraceState, layout: LaneLayout) -> dict[float, QPointF]:
    """Where each beat in view lies on the ECG."""
    intervals, heart = state.lanes.intervals, state.lanes.heart
    if intervals is None or heart is None:
        return {}
    ecg, times_s = heart.channel, intervals.beats_s[_drawable(intervals.beats_s, layout)]
    indices = np.rint((times_s - ecg.start_s) * ecg.rate_hz).astype(np.int64)
    ys = layout.scale_of(heart).y(np.nan_to_num(ecg.samples.take(indices, mode="clip")))
    return dict(zip(times_s.tolist(), _points(times_s, ys, layout), strict=True))


def shade_intervals(painter: QPainter, state: TraceState, layout: LaneLayout) -> None:
    if (intervals := state.lanes.intervals) is not None:
        top, bottom = layout.lanes_top, layout.lanes_bottom
        shade(painter, intervals.implausible, layout.ruler, top, bottom, faded(IMPLAUSIBLE, 20))


def paint_beats(painter: QPainter, state: TraceState, layout: LaneLayout) -> None:
    intervals, lane, colours = state.lanes.intervals, state.lanes.interval_lane, theme.colours()
    if intervals is None or lane is None:
        return
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    scale, points = layout.scale_of(lane), beat_points(state, layout)
    painter.setPen(pen(colours.base))
    painter.setBrush(QColor(colours.accent))
    selected_s = state.beats.selected_s
    for beat_s, point in points.items():
        radius = RADIUS * (1.6 if beat_s == selected_s else 1)
        if beat_s == selected_s and state.beats.draft_s is not None:
            point.setX(layout.ruler.x(state.beats.draft_s))
        painter.drawEllipse(point, radius, radius)

    for point in _period_points(*intervals.plausible, scale, layout):
        painter.drawEllipse(point, RADIUS - 1, RADIUS - 1)
    painter.setPen(pen(IMPLAUSIBLE, 2))
    for point in _period_points(*intervals.flagged, scale, layout):
        for arm in (QPointF(RADIUS, RADIUS), QPointF(RADIUS, -RADIUS)):
            painter.drawLine(QLineF(point - arm, point + arm))
    painter.restore()


def _period_points(
    times_s: Floats, periods_s: Floats, scale: Scale, layout: LaneLayout
) -> list[QPointF]:
    shown = _drawable(times_s, layout)
    return _points(times_s[shown], scale.y(periods_s[shown]), layout)


def _drawable(times_s: Floats, layout: LaneLayout) -> slice:
    ruler = layout.ruler
    shown = around(times_s, ruler.start_s, ruler.end_s)
    return shown if len(times_s[shown]) * PIXELS_PER_BEAT <= ruler.width else slice(0)


def _points(times_s: Floats, ys: Floats, layout: LaneLayout) -> list[QPointF]:
    pairs = zip(times_s.tolist(), ys.tolist(), strict=True)
    return [QPointF(layout.ruler.x(time_s), y) for time_s, y in pairs]
