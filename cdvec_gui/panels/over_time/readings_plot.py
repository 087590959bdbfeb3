"""A plot of dots that are filled where a direction is accepted, with a range for each."""

import html
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from cdvec.front import TestedIndex
from cdvec.model.arrays import Floats
from cdvec_gui import theme
from cdvec_gui.plots import Plot, faded

# On a finer scale, an uncoupled recording's noise would look like a finding.
LEAST_SPAN = 0.1
AXIS_WIDTH = 58


class Dots(NamedTuple):
    """One direction's values, with NaN in the gaps."""

    value: Floats
    low: Floats
    high: Floats
    is_accepted: list[bool]


def size_name(readings: Sequence[TestedIndex | None]) -> str:
    """Name what `sizes` gives: an older method measured no strength, so c stands in."""
    return "Strength" if all(each.strength is not None for each in readings if each) else "c"


def sizes(readings: Sequence[TestedIndex | None], name: str) -> Dots:
    """The strengths with their intervals, or c alone."""
    if name == "c":
        return _dots(readings, [each and (each.c, None, None) for each in readings])
    numbers = [each and (each.strength, each.strength_low, each.strength_high) for each in readings]
    return _dots(readings, numbers)


def against_chance(readings: Sequence[TestedIndex | None]) -> Dots:
    """The test's statistic, with the range that chance gives it."""
    numbers = [
        each
        and (each.c if each.likeness is None else each.likeness, *(each.null_range or (None, None)))
        for each in readings
    ]
    return _dots(readings, numbers)


def _dots(readings: Sequence[TestedIndex | None], numbers: Sequence[Any]) -> Dots:
    table = np.array([each or (None,) * 3 for each in numbers], dtype=np.float64).reshape(-1, 3)
    is_accepted = [bool(each and each.is_accepted) for each in readings]
    return Dots(table[:, 0], table[:, 1], table[:, 2], is_accepted)


class ReadingsPlot(Plot):
    def __init__(self, name: str, legend_rows: int = 1, **options: Any) -> None:
        super().__init__(name, **options)
        self.dots: dict[str, pg.PlotDataItem] = {}
        self._extremes: list[float] = []
        self.plotItem.getAxis("left").setWidth(AXIS_WIDTH)
        # The legend takes the title's place above the plot, where it hides nothing.
        self._legend = self.plotItem.legend = pg.LegendItem(colCount=2 // legend_rows, horSpacing=4)
        self._legend.setEnabled(False)
        self._legend.layout.setContentsMargins(0, 0, 0, 0)
        self.plotItem.layout.removeItem(self.plotItem.titleLabel)
        self.plotItem.layout.addItem(self._legend, 0, 1, Qt.AlignmentFlag.AlignLeft)
        self.plotItem.layout.setRowFixedHeight(0, 22 * legend_rows)

    def begin(self, y_label: str) -> None:
        self.plotItem.clear()
        self._legend.clear()
        self._legend.setLabelTextColor(theme.colours().text)
        self.dots, self._extremes = {}, [0.0]
        self.set_axis_label("left", y_label)
        zero = pg.mkPen(theme.colours().muted, style=Qt.PenStyle.DotLine)
        self.plotItem.addItem(pg.InfiniteLine(0, 0, zero))

    def add_ranges(self, x: Floats, dots: Dots, width: float, colour: str) -> None:
        if (known := np.isfinite(dots.low + dots.high)).any():
            alpha = 85 if theme.colours() is theme.DARK else 55
            shading = {"brush": faded(colour, alpha), "pen": pg.mkPen(None), "width": width}
            low, high = dots.low[known], dots.high[known]
            self.plotItem.addItem(pg.BarGraphItem(x=x[known], y0=low, y1=high, **shading))
            self._extremes += [*low, *high]

    def add_dots(
        self, key: str, x: Floats, dots: Dots, name: str, colour: str, *, joined: bool
    ) -> None:
        """Add one direction's dots, and a line through them if they are `joined`."""
        pen, known = pg.mkPen(colour, width=2), np.isfinite(dots.value)
        if name:
            self._legend.addItem(pg.PlotDataItem(pen=pen), html.escape(name))
        if joined and known.any():
            self.plotItem.plot(x, dots.value, pen=pen, connect="finite", antialias=True)
        brushes = {True: pg.mkBrush(colour), False: pg.mkBrush(theme.colours().base)}
        self.dots[key] = self.plotItem.plot(
            x[known],
            dots.value[known],
            pen=None,
            symbol="o",
            symbolSize=7 if joined else 11,
            symbolPen=pg.mkPen(colour, width=1.5),
            symbolBrush=[brushes[dots.is_accepted[index]] for index in np.flatnonzero(known)],
            antialias=True,
        )
        self._extremes += [*dots.value[known]]
        bottom, top = min(self._extremes), max(self._extremes)
        self.plotItem.setYRange(bottom, max(top, bottom + LEAST_SPAN), padding=0.12)
