"""The test as a picture: the recording's value beside those that chance gives."""

import numpy as np
import pyqtgraph as pg

from cdvec.front import chance_range
from cdvec.model import palette, sentences
from cdvec.model.arrays import Floats
from cdvec.model.result import Direction, Result
from cdvec_gui import theme
from cdvec_gui.plots import Plot, faded
from cdvec_gui.widgets import plain_tooltip

HOW_TO_READ = (
    "Each grey dot is what one surrogate gives, such as the two signals shifted apart in time. "
    "The large dot is this recording. It is significant to the right of the shading, and filled "
    "if the direction is accepted."
)
LINES_HIGH = 6


def tested_values(direction: Direction) -> Floats:
    """The test's statistic: the recording's own first, then each surrogate's."""
    if direction.null is None:
        return np.empty(0)
    own = direction.c if direction.null.likeness is None else direction.null.likeness
    return np.r_[own, direction.null.c[np.isfinite(direction.null.c)]]


class ChancePlot(Plot):
    def __init__(self, direction: str) -> None:
        super().__init__("The test against chance")
        self._direction = direction
        self.setToolTip(plain_tooltip(HOW_TO_READ))
        self.setAccessibleDescription(HOW_TO_READ)
        self.plotItem.hideAxis("left")
        self.plotItem.setYRange(-1, 1, padding=0)
        self.setFixedHeight(LINES_HIGH * self.fontMetrics().height())
        self.shade = pg.LinearRegionItem(
            movable=False, brush=faded(palette.MISSING, 60), pen=pg.mkPen(None)
        )
        self.surrogates = pg.ScatterPlotItem(size=3, pen=None, brush=palette.MISSING)
        self.dot = pg.ScatterPlotItem(size=12)

    def show_test(self, answer: Result, span: tuple[float, float], *, current: bool) -> None:
        key, direction = self._direction, answer.directions[self._direction]
        values = tested_values(direction)
        self.plotItem.clear()
        self.setAccessibleName(f"The test against chance, {answer.names.arrow(key)}")
        if direction.null is None or len(values) < 2:
            self.set_title("")
            return
        name = "c" if direction.null.likeness is None else "likeness"
        self.set_title(f"Test: {name} (dot) against chance (grey)")
        limit = chance_range(values[1:], answer.recipe.thresholds.significance_level)[1]
        # With too few surrogates for a verdict, no value would be significant.
        self.shade.setRegion((span[0] - 1, limit if answer.verdict else span[1] + 1))
        heights = np.random.default_rng(0).uniform(-0.7, 0.7, len(values) - 1)
        self.surrogates.setData(values[1:], heights)
        colour = palette.DIRECTION[key] if current else palette.MISSING
        fill = colour if sentences.is_accepted(answer, key) else theme.colours().base
        self.dot.setData(values[:1], [0], pen=pg.mkPen(colour, width=2), brush=fill)
        for item in (self.shade, self.surrogates, self.dot):
            self.plotItem.addItem(item)
        self.plotItem.setXRange(*span, padding=0.06)
