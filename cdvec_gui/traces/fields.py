"""Fields for a time on the recording's clock, and for a reason or a name."""

import re

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit

from cdvec.model import wording
from cdvec.model.marks import Mark
from cdvec_gui.traces.editor import COMMON_PERIODS, COMMON_REASONS, Item, label_of
from cdvec_gui.widgets import ChoiceField

_CLOCK = re.compile(r"(-?)(?:(?:(\d{1,6}):)?(\d{1,6}):)?(\d{1,9}(?:\.\d*)?|\.\d+) ?s?")


def parse_time(text: str) -> float | None:
    """Seconds from h:mm:ss, m:ss or plain seconds, with either decimal mark."""
    match = _CLOCK.fullmatch(text.strip().replace(",", ".").replace("−", "-"))
    if match is None:
        return None
    sign, hours, minutes, seconds = match.groups(default="")
    if (minutes and float(seconds) >= 60) or (hours and int(minutes) >= 60):
        return None
    total = int(hours or 0) * 3600 + int(minutes or 0) * 60 + float(seconds)
    return -total if sign else total


class TimeField(QLineEdit):
    def __init__(self, name: str, time_s: float) -> None:
        super().__init__(wording.clock(time_s, 3).rstrip("0").removesuffix("."))
        self._given = self.text(), time_s
        self.setAccessibleName(name)

    @property
    def time_s(self) -> float | None:
        """The time that was typed, or else the one that was given, without its rounding."""
        text, time_s = self._given
        return time_s if self.text() == text else parse_time(self.text())


class LabelField(ChoiceField):
    """Offers the common reasons or names, and takes any other."""

    def __init__(self) -> None:
        super().__init__("Reason")
        self.editor = _LabelEdit()
        self.setLineEdit(self.editor)
        self.setInsertPolicy(ChoiceField.InsertPolicy.NoInsert)
        self.setMinimumContentsLength(18)
        # Completing as one types would turn “Base” into “Baseline”.
        self.setCompleter(None)  # type: ignore[arg-type]

    def show_item(self, item: Item) -> None:
        is_mark = isinstance(item, Mark)
        self.setAccessibleName("Reason" if is_mark else "Name")
        self.editor.setPlaceholderText("Reason (optional)" if is_mark else "Name")
        self.clear()
        self.addItems(COMMON_REASONS if is_mark else COMMON_PERIODS)
        self.setCurrentIndex(self.findText(label_of(item), Qt.MatchFlag.MatchExactly))
        self.setEditText(label_of(item))
        self.editor.setCursorPosition(0)


class _LabelEdit(QLineEdit):
    def event(self, event: QEvent) -> bool:
        """Pass Undo on to the document unless something has been typed here."""
        is_undo = isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Undo)
        if is_undo and event.type() == QEvent.Type.ShortcutOverride and not self.isModified():
            event.ignore()
            return False
        return super().event(event)
