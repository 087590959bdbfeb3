"""Putting recordings into groups."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QInputDialog, QWidget

from cdvec.model import wording
from cdvec.study.model import Entry, Study
from cdvec.study.naming import suggested_groups
from cdvec_gui.banner import Offer
from cdvec_gui.document import Document

MOST_OFFERED = 8


def set_groups(document: Document, groups: Mapping[str, str]) -> None:
    """`groups` is by entry id."""

    def grouped(study: Study) -> Study:
        entries = (
            replace(entry, group=groups[entry.id].strip()) if entry.id in groups else entry
            for entry in study.entries
        )
        return replace(study, entries=tuple(entries))

    document.edit("Set the group", grouped)


def ask_group(parent: QWidget, document: Document, entry_ids: Sequence[str]) -> None:
    names = sorted({entry.group for entry in document.study.entries} | {""})
    label = f"Group for {wording.counted(len(entry_ids), 'recording')} (type a name, or pick one):"
    name, is_accepted = QInputDialog.getItem(parent, "Set Group", label, names)
    if is_accepted:
        set_groups(document, dict.fromkeys(entry_ids, name))


def group_offer(document: Document, entries: Sequence[Entry]) -> tuple[str, list[Offer]]:
    """A sentence and a button for the banner, if names or folders suggest groups."""
    groups = suggested_groups(entries)
    sizes = Counter(groups.values())
    if not 0 < len(sizes) <= MOST_OFFERED:
        return "", []
    listed = ", ".join(f"“{name}” ({size})" for name, size in sizes.items())
    offer = "Use These Groups", partial(set_groups, document, groups)
    return f"The files' names or folders suggest the groups {listed}.", [offer]
