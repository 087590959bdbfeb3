"""Saving, opening and recovering the study."""

import os
from contextlib import suppress
from pathlib import Path

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QFileDialog

from cdvec.front import (
    EXTENSION,
    ChangedOnDiskError,
    Study,
    StudyFile,
    default_code,
    format_1_copy,
    is_study,
    load_study,
    save_study,
)
from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec_gui import preferences
from cdvec_gui.opening import reader
from cdvec_gui.study.autosave import Abandoned, Autosave, abandoned_copies
from cdvec_gui.study.locating import check_files
from cdvec_gui.study.unsaved import finish_typing, has_unsaved_work
from cdvec_gui.widgets import ask
from cdvec_gui.workspace import Workspace

SAVE, DONT_SAVE = "Save", "Don't Save"
SAVE_AS, OVERWRITE = "Save As…", "Overwrite"
RECOVER, DISCARD = "Recover", "Discard"


class StudyFiles:
    """The commands that save and open the study, and the questions that guard unsaved work."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._document = workspace, workspace.document
        self._stamp: str | None = None
        """What the study's file held when this window last read or wrote it."""
        self._autosave = Autosave(workspace, lambda: self._stamp)
        add, has_study = workspace.commands.add, self._has_study
        self.save_action = add(
            "File",
            "&Save",
            self.save,
            keys=[QKeySequence.StandardKey.Save],
            tip="Save marks, settings and results as a study",
            when=has_study,
        )
        add("File", "Save &As…", self.save_as, keys=["Ctrl+Shift+S"], when=has_study)

    def start_new(self) -> bool:
        """Show an empty study, and return False if the user keeps the present one."""
        if not self.confirm_discard():
            return False
        self._workspace.banner.dismiss()
        self._document.show_study(Study())
        return True

    def open(self, path: Path) -> None:
        path = path.absolute()

        def opened(stored: StudyFile) -> None:
            stamp = self._stamp
            if not self.confirm_discard():
                return
            # If the answer was to save into this very file, what was read is out of date.
            if self._stamp == stamp or self._document.path != path:
                self._show(stored.study, path, stored.stamp, saved=True)
                if stored.notice:
                    self._workspace.banner.notice(stored.notice)
            self._remember(path)

        self._workspace.tasks.run(reader.LANE, lambda _: load_study(path), opened, label="Opening")

    def save(self) -> bool:
        path = self._document.path
        return self.save_as() if path is None else self._write(path, over=self._stamp)

    def save_as(self) -> bool:
        window, kinds = self._workspace.window, f"cdvec study (*{EXTENSION})"
        name, _ = QFileDialog.getSaveFileName(window, "Save the study", self._suggestion(), kinds)
        if not name:
            return False
        path = Path(name).absolute()
        if not is_study(path):
            path = path.with_name(path.name + EXTENSION)
            if path.exists() and not ask(
                window, f"“{path.name}” exists.", "Replace it?", OVERWRITE
            ):
                return False
        return self._write(path, over=self._stamp if path == self._document.path else None)

    def confirm_discard(self) -> bool:
        """Offer to save any unsaved work, and return whether the study may be closed."""
        finish_typing(self._workspace.window)
        if not has_unsaved_work(self._document):
            return True
        path = self._document.path
        question = f"Save the changes to “{path.name}”?" if path else "Save your work as a study?"
        detail = f"It holds {_contents(self._document.study)}. What is not saved is lost."
        answer = ask(self._workspace.window, question, detail, SAVE, DONT_SAVE)
        return answer == DONT_SAVE or (answer == SAVE and self.save())

    def offer_recovery(self) -> bool:
        """Offer the work that a crash left behind, and return whether some is now on screen."""
        for work in abandoned_copies():
            name = f" on “{work.origin.name}”" if work.origin else ""
            answer = ask(
                self._workspace.window,
                f"Recover your unsaved work{name}?",
                f"cdvec did not close properly. Its copy from {work.written:%d %B, %H:%M} holds "
                f"{_contents(work.study)}. Cancel keeps the copy for the next launch.",
                RECOVER,
                DISCARD,
            )
            if answer == RECOVER:
                self._recover(work)
                return True
            if answer == DISCARD:
                work.discard()
        return False

    def autosave_now(self) -> None:
        self._autosave.write_now()

    def close(self) -> None:
        """Remove the recovery copy. Call this once the user has saved or given up the work."""
        self._autosave.close()

    def _has_study(self) -> bool:
        return bool(self._document.study.entries or self._document.path)

    def _show(self, study: Study, path: Path | None, stamp: str, *, saved: bool) -> None:
        self._stamp = stamp
        self._workspace.banner.dismiss()
        self._document.show_study(study, path, saved=saved)
        check_files(self._workspace)

    def _recover(self, work: Abandoned) -> None:
        self._show(work.study, work.origin, work.stamp, saved=False)
        # The old copy goes only once this window has one of its own.
        with suppress(CdvecError):
            self._autosave.write_now()
            work.discard()

    def _write(self, path: Path, *, over: str | None) -> bool:
        finish_typing(self._workspace.window)
        study, old_copy = self._document.study, format_1_copy(path)
        try:
            self._stamp = save_study(study, path, over=over)
        except ChangedOnDiskError as error:
            question = "Keep both versions of the study?"
            answer = ask(self._workspace.window, question, str(error), SAVE_AS, OVERWRITE)
            if answer == OVERWRITE:
                return self._write(path, over=None)
            return answer == SAVE_AS and self.save_as()
        except CdvecError as error:
            self._workspace.banner.problem(
                f"{error} Your work is still here.", (SAVE_AS, self.save_as)
            )
            return False
        self._document.note_saved(study, path)
        self._autosave.remove()
        if old_copy:
            self._workspace.banner.notice(
                f"Saved in the new format. The file that cdvec 1.0 can open is “{old_copy.name}”."
            )
        self._remember(path)
        return True

    def _suggestion(self) -> str:
        """Suggest a path beside the recordings, so that the study moves with them."""
        if self._document.path is not None:
            return str(self._document.path)
        entries = self._document.study.entries
        name = default_code(entries[0].sources[0]) if len(entries) == 1 else "study"
        folders = [each.path.parent for entry in entries for each in entry.sources if each.path]
        folder = preferences.last_folder("study")
        with suppress(ValueError):
            common = Path(os.path.commonpath(folders))
            folder = common if common.name and os.access(common, os.W_OK) else folder
        return str(folder / f"{name}{EXTENSION}")

    def _remember(self, path: Path) -> None:
        preferences.remember_file(path)
        preferences.remember_folder("study", path.parent)


def _contents(study: Study) -> str:
    marks = sum(len(entry.marks) for entry in study.entries)
    return (
        f"{wording.counted(len(study.entries), 'recording')} and {wording.counted(marks, 'mark')}"
    )
