"""The stretch of this recording that is analysed, and how much of it is usable."""

from functools import partial

from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QLabel, QToolButton

from cdvec.front import Plan
from cdvec.model import wording
from cdvec.model.result import EXCLUSION_TITLES
from cdvec.model.settings import SETTINGS
from cdvec_gui import theme
from cdvec_gui.panels.settings.numbers import UNSET_STRETCH, setting_field
from cdvec_gui.widgets import plain_label
from cdvec_gui.workspace import Workspace


class StretchSettings:
    """Adds its rows to the recording's form. A value that the user set has a bold label."""

    def __init__(self, workspace: Workspace, form: QFormLayout) -> None:
        self._workspace = workspace
        self.fields = {name: setting_field(SETTINGS[name]) for name in UNSET_STRETCH}
        self._labels = {name: QLabel(SETTINGS[name].title) for name in self.fields}
        for name, field in self.fields.items():
            form.addRow(self._labels[name], field)
            field.valueChanged.connect(partial(self._change, name))
        self.usable, self.detail = plain_label(), plain_label(tone="muted")
        self.reset = QToolButton()
        self.reset.setText("Reset")
        self.reset.setToolTip("Give up this recording's own start and duration")
        self.reset.clicked.connect(self._reset)
        row = QHBoxLayout()
        row.addWidget(self.usable, 1)
        row.addWidget(self.reset)
        form.addRow(row)
        form.addRow(self.detail)

    def redraw(self) -> None:
        document, signals = self._workspace.document, self._workspace.signals
        plan, inputs = signals.plan, document.inputs
        own = {name: getattr(document.entry, name, None) for name in self.fields}
        for name, field in self.fields.items():
            theme.set_tone(self._labels[name], "" if own[name] is None else "heading")
            value = getattr(inputs.settings, name) if inputs else None
            if value is None and plan is not None:
                value = getattr(plan.grid, name)
            if value is not None or signals.pair is None:
                field.show_value(value or 0)
            field.setEnabled(signals.pair is not None)
        self.reset.setVisible(any(value is not None for value in own.values()))
        for label in (self.usable, self.detail):
            label.setEnabled(plan is not None)
        if plan is not None:
            self._show_usage(plan)
        elif signals.pair is None or signals.problem is not None:
            self.usable.clear()
            self.detail.clear()

    def _show_usage(self, plan: Plan) -> None:
        size, unit = (60, "min") if plan.grid.duration_s >= 120 else (1, "s")
        usable, whole = (round(s / size, 1) for s in (plan.usable_seconds, plan.grid.duration_s))
        if usable == whole and "marked" in plan.excluded_seconds:
            usable = round(whole - 0.1, 1)
        self.usable.setText(f"{usable:g} of {whole:g} {unit} usable")
        length = wording.duration(plan.preset.segment_length / plan.grid.rate_hz)
        lines = [f"{wording.counted(plan.segment_count, 'segment')} of {length}"]
        lines += [
            f"{EXCLUSION_TITLES[cause]}: {wording.duration(seconds)}"
            for cause, seconds in plan.excluded_seconds.items()
        ]
        self.detail.setText("\n".join(lines))

    def _change(self, name: str, value: float) -> None:
        change = {name: None if name == "duration_s" and not value else value}
        self._workspace.document.edit_entry(f"Change {SETTINGS[name].title}", **change)

    def _reset(self) -> None:
        self._workspace.document.edit_entry("Reset the stretch", **dict.fromkeys(self.fields))
