"""The plot that every panel draws in: themed, plain in its text, and exportable."""

import html
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QContextMenuEvent
from PySide6.QtWidgets import QMenu

from cdvec.model import wording
from cdvec_gui import theme

CLOCK_STEPS_S = (
    *(0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30),
    *(60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400),
)
PIXELS_PER_TICK = 95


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
    """`name` is what a screen reader says, and what an exported picture is called.

    The mouse does nothing until a panel enables it. A right click offers to export.
    """

    def __init__(self, name: str, **options: Any) -> None:
        super().__init__(enableMenu=False, **options)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.plotItem.hideButtons()
        self.plotItem.vb.setMouseEnabled(False, False)
        for side in ("left", "bottom"):
            self.plotItem.getAxis(side).enableAutoSIPrefix(False)
        self._title: tuple[str, str | None] | None = None
        self._apply_theme()
        theme.events().changed.connect(self._apply_theme)

    @property
    def picture_name(self) -> str:
        """With the title, since plots side by side may share a name."""
        name, title = self.accessibleName(), self._title[0] if self._title else ""
        return name if title in name else f"{name}, {title}"

    def set_title(self, text: str, colour: str | None = None) -> None:
        self._title = text, colour
        colour = theme.legible(colour) if colour else theme.colours().text
        self.plotItem.setTitle(html.escape(text), color=colour, size=f"{self.font().pointSize()}pt")
        # pyqtgraph would keep the plot at least as wide as its title.
        self.plotItem.titleLabel.setMinimumWidth(0)

    def set_axis_label(self, side: str, text: str) -> None:
        self.plotItem.getAxis(side).setLabel(html.escape(text), color=theme.colours().muted)

    def add_export_items(self, menu: QMenu) -> None:
        from cdvec_gui.exporting.pictures import add_picture_items

        add_picture_items(menu, self)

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
        if self._title is not None:
            self.set_title(*self._title)
