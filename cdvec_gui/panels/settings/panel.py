"""Channels, preset and parameters, with how much data they leave."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QToolButton, QVBoxLayout, QWidget

from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec.model.presets import PRESETS
from cdvec.model.recipe import Recipe
from cdvec.model.result import EXCLUSION_TITLES
from cdvec.model.settings import Settings
from cdvec.signals.fitting import fit_recipe
from cdvec.signals.plan import Plan
from cdvec.study.model import Study
from cdvec_gui import preferences
from cdvec_gui.panels.settings.channels import ChannelSettings
from cdvec_gui.panels.settings.numbers import NumberSettings
from cdvec_gui.widgets import ChoiceField, plain_label, plain_tooltip
from cdvec_gui.workspace import Workspace


class SettingsPanel(QScrollArea):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._workspace = workspace
        self.setAccessibleName("Settings")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(235)
        self.channels = ChannelSettings(workspace)
        self.preset = ChoiceField("Preset")
        for preset in PRESETS.values():
            self.preset.addItem(preset.title, preset.name)
            self.preset.setItemData(
                self.preset.count() - 1, plain_tooltip(preset.summary), Qt.ItemDataRole.ToolTipRole
            )
        self.preset.activated.connect(self._choose_preset)
        self.summary = plain_label(tone="muted")
        self.usable, self.detail = plain_label(tone="heading"), plain_label(tone="muted")
        self.problem = plain_label(tone="problem")
        self.unfold = QToolButton(autoRaise=True)
        self.unfold.setCheckable(True)
        self.unfold.setText("Parameters")
        self.unfold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.numbers = NumberSettings(workspace)
        self._parameters = QWidget()
        self.setWidget(self._laid_out())
        self.unfold.toggled.connect(self._fold)
        self.unfold.setChecked(preferences.store().value("parameters shown") in (True, "true"))
        self._fold(self.unfold.isChecked())
        workspace.signals.changed.connect(self._redraw)
        workspace.document.changed.connect(self._redraw)
        self._drawn: object = None
        self._redraw()

    def _laid_out(self) -> QWidget:
        self.channels.form.addRow("Preset", self.preset)
        page = QWidget()
        column = QVBoxLayout(page)
        column.addWidget(plain_label("Signals", "heading"))
        column.addWidget(self.channels)
        column.addWidget(self.summary)
        column.addSpacing(6)
        folding = QVBoxLayout(self._parameters)
        folding.setContentsMargins(0, 0, 0, 0)
        folding.addWidget(self.unfold)
        folding.addWidget(self.numbers)
        for widget in (self.usable, self.detail, self.problem, self._parameters):
            column.addWidget(widget)
        column.addStretch()
        return page

    def _fold(self, unfolded: bool) -> None:
        self.unfold.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)
        self.numbers.setVisible(unfolded)
        preferences.store().setValue("parameters shown", unfolded)

    def _redraw(self) -> None:
        signals, document = self._workspace.signals, self._workspace.document
        drawing = (document.inputs, signals.recording, signals.pair, signals.plan, signals.problem)
        if drawing == self._drawn:
            return
        self._drawn = drawing
        self.setEnabled(document.entry is not None)
        self.channels.redraw()
        used, problem = (None, signals.problem) if signals.plan is None else _fitted(signals.plan)
        self.numbers.redraw(used)
        # Without two signals there are no values in force, only the last recording's.
        self._parameters.setVisible(signals.pair is not None or problem is None)
        name = document.study.settings.preset
        preset = signals.pair.preset(name) if signals.pair else PRESETS.get(name or "")
        self.preset.setCurrentIndex(self.preset.findData(preset.name) if preset else -1)
        self.summary.setText(preset.summary if preset else "")
        self.problem.setText(str(problem or ""))
        self.problem.setVisible(problem is not None and signals.recording is not None)
        for label in (self.usable, self.detail):
            label.setEnabled(signals.plan is not None)
        if signals.plan is not None:
            self._show_usage(signals.plan)
        elif signals.pair is None or problem is not None:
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

    def _choose_preset(self, index: int) -> None:
        name, pair = self.preset.itemData(index), self._workspace.signals.pair

        def chosen(study: Study) -> Study:
            old = study.settings
            if name == (pair.preset(old.preset).name if pair else old.preset):
                return study
            # L, k and the rest were chosen for the old preset's rate, and would not suit.
            kept = Settings(
                name, surrogates=old.surrogates, start_s=old.start_s, duration_s=old.duration_s
            )
            return replace(study, settings=kept)

        self._workspace.document.edit("Change the preset", chosen)


def _fitted(plan: Plan) -> tuple[Recipe | None, CdvecError | None]:
    try:
        return fit_recipe(plan)[0], None
    except CdvecError as error:
        return None, error
