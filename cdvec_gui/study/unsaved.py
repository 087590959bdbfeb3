"""Deciding whether the document holds work that must not be lost."""

from PySide6.QtWidgets import QWidget

from cdvec.model.marks import BeatEdits
from cdvec_gui.document import Document


def finish_typing(window: QWidget) -> None:
    """Commit any text being typed, which a field does only when it loses the focus."""
    if (focused := window.focusWidget()) is not None:
        focused.clearFocus()
        if focused.isVisible():
            focused.setFocus()


def is_untouched_example(document: Document) -> bool:
    """Whether the study is just an example with no edits, so that closing it loses nothing."""
    entries = document.study.entries
    if document.path is not None or document.undo_stack.index() or len(entries) != 1:
        return False
    entry = entries[0]
    is_blank = not (entry.marks or entry.periods) and entry.beat_edits == BeatEdits()
    return entry.sources[0].path is None and is_blank


def has_unsaved_work(document: Document) -> bool:
    is_nothing = document.path is None and not document.study.entries
    return document.is_modified and not is_nothing and not is_untouched_example(document)
