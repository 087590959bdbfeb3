"""The test as a picture: the recording's value beside those that chance gives."""

import numpy as np
import pyqtgraph as pg

from cdvec.method.significance import null_range
from cdvec.method.verdict import is_significant
from cdvec.model.result import Direction
from cdvec.reports import palette
from cdvec_gui import theme
from cdvec_gui.plots import Plot, faded
from cdvec_gui.widgets import plain_tooltip

HOW_TO_READ = (
    "Each grey dot is c with the two signals shifted apart in time. The large dot is this "
    "recording's. To the right of the shaded range it is filled, and p is 0.05 or less."
)
LINES_HIGH = 6


class ChancePlot(Plot):
    def __init__(self, direction: str) -> None:
        super().__init__("The test against chance")
        self._colour = palette.DIRECTION[direction]
        self.setToolTip(plain_tooltip(HOW_TO_READ))
        self.setAccessibleDescription(HOW_TO_READ)
        self.plotItem.hideAxis("left")
        self.plotItem.setYRange(-1, 1, padding=0)
        self.set_title("The test: c (large dot) against chance (grey)")
        self.setFixedHeight(LINES_HIGH * self.fontMetrics().height())

    def show_test(self, direction: Direction, span: tuple[float, float], *, current: bool) -> None:
        self.plotItem.clear()
        self.plotItem.setXRange(*span, padding=0.08)
        if direction.null is None:
            return
        colours, chance = theme.colours(), direction.null.c[np.isfinite(direction.null.c)]
        colour = self._colour if current else palette.MISSING
        if limits := null_range(direction):
            shade = {"brush": faded(palette.MISSING, 60), "pen": pg.mkPen(None)}
            far_left = 2 * span[0] - span[1]
            self.plotItem.addItem(
                pg.BarGraphItem(x0=[far_left], x1=[limits[1]], y0=-1, y1=1, **shade)
            )
        heights = np.random.default_rng(0).uniform(-0.7, 0.7, len(chance))
        dots = {"pen": None, "symbol": "o", "antialias": True}
        self.plotItem.plot(
            chance, heights, symbolSize=3, symbolPen=None, symbolBrush=palette.MISSING, **dots
        )
        fill = colour if is_significant(direction) else colours.base
        outline = pg.mkPen(colour, width=2)
        self.plotItem.plot(
            [direction.c], [0], symbolSize=12, symbolPen=outline, symbolBrush=fill, **dots
        )
