"""Noticing recordings that are missing or have changed, and finding the missing ones."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog

from cdvec.front import Entry, Finding, Inspection, missing_files, moves_like, relocated
from cdvec.model import wording
from cdvec_gui import preferences
from cdvec_gui.document import Document
from cdvec_gui.tasks import Task
from cdvec_gui.workspace import Workspace

LANE = "checking files"
MOST_NAMED = 3


class FileNotices(QObject):
    """Says so when the current recording turns out to be missing or changed."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self._workspace = workspace
        self._seen: object = None
        workspace.signals.changed.connect(self._follow)
        workspace.signals.file_changed.connect(self._tell_changed)
        workspace.document.replaced.connect(lambda: workspace.tasks.cancel(LANE))

    def _follow(self) -> None:
        signals, entry = self._workspace.signals, self._workspace.document.entry
        news = signals.recording or signals.problem
        is_new, self._seen = news is not self._seen, news
        if entry is None or news is None or not is_new:
            return
        if signals.recording is not None:
            keep_finding(self._workspace.document, Finding(entry, entry, {}))
        elif missing_files(entry):
            _tell(self._workspace, missing=[entry])

    def _tell_changed(self, entry_id: str) -> None:
        if entry := self._workspace.document.study.entry(entry_id):
            _tell(self._workspace, changed=[entry])


def keep_finding(document: Document, finding: Finding) -> None:
    """Put a job's checksums and outcomes in the document, outside the undo history."""
    if finding.found.sources != finding.asked.sources:
        document.amend(finding.with_checksums)
    if finding.outcomes or document.study.file_problem(finding.found):
        document.keep(finding.with_outcomes)


def check_files(workspace: Workspace) -> None:
    """Compare every recording with its checksum. A missing one keeps its results."""
    entries = workspace.document.study.entries

    def check(job: Task) -> tuple[list[Entry], list[Entry]]:
        missing = [entry for entry in entries if missing_files(entry)]
        present = [entry for entry in entries if entry not in missing]
        changed = []
        for index, entry in enumerate(present):
            finding = Inspection(entry).run("auto", job.progress.step(index, len(present)))
            job.send(partial(keep_finding, workspace.document), finding)
            if finding.file_changed:
                changed.append(entry)
        return missing, changed

    # A task without a label cannot be cancelled. If it were, a changed file would go unnoticed.
    workspace.tasks.run(LANE, check, lambda found: _tell(workspace, *found))


def locate(workspace: Workspace, entry_id: str | None = None) -> None:
    """Ask where a missing file is, preferably this entry's, and find those that moved with it."""
    study = workspace.document.study
    entries = sorted(study.entries, key=lambda entry: entry.id != entry_id)
    old = next((path for entry in entries for path in missing_files(entry)), None)
    if old is None:
        workspace.banner.notice("No recording is missing.")
        workspace.signals.reload()
        return
    start = str(preferences.last_folder("open"))
    name, _ = QFileDialog.getOpenFileName(workspace.window, f"Where is “{old.name}”?", start)
    if not name:
        return
    preferences.remember_folder("open", Path(name).parent)
    moves = moves_like(study, old, Path(name))
    workspace.document.edit("Locate files", lambda study: relocated(study, moves))
    workspace.banner.notice(f"Found {wording.counted(len(moves), 'file')}. The marks are kept.")
    check_files(workspace)


def changed_sentence(entries: Sequence[Entry]) -> str:
    return (
        f"Changed on disk since last read: {_named(entries)}. Earlier results are stale; "
        "check that the marks still fit."
    )


def _tell(
    workspace: Workspace, missing: Sequence[Entry] = (), changed: Sequence[Entry] = ()
) -> None:
    sentences = [changed_sentence(changed)] if changed else []
    offers = []
    if missing:
        sentences.append(f"Not found: {_named(missing)}. Marks and results are kept.")
        offers.append(("Locate…", partial(locate, workspace, missing[0].id)))
    if sentences:
        workspace.banner.problem(" ".join(sentences), *offers)


def _named(entries: Sequence[Entry]) -> str:
    rest = len(entries) - MOST_NAMED
    names = wording.quoted_list(entry.name for entry in entries[:MOST_NAMED])
    return f"{names} and {rest} more" if rest > 0 else names
