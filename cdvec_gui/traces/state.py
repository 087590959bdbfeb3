"""What the parts of the trace panel share."""

from collections.abc import Sequence
from enum import Enum

from PySide6.QtCore import QObject, Signal

from cdvec.model import wording
from cdvec.model.marks import Mark, Period
from cdvec.model.recording import Recording
from cdvec_gui.traces.annotations import Note, as_marks, as_periods, notes_of
from cdvec_gui.traces.beats import Beats
from cdvec_gui.traces.editor import Editor, Item
from cdvec_gui.traces.lanes import Lanes
from cdvec_gui.traces.navigator import Navigator
from cdvec_gui.traces.review import Review
from cdvec_gui.workspace import Workspace


class Tool(Enum):
    PAN = "Pan"
    MARK = "Mark"
    PERIOD = "Period"


class TraceState(QObject):
    changed = Signal()
    """Something other than the view, the cursor or a gesture's draft is different."""
    period_drawn = Signal()

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self.workspace, self.view = workspace, workspace.view
        self.lanes = Lanes(workspace, self)
        self.navigator = Navigator(workspace, self.lanes, self)
        self.editor = Editor(workspace.document, self)
        self.review = Review(workspace, self.editor, self.navigator, self)
        self.beats = Beats(workspace.document, self.lanes, self.navigator, self)
        self.tool = Tool.MARK
        self.notes = notes_of(None)
        self._recording: Recording | None = None
        self.lanes.changed.connect(self._follow_recording)
        for signal in (self.lanes.changed, self.editor.selection_changed, self.review.changed):
            signal.connect(self.changed)

    @property
    def is_ready(self) -> bool:
        return bool(self.lanes.raw)

    def use(self, tool: Tool) -> None:
        self.tool = tool
        self.changed.emit()

    def new_item(self, one_s: float, other_s: float) -> Item | None:
        """What the tool in hand makes of the stretch between two times."""
        start_s, end_s = sorted(map(self.navigator.inside, (one_s, other_s)))
        if start_s == end_s:
            return None
        return Period(start_s, end_s, "") if self.tool is Tool.PERIOD else Mark(start_s, end_s)

    def add(self, item: Item) -> None:
        self.editor.put(item, "Add")
        if isinstance(item, Period) and not item.name:
            self.period_drawn.emit()

    def delete_selected(self) -> None:
        if self.editor.selected:
            self.editor.delete_selected()
        else:
            self.beats.delete_selected()

    def visit(self, item: Item | None) -> None:
        if item is not None:
            self.editor.select([item])
            self.navigator.reveal(item.start_s, item.end_s)

    def visit_mark(self, step: int) -> None:
        """Go to the next (1) or previous (−1) mark, from the selected one if that is in view."""
        marks, view, current = self.editor.marks, self.view, self.editor.current
        if isinstance(current, Mark) and current in marks.within(view.start_s, view.end_s):
            index = marks.items.index(current) + step
        elif step > 0:
            index = int(marks.starts.searchsorted(view.start_s))
        else:
            index = int(marks.starts.searchsorted(view.end_s)) - 1
        if 0 <= index < len(marks):
            self.visit(marks.items[index])

    def mark_notes(self, notes: Sequence[Note]) -> None:
        marks = as_marks(notes, self.navigator.first_s, self.navigator.last_s)
        self.editor.add_marks(marks, f"Mark {wording.counted(len(marks), 'annotation')}")
        self._tell_of_lost(len(notes) - len(marks))

    def divide_by_notes(self, notes: Sequence[Note], among: Sequence[Note]) -> None:
        periods = as_periods(notes, among, self.navigator.first_s, self.navigator.last_s)
        self.editor.add_periods(periods, f"Add {wording.counted(len(periods), 'period')}")
        self._tell_of_lost(len(notes) - len(periods))

    def _tell_of_lost(self, count: int) -> None:
        if count:
            self.workspace.banner.notice(
                f"Left out {wording.counted(count, 'annotation')} outside the signals' time."
            )

    def _follow_recording(self) -> None:
        if (recording := self.workspace.signals.recording) is not self._recording:
            self._recording, self.notes = recording, notes_of(recording)
