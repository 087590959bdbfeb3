"""Labels and buttons that keep a layout in shape, however long their text."""

import re
from dataclasses import replace

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QToolButton

from cdvec.model.result import Names, Result
from cdvec.model.wording import shortened
from cdvec_gui.widgets import plain_label, plain_tooltip

ARROW = " → "


def short_names(names: Names) -> Names:
    """Shorten both names, and keep them distinct."""
    x, y = shortened(names.x), shortened(names.y)
    if x == y:
        x, y = f"{x} (x)", f"{y} (y)"
    units = shortened(names.x_unit), shortened(names.y_unit)
    return Names(x, y, *units, given=shortened(names.given))


def with_short_names(text: str, *names: str) -> str:
    """Shorten the given names in a sentence, and whatever else it quotes."""
    for name in sorted(filter(None, names), key=len, reverse=True):
        text = text.replace(name, shortened(name))
    return re.sub(r"(?<=“)[^”]+(?=”)", lambda quoted: shortened(quoted[0]), text)


def for_display(result: Result) -> Result:
    """Shorten the channels' names wherever a result has them."""
    names = result.names.x, result.names.y, result.recipe.x, result.recipe.y
    return replace(
        result,
        names=short_names(result.names),
        cautions=tuple(
            replace(each, text=with_short_names(each.text, *names)) for each in result.cautions
        ),
        no_rhythm_reason=with_short_names(result.no_rhythm_reason, *names),
        rhythm=result.rhythm and for_display(result.rhythm),
    )


def elided(text: str, metrics: QFontMetrics, pixels: int) -> str:
    """Fit text on one line. In a direction's title both names are cut, so that the arrow stays."""
    line = " ".join(text.split())
    if metrics.horizontalAdvance(line) <= pixels:
        return line
    names = line.split(ARROW) if line.count(ARROW) == 1 else [line]
    room = (pixels - metrics.horizontalAdvance(ARROW)) // len(names)
    return ARROW.join(
        metrics.elidedText(each, Qt.TextElideMode.ElideMiddle, room) for each in names
    )


def paragraph(text: str = "", tone: str = "") -> QLabel:
    """A selectable, wrapping label that no long word can widen."""
    label = plain_label(text, tone, selectable=True)
    label.setMinimumWidth(1)
    label.setAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
    return label


class ElidedLabel(QLabel):
    """One line of plain text. What does not fit is cut, and stands whole in the tooltip."""

    def __init__(self, tone: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("tone", tone)

    def setText(self, text: str) -> None:
        super().setText(" ".join(text.split()))
        self.setToolTip(plain_tooltip(text) if text else "")

    def minimumSizeHint(self) -> QSize:
        return QSize(1, super().minimumSizeHint().height())

    def paintEvent(self, _event: QPaintEvent) -> None:
        area = self.contentsRect()
        text = elided(self.text(), self.fontMetrics(), area.width())
        with QPainter(self) as painter:
            painter.drawText(area, self.alignment(), text)


class FoldButton(QToolButton):
    """Opens and closes a part of a panel."""

    def __init__(self, text: str = "") -> None:
        super().__init__(autoRaise=True, arrowType=Qt.ArrowType.RightArrow)
        self.setText(text)
        self.setCheckable(True)
        self.setIconSize(QSize(9, 9))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggled.connect(self._turn_arrow)

    def _turn_arrow(self, is_open: bool) -> None:
        self.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
