"""A row for each channel: whether its trace is shown, what it is called, and its role."""

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLineEdit, QPushButton, QVBoxLayout, QWidget

from cdvec.model.recording import Channel, Recording
from cdvec.model.roles import named_role
from cdvec_gui.roles import ROLE_TITLES, with_choice
from cdvec_gui.widgets import ChoiceField, plain_tooltip
from cdvec_gui.workspace import Workspace

FIRST_ROWS = 6
LONGEST_LABEL = 40


class ChannelRow(QWidget):
    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__()
        self._workspace, self._name = workspace, name
        self._label = ""
        self.shown = QCheckBox()
        self.shown.setAccessibleName(f"Show {name}")
        self.shown.setToolTip("Show its trace. This does not change the analysis.")
        self.label = QLineEdit(maxLength=max(LONGEST_LABEL, len(name)), placeholderText=name)
        self.label.setObjectName("channelName")
        self.label.setAccessibleName(f"Name of {name}")
        self.label.setToolTip(plain_tooltip(f"“{name}” in the file. Type to rename it."))
        self.role = ChoiceField(f"Role of {name}")
        self.role.setPlaceholderText("Role…")
        self.role.setToolTip("What it measures, which decides how it is filtered and named.")
        self.role.setMinimumContentsLength(7)
        for role, title in ROLE_TITLES.items():
            self.role.addItem(title, role)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(3)
        row.addWidget(self.shown)
        row.addWidget(self.label, 1)
        row.addWidget(self.role)
        self.shown.clicked.connect(lambda on: workspace.signals.show_channel(name, on))
        self.label.editingFinished.connect(self._rename)
        self.role.activated.connect(lambda: self._edit("Set a role", role=self.role.currentData()))

    def redraw(self, channel: Channel, label: str, *, is_shown: bool, is_needed: bool) -> None:
        self.shown.setChecked(is_shown)
        self.shown.setEnabled(not is_needed)
        self.role.setCurrentIndex(self.role.findData(named_role(channel)))
        if label != self._label:
            self._label = label
            self.label.setText(label)
            self.label.setCursorPosition(0)

    def _rename(self) -> None:
        """Take the typed name. An empty field goes back to the file's."""
        label = " ".join(self.label.text().split())
        self.label.setText(self._label)
        if label != self._label:
            self._edit("Rename a channel", label="" if label == self._name else label)

    def _edit(self, text: str, **changes: object) -> None:
        document = self._workspace.document
        if document.entry is not None:
            channels = with_choice(document.entry, self._name, **changes).channels
            document.edit_entry(text, channels=channels)


class ChannelList(QWidget):
    """Of many channels it lists the first few and those on show, until all are asked for."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.rows: dict[str, ChannelRow] = {}
        self._recording: Recording | None = None
        self._lists_all = False
        self.more = QPushButton()
        self.more.clicked.connect(self._list_all)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(2)
        self._column.addWidget(self.more)
        workspace.signals.shown_changed.connect(self.redraw)

    def redraw(self) -> None:
        signals, entry = self._workspace.signals, self._workspace.document.entry
        if signals.recording is not self._recording:
            self._recording, self._lists_all = signals.recording, False
            self._clear()
        needed = {channel.name for channel in signals.main_channels} | {entry and entry.given}
        shown = needed | {channel.name for channel in signals.other_shown_channels}
        channels, titles, place = signals.channels, signals.titles, 0
        lists_all = self._lists_all or len(channels) <= FIRST_ROWS + 1
        for index, channel in enumerate(channels):
            name = channel.name
            if name not in self.rows and (lists_all or index < FIRST_ROWS or name in shown):
                self.rows[name] = ChannelRow(self._workspace, name)
                self._column.insertWidget(place, self.rows[name])
            if name in self.rows:
                place += 1
                self.rows[name].redraw(
                    channel, titles[name], is_shown=name in shown, is_needed=name in needed
                )
        self.more.setText(f"List All {len(channels)} Channels")
        self.more.setVisible(len(self.rows) < len(channels))

    def _list_all(self) -> None:
        self._lists_all = True
        self.redraw()

    def _clear(self) -> None:
        for row in self.rows.values():
            # A name that is half typed must not go to the next recording.
            row.label.blockSignals(True)
            self._column.removeWidget(row)
            row.hide()
            row.deleteLater()
        self.rows = {}
