"""Putting recordings into groups."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QInputDialog, QWidget

from cdvec.front import CodesAndGroups, Entry, Study, suggested_design, with_design
from cdvec.model import wording
from cdvec_gui.banner import Offer
from cdvec_gui.document import Document

MOST_OFFERED = 8


def set_groups(document: Document, groups: Mapping[str, str]) -> None:
    """Put entries in groups, as one undo step. The keys of `groups` are entry ids."""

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
    design = suggested_design(entries)
    sizes = Counter(group for _, group in design.values())
    if not 0 < len(sizes) <= MOST_OFFERED:
        return "", []
    listed = ", ".join(f"“{name}” ({size})" for name, size in sizes.items())
    sentence = f"The files' names or folders suggest the groups {listed}."

    def use(chosen: CodesAndGroups) -> Callable[[], None]:
        return partial(document.edit, "Set the groups", lambda study: with_design(study, chosen))

    people = len({participant for participant, _ in design.values()})
    if people == len(design):
        return sentence, [("Use These Groups", use(design))]
    # Names alone cannot tell rest-01 and tilt-01 from young-01 and old-01.
    unpaired = suggested_design(entries, paired=False)
    offers: list[Offer] = [("Same People", use(design)), ("Different People", use(unpaired))]
    return f"{sentence} Are they the same {people} people in each?", offers
