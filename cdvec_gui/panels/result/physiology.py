"""The usual measures of heart and breathing, and heart period against the phase of breathing."""

from collections import defaultdict

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from cdvec.model import palette
from cdvec.model.physiology import MEASURES, PhaseCurve, Physiology
from cdvec_gui import theme
from cdvec_gui.labels import ElidedLabel, paragraph
from cdvec_gui.plots import Plot, faded
from cdvec_gui.widgets import plain_label, plain_tooltip

COLUMNS = 3
ABOUT_PHASE = (
    "The heart period over one average breath, as its difference from the mean, with a 95 % "
    "interval. In sinus arrhythmia it shortens on breathing in and lengthens on breathing out."
)
# On a finer scale, the noise of a heart that ignores breathing would look like a wave.
LEAST_REACH_MS = 10


class PhysiologyBox(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Physiology")
        self.values = {name: paragraph(tone="heading") for name in MEASURES}
        self._tiles = {name: QWidget(self) for name in MEASURES}
        for name, tile in self._tiles.items():
            title = ElidedLabel("muted")
            title.setText(MEASURES[name].title)
            column = QVBoxLayout(tile)
            column.setContentsMargins(0, 0, 0, 0)
            column.setSpacing(0)
            column.addWidget(title)
            column.addWidget(self.values[name])
        self._grid = QGridLayout()
        for index in range(COLUMNS):
            self._grid.setColumnStretch(index, 1)
        self.reasons, self.phase = paragraph(tone="muted"), PhasePlot()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(plain_label("Physiology", "verdict"))
        layout.addLayout(self._grid)
        layout.addWidget(self.reasons)
        layout.addWidget(self.phase)

    def show_physiology(self, physiology: Physiology, *, current: bool) -> None:
        """A measure with neither a value nor a reason does not apply, and is left out."""
        blanks, place = defaultdict(list), 0
        for name, measure in MEASURES.items():
            value, reason = getattr(physiology, name), physiology.reasons.get(name, "")
            applies = value is not None or bool(reason)
            self._grid.removeWidget(self._tiles[name])
            self._tiles[name].setVisible(applies)
            if applies:
                self._grid.addWidget(self._tiles[name], *divmod(place, COLUMNS))
                place += 1
            self.values[name].setText(measure.text(value))
            self.values[name].setAccessibleName(f"{measure.title}: {measure.text(value)}")
            if value is None and reason:
                blanks[reason].append(measure.title)
        lines = [f"{', '.join(titles)}: {reason}" for reason, titles in blanks.items()]
        self.reasons.setText("\n".join(lines))
        self.reasons.setVisible(bool(lines))
        self.phase.setVisible(physiology.phase_curve is not None)
        if physiology.phase_curve is not None:
            self.phase.show_curve(physiology.phase_curve, current=current)


class PhasePlot(Plot):
    def __init__(self) -> None:
        super().__init__("Heart period over one breath")
        self.set_title("Heart period over one breath")
        self.set_axis_label("left", "Change (ms)")
        self.setToolTip(plain_tooltip(ABOUT_PHASE))
        self.setAccessibleDescription(ABOUT_PHASE)
        self.setFixedHeight(190)
        self.plotItem.getAxis("bottom").setStyle(tickLength=0)

    def show_curve(self, curve: PhaseCurve, *, current: bool) -> None:
        colour, turn = palette.Y_TO_X if current else palette.MISSING, curve.breathing_out_degrees
        # A breath is a cycle, so repeating the curve on both sides carries it to the edges.
        phase = np.concatenate([np.add(curve.phase_degrees, lap) for lap in (-360, 0, 360)])
        mean, low, high = (
            np.tile(each, 3) for each in (curve.mean_ms, curve.low_ms, curve.high_ms)
        )
        self.plotItem.clear()
        shade = faded(palette.MISSING, 35)
        self.plotItem.addItem(
            pg.LinearRegionItem((0, turn), movable=False, brush=shade, pen=pg.mkPen(None))
        )
        zero = pg.mkPen(theme.colours().muted, style=Qt.PenStyle.DotLine)
        self.plotItem.addItem(pg.InfiniteLine(0, 0, zero))
        edges = (pg.PlotCurveItem(phase, each) for each in (low, high))
        self.plotItem.addItem(pg.FillBetweenItem(*edges, brush=faded(colour, 70)))
        self.plotItem.plot(phase, mean, pen=pg.mkPen(colour, width=2), antialias=True)
        ticks = [(turn / 2, "Breathing in"), ((turn + 360) / 2, "Breathing out")]
        self.plotItem.getAxis("bottom").setTicks([ticks])
        reach = np.nanmax(np.abs([*low, *high, LEAST_REACH_MS]))
        self.plotItem.setXRange(0, 360, padding=0)
        self.plotItem.setYRange(-reach, reach, padding=0.05)
