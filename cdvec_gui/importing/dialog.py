"""Asks how to read a file, and shows at once what each answer would give."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from cdvec.front import (
    NO_CHOICES,
    ImportChoices,
    Preview,
    is_table,
    likeness,
    notes_on_typed_rates,
    preview,
    read_file,
)
from cdvec.model import wording
from cdvec.model.errors import CdvecError, RateNeededError
from cdvec.model.progress import Progress
from cdvec.model.recording import Recording
from cdvec.model.result import Caution
from cdvec_gui import theme
from cdvec_gui.importing import memory
from cdvec_gui.importing.form import ChoicesForm, changed
from cdvec_gui.importing.views import RowsView, Trace, TracesView, traces_of
from cdvec_gui.opening.reader import in_window
from cdvec_gui.tasks import Task, Tasks
from cdvec_gui.widgets import plain_label, primary_button

LANE = "import"
RECALLED = "Filled in as for the last file like this one. Check that it still holds."
_MAX_NOTES = 3
_DIRECT = Qt.FindChildOption.FindDirectChildrenOnly


@dataclass(frozen=True, eq=False)
class _Look:
    """What the file gives with some choices."""

    choices: ImportChoices
    seen: Preview
    traces: list[Trace]
    on_rate: list[Caution]


def ask_import_choices(
    parent: QWidget, path: Path, problem: CdvecError | None, current: ImportChoices
) -> ImportChoices | None:
    """Choices with which the file reads, or None if the user cancels."""
    dialog = ImportDialog(parent, path, problem, current)
    try:
        return dialog.choices if dialog.exec() == QDialog.DialogCode.Accepted else None
    finally:
        dialog.deleteLater()


class ImportDialog(QDialog):
    def __init__(
        self, parent: QWidget, path: Path, problem: CdvecError | None, current: ImportChoices
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {path.name}")
        self.choices = current
        """Only what was chosen; the rest stays with the reader."""
        self._path = path
        self._is_table = is_table(path)
        self._is_edited = False
        self._likeness: str | None = None
        self._proven: ImportChoices | None = None
        """Choices with which the whole file is known to read."""
        # Two sets of tasks would each switch the garbage collector on under the other.
        self._tasks = parent.findChild(Tasks, options=_DIRECT) or Tasks(self)

        self.reason = plain_label(in_window(problem) if problem else "", "notice", selectable=True)
        self.recalled = plain_label(RECALLED, "caution")
        self.form = ChoicesForm(self._is_table)
        self.status = plain_label("Reading…", "muted", selectable=True)
        self.status.setAccessibleName("What these choices give")
        self.status.setMargin(4)
        self.open_button = primary_button("Open")
        self._bar = QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Checking the whole file")
        self._lay_out()
        self.reason.setVisible(problem is not None)
        self.form.rate.show_value(current.rate_hz or 0)
        self.form.edited.connect(self._edit)
        if isinstance(problem, RateNeededError) or not self._is_table:
            self.form.rate.setFocus()
            self.form.rate.selectAll()
        self._tasks.run(
            f"{LANE} likeness",
            lambda job: likeness(path, job.progress),
            lambda likeness: self._recall(likeness, problem is not None and current == NO_CHOICES),
            on_error=self._show_problem,
        )
        self._look(may_suggest=True)

    def accept(self) -> None:
        """The preview covers only the start of a long file, so the rest is read first."""
        if self._proven == self.choices:
            self._finish()
            return
        path, choices = self._path, self.choices

        def check(job: Task) -> None:
            def report(fraction: float, _step: str) -> None:
                job.send(self._bar.setValue, round(100 * fraction))

            read_file(path, choices, Progress(report, lambda: job.cancelled))

        self._say("Checking the whole file…", "muted", can_open=False)
        self._bar.reset()
        self._bar.show()
        self._tasks.run(LANE, check, lambda _: self._finish(), on_error=self._show_problem)

    def done(self, result: int) -> None:
        self._tasks.cancel(LANE, f"{LANE} likeness")
        if self._tasks.parent() is self:
            self._tasks.close()
        super().done(result)

    def _lay_out(self) -> None:
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton(self.open_button, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        middle = QHBoxLayout()
        middle.setSpacing(16)
        middle.addWidget(self.form)
        if self._is_table:
            self.rows, self.traces = RowsView(), TracesView()
            views = QVBoxLayout()
            views.addWidget(self.rows, 1)
            views.addWidget(self.traces, 1)
            middle.addLayout(views, 1)
        self.form.setMinimumWidth(300 if self._is_table else 420)
        column = QVBoxLayout(self)
        column.addWidget(self.reason)
        column.addWidget(self.recalled)
        column.addLayout(middle, 1)
        for widget in (self.status, self._bar, buttons):
            column.addWidget(widget)
        self.open_button.setDefault(True)
        self.recalled.hide()
        if self._is_table:
            self.resize(980, 620)
        else:
            column.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)

    def _recall(self, likeness: str, is_asked_for: bool) -> None:
        self._likeness = likeness
        before = memory.recall(likeness)
        if is_asked_for and before and before != NO_CHOICES and not self._is_edited:
            self.choices = before
            self.recalled.show()
            self.form.rate.show_value(before.rate_hz or 0)
            self.form.rate.selectAll()
            self._look(may_suggest=True)

    def _edit(self, name: str, value: object) -> None:
        self._is_edited = True
        self.choices = changed(self.choices, name, value)
        self._look(may_suggest=name != "rate_hz")

    def _look(self, *, may_suggest: bool) -> None:
        self._bar.hide()
        path, choices = self._path, self.choices
        if not self._is_table:
            self._say("", "muted", can_open=choices.rate_hz is not None)
            self._tasks.run(
                LANE,
                lambda job: _try_rate(path, choices, job.progress),
                lambda found: self._describe(*found, is_whole=True),
                on_error=self._show_problem,
            )
            return
        # Enter may come before the preview does; accepting then reads the file anyway.
        self.open_button.setEnabled(True)
        self._tasks.run(
            LANE,
            lambda job: _look_at(path, choices, may_suggest, job.progress),
            self._show,
            on_error=self._show_problem,
        )

    def _show(self, look: _Look) -> None:
        seen = look.seen
        self.choices = look.choices
        self._proven = look.choices if seen.is_whole and seen.problem is None else None
        self.form.show_reading(seen)
        self.rows.show_rows(seen)
        self.traces.show_traces(look.traces, has_rate=seen.problem is None)
        if seen.problem is not None:
            self._show_problem(seen.problem)
        elif seen.recording is not None:
            self._describe(seen.recording, look.on_rate, is_whole=seen.is_whole)

    def _describe(self, recording: Recording, on_rate: list[Caution], *, is_whole: bool) -> None:
        warnings = recording.warnings[:_MAX_NOTES]
        texts = [_summary(recording, is_whole), *(note.text for note in on_rate), *warnings]
        is_doubtful = warnings or any(note.rank == "check" for note in on_rate)
        self._say(in_window(" ".join(texts)), "caution" if is_doubtful else "", can_open=True)

    def _show_problem(self, problem: CdvecError) -> None:
        self._bar.hide()
        if isinstance(problem, RateNeededError):
            other_way = ", or choose a time column" if self._is_table else ""
            self._say(f"Enter the rate{other_way}.", "caution", can_open=False)
        elif in_window(problem) == self.reason.text():
            self._say("These choices do not solve the problem above.", "problem", can_open=False)
        else:
            self._say(in_window(problem), "problem", can_open=False)

    def _say(self, text: str, tone: str, *, can_open: bool) -> None:
        self.status.setText(text)
        theme.set_tone(self.status, tone)
        self.open_button.setEnabled(can_open)

    def _finish(self) -> None:
        if self._likeness is not None:
            memory.remember(self._likeness, self.choices)
        super().accept()


def _look_at(path: Path, choices: ImportChoices, may_suggest: bool, progress: Progress) -> _Look:
    seen = preview(path, choices, progress)
    while may_suggest and seen.suggestion is not None:
        choices = seen.suggestion
        seen = preview(path, choices, progress)
    channels = seen.recording.channels if seen.recording and seen.problem is None else ()
    traces = traces_of(seen.recording, has_rate=seen.problem is None)
    return _Look(choices, seen, traces, notes_on_typed_rates(channels))


def _try_rate(
    path: Path, choices: ImportChoices, progress: Progress
) -> tuple[Recording, list[Caution]]:
    recording = read_file(path, choices, progress)
    return recording, notes_on_typed_rates(recording.channels)


def _summary(recording: Recording, is_whole: bool) -> str:
    channels = recording.channels
    rates = sorted({channel.rate_hz for channel in channels if channel.per_beat is None})
    timing = (
        f"at {' and '.join(f'{rate:g}' for rate in rates)} Hz" if rates else "with one value a beat"
    )
    found = f"{wording.counted(len(channels), 'signal')} {timing}"
    length = wording.duration(recording.end_s)
    return f"{found}, {length} long." if is_whole else f"{found}, going by the first {length}."
