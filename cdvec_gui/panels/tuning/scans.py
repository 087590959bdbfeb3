"""The curves by which L is judged: neighbours in time against L, the subdiagonals, and c."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from cdvec.front import ADJACENT_LIMIT, Advice, CloseUp, Sweep
from cdvec.model import palette
from cdvec.model.arrays import Floats
from cdvec.model.result import Names
from cdvec_gui import theme
from cdvec_gui.charts import CurvePlot
from cdvec_gui.labels import short_names
from cdvec_gui.panels.tuning.matrices import SIGNAL_COLOURS
from cdvec_gui.plots import faded

X_LABEL = "Segment length L"
SHARE_TITLE = "Segments whose best match is a neighbour in time"


class SharePlot(CurvePlot):
    """The share against L, with the limit, the advice and a line that can be dragged."""

    dragged = Signal(float)

    def __init__(self) -> None:
        super().__init__(SHARE_TITLE)
        self.line = pg.InfiniteLine(movable=True)
        self.line.setCursor(Qt.CursorShape.SizeHorCursor)
        self.line.sigDragged.connect(lambda line: self.dragged.emit(10 ** min(line.value(), 9)))
        self.advised = pg.ScatterPlotItem(symbol="star", size=20, brush=palette.PERIOD)

    def show_advice(self, advice: Advice, names: Names, *, is_guarded: bool) -> None:
        first, last, limit = advice.scans[0], advice.scans[-1], 100 * ADJACENT_LIMIT
        every = sorted({share.segment_length for scan in advice.scans for share in scan.shares})
        self.begin(SHARE_TITLE + " (past the Theiler window)" * is_guarded, X_LABEL, every)
        self.set_axis_label("left", "% of segments")
        passing = {"brush": faded(palette.PERIOD, 30), "pen": pg.mkPen(None), "movable": False}
        self.plotItem.addItem(pg.LinearRegionItem((0, limit), "horizontal", **passing))
        self.add_level(limit, f"limit, {ADJACENT_LIMIT:.0%}")
        lengths = [share.segment_length for share in first.shares]
        curves = 100 * np.array([(share.x_counted, share.y_counted) for share in first.shares]).T
        for curve in zip(curves, (names.x, names.y), SIGNAL_COLOURS, strict=True):
            self.add_curve(lengths, *curve)
        if last is not first:
            lengths = [share.segment_length for share in last.shares]
            worst = 100 * np.array([share.worst for share in last.shares])
            self.add_curve(lengths, worst, "Thinned as advised", palette.PERIOD)
        self.make_room_for(0, 1.5 * limit)
        accent = theme.colours().text
        self.line.setPen(accent, width=2)
        self.line.setHoverPen(theme.colours().accent, width=5)
        self.plotItem.addItem(self.line)
        if share := last.at(advice.suggested_l):
            place = np.log10(share.segment_length), 100 * share.worst
            self.advised.setData(*np.transpose([place]), pen=theme.colours().base)
            label = pg.TextItem("advice", theme.legible(palette.PERIOD), anchor=(-0.05, 1.3))
            label.setPos(*place)
            for item in (self.advised, label):
                self.plotItem.addItem(item)

    def show_length(self, length: int) -> None:
        self.line.setValue(np.log10(length))


class Scans(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.shares, self.c = SharePlot(), CurvePlot("c against L", legend_columns=1)
        self.subdiagonals = CurvePlot("Mean of each subdiagonal")
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.shares, 0, 0, 1, 2)
        grid.addWidget(self.subdiagonals, 1, 0)
        grid.addWidget(self.c, 1, 1)
        grid.setRowStretch(0, 3)
        grid.setRowStretch(1, 2)
        self.c.hide()

    def show_subdiagonals(self, close_ups: Sequence[CloseUp], lags_s: Floats) -> None:
        plot = self.subdiagonals
        plot.begin("Mean of each subdiagonal", "Time between segments (s)")
        plot.set_axis_label("left", "Distance ÷ average")
        plot.make_room_for(0)
        plot.add_level(1)
        for close_up, colour in zip(close_ups, SIGNAL_COLOURS, strict=True):
            plot.add_curve(lags_s, close_up.subdiagonals, "", colour, dots=False)

    def show_c(self, sweep: Sweep | None) -> None:
        self.c.setVisible(sweep is not None)
        if sweep is None:
            return
        (lengths,), names = sweep.values, short_names(sweep.names)
        self.c.begin("c: never choose L by this", X_LABEL, lengths)
        self.c.add_level(0)
        for curve, (key, colour) in zip(sweep.grid("c").T, palette.DIRECTION.items(), strict=True):
            self.c.add_curve(lengths, curve, names.arrow(key), colour)
