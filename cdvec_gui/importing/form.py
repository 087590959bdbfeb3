"""The import dialog's fields. They show a reading, and report each change to it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QFormLayout, QListWidget, QListWidgetItem, QWidget

from cdvec.front import MAX_RATE_HZ, NONE, ImportChoices, Preview
from cdvec_gui.widgets import ChoiceField, NumberField

SEPARATORS = {",": "Comma", ";": "Semicolon", "\t": "Tab", " ": "Spaces", "|": "Vertical bar"}
DECIMAL_MARKS = {".": "Point (0.5)", ",": "Comma (0,5)"}
DATE_ORDERS = {None: "As the dates show", True: "Day, month", False: "Month, day"}
TIME_UNITS = {
    "s": "Seconds",
    "ms": "Milliseconds",
    "us": "Microseconds",
    "ns": "Nanoseconds",
    "min": "Minutes",
    "h": "Hours",
    "d": "Days",
}
ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "utf-16": "Unicode (UTF-16)",
    "cp1252": "Western (Windows)",
    "mac-roman": "Western (Mac)",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp932": "Japanese",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp949": "Korean",
}
_COLUMNS = ("time_column", "time_unit", "signal_columns")
_VOIDS = {
    "sheet": ("header_row", *_COLUMNS),
    "separator": _COLUMNS,
    "time_column": ("time_unit", "signal_columns"),
    "time_unit": ("rate_hz",),
}
"""The choices that no longer hold once another has changed."""


def changed(choices: ImportChoices, name: str, value: Any) -> ImportChoices:
    changes: dict[str, Any] = {**dict.fromkeys(_VOIDS.get(name, ())), name: value}
    if name == "time_column" and value != NONE:
        changes["rate_hz"] = None
    return replace(choices, **changes)


def column_title(seen: Preview, number: int) -> str:
    name = "".join(seen.names[number - 1 : number])
    return f"{number}: {name}" if name else f"Column {number}"


class ChoicesForm(QWidget):
    edited = Signal(str, object)
    """The name of a choice, and its new value."""

    def __init__(self, is_table: bool) -> None:
        super().__init__()
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.sheet = self._choice("sheet", "Sh&eet")
        self.header_row = self._number("header_row", "&Header row", 3000)
        self.header_row.setSpecialValueText("None")
        self.time_column = self._choice("time_column", "&Time column")
        self.time_unit = self._choice("time_unit", "Time &unit")
        self.day_first = self._choice("day_first", "D&ate order")
        self.rate = self._number("rate_hz", "&Rate (Hz)", MAX_RATE_HZ, decimals=6)
        self.rate.setSpecialValueText(" ")
        # Open must wake as soon as a rate is typed, not when the field is left.
        self.rate.setKeyboardTracking(True)
        self.signals = QListWidget()
        self.signals.setAccessibleName("Signals")
        self.signals.itemChanged.connect(self._tick_signals)
        self._form.addRow("&Signals", self.signals)
        self.separator = self._choice("separator", "Se&parator")
        self.decimal_mark = self._choice("decimal_mark", "&Decimal mark")
        self.encoding = self._choice("encoding", "E&ncoding")
        for row in range(self._form.rowCount()):
            self._form.setRowVisible(row, is_table)
        for field in (self.sheet, self.day_first):
            self._form.setRowVisible(field, False)
        self._form.setRowVisible(self.rate, True)

    def show_reading(self, seen: Preview) -> None:
        reading = seen.reading
        has_stamps = reading.time_column in seen.stamp_columns
        columns = sorted({*seen.numeric_columns, *seen.stamp_columns})
        times = {NONE: "None", **{number: column_title(seen, number) for number in columns}}
        self._offer(self.sheet, {name: name for name in seen.sheets}, reading.sheet)
        self._offer(self.time_column, times, reading.time_column or NONE)
        self._offer(self.time_unit, TIME_UNITS, reading.time_unit)
        self._offer(self.day_first, DATE_ORDERS, reading.day_first)
        self._offer(self.separator, SEPARATORS, reading.separator)
        self._offer(self.decimal_mark, DECIMAL_MARKS, reading.decimal_mark)
        self._offer(self.encoding, ENCODINGS, reading.encoding)
        for field, is_shown in (
            (self.sheet, bool(seen.sheets)),
            (self.time_unit, bool(reading.time_column) and not has_stamps),
            (self.day_first, has_stamps),
            (self.separator, not seen.sheets),
            (self.encoding, not seen.sheets),
        ):
            self._form.setRowVisible(field, is_shown)
        self.header_row.show_value(reading.header_row or NONE)
        self._show_rate(seen)
        self._show_signals(seen)

    def _show_rate(self, seen: Preview) -> None:
        reading = seen.reading
        channels = seen.recording.channels if seen.recording and seen.problem is None else ()
        fitted = max((each.rate_hz for each in channels if each.per_beat is None), default=None)
        is_settled = bool(fitted and reading.time_column and reading.rate_hz is None)
        self.rate.setEnabled(not is_settled)
        self.rate.setToolTip("The time column gives the rate." if is_settled else "")
        if is_settled or not self.rate.hasFocus() or reading.rate_hz:
            self.rate.show_value(reading.rate_hz or fitted or 0)

    def _show_signals(self, seen: Preview) -> None:
        numbers = [n for n in seen.numeric_columns if n != seen.reading.time_column]
        current = self.signals.currentRow()
        with QSignalBlocker(self.signals):
            self.signals.clear()
            for number in numbers:
                item = QListWidgetItem(column_title(seen, number), self.signals)
                item.setData(Qt.ItemDataRole.UserRole, number)
                is_signal = number in (seen.reading.signal_columns or ())
                item.setCheckState(Qt.CheckState.Checked if is_signal else Qt.CheckState.Unchecked)
            self.signals.setCurrentRow(current)

    def _tick_signals(self) -> None:
        items = map(self.signals.item, range(self.signals.count()))
        ticked = (item for item in items if item.checkState() == Qt.CheckState.Checked)
        self.edited.emit("signal_columns", tuple(i.data(Qt.ItemDataRole.UserRole) for i in ticked))

    def _choice(self, name: str, label: str) -> ChoiceField:
        field = ChoiceField(label.replace("&", ""))
        field.setPlaceholderText("Choose…")
        field.activated.connect(lambda _index: self.edited.emit(name, field.currentData()))
        self._form.addRow(label, field)
        return field

    def _number(self, name: str, label: str, highest: float, decimals: int = 0) -> NumberField:
        """A fractional field has no value at 0; a whole one counts rows, and 0 is none."""
        field = NumberField(label.replace("&", ""), 0, highest, decimals=decimals)
        field.valueChanged.connect(
            lambda value: self.edited.emit(name, (value or None) if decimals else int(value))
        )
        self._form.addRow(label, field)
        return field

    @staticmethod
    def _offer(field: ChoiceField, options: Mapping[Any, str], chosen: object) -> None:
        if chosen is not None and chosen not in options:
            options = {**options, chosen: str(chosen)}
        field.clear()
        for value, title in options.items():
            field.addItem(title, value)
        field.setCurrentIndex(list(options).index(chosen) if chosen in options else -1)
