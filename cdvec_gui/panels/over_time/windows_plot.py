"""The strength along the recording, over a lane for each direction's test against chance."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from cdvec.front import SlidingWindows, Track
from cdvec.model import palette
from cdvec.model.marks import Period
from cdvec.model.wording import shortened
from cdvec_gui import theme
from cdvec_gui.labels import short_names
from cdvec_gui.panels.over_time.readings_plot import ReadingsPlot, against_chance, size_name, sizes
from cdvec_gui.plots import ClockAxis, faded

BAR_SHARE = 0.2
STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Home: -(10**9), Qt.Key.Key_End: 10**9}


class TimePlot(ReadingsPlot):
    """One lane. A click picks a time, and a double click asks to see it on the traces."""

    picked = Signal(float)
    opened = Signal()

    def __init__(self, name: str) -> None:
        super().__init__(name, axisItems={"bottom": ClockAxis()})
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.marker = pg.InfiniteLine()
        self.periods: list[pg.LinearRegionItem] = []

    def add_periods(self, periods: Sequence[Period], *, named: bool) -> None:
        shade = {"brush": faded(palette.PERIOD, 14), "pen": faded(palette.PERIOD, 150)}
        self.periods = []
        for period in periods:
            region = pg.LinearRegionItem((period.start_s, period.end_s), movable=False, **shade)
            region.setZValue(-10)
            self.periods.append(region)
            self.plotItem.addItem(region, ignoreBounds=True)
            if named:
                pg.InfLineLabel(
                    region.lines[0],
                    # The label passes its text through str.format.
                    shortened(period.name, 16).replace("{", "{{").replace("}", "}}"),
                    position=1,
                    anchors=[(0, 0), (0, 0)],
                    color=theme.legible(palette.PERIOD),
                )
        self.marker.setPen(theme.colours().muted)
        self.plotItem.addItem(self.marker, ignoreBounds=True)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        area, place = self.plotItem.vb, self.mapToScene(event.position().toPoint())
        if event.button() == Qt.MouseButton.LeftButton and area.sceneBoundingRect().contains(place):
            self.picked.emit(area.mapSceneToView(place).x())

    def mouseDoubleClickEvent(self, _event: QMouseEvent) -> None:
        self.opened.emit()


class WindowsPlots(QWidget):
    changed = Signal()
    """Another window was picked, by mouse or by arrow key."""
    opened = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Coupling in a sliding window")
        self.setAccessibleDescription("Arrow keys pick a window, and Enter shows it on the traces.")
        self.index = 0
        self._centres_s = np.zeros(1)
        self.strength = TimePlot("Strength in a sliding window")
        self.tests = {key: TimePlot("Test in a sliding window") for key in palette.DIRECTION}
        self._lanes = (self.strength, *self.tests.values())
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for lane in self._lanes:
            column.addWidget(lane, 2 if lane is self.strength else 1)
            lane.picked.connect(self._pick_time)
            lane.opened.connect(self.opened)

    def show_windows(
        self, run: SlidingWindows, track: Track, periods: Sequence[Period], *, is_stale: bool
    ) -> None:
        self._centres_s, names = np.array(run.centres_s), short_names(track.names)
        x = self._centres_s[: len(track.windows)]
        every = [each for window in track.windows for each in window.readings.values()]
        size = size_name(every)
        self.strength.begin(size)
        for key, lane in self.tests.items():
            readings = [window.readings.get(key) for window in track.windows]
            colour = palette.MISSING if is_stale else palette.DIRECTION[key]
            arrow, strengths, tested = (
                names.arrow(key),
                sizes(readings, size),
                against_chance(readings),
            )
            # Narrow bars side by side, since overlapping bands would blend into one.
            aside = (-1 if key == "y_to_x" else 1) * BAR_SHARE / 2 * run.step_s
            self.strength.add_ranges(x + aside, strengths, BAR_SHARE * run.step_s, colour)
            self.strength.add_dots(key, x, strengths, arrow, colour, joined=True)
            lane.begin("Likeness" if any(each.likeness is not None for each in every) else "c")
            lane.setAccessibleName(f"Test in a sliding window, {arrow}")
            lane.add_ranges(x, tested, run.step_s, palette.MISSING)
            lane.add_dots(key, x, tested, f"{arrow}, against chance (grey)", colour, joined=True)
        # Both tests share a scale, on which the weaker one's noise stays small.
        limits = np.array([lane.viewRange()[1] for lane in self.tests.values()])
        for lane in self.tests.values():
            lane.plotItem.setYRange(limits.min(), limits.max(), padding=0)
        reach = run.window_s / 2
        for lane in self._lanes:
            lane.add_periods(periods, named=lane is self.strength)
            lane.plotItem.setXRange(run.centres_s[0] - reach, run.centres_s[-1] + reach, 0.005)
        self._pick(self.index)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.opened.emit()
        elif event.key() in STEPS:
            self._pick(self.index + STEPS[Qt.Key(event.key())])
        else:
            event.ignore()

    def _pick_time(self, time_s: float) -> None:
        self.setFocus()
        self._pick(int(np.abs(self._centres_s - time_s).argmin()))

    def _pick(self, index: int) -> None:
        self.index = max(min(index, len(self._centres_s) - 1), 0)
        for lane in self._lanes:
            lane.marker.setValue(self._centres_s[self.index])
        self.changed.emit()
