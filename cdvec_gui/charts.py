"""Ready-made plots: curves over a parameter, and a heat map."""

import html
from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt

from cdvec.model import palette
from cdvec.model.arrays import Floats
from cdvec_gui import theme
from cdvec_gui.plots import Plot

MOST_TICKS = 6
LEGEND_ROOM = 0.22


class CurvePlot(Plot):
    """Curves over one parameter. On a log axis, the ticks stand at the parameter's values."""

    def __init__(self, name: str, legend_columns: int = 2) -> None:
        super().__init__(name)
        self._legend_room = LEGEND_ROOM * 2 / legend_columns
        self._is_log = False
        self._heights: list[float] = []
        self._legend = self.plotItem.addLegend(offset=(2, 1), colCount=legend_columns)
        self._legend.setEnabled(False)

    def begin(self, title: str, x_label: str, log_values: Sequence[float] = ()) -> None:
        """Clear the plot. `log_values` makes the x axis logarithmic."""
        self.plotItem.clear()
        self._legend.setLabelTextColor(theme.colours().text)
        self._heights = []
        self._is_log = bool(log_values)
        shown = log_values[:: -(-len(log_values) // MOST_TICKS)] if log_values else ()
        if len(shown) < len(log_values):
            round_values = (lead * 10**power for power in range(-3, 9) for lead in (1, 2, 5))
            inside = [each for each in round_values if log_values[0] <= each <= log_values[-1]]
            shown = inside if 2 < len(inside) <= MOST_TICKS + 2 else shown
        ticks = [[(np.log10(value), f"{value:.4g}") for value in shown]]
        self.plotItem.getAxis("bottom").setTicks(ticks if shown else None)
        self.set_title(title)
        self.set_axis_label("bottom", x_label)
        self.plotItem.enableAutoRange()
        if log_values:
            self.plotItem.setXRange(*np.log10([log_values[0], log_values[-1]]), padding=0.07)

    def add_curve(
        self, x: Sequence[float] | Floats, y: Floats, name: str, colour: str, *, dots: bool = True
    ) -> None:
        known = np.isfinite(y)
        self.make_room_for(*y[known])
        self.plotItem.plot(
            (np.log10(x) if self._is_log else np.asarray(x, dtype=np.float64))[known],
            y[known],
            name=html.escape(name) or None,
            pen=pg.mkPen(colour, width=2),
            symbol="o" if dots else None,
            symbolSize=5,
            symbolPen=None,
            symbolBrush=colour,
            antialias=True,
        )

    def make_room_for(self, *heights: float) -> None:
        self._heights += heights
        if self._heights:
            low, high = min(self._heights), max(self._heights)
            self.plotItem.setYRange(low, high + self._legend_room * (high - low))

    def add_level(self, y: float, label: str = "") -> None:
        self.make_room_for(y)
        pen = pg.mkPen(palette.MISSING, style=Qt.PenStyle.DashLine)
        options = {"position": 0.01, "anchors": [(0, 1), (0, 1)], "color": theme.colours().muted}
        self.plotItem.addItem(pg.InfiniteLine(y, 0, pen, label=label, labelOpts=options))


class HeatMap(Plot):
    """A matrix in colours. Cells that are NaN stay blank."""

    def __init__(self, name: str, **options: object) -> None:
        super().__init__(name, **options)
        self.image = pg.ImageItem(colorMap="viridis")
        self.plotItem.addItem(self.image)

    def add_colour_bar(self, high: float, labels: dict[float, str]) -> None:
        """Add a bar from 0 to `high`, with words at the given levels."""
        bar = pg.ColorBarItem((0, high), 10, "viridis", interactive=False, colorMapMenu=False)
        bar.setImageItem(self.image, insert_in=self.plotItem)
        bar.axis.setTicks([list(labels.items())])
        bar.axis.setStyle(hideOverlappingLabels=False)
        bar.axis.setTextPen(palette.MISSING)
        bar.axis.setWidth(max(map(self.fontMetrics().horizontalAdvance, labels.values())) + 12)

    def show_cells(self, cells: Floats, area: QRectF, low: float, high: float) -> None:
        """Fill `area` with the cells, whose first index runs across."""
        self.image.setVisible(bool(np.isfinite(cells).any()))
        if self.image.isVisible():
            self.image.setImage(cells, levels=(low, high if high > low else low + 1), rect=area)
        self.plotItem.vb.setRange(area, padding=0)
