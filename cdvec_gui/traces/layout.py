"""Where things lie on the traces, in pixels from their top left corner."""

from PySide6.QtCore import QPointF, QRectF

from cdvec.model.marks import Period
from cdvec_gui.traces.lane import Lane
from cdvec_gui.traces.scales import Scale
from cdvec_gui.traces.state import Tool, TraceState
from cdvec_gui.traces.stretches import Ruler

BAND_HEIGHT = 18
MOST_PERIOD_ROWS = 3
LANE_GAP = 6
HEART_WEIGHT = 1.6
LEAST_HEART_HEIGHT, LEAST_LANE_HEIGHT = 150, 20
LANE_FRAME = BAND_HEIGHT + 2 * LANE_GAP
"""The pixels of a lane that hold its title and the gaps around its trace."""


class LaneLayout:
    """From the top: a band of periods, the lanes under their titles, a band for the marks'
    reasons, and a band of annotations. Text has bands of its own, so it never covers a trace.
    """

    def __init__(self, state: TraceState) -> None:
        self._state = state
        self.ruler = Ruler(0, 1, 1)
        self.height = 1.0
        self.lanes: list[tuple[Lane, Scale]] = []
        self.lanes_top = self.lanes_bottom = 0.0
        self._scales: dict[tuple[object, str], Scale] = {}
        self._period_rows: dict[str, int] = {}

    def arrange(self, height: float) -> None:
        state = self._state
        self.height = height
        self._period_rows = _rows(state.editor.periods.items)
        rows = max(self._period_rows.values(), default=0 if state.tool is Tool.PERIOD else -1) + 1
        self.lanes_top = rows * BAND_HEIGHT
        self.lanes_bottom = height - (BAND_HEIGHT if state.notes else 0)

        lanes = {lane.key: lane for lane in state.lanes.shown}
        self._scales = {key: self._scales.get(key) or Scale() for key in lanes}
        self.lanes = [(lane, self._scales[key]) for key, lane in lanes.items()]
        top: float = self.lanes_top
        for (_, scale), each in zip(self.lanes, self._trace_heights(), strict=True):
            scale.top = top + BAND_HEIGHT + LANE_GAP
            scale.bottom = scale.top + each
            top += each + LANE_FRAME

    def _trace_heights(self) -> list[float]:
        """Equal heights, except that the lane on which beats are corrected is taller."""
        count, heart = len(self.lanes), self._state.lanes.heart
        room = max(self.lanes_bottom - self.lanes_top - BAND_HEIGHT - count * LANE_FRAME, count)
        if heart is None or count < 2:
            return [room / count for _ in self.lanes]
        most = room - (count - 1) * LEAST_LANE_HEIGHT
        tall = max(room * HEART_WEIGHT / (count - 1 + HEART_WEIGHT), min(LEAST_HEART_HEIGHT, most))
        others = (room - tall) / (count - 1)
        return [tall if lane.key == heart.key else others for lane, _ in self.lanes]

    def follow_view(self, width: float) -> None:
        view = self._state.view
        self.ruler = Ruler(view.start_s, view.end_s, width)
        if self.lanes:
            # A close look keeps the scale of its surroundings.
            half_s = max(view.width_s, self._state.lanes.opening_width_s) / 2
            start_s, end_s = view.centre_s - half_s, view.centre_s + half_s
            for lane, scale in self.lanes:
                scale.fit(lane.series.usual_range(start_s, end_s, lane.cycle_s))

    def scale_of(self, lane: Lane) -> Scale:
        return self._scales[lane.key]

    def lane_at(self, point: QPointF) -> tuple[Lane, Scale] | None:
        for lane, scale in self.lanes:
            if scale.top - BAND_HEIGHT - LANE_GAP <= point.y() <= scale.bottom + LANE_GAP:
                return lane, scale
        return None

    def rect(self, start_s: float, end_s: float, top: float, bottom: float) -> QRectF:
        """The rectangle of a stretch of time, at least a pixel wide."""
        left = self.ruler.x(start_s)
        return QRectF(left, top, max(self.ruler.x(end_s) - left, 1), bottom - top)

    def band_of(self, period: Period) -> QRectF:
        top = self._period_rows.get(period.id, 0) * BAND_HEIGHT
        return self.rect(period.start_s, period.end_s, top + 1, top + BAND_HEIGHT - 1)


def _rows(periods: list[Period]) -> dict[str, int]:
    """A row for each period, such that overlapping ones lie under one another."""
    ends = [-float("inf")] * MOST_PERIOD_ROWS
    rows = {}
    for period in periods:
        free = (row for row, end_s in enumerate(ends) if end_s <= period.start_s)
        row = rows[period.id] = next(free, MOST_PERIOD_ROWS - 1)
        ends[row] = max(ends[row], period.end_s)
    return rows
