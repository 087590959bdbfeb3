"""The commands that export and import marks and periods."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFileDialog

from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec_gui import preferences
from cdvec_gui.exporting.target import ask_target, tell_saved
from cdvec_gui.widgets import ask
from cdvec_gui.workspace import Workspace

if TYPE_CHECKING:
    from cdvec.front import Stretch

LANE = "marks exchange"


class MarksExchange:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        commands, document = workspace.commands, workspace.document
        for menu in ("Export", "Marks"):
            commands.separate(menu)
        commands.add(
            "Export",
            "&Marks and Periods…",
            self._export,
            when=lambda: document.entry and (document.entry.marks or document.entry.periods),
        )
        commands.add(
            "Marks",
            "Import Mar&ks and Periods…",
            self._import,
            when=lambda: workspace.signals.recording,
        )

    def _export(self) -> None:
        from cdvec.front import MARK_FILE_KINDS, export_stretches

        workspace, entry = self._workspace, self._workspace.document.entry
        assert entry is not None
        title = "Export the marks and periods"
        if path := ask_target(workspace, title, f"{entry.participant} marks", MARK_FILE_KINDS):
            workspace.tasks.run(
                LANE,
                lambda _job: export_stretches(entry, path),
                lambda notes: tell_saved(workspace, path, " ".join(notes)),
                label="Exporting",
            )

    def _import(self) -> None:
        from cdvec.front import read_stretches

        workspace = self._workspace
        recording, entry_id = workspace.signals.recording, workspace.document.entry_id
        name, _kind = QFileDialog.getOpenFileName(
            workspace.window,
            "Import marks and periods",
            str(preferences.last_folder("export")),
            "Marks and periods (*.csv *.tsv *.txt *.edf *.bdf *.ann *.atr);;All files (*)",
        )
        if name and recording is not None:
            workspace.tasks.run(
                LANE,
                lambda job: read_stretches(Path(name), recording, job.progress),
                lambda stretches: self._add(entry_id, stretches),
                label="Importing",
            )

    def _add(self, entry_id: str | None, stretches: list["Stretch"]) -> None:
        from cdvec.front import with_stretches

        workspace = self._workspace
        answer: str | None = "Marks"
        if unsaid := sum(each.kind is None and each.end_s > each.start_s for each in stretches):
            question = f"What should {wording.counted(unsaid, 'stretch', 'stretches')} become?"
            detail = "Marks are left out of the analysis. Periods are each analysed."
            answer = ask(workspace.window, question, detail, "Marks", "Periods")
        entry, recording = workspace.document.entry, workspace.signals.recording
        if answer is None or entry is None or recording is None or entry.id != entry_id:
            return
        try:
            found = with_stretches(
                entry, recording, stretches, "mark" if answer == "Marks" else "period"
            )
        except CdvecError as error:
            workspace.banner.problem(str(error))
            return
        workspace.document.edit_entry("Import marks", marks=found.marks, periods=found.periods)
        workspace.banner.notice(found.summary)
