"""The settings beside the traces: first this recording's own, then the whole study's."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QVBoxLayout, QWidget

from cdvec.front import Study
from cdvec.model import wording
from cdvec.model.presets import PRESETS
from cdvec_gui import preferences
from cdvec_gui.labels import ElidedLabel, FoldButton, paragraph
from cdvec_gui.panels.settings.channel_list import ChannelList
from cdvec_gui.panels.settings.channels import ChannelSettings
from cdvec_gui.panels.settings.numbers import NumberSettings
from cdvec_gui.panels.settings.role_offer import RoleOffer
from cdvec_gui.panels.settings.stretch import StretchSettings
from cdvec_gui.roles import CHANNEL_FIELDS
from cdvec_gui.widgets import ChoiceField, compact_form, plain_label, plain_tooltip
from cdvec_gui.workspace import Workspace

SHARE_TIP = "Give every recording in the study this one's choice of channels, roles and names."


class SettingsPanel(QScrollArea):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._workspace = workspace
        self.setAccessibleName("Settings")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(260)
        page = QWidget()
        column = QVBoxLayout(page)
        column.setSpacing(5)
        self._add_recording_settings(column)
        self._add_study_settings(column)
        column.addStretch()
        self.setWidget(page)
        workspace.signals.changed.connect(self._redraw)
        workspace.document.changed.connect(self._redraw)
        self._drawn: object = None
        self._redraw()

    def _add_recording_settings(self, column: QVBoxLayout) -> None:
        workspace = self._workspace
        self.recording_title, self.problem = ElidedLabel("section"), paragraph(tone="problem")
        self.offer, fields = RoleOffer(workspace), QWidget()
        form = compact_form(fields)
        self.channels = ChannelSettings(workspace, form)
        self.stretch = StretchSettings(workspace, form)
        self.channel_list = ChannelList(workspace)
        self.share = QPushButton("Use for All Recordings")
        self.share.setToolTip(plain_tooltip(SHARE_TIP))
        self.share.clicked.connect(self._share_channels)
        for widget in (self.recording_title, self.problem, self.offer, fields):
            column.addWidget(widget)
        column.addSpacing(4)
        for widget in (plain_label("Its channels", "heading"), self.channel_list, self.share):
            column.addWidget(widget)
        column.addSpacing(10)

    def _add_study_settings(self, column: QVBoxLayout) -> None:
        self.study_title, self.summary = ElidedLabel("section"), plain_label(tone="muted")
        self.preset = ChoiceField("Preset")
        for index, preset in enumerate(PRESETS.values()):
            self.preset.addItem(preset.title, preset.name)
            self.preset.setItemData(
                index, plain_tooltip(preset.summary), Qt.ItemDataRole.ToolTipRole
            )
        self.preset.activated.connect(self._choose_preset)
        fields = QWidget()
        compact_form(fields).addRow("Preset", self.preset)
        self.unfold, self.numbers = FoldButton("Parameters"), NumberSettings(self._workspace)
        for widget in (self.study_title, fields, self.summary, self.unfold, self.numbers):
            column.addWidget(widget)
        self.unfold.setChecked(preferences.store().value("parameters shown") in (True, "true"))
        self.unfold.toggled.connect(self._fold)

    def _fold(self, is_open: bool) -> None:
        self.numbers.setVisible(is_open)
        preferences.store().setValue("parameters shown", is_open)

    def _redraw(self) -> None:
        signals, document = self._workspace.signals, self._workspace.document
        self._show_titles()
        drawing = (document.inputs, signals.recording, signals.pair, signals.plan, signals.problem)
        if drawing == self._drawn:
            return
        self._drawn = drawing
        self.setEnabled(document.entry is not None)
        for part in (self.channels, self.stretch, self.channel_list, self.offer):
            part.redraw()
        problem = signals.problem or signals.misfit
        self.numbers.redraw(signals.recipe)
        # Without two signals there are no values in force, only the last recording's.
        has_values = signals.pair is not None or problem is None
        self.unfold.setVisible(has_values)
        self.numbers.setVisible(has_values and self.unfold.isChecked())
        name = document.study.settings.preset
        preset = signals.pair.preset(name) if signals.pair else PRESETS.get(name or "")
        self.preset.setCurrentIndex(self.preset.findData(preset.name) if preset else -1)
        self.summary.setText(preset.summary if preset else "")
        self.problem.setText(str(problem or ""))
        self.problem.setVisible(problem is not None and signals.recording is not None)

    def _show_titles(self) -> None:
        entry, entries = self._workspace.document.entry, self._workspace.document.study.entries
        is_several = entry is not None and len(entries) > 1
        self.recording_title.setText(
            f"This recording only: {entry.label}" if entry and is_several else "This recording"
        )
        self.study_title.setText(
            f"Whole study: all {len(entries)} recordings" if is_several else "Whole study"
        )
        self.share.setVisible(is_several)
        self.share.setEnabled(
            any(
                getattr(each, name) != getattr(entry, name)
                for each in entries
                for name in CHANNEL_FIELDS
            )
        )

    def _share_channels(self) -> None:
        document = self._workspace.document
        choices = {name: getattr(document.entry, name) for name in CHANNEL_FIELDS}
        entries = tuple(replace(entry, **choices) for entry in document.study.entries)
        document.edit("Use the channels for all", lambda study: replace(study, entries=entries))
        self._workspace.banner.notice(
            f"All {wording.counted(len(entries), 'recording')} now use these channels. "
            "One that lacks them will say so when it is analysed."
        )

    def _choose_preset(self, index: int) -> None:
        name, pair = self.preset.itemData(index), self._workspace.signals.pair

        def chosen(study: Study) -> Study:
            old = study.settings
            if name == (pair.preset(old.preset).name if pair else old.preset):
                return study
            return replace(study, settings=old.for_preset(name))

        self._workspace.document.edit("Change the preset", chosen)
