"""The plot that every panel draws in: themed, plain in its text, and exportable."""

import html
from functools import cache
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QResizeEvent
from PySide6.QtWidgets import QMenu

from cdvec.model import wording
from cdvec_gui import theme
from cdvec_gui.labels import elided

CLOCK_STEPS_S = (
    *(0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30),
    *(60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400),
)
PIXELS_PER_TICK = 95
AXIS_ROOM = 60


class _PlotEvents(QObject):
    menu_opening = Signal(QMenu, object)
    """A plot's right-click menu, and the plot. Whoever exports pictures adds its items."""


@cache
def events() -> _PlotEvents:
    return _PlotEvents()


def faded(colour: str, alpha: int) -> QColor:
    result = QColor(colour)
    result.setAlpha(alpha)
    return result


class ClockAxis(pg.AxisItem):
    """Seconds on the recording's clock, as h:mm:ss."""

    def __init__(self) -> None:
        super().__init__("bottom")

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        least = abs(high - low) * PIXELS_PER_TICK / max(size, 1)
        return [(next((step for step in CLOCK_STEPS_S if step >= least), least), 0)]

    def tickStrings(self, values: list[float], _scale: float, spacing: float) -> list[str]:
        decimals = sum(spacing < limit for limit in (1, 0.1, 0.01))
        return [wording.clock(value, decimals) for value in values]


class Plot(pg.PlotWidget):
    """A plot whose title and axis labels are cut to fit.

    `name` is what a screen reader says, and what an exported picture is called. The mouse does
    nothing until a panel enables it. A right click offers to export.
    """

    # pyqtgraph resizes the plot from its constructor, before ours has run.
    _title: tuple[str, str | None] | None = None
    _axis_labels: tuple[tuple[str, str], ...] = ()

    def __init__(self, name: str, **options: Any) -> None:
        super().__init__(enableMenu=False, **options)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.plotItem.hideButtons()
        self.plotItem.vb.setMouseEnabled(False, False)
        for side in ("left", "bottom"):
            self.plotItem.getAxis(side).enableAutoSIPrefix(False)
            self.plotItem.getAxis(side).setStyle(maxTickLevel=1)
        self._apply_theme()
        theme.events().changed.connect(self._apply_theme)

    @property
    def picture_name(self) -> str:
        """The name with the title, since plots side by side may share a name."""
        name, title = self.accessibleName(), self._title[0] if self._title else ""
        return name if title in name else f"{name}, {title}"

    def set_title(self, text: str, colour: str | None = None) -> None:
        self._title = text, colour
        self._write_labels()

    def set_axis_label(self, side: str, text: str) -> None:
        self._axis_labels = tuple((dict(self._axis_labels) | {side: text}).items())
        self._write_labels()

    def add_export_items(self, menu: QMenu) -> None:
        events().menu_opening.emit(menu, self)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        self._write_labels()
        super().resizeEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.add_export_items(menu)
        menu.popup(event.globalPos())

    def _apply_theme(self) -> None:
        colours = theme.colours()
        self.setBackground(colours.base)
        for side in ("left", "bottom"):
            axis = self.plotItem.getAxis(side)
            axis.setPen(colours.line, cosmetic=False)
            axis.setTextPen(colours.muted)
        self._write_labels()

    def _write_labels(self) -> None:
        if self._title is not None:
            text, colour = self._title
            self.plotItem.setTitle(
                self._fitted(text, self.width() - AXIS_ROOM),
                color=theme.legible(colour) if colour else theme.colours().text,
                size=f"{self.font().pointSize()}pt",
            )
            # pyqtgraph would keep the plot at least as wide as the widest title that it has had.
            self.plotItem.titleLabel.setMinimumWidth(0)
        for side, text in self._axis_labels:
            room = self.height() if side == "left" else self.width()
            label = self._fitted(text, room - AXIS_ROOM // 2)
            self.plotItem.getAxis(side).setLabel(label, color=theme.colours().muted)

    def _fitted(self, text: str, pixels: int) -> str:
        return html.escape(elided(text, self.fontMetrics(), pixels))
