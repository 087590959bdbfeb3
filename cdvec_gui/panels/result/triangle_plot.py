"""Three signals as a triangle, with an arrow for each link."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from cdvec.model import palette, wording
from cdvec.model.arrays import Floats
from cdvec.model.result import Link, Triangle
from cdvec.model.wording import shortened
from cdvec_gui import theme
from cdvec_gui.plots import Plot
from cdvec_gui.widgets import plain_tooltip

KEY = "Thicker is stronger. Dashed: explained by the third signal. No head: no readable direction."
NO_LINKS = "No link was found among the three."
CORNERS = np.array([[0.0, 1.0], [-0.9, 0.0], [0.9, 0.0]])
# In the units of CORNERS: how far an arrow keeps from a corner, and from its opposite.
CLEARANCE, LANE_OFFSET, LABEL_OFFSET = 0.18, 0.06, 0.17
PIXELS_PER_STRENGTH, THINNEST, THICKEST = 24, 1.0, 9.0


class TrianglePlot(Plot):
    def __init__(self) -> None:
        super().__init__("Links among three signals")
        self.arrows: dict[Link, pg.PlotCurveItem] = {}
        for side in ("left", "bottom"):
            self.plotItem.hideAxis(side)
        self.plotItem.setAspectLocked()
        self.plotItem.setRange(xRange=(-1.4, 1.4), yRange=(-0.36, 1.12), padding=0)
        self.setFixedHeight(170)

    def show_triangle(self, triangle: Triangle, *, current: bool) -> None:
        self.plotItem.clear()
        places = dict(zip(triangle.names, CORNERS, strict=True))
        for name, place in places.items():
            self._write(shortened(name, 18), place, theme.colours().text, 0.5 if place[1] else -0.4)
        pairs, self.arrows = {(link.driver, link.driven) for link in triangle.links}, {}
        for link in triangle.links:
            start, end = places[link.driver], places[link.driven]
            has_opposite = (link.driven, link.driver) in pairs
            self.arrows[link] = self._add_arrow(link, start, end, current, has_opposite)
        lines = [
            f"{link.title}: {link.kind}, strength {wording.index(link.strength)}"
            for link in triangle.links
        ]
        self.setToolTip(plain_tooltip("\n".join(lines)) if lines else "")
        self.setAccessibleDescription(". ".join(lines))

    def _add_arrow(
        self, link: Link, start: Floats, end: Floats, current: bool, has_opposite: bool
    ) -> pg.PlotCurveItem:
        is_direct = link.kind == "direct"
        colour = theme.colours().trace if is_direct and current else palette.MISSING
        width = float(np.clip(link.strength * PIXELS_PER_STRENGTH, THINNEST, THICKEST))
        along = (end - start) / np.linalg.norm(end - start)
        aside = np.array([along[1], -along[0]])
        if not has_opposite:
            # A link that has its side to itself gets its number outside the triangle.
            aside *= np.sign(aside @ (start - CORNERS.mean(axis=0)))
        lane = LANE_OFFSET * aside * has_opposite
        tail, tip = start + CLEARANCE * along + lane, end - CLEARANCE * along + lane
        head = 0.08 + 0.008 * width
        neck = tip - head * along if link.is_directed else tip
        style = Qt.PenStyle.SolidLine if is_direct else Qt.PenStyle.DashLine
        pen = pg.mkPen(colour, width=width, style=style)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        shaft = pg.PlotCurveItem(*np.transpose([tail, neck]), pen=pen, antialias=True)
        corners = np.transpose([neck + head / 2 * aside, tip, neck - head / 2 * aside])
        point = pg.PlotCurveItem(
            *corners, pen=None, brush=colour, fillLevel="enclosed", antialias=True
        )
        for item in (shaft, point) if link.is_directed else (shaft,):
            self.plotItem.addItem(item)
        middle = (tail + tip) / 2 + LABEL_OFFSET * aside * (1.7, 0.85)
        self._write(wording.index(link.strength), middle, theme.colours().muted)
        return shaft

    def _write(self, text: str, place: Floats, colour: str, height: float = 0.5) -> None:
        label = pg.TextItem(text, colour, anchor=(0.5, height))
        label.setPos(*place)
        self.plotItem.addItem(label, ignoreBounds=True)
