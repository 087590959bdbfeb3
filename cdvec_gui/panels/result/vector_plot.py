"""One direction's cross-distance vector, with its null band and the lines for k1 and k2."""

import math

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGraphicsRectItem

from cdvec.model import palette, sentences
from cdvec.model.arrays import Floats
from cdvec.model.result import Result
from cdvec_gui import theme
from cdvec_gui.plots import Plot, faded
from cdvec_gui.widgets import plain_tooltip

MOST_POINTS = 3000
HOW_TO_READ = "A dip at the start means coupling in this direction."


class RankAxis(pg.AxisItem):
    """Labels a log scale with plain numbers, at the powers of ten."""

    def logTickValues(
        self, low: float, high: float, _size: float, _ticks: object
    ) -> list[tuple[float, list[int]]]:
        return [(1.0, list(range(math.ceil(low), math.floor(high) + 1)))]

    def logTickStrings(self, values: list[float], _scale: float, _spacing: float) -> list[str]:
        return [f"{10**value:.0f}" for value in values]


class VectorPlot(Plot):
    dragged = Signal(int, int)
    """k1 and k2, while one of their lines moves."""
    dropped = Signal()

    def __init__(self, direction: str) -> None:
        super().__init__("Cross-distance vector", axisItems={"bottom": RankAxis("bottom")})
        self._direction, self._colour = direction, palette.DIRECTION[direction]
        self._is_log, self._length, self._ranks = True, 2, (1, 2)
        self.band = QGraphicsRectItem()
        self.band.setPen(Qt.PenStyle.NoPen)
        self.band.setBrush(faded(palette.MISSING, 70))
        self.curve = pg.PlotCurveItem(antialias=True)
        # The mean of the first k1 ranks, which is what the band is a limit for.
        self.start = pg.PlotCurveItem()
        self._band_label = pg.TextItem("chance", palette.MISSING, anchor=(0, 1))
        self._band_label.setParentItem(self.band)
        self.k1_line, self.k2_line = self._line("k1"), self._line("k2")
        for item in (self.band, self.start, self.curve, self.k1_line, self.k2_line):
            self.plotItem.vb.addItem(item)
        self.set_axis_label("bottom", "Rank of nearness")
        self.setMinimumSize(170, 120)

    def show_result(self, result: Result, *, last_rank: int, log: bool, current: bool) -> None:
        direction, title = result.directions[self._direction], result.names.arrow(self._direction)
        colour = self._colour if current else palette.MISSING
        self._is_log, self._length = log, len(direction.vector)
        self.plotItem.getAxis("bottom").setLogMode(log)
        self.set_title(title, colour)
        self.setAccessibleName(f"Cross-distance vector, {title}")
        self.setAccessibleDescription(f"{HOW_TO_READ} {sentences.band_key(result)}")
        self.setToolTip(plain_tooltip(self.accessibleDescription()))
        unit = result.names.driver_unit(self._direction)
        self.set_axis_label("left", f"Distance ({unit})" if unit else "Distance")

        shown = direction.vector[:last_rank]
        self.curve.setData(*self._points(shown), pen=pg.mkPen(colour, width=2))
        null = direction.null
        # The first method's band does not agree with its p, so it would only mislead.
        self.band.setVisible(null is not None and result.recipe.revision > 1)
        self.start.setVisible(self.band.isVisible())
        if null is not None and self.band.isVisible():
            level = direction.vector[: result.recipe.k1].mean()
            ends = [self._position(1), self._position(result.recipe.k1)]
            self.start.setData(ends, [level, level], pen=pg.mkPen(faded(colour, 150), width=7))
            low, high, reach = null.low[0], null.high[0], len(null.low[:last_rank])
            self.band.setRect(ends[0], low, self._position(reach) - ends[0], high - low)
            self._band_label.setPos(ends[0], high)
        self.plotItem.setXRange(self._position(1), self._position(len(shown)), padding=0.07)

    def show_lines(self, *, visible: bool, movable: bool) -> None:
        for line in (self.k1_line, self.k2_line):
            line.setMovable(movable)
            line.setVisible(visible)

    def show_levels(self, low: float, high: float) -> None:
        self.plotItem.setYRange(low, high, padding=0.1)

    def show_ranks(self, k1: int, k2: int) -> None:
        self._ranks = k1, k2
        for line, rank in zip((self.k1_line, self.k2_line), self._ranks, strict=True):
            if not line.moving:
                line.setValue(self._position(rank))

    def _points(self, values: Floats) -> tuple[Floats, Floats]:
        ranks = np.arange(1, len(values) + 1)
        if len(values) > MOST_POINTS:
            spacings = (np.geomspace, np.linspace)
            spread = [spaced(1, len(values), MOST_POINTS // 2) for spaced in spacings]
            ranks = np.unique(np.rint(spread).astype(np.int64))
        return np.log10(ranks) if self._is_log else ranks.astype(np.float64), values[ranks - 1]

    def _position(self, rank: int) -> float:
        return math.log10(rank) if self._is_log else rank

    def _line(self, name: str) -> pg.InfiniteLine:
        line = pg.InfiniteLine(
            movable=True,
            pen=pg.mkPen(palette.MISSING, style=Qt.PenStyle.DashLine),
            hoverPen=pg.mkPen(theme.colours().accent, width=4),
            label=name,
            labelOpts={"position": 0.07, "color": palette.MISSING},
        )
        line.setCursor(Qt.CursorShape.SizeHorCursor)
        line.sigDragged.connect(self._follow_drag)
        line.sigPositionChangeFinished.connect(self.dropped)
        return line

    def _follow_drag(self, line: pg.InfiniteLine) -> None:
        position = min(line.value(), self._position(self._length))
        rank = round(10**position if self._is_log else position)
        k1, k2 = self._ranks
        if line is self.k1_line:
            k1 = max(min(rank, k2 - 1), 1)
        else:
            k2 = max(rank, k1 + 1)
        line.setValue(self._position(k1 if line is self.k1_line else k2))
        self.dragged.emit(k1, k2)
