"""The beats and breaths on the traces, found in the background so that brushing stays quick."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from cdvec.model.recording import Channel
from cdvec_gui.tasks import Task
from cdvec_gui.traces.intervals import Intervals
from cdvec_gui.workspace import Workspace

if TYPE_CHECKING:
    from cdvec.front import Breaths, Rhythm

LANE = "landmarks"
BeatsAndBreaths = tuple["Rhythm | None", "Breaths | None"]


class Landmarks(QObject):
    """What was last found stays on show while the search for the next edit runs."""

    changed = Signal()

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self.heart: Channel | None = None
        self.breathing: Channel | None = None
        self.intervals = Intervals(None)
        self.breaths: Breaths | None = None
        self._searched: object = None

    @property
    def is_searching(self) -> bool:
        return self._searched is None or self._workspace.tasks.is_running(LANE)

    def follow(self, heart: Channel | None, breathing: Channel | None) -> None:
        """Search these channels, with the document's marks and beat edits as they are now."""
        signals, inputs = self._workspace.signals, self._workspace.document.inputs
        if (heart, breathing) != (self.heart, self.breathing):
            self._workspace.tasks.cancel(LANE)
            self.heart, self.breathing, self._searched = heart, breathing, None
            self.intervals, self.breaths = Intervals(None), None
        # A plan that is on its way may bring the beats, and they need not be found twice.
        if inputs is None or not (heart or breathing) or not (signals.plan or signals.problem):
            return
        search = inputs.marks, inputs.beat_edits
        if search == self._searched:
            return
        self._searched = search
        planned = signals.plan.rhythm if signals.plan else None

        def find(job: Task) -> BeatsAndBreaths:
            from cdvec.front import find_breaths, find_rhythm

            rhythm = planned
            if heart is not None and rhythm is None:
                rhythm = find_rhythm(heart, inputs.marked, inputs.beat_edits, job.progress)
            job.progress.update(1)
            return rhythm, None if breathing is None else find_breaths(breathing, inputs.marked)

        # Whatever is wrong with a channel, the analysis says when it is run.
        self._workspace.tasks.run(LANE, find, self._take, on_error=lambda _: self._take())

    def _take(self, found: BeatsAndBreaths = (None, None)) -> None:
        self.intervals, self.breaths = Intervals(found[0]), found[1]
        self.changed.emit()
