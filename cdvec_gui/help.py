"""The Help menu: the manual, the shortcut sheet and the credits, all offline."""

import html
from collections.abc import Iterator
from functools import cached_property

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMenu, QTextBrowser, QVBoxLayout

import cdvec
from cdvec_gui.commands import key_of
from cdvec_gui.manual import Manual
from cdvec_gui.workspace import Workspace

ABOUT = """
<h2>cdvec {version}</h2>
<p>Finds which of two signals drives which, by cross-distance vectors.</p>
<p>The method is by M. Brešar and P. Boškoski: “Directional coupling detection through
cross-distance vectors”, arXiv 2210.09000. Please cite it.</p>
<p><b>cdvec is a research tool, not a medical device.</b> Do not use it to diagnose or treat.</p>
<p>It uses no network: your recordings stay on this computer. It is free software under the MIT
licence, and uses Qt under the LGPL. The manual lists the other libraries and their licences.</p>
"""


class Help:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        add = workspace.commands.add
        add("Help", "&Manual", lambda: self.manual.show_page("tutorial.md"), keys=["F1"])
        add("Help", "How to &Read a Result", lambda: self.manual.show_page("results.md"))
        add("Help", "&Keyboard Shortcuts", self.show_shortcuts, keys=["Ctrl+/"])
        add("Help", "&About cdvec", self.show_about)

    @cached_property
    def manual(self) -> Manual:
        return Manual(self._workspace.window)

    def show_about(self) -> None:
        self._show_sheet("About cdvec", ABOUT.format(version=cdvec.__version__), height=320)

    def show_shortcuts(self) -> None:
        rows = []
        for title, menu in self._workspace.commands.menus.items():
            if keyed := list(_keyed_items(menu)):
                rows.append(f"<tr><th colspan=2 align=left><br>{title}</th></tr>")
                rows += [
                    f"<tr><td>{html.escape(text)}</td><td>{html.escape(key)}</td></tr>"
                    for text, key in keyed
                ]
        note = "<p>Single keys work while the traces have the focus: click them, or press F6.</p>"
        table = f"<table width=100% cellpadding=2>{''.join(rows)}</table>"
        self._show_sheet("Keyboard shortcuts", note + table, height=620)

    def _show_sheet(self, title: str, page: str, height: int) -> None:
        dialog = QDialog(self._workspace.window)
        dialog.setWindowTitle(title)
        text = QTextBrowser()
        text.setAccessibleName(title)
        text.document().setDocumentMargin(12)
        text.setHtml(page)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(dialog.reject)
        layout = QVBoxLayout(dialog)
        layout.addWidget(text)
        layout.addWidget(buttons)
        dialog.finished.connect(dialog.deleteLater)
        dialog.resize(520, height)
        dialog.show()


def _keyed_items(menu: QMenu, prefix: str = "") -> Iterator[tuple[str, str]]:
    """Each command's name and first key: the platform adds others that few keyboards have."""
    submenus = {each.menuAction(): each for each in menu.findChildren(QMenu)}
    for action in menu.actions():
        name = prefix + action.text().replace("&", "").removesuffix("…")
        if action in submenus:
            yield from _keyed_items(submenus[action], f"{name} ▸ ")
        elif key := key_of(action):
            yield name, key
