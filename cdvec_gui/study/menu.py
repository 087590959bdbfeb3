"""The Study menu's commands for the list of recordings."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from cdvec.front import numbered
from cdvec.model import wording
from cdvec_gui import preferences
from cdvec_gui.opening.reader import FileReader
from cdvec_gui.study.adding import Adding
from cdvec_gui.study.grouping import ask_group, group_offer
from cdvec_gui.study.live import LiveCohort
from cdvec_gui.study.locating import locate
from cdvec_gui.workspace import Workspace


class StudyMenu:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._document = workspace, workspace.document
        self._live = LiveCohort.of(workspace.document)
        commands = workspace.commands
        add = partial(commands.add, "Study")
        on_entry = partial(add, when=lambda: self._document.entry)
        self.add_actions = [
            add("&Add Files…", self._add_files, keys=["Ctrl+Shift+O"]),
            add("Add a &Folder…", self._add_folder),
        ]
        on_entry("Re&move from the Study", self._remove)
        on_entry("&Locate a Missing File…", lambda: locate(workspace, self._document.entry_id))
        commands.separate("Study")
        for text, key, step in (("&Next", "Ctrl+Down", 1), ("&Previous", "Ctrl+Up", -1)):
            go, can_go = partial(self._go, step), partial(self._neighbour, step)
            add(f"{text} Recording", go, keys=[key], when=can_go)
        self._reviewed = on_entry("Re&viewed", self._review, keys=["Ctrl+D"], checkable=True)
        commands.separate("Study")
        on_entry("Set &Group…", self._set_group, keys=["Ctrl+G"])
        on_entry("&Suggest Groups from File Names", self._suggest_groups)
        on_entry(
            "N&umber the Participants",
            lambda: self._document.edit("Number the participants", numbered),
            tip="Replace the codes, which come from file names and may name patients",
        )
        self._document.changed.connect(self._show_reviewed)

    def _add_files(self) -> None:
        if paths := FileReader(self._workspace).pick("Add recordings to the study"):
            Adding(self._workspace, paths)

    def _add_folder(self) -> None:
        window, start = self._workspace.window, str(preferences.last_folder("open"))
        if name := QFileDialog.getExistingDirectory(window, "Add a folder's recordings", start):
            preferences.remember_folder("open", Path(name))
            Adding(self._workspace, [Path(name)])

    def _remove(self) -> None:
        document, selected = self._document, self._live.selected
        entries = document.study.entries
        kept = tuple(entry for entry in entries if entry.id not in selected)
        place = next(index for index, entry in enumerate(entries) if entry.id in selected)
        what = wording.counted(len(selected), "recording")
        document.edit(f"Remove {what}", lambda study: replace(study, entries=kept))
        if kept:
            document.select(kept[min(place, len(kept) - 1)].id)
        self._workspace.banner.notice(
            f"Removed {what} from the study, with any marks. No file was deleted; Undo restores."
        )

    def _neighbour(self, step: int) -> str | None:
        ids: list[str | None] = [None, *(entry.id for entry in self._document.study.entries), None]
        current = self._document.entry_id
        return ids[ids.index(current) + step] if current else None

    def _go(self, step: int) -> None:
        if entry_id := self._neighbour(step):
            self._live.select([entry_id])

    def _review(self) -> None:
        selected, reviewed = self._live.selected, self._reviewed.isChecked()
        entries = tuple(
            replace(entry, reviewed=reviewed) if entry.id in selected else entry
            for entry in self._document.study.entries
        )
        text = "Mark as reviewed" if reviewed else "Mark as not reviewed"
        self._document.edit(text, lambda study: replace(study, entries=entries))

    def _show_reviewed(self) -> None:
        entry = self._document.entry
        self._reviewed.setChecked(entry is not None and entry.reviewed)

    def _set_group(self) -> None:
        ask_group(self._workspace.window, self._document, self._live.selected)

    def _suggest_groups(self) -> None:
        sentence, offers = group_offer(self._document, self._document.study.entries)
        otherwise = "The files' names and folders show no groups. Select rows and use Set Group."
        self._workspace.banner.notice(sentence or otherwise, *offers)
