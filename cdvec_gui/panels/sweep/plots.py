"""A sweep as curves or, with two axes, as heat maps with their numbers."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtWidgets import QHBoxLayout, QWidget

from cdvec.front import QUANTITIES, Sweep
from cdvec.model import palette
from cdvec.model.arrays import Floats
from cdvec_gui import theme
from cdvec_gui.charts import CurvePlot, HeatMap
from cdvec_gui.labels import short_names
from cdvec_gui.widgets import plain_tooltip

ABOUT_RATIO = "The first direction's index divided by the size of the other's."
MOST_LABELLED_CELLS = 64


class SweepCurves(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.plots = {name: CurvePlot("Sweep", legend_columns=1) for name in ("c", "m")}
        self.ratios = CurvePlot("Sweep")
        self.ratios.setToolTip(plain_tooltip(ABOUT_RATIO))
        _side_by_side(self, *self.plots.values(), self.ratios)

    def show_sweep(self, sweep: Sweep) -> None:
        (axis,), (values,) = sweep.kind.axes, sweep.values
        log_values = values if axis.is_log else ()
        self.ratios.begin("Direction ratio", axis.label, log_values)
        self.ratios.add_level(1)
        colours = {"c": theme.colours().text, "m": palette.SUGGESTION}
        for quantity, plot in self.plots.items():
            name = QUANTITIES[quantity]
            plot.begin(name, axis.label, log_values)
            plot.add_level(0)
            curves = zip(sweep.grid(quantity).T, palette.DIRECTION.items(), strict=True)
            for curve, (key, colour) in curves:
                plot.add_curve(
                    values, curve, short_names(sweep.names).arrow(key) * (quantity == "c"), colour
                )
            self.ratios.add_curve(values, sweep.ratio(quantity), name, colours[quantity])


class SweepMaps(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.maps = [HeatMap("Sweep") for _ in range(3)]
        self.maps[2].setToolTip(plain_tooltip(ABOUT_RATIO))
        _side_by_side(self, *self.maps)

    def show_sweep(self, sweep: Sweep, quantity: str) -> None:
        grid, name = sweep.grid(quantity), QUANTITIES[quantity]
        is_index = quantity != "first_entry"
        for index, (key, colour) in enumerate(palette.DIRECTION.items()):
            self.maps[index].set_title(f"{name}, {short_names(sweep.names).arrow(key)}", colour)
            # The two first entries are in different units, so they share no scale.
            _fill(self.maps[index], sweep, grid[..., index], grid if is_index else grid[..., index])
        self.maps[2].setVisible(is_index)
        self.maps[2].set_title("Direction ratio")
        _fill(self.maps[2], sweep, sweep.ratio(quantity), sweep.ratio(quantity))


def _fill(heat_map: HeatMap, sweep: Sweep, cells: Floats, scale: Floats) -> None:
    known = scale[np.isfinite(scale)]
    low, high = (known.min(), known.max()) if len(known) else (0, 1)
    heat_map.plotItem.clear()
    heat_map.plotItem.addItem(heat_map.image)
    heat_map.show_cells(cells, QRectF(-0.5, -0.5, *cells.shape), low, high)
    for side, axis, values in zip(("bottom", "left"), sweep.kind.axes, sweep.values, strict=True):
        ticks = [(place, f"{value:.5g}") for place, value in enumerate(values)]
        heat_map.plotItem.getAxis(side).setTicks([ticks[:: -(-len(ticks) // 10)]])
        heat_map.set_axis_label(side, axis.label)
    if cells.size > MOST_LABELLED_CELLS:
        return
    font = heat_map.font()
    font.setPointSizeF(font.pointSizeF() * 0.8)
    for across, up in np.argwhere(np.isfinite(cells)):
        value = cells[across, up]
        text = (
            f"{value:.0f}"
            if abs(value) >= 10
            else f"{value:.2g}"
            if high < 0.01
            else f"{value:z.2f}"
        )
        label = pg.TextItem(text, "k" if value > (low + high) / 2 else "w", anchor=(0.5, 0.5))
        label.setFont(font)
        label.setPos(across, up)
        heat_map.plotItem.addItem(label, ignoreBounds=True)


def _side_by_side(page: QWidget, *plots: QWidget) -> None:
    row = QHBoxLayout(page)
    row.setContentsMargins(0, 0, 0, 0)
    for plot in plots:
        row.addWidget(plot, 1)
