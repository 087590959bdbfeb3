"""The study being edited: every change goes through here, and views redraw from it."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from cdvec.front import Entry, Outcomes, Study
from cdvec.model.inputs import Inputs
from cdvec_gui.widgets import title_case

Change = Callable[[Study], Study]


class Document(QObject):
    """The open study, which of its recordings is shown, and the undo history."""

    changed = Signal()
    """The study, the current entry or the saved state is different."""
    replaced = Signal()
    """Another study is about to be shown: work on the old one should stop."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.study = Study()
        self.entry_id: str | None = None
        self.path: Path | None = None
        self._saved: Study | None = self.study
        self._inputs: Inputs | None = None

    @property
    def entry(self) -> Entry | None:
        return self.study.entry(self.entry_id)

    @property
    def inputs(self) -> Inputs | None:
        """The current entry's inputs: the same object for as long as they are the same."""
        return self._inputs

    @property
    def is_modified(self) -> bool:
        return self.study != self._saved

    def show_study(self, study: Study, path: Path | None = None, *, saved: bool = True) -> None:
        """Replace the whole study. `saved=False` is for work that is in no file yet."""
        self.replaced.emit()
        self.undo_stack.clear()
        self.path, self._saved = path, study if saved else None
        self._show(study, None)

    def note_saved(self, study: Study, path: Path) -> None:
        self.path, self._saved = path, study
        self.changed.emit()

    def select(self, entry_id: str) -> None:
        if entry_id != self.entry_id:
            self._show(self.study, entry_id)

    def edit(self, text: str, change: Change) -> None:
        """Make a change as one undo step, called `text`, unless it changes nothing."""
        after = change(self.study)
        if after != self.study:
            self.undo_stack.push(_Edit(self, text, after))

    def edit_entry(self, text: str, **changes: Any) -> None:
        if (entry := self.entry) is not None:
            self.edit(text, lambda study: study.with_entry(entry.id, **changes))

    def edit_settings(self, text: str, **changes: Any) -> None:
        self.edit(text, lambda study: replace(study, settings=replace(study.settings, **changes)))

    def amend(self, change: Change) -> None:
        """Record a fact that undo must not take back, such as a file's new checksum."""
        for index in range(self.undo_stack.count()):
            step = self.undo_stack.command(index)
            assert isinstance(step, _Edit)
            step.before, step.after = change(step.before), change(step.after)
        self._show(change(self.study), self.entry_id)

    def store(self, entry_id: str, **outcomes: Unpack[Outcomes]) -> None:
        """Keep outcomes for a whole recording, such as `analysis=` or `windows=`."""
        self.keep(lambda study: study.with_outcomes(entry_id, **outcomes))

    def keep(self, change: Change) -> None:
        """Change only outcomes. Undo leaves those alone: they are current when their inputs are."""
        self._show(change(self.study), self.entry_id)

    def _show(self, study: Study, entry_id: str | None) -> None:
        entry = study.entry(entry_id) or next(iter(study.entries), None)
        self.study, self.entry_id = study, entry.id if entry else None
        inputs = entry.inputs(study.settings) if entry else None
        if inputs != self._inputs:
            self._inputs = inputs
        self.changed.emit()


class _Edit(QUndoCommand):
    def __init__(self, document: Document, text: str, after: Study) -> None:
        super().__init__(title_case(text))
        self._document, self._entry_id = document, document.entry_id
        self.before, self.after = (replace(each, outcomes={}) for each in (document.study, after))

    def redo(self) -> None:
        self._restore(self.after)

    def undo(self) -> None:
        self._restore(self.before)

    def _restore(self, study: Study) -> None:
        # Go back to the recording that was edited, so that no undo happens out of sight.
        outcomes = self._document.study.outcomes
        self._document._show(replace(study, outcomes=outcomes), self._entry_id)
