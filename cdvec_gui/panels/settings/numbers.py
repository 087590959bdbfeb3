"""The method's parameters, which hold for the whole study."""

from dataclasses import asdict, replace
from functools import partial

from PySide6.QtWidgets import QLabel, QPushButton, QWidget

from cdvec.model.recipe import Recipe
from cdvec.model.settings import SETTINGS, SettingInfo, Settings
from cdvec_gui import theme
from cdvec_gui.widgets import NumberField, compact_form, plain_tooltip
from cdvec_gui.workspace import Workspace

UNSET_STRETCH = {"start_s": "beginning", "duration_s": "whole"}
"""What the study's stretch fields say at 0, which leaves the stretch to each recording."""


def setting_field(setting: SettingInfo) -> NumberField:
    decimals, unit = (3, "s") if setting.in_seconds else (0, "")
    least = max(setting.least, 0)
    field = NumberField(setting.title, least, setting.most, decimals=decimals, unit=unit)
    field.setToolTip(plain_tooltip(f"{setting.meaning}."))
    field.setMinimumWidth(85)
    return field


class NumberSettings(QWidget):
    """A field for each setting, showing the value in force. One that the user set is bold."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.fields: dict[str, NumberField] = {}
        self._labels: dict[str, QLabel] = {}
        form = compact_form(self)
        for name, setting in SETTINGS.items():
            field, label = setting_field(setting), QLabel(setting.title)
            if name in UNSET_STRETCH:
                label.setText(f"{setting.title}, for all")
                field.setAccessibleName(label.text())
                field.setSpecialValueText(UNSET_STRETCH[name])
                field.setToolTip(plain_tooltip(f"{setting.meaning}, where a recording sets none."))
            label.setToolTip(field.toolTip())
            field.valueChanged.connect(partial(self._change, name))
            form.addRow(label, field)
            self.fields[name], self._labels[name] = field, label
        self.reset = QPushButton("Back to the Preset")
        self.reset.clicked.connect(self._reset)
        form.addRow(self.reset)

    def redraw(self, used: Recipe | None) -> None:
        """Show the values. `used` is None while the settings do not fit the data."""
        asked, plan = self._workspace.document.study.settings, self._workspace.signals.plan
        untouched = Settings(preset=asked.preset)
        in_force = asdict(used) if used else asdict(plan.preset) if plan else {}
        in_force |= dict.fromkeys(UNSET_STRETCH, 0)
        for name, field in self.fields.items():
            value = getattr(asked, name)
            theme.set_tone(
                self._labels[name], "" if value == getattr(untouched, name) else "heading"
            )
            if (value := in_force.get(name) if value is None else value) is not None:
                field.show_value(value)
        self.reset.setEnabled(asked != untouched)

    def _change(self, name: str, value: float) -> None:
        setting = SETTINGS[name]
        number = value if setting.in_seconds else int(value)
        change = {name: None if name in UNSET_STRETCH and not value else number}
        self._workspace.document.edit_settings(f"Change {setting.title}", **change)

    def _reset(self) -> None:
        self._workspace.document.edit(
            "Go back to the preset",
            lambda study: replace(study, settings=Settings(preset=study.settings.preset)),
        )
