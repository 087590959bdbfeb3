"""Values of c in both directions, each over the range that chance gives."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from cdvec.analysis.over_time.readings import TestedIndex
from cdvec.model.arrays import Floats
from cdvec.reports import palette
from cdvec_gui import theme
from cdvec_gui.plots import Plot, faded
from cdvec_gui.widgets import plain_tooltip

HOW_TO_READ = (
    "Shading shows the middle 90 % of c with the signals shifted apart in time. A filled dot lies "
    "above it (p ≤ 0.05); by chance, about one dot in twenty does."
)
# On its own scale, an uncoupled recording's noise would look like a finding.
LEAST_SPAN = 0.1
STALE_COLOUR = palette.MISSING


class ReadingsPlot(Plot):
    def __init__(self, name: str, **options: Any) -> None:
        super().__init__(name, **options)
        self.setAccessibleDescription(HOW_TO_READ)
        self.setToolTip(plain_tooltip(HOW_TO_READ))
        self.dots: dict[str, pg.PlotDataItem] = {}
        self._extremes: list[float] = []

    def begin(self) -> None:
        self.plotItem.clear()
        self.dots, self._extremes = {}, [0.0]
        self.set_axis_label("left", "c")
        zero = pg.mkPen(theme.colours().muted, style=Qt.PenStyle.DotLine)
        self.plotItem.addItem(pg.InfiniteLine(0, 0, zero))

    def add_readings(
        self,
        direction: str,
        x: Floats,
        readings: Sequence[TestedIndex | None],
        *,
        width: float,
        is_stale: bool,
        joined_as: str = "",
    ) -> None:
        """None is a gap. With `joined_as`, a line of that name joins the dots."""
        colour = STALE_COLOUR if is_stale else palette.DIRECTION[direction]
        c = np.array([each.c if each else np.nan for each in readings])
        ranges = np.array([(each and each.null_range) or (np.nan, np.nan) for each in readings])
        low, high = ranges.reshape(-1, 2).T
        if (tested := np.isfinite(low)).any():
            alpha = 90 if theme.colours() is theme.DARK else 55
            shading = {"brush": faded(colour, alpha), "pen": pg.mkPen(None), "width": width}
            bars = pg.BarGraphItem(x=x[tested], y0=low[tested], y1=high[tested], **shading)
            self.plotItem.addItem(bars)
        if joined_as:
            line = {"pen": pg.mkPen(colour, width=2), "connect": "finite", "antialias": True}
            self.plotItem.plot(x, c, name=html.escape(joined_as), **line)
        filled, hollow = pg.mkBrush(colour), pg.mkBrush(theme.colours().base)
        known = np.isfinite(c)
        self.dots[direction] = self.plotItem.plot(
            x[known],
            c[known],
            pen=None,
            symbol="o",
            symbolSize=6 if joined_as else 9,
            symbolPen=colour,
            symbolBrush=[filled if each.is_significant else hollow for each in readings if each],
            antialias=True,
        )
        self._extremes += [*c[known], *low[tested], *high[tested]]
        bottom, top = min(self._extremes), max(self._extremes)
        self.plotItem.setYRange(bottom, max(top, bottom + LEAST_SPAN), padding=0.08)
