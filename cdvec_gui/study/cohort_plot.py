"""Each person's c in one direction, beside the control, with medians and their intervals."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from cdvec.model import wording
from cdvec.reports import palette
from cdvec_gui import theme
from cdvec_gui.plots import Plot, faded
from cdvec_gui.widgets import plain_tooltip

if TYPE_CHECKING:
    from cdvec.study.cohort.summary import Cell, Sample

OWN_AT, CONTROL_AT = -0.2, 0.2
SPREAD = 0.09
MEDIAN_REACH = 0.16
GOLDEN_RATIO = (5**0.5 - 1) / 2


class CohortPlot(Plot):
    def __init__(self, direction: str) -> None:
        super().__init__("Cohort")
        self._colour = palette.DIRECTION[direction]
        self._cells: Sequence[Cell] = ()
        self._jitter: dict[str, float] = {}
        self.plotItem.getAxis("bottom").setHeight(2 * self.fontMetrics().height() + 8)
        self.plotItem.getAxis("left").setStyle(maxTickLevel=0)
        self.plotItem.vb.sigResized.connect(self._label_cells)

    def show_cells(
        self, title: str, cells: Sequence["Cell"], people: Mapping[str, str], reach: Sequence[float]
    ) -> None:
        """`reach` is the range of c, which both directions share."""
        self._cells = cells
        self._jitter = {
            person: SPREAD * (2 * ((0.5 + index * GOLDEN_RATIO) % 1) - 1)
            for index, person in enumerate(people)
        }
        self.plotItem.clear()
        self.set_title(f"c, {title}", self._colour)
        self.setAccessibleName(f"Cohort, c, {title}")
        self.setAccessibleDescription(
            "; ".join(f"{each.title}: median c {each.own.in_words}" for each in cells)
        )
        zero = pg.mkPen(theme.colours().line, style=Qt.PenStyle.DashLine)
        self.plotItem.addItem(pg.InfiniteLine(0, 0, zero))
        self._join_periods()
        for place, cell in enumerate(cells):
            self._add_sample(cell.own, place + OWN_AT, people, is_control=False)
            if cell.control is not None:
                self._add_sample(cell.control, place + CONTROL_AT, people, is_control=True)
        self.plotItem.setXRange(-0.55, len(cells) - 0.45, padding=0)
        self.plotItem.setYRange(*reach, padding=0.06)
        self._label_cells()

    def _add_sample(
        self, sample: "Sample", at: float, people: Mapping[str, str], *, is_control: bool
    ) -> None:
        note = ", control" if is_control else ""
        dots = pg.ScatterPlotItem(
            x=[at + self._jitter[person] for person in sample.values],
            y=list(sample.values.values()),
            data=[people[person] + note for person in sample.values],
            size=7 if len(sample.values) <= 30 else 5,
            pen=pg.mkPen(palette.MISSING if is_control else None),
            brush=pg.mkBrush(None if is_control else faded(self._colour, 190)),
            antialias=True,
            hoverable=True,
            tip=lambda x, y, data: plain_tooltip(f"{data}: c {wording.index(y)}"),
        )
        self.plotItem.addItem(dots)
        ink = theme.colours().muted if is_control else theme.colours().text
        across = [at - MEDIAN_REACH, at + MEDIAN_REACH]
        self.plotItem.plot(across, [sample.median] * 2, pen=pg.mkPen(ink, width=2), antialias=True)
        values = sample.values.values()
        low, high = sample.interval or (min(values), max(values))
        style = Qt.PenStyle.SolidLine if sample.interval else Qt.PenStyle.DotLine
        self.plotItem.plot([at, at], [low, high], pen=pg.mkPen(ink, style=style), antialias=True)

    def _join_periods(self) -> None:
        """A faint line follows each person from one period to the next."""
        ends = [
            (place + step + OWN_AT + self._jitter[person], cell.own.values[person])
            for place, (first, second) in enumerate(pairwise(self._cells))
            if first.group == second.group
            for person in first.own.values.keys() & second.own.values.keys()
            for step, cell in enumerate((first, second))
        ]
        if ends:
            pen = pg.mkPen(faded(self._colour, 70))
            self.plotItem.plot(np.array(ends), connect="pairs", pen=pen, antialias=True)

    def _label_cells(self) -> None:
        room = int(self.plotItem.vb.width() / (len(self._cells) + 0.1)) - 4
        ticks = []
        for place, cell in enumerate(self._cells):
            lines = [*filter(None, (cell.period, cell.group))] or [cell.title]
            lines = [*lines, f"n = {len(cell.own.values)}"][:2]
            fitted = (
                self.fontMetrics().elidedText(each, Qt.TextElideMode.ElideRight, room)
                for each in lines
            )
            ticks.append((place, "\n".join(fitted)))
        self.plotItem.getAxis("bottom").setTicks([ticks])
