"""The commands that copy or save a plot: in its right-click menu, and in the Export menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu

from cdvec_gui import plots
from cdvec_gui.exporting.pictures import ask_and_save, copy_picture
from cdvec_gui.plots import Plot
from cdvec_gui.widgets import menu_text
from cdvec_gui.workspace import Workspace


class PictureMenus(QObject):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self._window = workspace.window
        menu = workspace.commands.menus["Export"]
        menu.addSeparator()
        self.copy, self.save = menu.addMenu("&Copy Picture"), menu.addMenu("Save &Picture")
        self.copy.aboutToShow.connect(lambda: self._list(self.copy, copy_picture))
        self.save.aboutToShow.connect(lambda: self._list(self.save, ask_and_save, "…"))
        plots.events().menu_opening.connect(self._add_items)

    def _add_items(self, menu: QMenu, plot: Plot) -> None:
        if Workspace.of(plot).window is self._window:
            menu.addAction("Copy Picture", lambda: copy_picture(plot))
            menu.addAction("Save Picture…", lambda: ask_and_save(plot))

    def _list(self, menu: QMenu, take: Callable[[Plot], None], ending: str = "") -> None:
        window = self._window
        menu.clear()
        shown = [plot for plot in window.findChildren(Plot) if plot.isVisible()]
        corners = {plot: plot.mapTo(window, plot.rect().topLeft()) for plot in shown}
        for plot in sorted(shown, key=lambda plot: (corners[plot].y(), corners[plot].x())):
            menu.addAction(menu_text(plot.picture_name) + ending, partial(take, plot))
        if not shown:
            menu.addAction("Nothing Yet").setEnabled(False)
