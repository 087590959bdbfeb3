"""One variable for each person, beside the control, with medians and their intervals."""

from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from statistics import fmean
from typing import TYPE_CHECKING

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from cdvec.front import CouplingVariable
from cdvec.model import palette
from cdvec_gui import theme
from cdvec_gui.plots import Plot, faded
from cdvec_gui.widgets import plain_tooltip

if TYPE_CHECKING:
    from cdvec.front import Cell, Summary

CONTROL_AT = 0.3
SPREAD = 0.08
MEDIAN_REACH = 0.13
GOLDEN_RATIO = (5**0.5 - 1) / 2
MOST_CELLS_WITH_P = 4


class CohortPlot(Plot):
    def __init__(self) -> None:
        super().__init__("Cohort")
        self._colour = palette.PERIOD
        self._cells: Sequence[Cell] = ()
        self._people: Mapping[str, str] = {}
        self._jitter: dict[str, float] = {}
        self.plotItem.layout.setContentsMargins(4, 4, 8, 2)
        self.plotItem.getAxis("bottom").setHeight(2 * self.fontMetrics().height() + 8)
        self.plotItem.getAxis("bottom").setStyle(tickLength=0, tickTextOffset=4)
        self.plotItem.getAxis("left").setStyle(maxTickLevel=0)
        self.plotItem.getAxis("left").setTickDensity(1.6)
        self.plotItem.vb.sigResized.connect(self._label_cells)

    def show_cells(
        self, summary: "Summary", cells: Sequence["Cell"], reach: tuple[float, float]
    ) -> None:
        """Draw one variable's cells. `reach` is the range that both directions share."""
        self.plotItem.clear()
        self._cells, self._people = cells, summary.people
        if not cells:
            return
        variable, (low, high) = cells[0].variable, reach
        # Steps of the golden ratio spread any number of people evenly.
        self._jitter = {
            person: SPREAD * (2 * ((0.5 + index * GOLDEN_RATIO) % 1) - 1)
            for index, person in enumerate(self._people)
        }
        self._colour = palette.PERIOD
        if isinstance(variable, CouplingVariable):
            self._colour, low = palette.DIRECTION[variable.direction], min(low, 0)
            zero = pg.mkPen(theme.colours().line, style=Qt.PenStyle.DashLine)
            self.plotItem.addItem(pg.InfiniteLine(0, 0, zero))
        self.set_title(summary.title_of(variable), self._colour)
        self.set_axis_label("left", variable.axis)
        self.setAccessibleName(f"Cohort, {variable.title}")
        self.setAccessibleDescription(
            "; ".join(f"{each.title}: median {each.own.in_words(variable)}" for each in cells)
        )
        self._join_people()
        for place, cell in enumerate(cells):
            self._add_sample(cell, place, is_control=False)
            self._add_sample(cell, place + CONTROL_AT, is_control=True)
        step = 0.07 * ((high - low) or 1)
        has_p = len(cells) <= MOST_CELLS_WITH_P and self._add_p_values(summary, high + step)
        self.plotItem.setXRange(-0.45, len(cells) - 0.45, padding=0)
        self.plotItem.setYRange(low - step, high + step * (3 if has_p else 1), padding=0)
        self._label_cells()

    def _add_sample(self, cell: "Cell", at: float, *, is_control: bool) -> None:
        if (sample := cell.control if is_control else cell.own) is None:
            return
        note, narrowing = (", control", 0.6) if is_control else ("", 1)
        dots = pg.ScatterPlotItem(
            x=[at + narrowing * self._jitter[person] for person in sample.values],
            y=list(sample.values.values()),
            data=[self._people[person] + note for person in sample.values],
            size=(9 if len(sample.values) <= 30 else 6) - 2 * is_control,
            pen=pg.mkPen(palette.MISSING if is_control else None),
            brush=pg.mkBrush(None if is_control else faded(self._colour, 200)),
            antialias=True,
            hoverable=True,
            tip=lambda x, y, data: plain_tooltip(f"{data}: {cell.variable.text(y)}"),
        )
        self.plotItem.addItem(dots)
        ink = theme.colours().muted if is_control else theme.colours().text
        across = [at - narrowing * MEDIAN_REACH, at + narrowing * MEDIAN_REACH]
        self.plotItem.plot(across, [sample.median] * 2, pen=pg.mkPen(ink, width=2), antialias=True)
        values = sample.values.values()
        low, high = sample.interval or (min(values), max(values))
        style = Qt.PenStyle.SolidLine if sample.interval else Qt.PenStyle.DotLine
        self.plotItem.plot([at, at], [low, high], pen=pg.mkPen(ink, style=style), antialias=True)

    def _add_p_values(self, summary: "Summary", height: float) -> bool:
        """Draw a bar with p over each two neighbours that were tested; False if none were."""
        tests = {at: summary.between(*pair) for at, pair in enumerate(pairwise(self._cells))}
        for at, test in tests.items():
            if test is not None:
                ink = theme.colours().muted
                self.plotItem.plot([at + 0.04, at + 0.96], [height] * 2, pen=pg.mkPen(ink))
                label = pg.TextItem(test.p_label, ink, anchor=(0.5, 1))
                label.setPos(at + 0.5, height)
                self.plotItem.addItem(label)
        return any(tests.values())

    def _join_people(self) -> None:
        """Draw a faint line that follows each person to the next period, or the next group."""
        ends = [
            (place + step + self._jitter[person], cell.own.values[person])
            for place, (first, second) in enumerate(pairwise(self._cells))
            if first.group == second.group or first.period == second.period
            for person in first.own.values.keys() & second.own.values.keys()
            for step, cell in enumerate((first, second))
        ]
        if ends:
            pen = pg.mkPen(faded(self._colour, 100))
            self.plotItem.plot(np.array(ends), connect="pairs", pen=pen, antialias=True)

    def _label_cells(self) -> None:
        """Name each cell, and each group once under its periods."""
        width = self.plotItem.vb.width() / (len(self._cells) + 0.2)

        def fitted(text: str, cells: int = 1) -> str:
            room = int(width * cells) - 4
            return self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room)

        ticks: list[tuple[float, str]] = []
        for group, members in groupby(enumerate(self._cells), lambda each: each[1].group):
            places = dict(members)
            for place, cell in places.items():
                size = "" if cell.period and group else f"\nn = {len(cell.own.values)}"
                ticks.append((place, fitted(cell.period or cell.title) + size))
            if group and self._cells[0].period:
                ticks.append((fmean(places), f"\n{fitted(group, len(places))}"))
        self.plotItem.getAxis("bottom").setTicks([ticks])
