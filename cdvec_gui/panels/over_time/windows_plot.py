"""Both indices along the recording's clock. A click or an arrow key goes to a time."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent

from cdvec.analysis.over_time.readings import SlidingWindows
from cdvec.model.arrays import Floats
from cdvec.reports import palette
from cdvec_gui import theme
from cdvec_gui.panels.over_time.readings_plot import ReadingsPlot
from cdvec_gui.plots import ClockAxis, faded
from cdvec_gui.time_view import TimeView


class WindowsPlot(ReadingsPlot):
    def __init__(self, view: TimeView) -> None:
        super().__init__("Coupling in a sliding window", axisItems={"bottom": ClockAxis()})
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self._view = view
        self._centres_s = np.empty(0)
        self._legend = pg.LegendItem(colCount=2, horSpacing=4)
        self._legend.setEnabled(False)
        # Above the plot, where it hides no window.
        self.plotItem.layout.removeItem(self.plotItem.titleLabel)
        self.plotItem.layout.addItem(self._legend, 0, 1, Qt.AlignmentFlag.AlignHCenter)
        self.plotItem.layout.setRowFixedHeight(0, 24)
        self._legend.layout.setContentsMargins(0, 0, 0, 0)
        self.plotItem.legend = self._legend
        self.shown_stretch = pg.LinearRegionItem(movable=False)
        view.changed.connect(self._follow_view)

    def show_windows(self, layout: SlidingWindows, *, is_stale: bool) -> None:
        windows, names = layout.answers[0].windows, layout.answers[0].names
        colours = theme.colours()
        self.begin()
        self._centres_s = np.array(layout.centres_s)
        self._legend.setLabelTextColor(colours.text)
        self.shown_stretch.setBrush(faded(colours.text, 22))
        for edge in self.shown_stretch.lines:
            edge.setPen(faded(colours.text, 110))
        self.plotItem.addItem(self.shown_stretch, ignoreBounds=True)
        for direction in palette.DIRECTION:
            self.add_readings(
                direction,
                self._centres_s[: len(windows)],
                [window.readings.get(direction) for window in windows],
                width=layout.step_s,
                is_stale=is_stale,
                joined_as=names.arrow(direction),
            )
        reach = layout.window_s / 2
        self.plotItem.setXRange(layout.centres_s[0] - reach, layout.centres_s[-1] + reach, 0.005)
        self._follow_view()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        area, place = self.plotItem.vb, self.mapToScene(event.position().toPoint())
        if event.button() == Qt.MouseButton.LeftButton and area.sceneBoundingRect().contains(place):
            self._view.centre_on(area.mapSceneToView(place).x())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        centres, now = self._centres_s, self._view.centre_s
        others = centres[~np.isclose(centres, now, rtol=0, atol=1e-6)]
        choices: dict[int, Floats] = {
            Qt.Key.Key_Left: others[others < now][-1:],
            Qt.Key.Key_Right: others[others > now][:1],
            Qt.Key.Key_Home: centres[:1],
            Qt.Key.Key_End: centres[-1:],
        }
        if event.key() not in choices:
            event.ignore()
            return
        for time_s in choices[event.key()]:
            self._view.centre_on(float(time_s))

    def _follow_view(self) -> None:
        self.shown_stretch.setRegion((self._view.start_s, self._view.end_s))
