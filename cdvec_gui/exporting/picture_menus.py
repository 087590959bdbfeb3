"""The plots on screen, listed in the Export menu, so that their pictures need no mouse."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from cdvec_gui.exporting.pictures import ask_and_save, copy_picture
from cdvec_gui.plots import Plot
from cdvec_gui.widgets import menu_text
from cdvec_gui.workspace import Workspace


class PictureMenus:
    def __init__(self, workspace: Workspace) -> None:
        self._window = workspace.window
        menu = workspace.commands.menus["Export"]
        menu.addSeparator()
        self.copy, self.save = menu.addMenu("&Copy Picture"), menu.addMenu("Save &Picture")
        self.copy.aboutToShow.connect(lambda: self._list(self.copy, copy_picture))
        self.save.aboutToShow.connect(lambda: self._list(self.save, ask_and_save, "…"))

    def _list(self, menu: QMenu, take: Callable[[Plot], None], ending: str = "") -> None:
        window = self._window
        menu.clear()
        plots = [plot for plot in window.findChildren(Plot) if plot.isVisible()]
        corners = {plot: plot.mapTo(window, plot.rect().topLeft()) for plot in plots}
        for plot in sorted(plots, key=lambda plot: (corners[plot].y(), corners[plot].x())):
            menu.addAction(menu_text(plot.picture_name) + ending, partial(take, plot))
        if not plots:
            menu.addAction("Nothing Yet").setEnabled(False)
