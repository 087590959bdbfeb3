"""The method's parameters, folded away until they are wanted."""

from dataclasses import asdict, replace
from functools import partial

from PySide6.QtWidgets import QFormLayout, QLabel, QPushButton, QWidget

from cdvec.model.recipe import Recipe
from cdvec.model.settings import Settings
from cdvec_gui import theme
from cdvec_gui.panels.settings.fields import FIELDS, Field
from cdvec_gui.widgets import NumberField, plain_tooltip
from cdvec_gui.workspace import Workspace


class NumberSettings(QWidget):
    """Each field shows the value in force. One that the user set has a bold label."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.fields: dict[str, NumberField] = {}
        self._labels: dict[str, QLabel] = {}
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(3)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for field in FIELDS:
            decimals, unit = (3, "s") if field.in_seconds else (0, "")
            box = NumberField(field.label, field.low, field.high, decimals=decimals, unit=unit)
            box.valueChanged.connect(partial(self._change, field))
            box.setMinimumWidth(85)
            label = QLabel(field.label)
            for widget in (label, box):
                widget.setToolTip(plain_tooltip(field.tip))
            form.addRow(label, box)
            self.fields[field.setting], self._labels[field.setting] = box, label
        self.reset = QPushButton("Back to the Preset")
        self.reset.clicked.connect(self._reset)
        form.addRow(self.reset)

    def redraw(self, used: Recipe | None) -> None:
        """`used` is None while the settings do not fit the data."""
        asked = self._workspace.document.study.settings
        untouched = Settings(preset=asked.preset)
        in_force = asdict(used) if used else self._from_preset()
        for name, box in self.fields.items():
            is_set = getattr(asked, name) != getattr(untouched, name)
            theme.set_tone(self._labels[name], "heading" if is_set else "")
            value = getattr(asked, name)
            if (value := in_force.get(name) if value is None else value) is not None:
                box.show_value(value)
        self.reset.setEnabled(asked != untouched)

    def _from_preset(self) -> dict[str, float]:
        plan = self._workspace.signals.plan
        if plan is None:
            return {}
        stretch = {"start_s": plan.grid.start_s, "duration_s": plan.grid.duration_s}
        return asdict(plan.preset) | stretch

    def _change(self, field: Field, value: float) -> None:
        change = {field.setting: value if field.in_seconds else int(value)}
        self._workspace.document.edit_settings(f"Change {field.label}", **change)

    def _reset(self) -> None:
        self._workspace.document.edit(
            "Go back to the preset",
            lambda study: replace(study, settings=Settings(preset=study.settings.preset)),
        )
