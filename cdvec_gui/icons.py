"""Icons from the Lucide set in resources/icons, drawn in the theme's colours."""

from PySide6.QtCore import QObject, QRectF, Qt
from PySide6.QtGui import QAction, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from cdvec.model.folders import resource
from cdvec_gui import theme

SIZE = 16
SIDE_MARGIN = 2
"""Qt leaves no gap between a styled button's icon and its text."""
SCREEN_SCALES = (1, 2, 3)


def set_icon(action: QAction, name: str, colour: str | None = None) -> None:
    """Give a toolbar's command an icon, in `colour` or else in the colour of text."""
    action.setIconVisibleInMenu(False)
    _ThemedIcon(action, name, colour)


class _ThemedIcon(QObject):
    """Draws an action's icon again whenever the theme changes."""

    def __init__(self, action: QAction, name: str, colour: str | None) -> None:
        super().__init__(action)
        self._action, self._colour = action, colour
        self._drawing = resource(f"icons/{name}.svg").read_text(encoding="utf-8")
        theme.events().changed.connect(self._draw)
        self._draw()

    def _draw(self) -> None:
        icon, colour = QIcon(), self._colour or theme.colours().text
        for mode, shade in ((QIcon.Mode.Normal, colour), (QIcon.Mode.Disabled, theme.DISABLED)):
            renderer = QSvgRenderer(self._drawing.replace("currentColor", shade).encode())
            for scale in SCREEN_SCALES:
                picture = QPixmap((SIZE + 2 * SIDE_MARGIN) * scale, SIZE * scale)
                picture.fill(Qt.GlobalColor.transparent)
                with QPainter(picture) as painter:
                    painter.scale(scale, scale)
                    renderer.render(painter, QRectF(SIDE_MARGIN, 0, SIZE, SIZE))
                icon.addPixmap(picture, mode)
        self._action.setIcon(icon)
