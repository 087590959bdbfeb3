"""Choosing the two channels and a third to allow for, and aligning two files."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLabel

from cdvec.model.presets import RAW
from cdvec.model.recording import Channel, Role
from cdvec.model.roles import role_of
from cdvec_gui.roles import pair_changes, role_as_heart, role_as_partner
from cdvec_gui.widgets import ChoiceField, NumberField, plain_label, plain_tooltip
from cdvec_gui.workspace import Workspace

LANE = "choosing a channel"
LARGEST_OFFSET_S = 10_000_000
ROLE_IN_BOX = {"x": role_as_heart, "y": role_as_partner}
GIVEN_TIP = "Ask whether a link remains once a third signal is allowed for."


class ChannelSettings:
    """Adds its rows to the recording's form."""

    def __init__(self, workspace: Workspace, form: QFormLayout) -> None:
        self._workspace, self._form = workspace, form
        self._listed: list[Channel] = []
        self._offered: list[Channel] | None = None
        self.choices = {"x": ChoiceField("Heart channel"), "y": ChoiceField("Breathing channel")}
        self.labels = {box: QLabel() for box in self.choices}
        for box, choice in self.choices.items():
            form.addRow(self.labels[box], choice)
            choice.setPlaceholderText("Choose…")
            choice.activated.connect(partial(self._choose, box))
        self.given = ChoiceField("Channel to allow for")
        self.given.setToolTip(plain_tooltip(GIVEN_TIP))
        self.given.activated.connect(self._allow_for)
        self.own_offset = QCheckBox("Offset")
        self.offset = NumberField(
            "Offset of the second file", -LARGEST_OFFSET_S, LARGEST_OFFSET_S, decimals=3, unit="s"
        )
        self.offset.setMinimumWidth(85)
        self.own_offset.setMinimumHeight(self.offset.sizeHint().height())
        for widget in (self.own_offset, self.offset):
            widget.setToolTip(plain_tooltip("When the second file starts, on the first's clock."))
        self.alignment = plain_label(tone="muted")
        form.addRow("Allow for", self.given)
        form.addRow(self.own_offset, self.offset)
        form.addRow(self.alignment)
        self.own_offset.clicked.connect(lambda on: self._shift(self.offset.value() if on else None))
        self.offset.valueChanged.connect(self._shift)

    def redraw(self) -> None:
        if (channels := self._workspace.signals.channels) != self._listed:
            self._listed = channels
            for choice in self.choices.values():
                self._fill(choice, channels)
        names, pair = self._names(), self._workspace.signals.pair
        is_pressure = pair is not None and role_of(pair.partner) == "pressure"
        titles = {"x": "Heart", "y": "Pressure" if is_pressure else "Breathing"}
        for box, choice in self.choices.items():
            self.labels[box].setText(titles[box] if self._is_body else f"Signal {box}")
            choice.setCurrentIndex(choice.findData(names[box]))
            choice.setToolTip(plain_tooltip(names[box] or "") if names[box] else "")
        self._show_given([each for each in channels if each.name not in names.values()])
        self._show_offset()

    @property
    def _is_body(self) -> bool:
        """Whether the boxes stand for the heart and its partner, and not for any two signals."""
        pair, settings = self._workspace.signals.pair, self._workspace.document.study.settings
        return pair is None or pair.suits_heart_period or settings.preset not in (None, RAW.name)

    def _names(self) -> dict[str, str | None]:
        """The name of the channel in each box."""
        entry, pair = self._workspace.document.entry, self._workspace.signals.pair
        if pair is None:
            return {box: getattr(entry, box, None) for box in self.choices}
        x, y = (pair.heart, pair.partner) if self._is_body else (pair.x, pair.y)
        return {"x": x.name, "y": y.name}

    def _show_given(self, others: list[Channel]) -> None:
        given = getattr(self._workspace.document.entry, "given", None)
        if others != self._offered:
            self._offered = others
            self._fill(self.given, others)
            self.given.insertItem(0, "Nothing")
        self.given.setCurrentIndex(self.given.findData(given) if given else 0)
        self._form.setRowVisible(self.given, len(self._listed) > 2 or given is not None)

    def _show_offset(self) -> None:
        entry, recording = self._workspace.document.entry, self._workspace.signals.recording
        has_two_files = entry is not None and len(entry.sources) == 2
        for row in (self.offset, self.alignment):
            self._form.setRowVisible(row, has_two_files)
        if entry is not None and recording is not None and has_two_files:
            second = [each.start_s for each in recording.channels if each.file_number == 2]
            self.own_offset.setChecked(entry.offset_s is not None)
            self.offset.show_value(min(second) if entry.offset_s is None else entry.offset_s)
            self.alignment.setText(recording.alignment)

    def _choose(self, box: str, index: int) -> None:
        """Put a channel in a box. One that is taken from the other box trades places."""
        document, recording = self._workspace.document, self._workspace.signals.recording
        before, entry_id = self._names(), document.entry_id
        names = before | {box: self.choices[box].itemData(index)}
        if names["x"] == names["y"]:
            names = {"x": before["y"], "y": before["x"]}
        by_name = {channel.name: channel for channel in self._listed}
        to_settle = {
            each: by_name[name]
            for each, name in names.items()
            if self._is_body and name in by_name and (each == box or name != before[each])
        }

        def apply(roles: dict[str, Role]) -> None:
            if recording is not None and (entry := document.entry) and entry.id == entry_id:
                changes = pair_changes(entry, recording, names["x"], names["y"], roles)
                document.edit_entry("Choose a channel", **changes)

        self._workspace.tasks.run(
            LANE,
            lambda _job: {each.name: ROLE_IN_BOX[box](each) for box, each in to_settle.items()},
            apply,
        )

    def _allow_for(self, index: int) -> None:
        self._workspace.document.edit_entry("Allow for a signal", given=self.given.itemData(index))

    def _shift(self, offset_s: float | None) -> None:
        self._workspace.document.edit_entry("Change the offset", offset_s=offset_s)

    def _fill(self, choice: ChoiceField, channels: list[Channel]) -> None:
        choice.clear()
        titles = self._workspace.signals.titles
        for index, channel in enumerate(channels):
            choice.addItem(titles[channel.name], channel.name)
            choice.setItemData(index, plain_tooltip(channel.name), Qt.ItemDataRole.ToolTipRole)
        choice.view().setMinimumWidth(min(choice.view().sizeHintForColumn(0) + 30, 600))
