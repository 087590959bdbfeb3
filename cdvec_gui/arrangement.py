"""How the window's panels are arranged, with the sizes that are remembered between launches."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QMainWindow, QSplitter, QVBoxLayout, QWidget

from cdvec_gui import preferences

FIRST_SIZE = (1340, 820)
TITLE_BAR_HEIGHT = 40


class Arrangement:
    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self._splitters: list[QSplitter] = []

    def split(self, name: str, way: Qt.Orientation, sizes: dict[QWidget, int]) -> QSplitter:
        """Make a splitter of widgets with these first sizes. The largest takes any spare room."""
        splitter = QSplitter(way, childrenCollapsible=False, handleWidth=1)
        splitter.setObjectName(name)
        for index, (widget, size) in enumerate(sizes.items()):
            splitter.addWidget(widget)
            splitter.setStretchFactor(index, size == max(sizes.values()))
        splitter.setSizes(list(sizes.values()))
        self._splitters.append(splitter)
        return splitter

    def restore(self) -> None:
        window, store = self._window, preferences.store()
        room = window.screen().availableGeometry()
        height = min(FIRST_SIZE[1], room.height() - TITLE_BAR_HEIGHT)
        window.resize(min(FIRST_SIZE[0], room.width()), height)
        if isinstance(geometry := store.value("layout/window"), QByteArray):
            window.restoreGeometry(geometry)
        for splitter in self._splitters:
            if isinstance(state := store.value(f"layout/{splitter.objectName()}"), QByteArray):
                splitter.restoreState(state)

    def save(self) -> None:
        store = preferences.store()
        store.setValue("layout/window", self._window.saveGeometry())
        for splitter in self._splitters:
            store.setValue(f"layout/{splitter.objectName()}", splitter.saveState())


def stacked(upper: QWidget, lower: QWidget, stretched: QWidget) -> QWidget:
    """One widget above another, of which `stretched` takes the spare room."""
    page = QWidget()
    column = QVBoxLayout(page)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    for widget in (upper, lower):
        column.addWidget(widget, widget is stretched)
    return page
