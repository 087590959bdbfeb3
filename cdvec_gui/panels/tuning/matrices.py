"""Both signals' distance matrices close up, over examples of a good L and of too long an L."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtWidgets import QGridLayout, QWidget

from cdvec.front import CloseUp
from cdvec.model import palette
from cdvec.model.result import Names
from cdvec_gui.charts import HeatMap
from cdvec_gui.labels import paragraph

# Each signal takes the colour of the direction in which it drives.
SIGNAL_COLOURS = (palette.X_TO_Y, palette.Y_TO_X)
BRIGHTEST = 2.0
SUBDIAGONAL_EDGES = (0.2, 1.9)
LEVELS = {0.06: "alike", 1.0: "average", 1.94: "unlike"}
HARMFUL, HARMLESS = "#FF4D4D", "#FFFFFF"
EXAMPLE_TITLES = ("Example: good", "Example: too long")
KEY = (
    "Each cell compares two segments. Between the white lines, the first subdiagonals compare "
    "neighbours in time; a dot marks a best match. "
)
WITHOUT_WINDOW = "A string of red dots can fake coupling."
WITH_WINDOW = "White dots do no harm: the Theiler window leaves them out."


class MatrixPlot(HeatMap):
    def __init__(self) -> None:
        super().__init__("Distance matrix")
        for side in ("left", "bottom"):
            self.plotItem.hideAxis(side)
        self.plotItem.vb.invertY()
        self.plotItem.setAspectLocked()
        self.outline = pg.PlotCurveItem(pen=pg.mkPen("w"), connect="finite", antialias=True)
        self.dots = pg.ScatterPlotItem(size=6, pen=pg.mkPen("k", width=0.5))
        for item in (self.outline, self.dots):
            self.plotItem.addItem(item)
        self.setMinimumSize(110, 110)

    def show_close_up(self, close_up: CloseUp, *, is_guarded: bool = False) -> None:
        size = len(close_up.cells)
        self.show_cells(close_up.cells, QRectF(0, 0, size, size), 0, BRIGHTEST)
        # The first subdiagonal lies between these two lines, and so does its mirror image.
        across = np.ravel([(offset, size, np.nan) for offset in SUBDIAGONAL_EDGES])
        down = np.ravel([(0, size - offset, np.nan) for offset in SUBDIAGONAL_EDGES])
        self.outline.setData(np.r_[across, down], np.r_[down, across])
        rows, columns = close_up.adjacent_matches.T + 0.5
        self.dots.setData(columns, rows, brush=HARMLESS if is_guarded else HARMFUL)


class Matrices(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.maps, self.examples = [MatrixPlot(), MatrixPlot()], [MatrixPlot(), MatrixPlot()]
        self.key = paragraph(tone="muted")
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for row, plots in enumerate((self.maps, self.examples)):
            plots[1].add_colour_bar(BRIGHTEST, LEVELS)
            grid.setRowStretch(row, 1)
            for column, plot in enumerate(plots):
                grid.addWidget(plot, row, column)
        grid.addWidget(self.key, 2, 0, 1, 2)
        grid.setColumnStretch(0, 3)
        grid.setColumnStretch(1, 4)

    def show_examples(self, examples: Sequence[CloseUp]) -> None:
        for plot, example, title in zip(self.examples, examples, EXAMPLE_TITLES, strict=True):
            plot.set_title(title)
            plot.show_close_up(example)

    def show_signals(
        self, close_ups: Sequence[CloseUp], names: Names, length: int, *, is_guarded: bool
    ) -> None:
        signals = zip(self.maps, close_ups, (names.x, names.y), SIGNAL_COLOURS, strict=True)
        for plot, close_up, name, colour in signals:
            plot.set_title(f"{name}, L {length}", colour)
            plot.show_close_up(close_up, is_guarded=is_guarded)
        self.key.setText(KEY + (WITH_WINDOW if is_guarded else WITHOUT_WINDOW))
