"""The current recording's marks and periods: what is selected, and each edit as one undo step."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count

from PySide6.QtCore import QObject, Signal

from cdvec.model import wording
from cdvec.model.marks import Mark, Period, merged
from cdvec_gui.document import Document
from cdvec_gui.traces.stretches import Stretches

Item = Mark | Period

COMMON_REASONS = (
    "Movement",
    "Electrode off",
    "Noise",
    "Clipping",
    "Ectopic beat",
    "Cough or sigh",
    "Talking",
)
COMMON_PERIODS = ("Baseline", "Intervention", "Recovery")


def noun_of(item: Item) -> str:
    return "mark" if isinstance(item, Mark) else "period"


def label_of(item: Item) -> str:
    return item.reason if isinstance(item, Mark) else item.name


def labelled(item: Item, text: str) -> Item:
    """The item with this reason or name. A period keeps its name rather than have none."""
    text = " ".join(text.split())
    if isinstance(item, Mark):
        return replace(item, reason=text)
    return replace(item, name=text or item.name)


def extent_of(item: Item) -> str:
    start, end = wording.clock(item.start_s, 1), wording.clock(item.end_s, 1)
    return f"{start} – {end} ({wording.duration(item.end_s - item.start_s)})"


class Editor(QObject):
    changed = Signal()
    """The marks or the periods are different."""
    selection_changed = Signal()
    draft_changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.marks: Stretches[Mark] = Stretches()
        self.periods: Stretches[Period] = Stretches()
        self.selected: frozenset[str] = frozenset()
        self.draft: Item | None = None
        """What a gesture would give if it ended now; it stands in for the item with its id."""
        self._by_id: dict[str, Item] = {}
        self._source: object = None
        document.changed.connect(self._follow)

    @property
    def current(self) -> Item | None:
        """The selected item, when there is just one."""
        return self._by_id[min(self.selected)] if len(self.selected) == 1 else None

    def find(self, item_id: str) -> Item | None:
        return self._by_id.get(item_id)

    def select(self, items: Iterable[Item] = ()) -> None:
        ids = frozenset(item.id for item in items if item.id in self._by_id)
        if ids != self.selected:
            self.selected = ids
            self.selection_changed.emit()

    def show_draft(self, draft: Item | None) -> None:
        self.draft = draft
        self.draft_changed.emit()

    def put(self, item: Item, verb: str) -> None:
        """Add an item, or replace the one with its id, and select what it becomes."""
        text = f"{verb} {noun_of(item)}"
        if isinstance(item, Mark):
            self.add_marks([item], text)
            middle_s = (item.start_s + item.end_s) / 2
            self.select(self.marks.near(middle_s, 0)[:1])
        else:
            self.add_periods([item], text)
            self.select([item])

    def add_marks(self, marks: Sequence[Mark], text: str) -> None:
        ids = {mark.id for mark in marks}
        others = (mark for mark in self.marks.items if mark.id not in ids)
        self._document.edit_entry(text, marks=merged([*others, *marks]))

    def add_periods(self, periods: Sequence[Period], text: str) -> None:
        ids = {period.id for period in periods}
        kept = [period for period in self.periods.items if period.id not in ids]
        for period in periods:
            kept.append(replace(period, name=_free_name(period.name, kept)))
        kept.sort(key=lambda period: period.start_s)
        self._document.edit_entry(text, periods=tuple(kept))

    def relabel(self, item: Item, text: str) -> None:
        if (changed := labelled(item, text)) == item:
            return
        if isinstance(changed, Mark):
            self.add_marks([changed], "Change reason")
        else:
            self.add_periods([changed], "Rename period")

    def give_reason(self, reason: str) -> None:
        marks = [replace(mark, reason=reason) for mark in self.selected_marks]
        self.add_marks(marks, "Change reason")

    @property
    def selected_marks(self) -> list[Mark]:
        items = (self._by_id[item_id] for item_id in self.selected)
        return [item for item in items if isinstance(item, Mark)]

    def delete_selected(self) -> None:
        nouns = {noun_of(self._by_id[item_id]) for item_id in self.selected}
        what = wording.counted(len(self.selected), min(nouns) if len(nouns) == 1 else "item")
        self._document.edit_entry(
            f"Delete {what.removeprefix('1 ')}",
            marks=tuple(each for each in self.marks.items if each.id not in self.selected),
            periods=tuple(each for each in self.periods.items if each.id not in self.selected),
        )

    def _follow(self) -> None:
        entry = self._document.entry
        source = entry and (entry.id, entry.marks, entry.periods)
        if source == self._source:
            return
        self._source = source
        marks, periods = (entry.marks, entry.periods) if entry else ((), ())
        self.marks, self.periods = Stretches(marks), Stretches(periods)
        self._by_id = {item.id: item for item in marks} | {item.id: item for item in periods}
        self.selected = frozenset(each for each in self.selected if each in self._by_id)
        self.draft = None
        self.changed.emit()
        self.selection_changed.emit()


def _free_name(name: str, others: Sequence[Period]) -> str:
    """A name that no other period has, since results are compared by their period's name."""
    taken = {period.name.casefold() for period in others}
    if name and name.casefold() not in taken:
        return name
    numbered = (f"{name or 'Period'} {number}" for number in count(2 if name else 1))
    return next(each for each in numbered if each.casefold() not in taken)
