"""Choosing and running a sweep."""

import re
from collections.abc import Callable
from functools import cached_property, partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from cdvec.front import (
    COUPLING,
    EXAMPLES,
    QUANTITIES,
    SWEEP_KINDS,
    Example,
    Sweep,
    SweepKind,
    SweptValues,
    run_coupling_sweep,
    run_sweep,
    usual_couplings,
    usual_values,
    write_sweep_table,
)
from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec_gui import theme
from cdvec_gui.exporting.target import ask_target, tell_saved
from cdvec_gui.panels.sweep.plots import SweepCurves, SweepMaps
from cdvec_gui.tasks import Task
from cdvec_gui.widgets import ChoiceField, added_page, hint_label, plain_label
from cdvec_gui.workspace import Workspace

LANE = "sweep"
INVITATION = (
    "A sweep shows whether a finding depends on a setting. Choose what to vary, and press Run."
)
STALE = "Out of date: the marks or settings have changed since. Press Run."


class SweepPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.sweep: Sweep | None = None
        self._recording: tuple[str, str] | None = None
        self._inputs_key = ""
        self.kind, self.quantity = ChoiceField("What to vary"), ChoiceField("Index to show")
        self.kind.setMinimumContentsLength(17)
        for kind in SWEEP_KINDS.values():
            self.kind.addItem(kind.title, kind.name)
        for name in ("c", "m"):
            self.quantity.addItem(QUANTITIES[name], name)
        self.fields = [QLineEdit(), QLineEdit()]
        self.fields[0].setAccessibleName("Values")
        self.fields[1].setAccessibleName("Second values")
        self._labels = [QLabel(), QLabel()]
        self.run, self.save = QPushButton("Run"), QPushButton("Save Table…")
        self.note = plain_label(tone="caution")
        self._pages = QStackedWidget()
        self.hint = added_page(self._pages, hint_label(INVITATION))
        self._lay_out()
        self.kind.currentIndexChanged.connect(self._offer_values)
        for choice in (self.kind, self.quantity):
            choice.currentIndexChanged.connect(self._redraw)
        for start in (self.run.clicked, *(field.returnPressed for field in self.fields)):
            start.connect(self._start)
        self.save.clicked.connect(self._save)
        workspace.signals.changed.connect(self._follow)
        theme.events().changed.connect(self._redraw)
        self._follow()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._offer_values(keep_typed=True)

    def _lay_out(self) -> None:
        row = QHBoxLayout()
        row.addWidget(self.kind)
        for label, field in zip(self._labels, self.fields, strict=True):
            row.addWidget(label)
            row.addWidget(field, 1)
        for widget in (self.quantity, self.run, self.save):
            row.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.addLayout(row)
        layout.addWidget(self.note)
        layout.addWidget(self._pages, 1)

    @cached_property
    def curves(self) -> SweepCurves:
        return added_page(self._pages, SweepCurves())

    @cached_property
    def maps(self) -> SweepMaps:
        return added_page(self._pages, SweepMaps())

    @property
    def _chosen(self) -> SweepKind:
        return SWEEP_KINDS[self.kind.currentData()]

    @property
    def _shown(self) -> Sweep | None:
        """The last sweep, if it is of the kind that is chosen now."""
        return self.sweep if self.sweep and self.sweep.kind.name == self._chosen.name else None

    @property
    def _example(self) -> Example | None:
        entry = self._workspace.document.entry
        return EXAMPLES.get(entry.sources[0].example or "") if entry else None

    def _follow(self) -> None:
        entry = self._workspace.document.entry
        recording = (entry.id, entry.recording_key) if entry else None
        if recording != self._recording:
            self._workspace.tasks.cancel(LANE)
            self._recording, self.sweep = recording, None
            self._redraw()
        self.run.setEnabled(self._workspace.signals.plan is not None)
        self._show_note()
        if self.isVisible():
            self._offer_values(keep_typed=True)

    def _offer_values(self, _index: int = 0, *, keep_typed: bool = False) -> None:
        axes, plan, example = self._chosen.axes, self._workspace.signals.plan, self._example
        for widget in (self._labels[1], self.fields[1]):
            widget.setVisible(len(axes) == 2)
        for axis, label, field in zip(axes, self._labels, self.fields, strict=False):
            label.setText(axis.label if len(axes) == 2 else "at")
            field.setAccessibleDescription(axis.label)
            if plan is None or (keep_typed and field.isModified()):
                continue
            if axis is COUPLING:
                values = usual_couplings(example.system) if example else ()
            else:
                values = usual_values(axis, plan)
            field.setText("; ".join(f"{value:.10g}" for value in values))
            field.setCursorPosition(0)

    def _start(self) -> None:
        workspace = self._workspace
        try:
            run = self._prepared_run()
        except CdvecError as error:
            workspace.banner.problem(str(error))
            return
        inputs, engine = workspace.document.inputs, workspace.engine
        assert inputs is not None

        def show(sweep: Sweep) -> None:
            self.sweep, self._inputs_key = sweep, inputs.key
            self._redraw()

        def work(job: Task) -> Sweep:
            return run(engine=engine, progress=job.progress, on_partial=partial(job.send, show))

        workspace.banner.dismiss_problem()
        workspace.tasks.run(LANE, work, show, label="Sweeping")

    def _prepared_run(self) -> Callable[..., Sweep]:
        signals, kind, example = self._workspace.signals, self._chosen, self._example
        if signals.recording is None or signals.plan is None:
            raise CdvecError(str(signals.problem or "Open a recording first."))
        values = [_numbers(field.text()) for field in self.fields[: len(kind.axes)]]
        if kind.name != "coupling":
            return partial(run_sweep, signals.recording, signals.plan.inputs, kind.name, values)
        if example is None:
            raise CdvecError("Only a simulation's coupling can be varied. Open one from Examples.")
        return partial(
            run_coupling_sweep,
            lambda coupling: example.make(coupling=coupling),
            signals.plan.inputs,
            values[0],
        )

    def _redraw(self) -> None:
        sweep = self._shown
        self.save.setEnabled(sweep is not None)
        self.quantity.setVisible(sweep is not None and sweep.kind.name == "k")
        self._show_note()
        if sweep is None:
            self._pages.setCurrentWidget(self.hint)
        elif len(sweep.values) == 1:
            self.curves.show_sweep(sweep)
            self._pages.setCurrentWidget(self.curves)
        else:
            is_of_ranks = sweep.kind.name == "k"
            self.maps.show_sweep(
                sweep, self.quantity.currentData() if is_of_ranks else "first_entry"
            )
            self._pages.setCurrentWidget(self.maps)

    def _show_note(self) -> None:
        sweep, inputs, note = self._shown, self._workspace.document.inputs, ""
        if sweep is not None and (inputs is None or inputs.key != self._inputs_key):
            note = STALE
            self.save.setEnabled(False)
        elif sweep is not None:
            self.save.setEnabled(True)
            # Blank cells where k1 is not below k2 explain themselves.
            failed = [each for each in sweep.points if each.problem and sweep.kind.name != "k"]
            if failed:
                lacking = wording.counted(len(failed), "point is", "points are")
                note = f"{lacking} missing. {failed[0].problem}"
        self.note.setText(note)
        self.note.setVisible(bool(note))

    def _save(self) -> None:
        path = ask_target(self._workspace, "Save the table", "sweep", {".csv": "CSV table"})
        if path is not None and self.sweep is not None:
            try:
                write_sweep_table(self.sweep, path)
            except CdvecError as error:
                self._workspace.banner.problem(str(error))
            else:
                tell_saved(self._workspace, path)


def _numbers(text: str) -> SweptValues:
    """Read numbers parted by semicolons or spaces, so that a comma can be the decimal mark."""
    parts = re.split(r"[;\s]+|,\s+", text.strip(" ;"))
    try:
        return tuple(float(part.replace(",", ".")) for part in parts if part)
    except ValueError:
        raise CdvecError(f"“{text}” is no list of numbers. Write them like 5; 10; 20.") from None
