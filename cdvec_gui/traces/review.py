"""Suggested artefacts, which count for nothing until they are accepted."""

from PySide6.QtCore import QObject, Signal

from cdvec.front import Pair
from cdvec.model import wording
from cdvec.model.marks import Mark
from cdvec_gui.tasks import Task
from cdvec_gui.traces.editor import Editor
from cdvec_gui.traces.navigator import Navigator
from cdvec_gui.traces.stretches import Stretches
from cdvec_gui.workspace import Workspace

SUGGESTING = "suggesting"


class Review(QObject):
    changed = Signal()
    started = Signal()

    def __init__(
        self, workspace: Workspace, editor: Editor, navigator: Navigator, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._workspace, self._editor, self._navigator = workspace, editor, navigator
        self.found: list[Mark] = []
        self.waiting: Stretches[Mark] = Stretches()
        """The suggestions that are neither skipped nor marked. Undo can thus bring one back."""
        self.current: Mark | None = None
        self.earlier: Mark | None = None
        self._skipped: set[Mark] = set()
        self._pair: Pair | None = None
        workspace.signals.changed.connect(self._follow_pair)
        editor.changed.connect(self._follow_marks)

    @property
    def is_searching(self) -> bool:
        return self._workspace.tasks.is_running(SUGGESTING)

    def start(self) -> None:
        pair, inputs = self._workspace.signals.pair, self._workspace.document.inputs
        if pair is None or inputs is None:
            return

        def search(job: Task) -> tuple[Mark, ...]:
            from cdvec.front import suggest_marks

            return suggest_marks(pair, inputs.marked, job.progress)

        self.close()
        self._pair = pair
        self._workspace.tasks.run(SUGGESTING, search, self._take, label="Looking for artefacts")

    def close(self) -> None:
        self.found, self._skipped = [], set()
        self._move_on()

    def accept(self) -> None:
        if self.current is not None:
            self._editor.add_marks([self.current], "Accept suggestion")
            self._reveal()

    def accept_all(self) -> None:
        marks = self.waiting.items
        self.close()
        self._editor.add_marks(marks, f"Accept {wording.counted(len(marks), 'suggestion')}")

    def skip(self) -> None:
        if self.current is not None:
            self._skipped.add(self.current)
            self._move_on()
            self._reveal()

    def back(self) -> None:
        """Return to the last one before this that was not accepted, even if it was skipped."""
        if self.earlier is not None:
            self._skipped.discard(self.earlier)
            self.look_at(self.earlier)

    def look_at(self, mark: Mark) -> None:
        self.current = mark
        self._move_on()
        self._reveal()

    def _take(self, marks: tuple[Mark, ...]) -> None:
        self.found = sorted(marks, key=lambda mark: mark.start_s)
        self._move_on()
        if self.current is None:
            other = "further " if self._editor.marks else ""
            self._workspace.banner.notice(
                f"No {other}artefacts were found. Small ones can be missed: "
                "page through the traces and drag across any that you see."
            )
            return
        self._editor.select()
        self._reveal()
        self.started.emit()

    def _move_on(self) -> None:
        """Stay on the current suggestion if it still waits, or else take the next that does."""
        unmarked = Stretches(self.found).outside(self._editor.marks.cover)
        self.waiting = Stretches(mark for mark in unmarked if mark not in self._skipped)
        from_s = self.current.start_s if self.current else -float("inf")
        later = (mark for mark in self.waiting.items if mark.start_s >= from_s)
        self.current = next(later, None) or next(iter(self.waiting.items), None)
        place = unmarked.index(self.current) if self.current else 0
        self.earlier = unmarked[place - 1] if place else None
        if self.current is None:
            self.found = []
        self.changed.emit()

    def _reveal(self) -> None:
        if self.current is not None:
            self._navigator.reveal(self.current.start_s, self.current.end_s)

    def _follow_marks(self) -> None:
        if not self.found:
            return
        before = set(self.waiting.items)
        self._move_on()
        if returned := [mark for mark in self.waiting.items if mark not in before]:
            self.look_at(returned[0])

    def _follow_pair(self) -> None:
        if self._pair is not None and self._workspace.signals.pair is not self._pair:
            self._pair = None
            self._workspace.tasks.cancel(SUGGESTING)
            self.close()
