"""Choosing the two channels, and aligning two files."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLabel, QWidget

from cdvec.model.presets import RAW
from cdvec.model.recording import Recording
from cdvec_gui.widgets import ChoiceField, NumberField, plain_label, plain_tooltip
from cdvec_gui.workspace import Workspace

LARGEST_OFFSET_S = 10_000_000
ROLES = {"x": "Heart (x)", "y": "Breathing (y)"}


class ChannelSettings(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._listed: Recording | None = None
        self.choices = {"x": ChoiceField("Heart channel"), "y": ChoiceField("Breathing channel")}
        self.own_offset = QCheckBox("Offset")
        self.offset = NumberField(
            "Offset of the second file", -LARGEST_OFFSET_S, LARGEST_OFFSET_S, decimals=3, unit="s"
        )
        self.offset.setMinimumWidth(85)
        for widget in (self.own_offset, self.offset):
            widget.setToolTip(plain_tooltip("When the second file starts, on the first's clock."))
        self.alignment = plain_label(tone="muted")
        self.form = QFormLayout(self)
        self.form.setContentsMargins(0, 0, 0, 0)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.labels = {role: QLabel() for role in self.choices}
        for role, label in self.labels.items():
            self.form.addRow(label, self.choices[role])
        self.form.addRow(self.own_offset, self.offset)
        self.form.addRow(self.alignment)
        for role, choice in self.choices.items():
            choice.setPlaceholderText("Choose…")
            choice.activated.connect(partial(self._choose, role))
        self.own_offset.clicked.connect(lambda on: self._shift(self.offset.value() if on else None))
        self.offset.valueChanged.connect(self._shift)

    def redraw(self) -> None:
        entry, signals = self._workspace.document.entry, self._workspace.signals
        recording = signals.recording
        if recording is not self._listed:
            self._list(recording)
        is_other = signals.pair is not None and not signals.pair.is_ecg_and_breathing
        is_raw = self._workspace.document.study.settings.preset in (None, RAW.name)
        for role, choice in self.choices.items():
            self.labels[role].setText(f"Signal {role}" if is_other and is_raw else ROLES[role])
            name = getattr(signals.pair, role).name if signals.pair else getattr(entry, role, None)
            choice.setCurrentIndex(choice.findText(name or ""))
            choice.setToolTip(plain_tooltip(name) if name else "")
        has_two_files = entry is not None and len(entry.sources) == 2
        for row in (self.offset, self.alignment):
            self.form.setRowVisible(row, has_two_files)
        if entry is not None and recording is not None and has_two_files:
            second = [each.start_s for each in recording.channels if each.file_number == 2]
            self.own_offset.setChecked(entry.offset_s is not None)
            self.offset.show_value(min(second) if entry.offset_s is None else entry.offset_s)
            self.alignment.setText(recording.alignment)

    def _list(self, recording: Recording | None) -> None:
        self._listed = recording
        for choice in self.choices.values():
            choice.clear()
            choice.addItems([channel.name for channel in recording.channels] if recording else [])
            choice.view().setMinimumWidth(min(choice.view().sizeHintForColumn(0) + 30, 600))

    def _choose(self, role: str, index: int) -> None:
        other = "y" if role == "x" else "x"
        name = self.choices[role].itemText(index)
        changes: dict[str, str | None] = {role: name}
        if name == self.choices[other].currentText():
            changes[other] = getattr(self._workspace.document.entry, role, None)
        self._workspace.document.edit_entry("Choose a channel", **changes)

    def _shift(self, offset_s: float | None) -> None:
        self._workspace.document.edit_entry("Change the offset", offset_s=offset_s)
